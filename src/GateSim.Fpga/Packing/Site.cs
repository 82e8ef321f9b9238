namespace GateSim.Fpga.Packing;

/// <summary>How a flip-flop gets its data.</summary>
internal enum Feed : byte
{
    /// <summary>From a LUT of its own site.</summary>
    Lut,
    Bypass,

    /// <summary>Through a LUT of its site that does nothing else.</summary>
    LutAsWire,
}

internal readonly record struct PackedFlipFlop(int Cell, Feed Feed)
{
    public static PackedFlipFlop None => new(-1, Feed.Lut);
}

/// <summary>What one LUT site holds, as cells of the <see cref="CellGraph"/>, with -1 for an empty place.</summary>
internal readonly record struct Site(
    int Clb,
    int Slice,
    int Lut,
    int SecondLut,
    PackedFlipFlop FlipFlop,
    PackedFlipFlop SecondFlipFlop
)
{
    public bool UsesLut => Lut >= 0 || FlipFlop.Feed == Feed.LutAsWire || SecondFlipFlop.Feed == Feed.LutAsWire;

    public IEnumerable<int> Cells => new[] { Lut, SecondLut, FlipFlop.Cell, SecondFlipFlop.Cell }.Where(cell => cell >= 0);
}
