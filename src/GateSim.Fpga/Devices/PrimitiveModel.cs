using GateSim.Fpga.Packing;
using GateSim.Fpga.Timing;

namespace GateSim.Fpga.Devices;

/// <summary>
/// All that the stages need to know of one kind of primitive on one device. It lies in a slice, as a
/// <see cref="SlicePrimitive"/>, or in a tile of its own, as a <see cref="HardTile"/>. Delays are in picoseconds.
/// </summary>
internal abstract record PrimitiveModel
{
    public abstract bool Builds(PrimitiveKind kind);

    /// <summary>Whether there is a place for a primitive of that kind, which may have been set up for another family.</summary>
    public abstract bool Holds(Primitive primitive, ClbArchitecture clb);

    /// <summary>The delay to one of a primitive's outputs as the mapper sees it, in LUTs with their wires.</summary>
    public abstract int LevelsTo(Netlist netlist, NetId output);

    public abstract PrimitiveDelays DelaysOf(Primitive primitive, Delays delays);

    /// <summary>This model in another speed grade.</summary>
    public abstract PrimitiveModel Scaled(Func<int, int> scale);
}

/// <summary>A primitive that takes sites of a slice. Its checks share no code with its packing.</summary>
internal abstract record SlicePrimitive : PrimitiveModel
{
    /// <summary>Whether it is the LUTs of its sites, so that its pins are theirs.</summary>
    public virtual bool IsLut => false;

    public override bool Holds(Primitive primitive, ClbArchitecture clb) => primitive.Size <= clb.SitesPerSlice;

    /// <summary>Whether a port is wired to a LUT of the slice, so that a signal from elsewhere must pass through that.</summary>
    public virtual bool IsFedByLut(int port) => false;

    /// <summary>Adds the elements that must stand in a column. These have the first choice of LUTs and flip-flops.</summary>
    public virtual void PackChains(ElementBuilder builder) { }

    /// <summary>Adds the element of a primitive that no chain and no larger primitive has taken.</summary>
    public virtual void Pack(ElementBuilder builder, AtomId primitive) { }

    /// <summary>From a pin of the site to an input port.</summary>
    public virtual int EntryPs(int port) => 0;

    /// <summary>From an output port to general routing.</summary>
    public abstract int ExitPs(int port, Delays delays);

    /// <summary>From an output port along a dedicated wire, to a LUT or to another primitive.</summary>
    public virtual int OwnWirePs(bool leavesClb, bool entersLut, Delays delays) => 0;

    /// <summary>Checks what the primitives of this kind in one slice must have in common.</summary>
    public virtual void CheckSlice(PackingChecker checker, Site[] slice) { }

    /// <summary>Checks a primitive's site, and says what it uses there.</summary>
    public abstract SiteUse CheckSite(PackingChecker checker, Site site);

    /// <summary>Whether a dedicated wire from or to such a primitive exists, or null where the common rules hold.</summary>
    public virtual bool? HasOwnWire(PackingChecker checker, ConnectionId connection) => null;
}

/// <summary>A kind of tile that stands in columns of its own, and spans several rows.</summary>
internal abstract record HardTile : PrimitiveModel
{
    private const int MaxHeight = 64;

    protected HardTile(JsonFields keys, PrimitiveKind kind)
    {
        string letter = keys.Text("letter");
        keys.Check(letter is [not 'C'], "letter", "must be one letter, other than C");
        Kind = kind;
        Letter = letter[0];
        Height = keys.Integer("height", 1, MaxHeight);
        Sites = keys.Integer("sites", 1, 4);
        Holes = DeviceFile.ReadHoles(keys, DeviceFile.MaxSide, DeviceFile.MaxSide);
        Setup = keys.Delay("setup");
        ClockToOutput = keys.Delay("clock_to_output");
    }

    public PrimitiveKind Kind { get; }

    /// <summary>The letter of its columns in <see cref="GridLayout.Columns"/>.</summary>
    public char Letter { get; }

    /// <summary>The rows that one spans. The first starts at row 0.</summary>
    public int Height { get; }

    /// <summary>The smallest blocks that one holds.</summary>
    public int Sites { get; }

    /// <summary>Rectangles that have none, besides the grid's own holes.</summary>
    public ImmutableArray<GridHole> Holes { get; }

    /// <summary>The setup time at a block's registers.</summary>
    public int Setup { get; init; }

    /// <summary>From the clock edge to a block's output register.</summary>
    public int ClockToOutput { get; init; }

    /// <summary>The place that its lowest row is.</summary>
    public abstract SlotKind Slot { get; }

    /// <summary>The sites that a vendor's report counts as one block.</summary>
    public abstract int SitesPerBlock { get; }

    /// <summary>What several whole tiles are called.</summary>
    public virtual string Plural => $"{Kind.Name}s";

    public sealed override bool Builds(PrimitiveKind kind) => kind == Kind;

    /// <summary>The tiles that a design may use of a part that is sold as less than its die holds, or null for all.</summary>
    public abstract int? TilesWithin(UsageLimits limits);

    /// <summary>The fastest clock that the data sheet allows it.</summary>
    public abstract double? MhzAt(SpeedGrade grade);
}
