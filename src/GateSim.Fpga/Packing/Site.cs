namespace GateSim.Fpga.Packing;

/// <summary>How a flip-flop gets its data.</summary>
internal enum Feed : byte
{
    /// <summary>From a LUT or a primitive of its own site.</summary>
    Direct,
    Bypass,

    /// <summary>Through a LUT of its site that does nothing else.</summary>
    LutAsWire,
}

internal readonly record struct PackedFlipFlop(AtomId Atom, Feed Feed);

/// <summary>What one LUT site holds.</summary>
internal readonly record struct Site(BlockId Clb, int Slice, int Position)
{
    public AtomId Lut { get; init; }

    public AtomId SecondLut { get; init; }

    public PackedFlipFlop FlipFlop { get; init; }

    public PackedFlipFlop SecondFlipFlop { get; init; }

    /// <summary>
    /// The carry cell, or the LUT RAM or shift register that begins here, or the wide multiplexer whose select pin is here.
    /// </summary>
    public AtomId Primitive { get; init; }

    /// <summary>Whether its LUT is memory, of a primitive that may begin at an earlier site.</summary>
    public bool IsMemory { get; init; }

    /// <summary>
    /// Whether its LUT works for a primitive: it passes a signal on to a wide multiplexer, makes a full adder's sum, or lets a
    /// carry on or off its chain. One that only passes a signal on to a carry's multiplexer is not counted by vendors, nor here.
    /// </summary>
    public bool LutServesPrimitive { get; init; }

    /// <summary>Whether it holds no primitive, and its LUT only lets a signal through to one or from one.</summary>
    public bool PassesCarry => LutServesPrimitive && !Primitive.Exists;

    /// <summary>Whether its LUT serves the primitive of this very site, as it does when it makes a full adder's sum.</summary>
    public bool MakesSum => LutServesPrimitive && Primitive.Exists;

    public bool UsesLut =>
        Lut.Exists || IsMemory || LutServesPrimitive || FlipFlop.Feed == Feed.LutAsWire || SecondFlipFlop.Feed == Feed.LutAsWire;

    public AtomId[] Atoms => Array.FindAll([Lut, SecondLut, Primitive, FlipFlop.Atom, SecondFlipFlop.Atom], atom => atom.Exists);

    /// <summary>The site with another's atoms in its free places.</summary>
    public Site With(Site other)
    {
        Site site = this with
        {
            Primitive = Primitive.Exists ? Primitive : other.Primitive,
            IsMemory = IsMemory || other.IsMemory,
            LutServesPrimitive = LutServesPrimitive || other.LutServesPrimitive,
        };
        foreach (AtomId lut in (ReadOnlySpan<AtomId>)[other.Lut, other.SecondLut])
        {
            if (lut.Exists)
            {
                site = site.Lut.Exists ? site with { SecondLut = lut } : site with { Lut = lut };
            }
        }

        if (other.FlipFlop.Atom.Exists)
        {
            site = site.FlipFlop.Atom.Exists
                ? site with
                {
                    SecondFlipFlop = other.FlipFlop,
                }
                : site with
                {
                    FlipFlop = other.FlipFlop,
                };
        }

        return site;
    }
}
