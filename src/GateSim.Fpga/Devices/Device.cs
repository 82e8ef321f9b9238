using GateSim.Fpga.Families;

namespace GateSim.Fpga.Devices;

/// <summary>An FPGA as its JSON file describes it. No stage holds a device's numbers in code.</summary>
public sealed record Device
{
    /// <summary>The version of the file format that this release writes, and the newest that it reads.</summary>
    public const int CurrentFormatVersion = 3;

    internal Device(Family family, GridLayout grid, ClbArchitecture clb, Delays delays, FittedConstants fitted)
    {
        Family = family;
        Grid = grid;
        Clb = clb;
        Delays = delays;
        Fitted = fitted;
    }

    /// <summary>The version of the file's format.</summary>
    public required int FormatVersion { get; init; }

    /// <summary>The part's name.</summary>
    public required string Name { get; init; }

    /// <summary>One line about the part.</summary>
    public required string Description { get; init; }

    /// <summary>What a CLB holds.</summary>
    public ClbArchitecture Clb { get; init; }

    /// <summary>The speeds that the part is sold in. The delays of its file are those of the first.</summary>
    public ImmutableArray<SpeedGrade> SpeedGrades { get; init; } = [];

    /// <summary>The grade that its delays stand for, or null if it has none. <see cref="AtSpeedGrade"/> changes both.</summary>
    public SpeedGrade? SpeedGrade
    {
        get => field ?? SpeedGrades.FirstOrDefault();
        init;
    }

    /// <summary>The measured error of Fmax on this family, or null if none is known.</summary>
    public FmaxInterval? FmaxInterval { get; init; }

    /// <summary>Where each figure comes from, by its key in the file.</summary>
    public IReadOnlyDictionary<string, string>? Sources { get; init; }

    /// <summary>The tracks of a vertical channel, both directions together.</summary>
    public int ChannelWidth => TracksAlong(Axis.Vertical);

    /// <summary>The number of CLBs, or null if the grid grows with the design.</summary>
    public int? ClbCount => Grid.Columns is null ? null : Usable(TileKind.Clb, TileGrid.For(this, 0, 0));

    /// <summary>The number of slices, or null if the grid grows with the design.</summary>
    public long? SliceCount => (long?)ClbCount * Clb.Slices;

    /// <summary>The number of LUT sites, or null if the grid grows with the design.</summary>
    public long? LutCount => SliceCount * Clb.SitesPerSlice;

    /// <summary>The number of flip-flops, or null if the grid grows with the design.</summary>
    public long? FlipFlopCount => LutCount * Clb.FlipFlopsPerSite;

    /// <summary>The number of block RAM tiles. On AMD's parts each has 36 Kb.</summary>
    public int BlockRamCount => BlockCount(BlockRam);

    /// <summary>The number of DSP blocks.</summary>
    public int DspCount => BlockCount(Dsp);

    internal Family Family { get; }

    internal GridLayout Grid { get; init; }

    /// <summary>How much of the grid a design may use, if not all.</summary>
    internal UsageLimits? Limits { get; init; }

    internal Delays Delays { get; init; }

    internal ImmutableArray<WireType> Wires { get; init; }

    /// <summary>The clock tree. That of a file without one is ideal.</summary>
    internal ClockNetwork Clock { get; init; } = new();

    internal EnergyConstants Energy { get; init; } = new();

    internal FittedConstants Fitted { get; init; }

    internal CarryChain? Carry { get; init; }

    internal WideMuxes? WideMuxes { get; init; }

    internal LutMemory? LutMemory { get; init; }

    internal BlockRamTile? BlockRam { get; init; }

    internal DspTile? Dsp { get; init; }

    /// <summary>The primitives that only its family has, such as a second kind of RAM.</summary>
    internal ImmutableArray<PrimitiveModel> OwnPrimitives { get; init; } = [];

    internal PrimitiveModel[] Primitives =>
        [.. new PrimitiveModel?[] { Carry, WideMuxes, LutMemory, BlockRam, Dsp }.OfType<PrimitiveModel>(), .. OwnPrimitives];

    internal IEnumerable<HardTile> HardTiles => Primitives.OfType<HardTile>();

    /// <summary>This part in another speed grade. One without grades counts as grade 1.</summary>
    /// <exception cref="InputException">It has no such grade.</exception>
    public Device AtSpeedGrade(int grade)
    {
        if (grade == (SpeedGrade?.Grade ?? 1))
        {
            return this;
        }

        if (SpeedGrades.FirstOrDefault(other => other.Grade == grade) is not { } chosen)
        {
            string[] grades = [.. SpeedGrades.Select(other => $"{other.Grade}")];
            throw new InputException(
                SpeedGrades.Length <= 1
                    ? $"{Name} has only one speed, so {OptionName.SpeedGrade} cannot be {grade}."
                    : $"{Name} has no speed grade {grade}. It has {Spelling.List(grades)}."
            );
        }
        return new DelayScaler(chosen.DelayShare / SpeedGrade!.DelayShare).Scale(this) with { SpeedGrade = chosen };
    }

    /// <summary>How many of a grid's CLBs, or of those that can be memory, a design may use.</summary>
    internal int Usable(TileKind clbs, TileGrid grid) =>
        Math.Min(grid.Count(new SlotKind(clbs)), Limits?.Slices / Clb.Slices ?? int.MaxValue);

    /// <summary>How many of a grid's tiles of one kind a design may use.</summary>
    internal int Usable(HardTile tile, TileGrid grid) =>
        Math.Min(grid.Count(tile.Slot), (Limits is null ? null : tile.TilesWithin(Limits)) ?? int.MaxValue);

    /// <summary>How many blocks of a kind a design may use, as a vendor counts them.</summary>
    internal int BlockCount(HardTile? tile) =>
        tile is null ? 0 : Usable(tile, TileGrid.For(this, 0, 0)) * tile.Sites / tile.SitesPerBlock;

    /// <summary>The tracks of a channel, both directions together.</summary>
    internal int TracksAlong(Axis axis) => Wires.Sum(wire => wire.IsDirect ? 0 : wire.TracksAlong(axis));

    /// <summary>Whether the device has a place for a primitive, which may be another family's.</summary>
    internal bool Has(Primitive primitive) => ModelOf(primitive.Kind)?.Holds(primitive, Clb) ?? false;

    internal PrimitiveModel? ModelOf(PrimitiveKind kind) => Array.Find(Primitives, model => model.Builds(kind));

    /// <summary>The model of each cell of a mapped netlist.</summary>
    internal PrimitiveModel?[] ModelsOf(Netlist netlist)
    {
        PrimitiveModel[] models = Primitives;
        return [.. netlist.Cells.Select(cell => Array.Find(models, model => model.Builds(((Primitive)cell.Type).Kind)))];
    }

    internal HardTile? TileFor(PrimitiveKind kind) => ModelOf(kind) as HardTile;
}
