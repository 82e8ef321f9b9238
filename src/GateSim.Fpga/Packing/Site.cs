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
    /// Whether its LUT only passes a signal on to a wide multiplexer. One that feeds a carry so is not counted by vendors.
    /// </summary>
    public bool FeedsWideMux { get; init; }

    /// <summary>Whether its LUT makes the sum of its full adder.</summary>
    public bool MakesSum { get; init; }

    /// <summary>Whether it is there only to bring a carry into a chain of full adders, or to take one out.</summary>
    public bool PassesCarry { get; init; }

    public bool UsesLut =>
        Lut.Exists
        || IsMemory
        || FeedsWideMux
        || MakesSum
        || PassesCarry
        || FlipFlop.Feed == Feed.LutAsWire
        || SecondFlipFlop.Feed == Feed.LutAsWire;

    public AtomId[] Atoms => Array.FindAll([Lut, SecondLut, Primitive, FlipFlop.Atom, SecondFlipFlop.Atom], atom => atom.Exists);

    /// <summary>The site with another's atoms in its free places.</summary>
    public Site With(Site other)
    {
        Site site = this with
        {
            Primitive = Primitive.Exists ? Primitive : other.Primitive,
            IsMemory = IsMemory || other.IsMemory,
            FeedsWideMux = FeedsWideMux || other.FeedsWideMux,
            MakesSum = MakesSum || other.MakesSum,
            PassesCarry = PassesCarry || other.PassesCarry,
        };
        foreach (AtomId lut in (ReadOnlySpan<AtomId>)[other.Lut, other.SecondLut])
        {
            site =
                !lut.Exists ? site
                : site.Lut.Exists ? site with { SecondLut = lut }
                : site with { Lut = lut };
        }

        return !other.FlipFlop.Atom.Exists ? site
            : site.FlipFlop.Atom.Exists ? site with { SecondFlipFlop = other.FlipFlop }
            : site with { FlipFlop = other.FlipFlop };
    }
}
