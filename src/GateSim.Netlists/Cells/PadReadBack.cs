using GateSim.Netlists.Rewriting;

namespace GateSim.Netlists.Cells;

/// <summary>What a pad shows: the design's own value while the design drives it, and otherwise the one from outside.</summary>
internal sealed class PadReadBack : WordCell
{
    private const int Driven = 1;
    private const int Outside = 2;

    /// <summary>The input that the logic within the pads sees, or is seen by.</summary>
    private readonly int within;

    private PadReadBack(int within)
        : base("pad", [new("enabled", 1), new("driven", 1), new("outside", 1)], [new("read", 1) { Follows = [0, 1, 2] }]) =>
        this.within = within;

    /// <summary>A bidirectional pad as the design reads it.</summary>
    public static PadReadBack Inward { get; } = new(Outside);

    /// <summary>A three-state pad as the world reads it.</summary>
    public static PadReadBack Outward { get; } = new(Driven);

    /// <summary>
    /// The part of a netlist that lies within its pads. The pad itself joins the two directions, so that takes no LUT, and no
    /// path is timed out through a pad and back in.
    /// </summary>
    public static Netlist Cut(Netlist netlist)
    {
        Substitution[] wires = [.. netlist.Cells.Where(cell => cell.Type is PadReadBack).Select(WireThrough)];
        return wires is [] ? netlist : new Substituter(netlist, wires).Run().Netlist;
    }

    private protected override Signal[][] Define(NetlistBuilder b, Signal[][] inputs) =>
        [
            [b.SharedMux(inputs[0][0], inputs[Driven][0], inputs[Outside][0])],
        ];

    private static Substitution WireThrough(Cell pad)
    {
        var patch = new SubstitutionBuilder(pad.Origin);
        patch.Replace(pad.Outputs[0], patch.Read(pad.Inputs[((PadReadBack)pad.Type).within]));
        return patch.Build();
    }
}
