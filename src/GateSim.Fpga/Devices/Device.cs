namespace GateSim.Fpga.Devices;

/// <summary>An FPGA as its JSON file describes it. No stage holds a device's numbers in code.</summary>
public sealed record Device
{
    /// <summary>The version of the file format that this release writes, and the newest that it reads.</summary>
    public const int CurrentFormatVersion = 3;

    /// <summary>The version of the file's format.</summary>
    public required int FormatVersion { get; init; }

    /// <summary>The part's name.</summary>
    public required string Name { get; init; }

    /// <summary>One line about the part.</summary>
    public required string Description { get; init; }

    /// <summary>Where the CLBs are.</summary>
    public required GridLayout Grid { get; init; }

    /// <summary>How much of the grid a design may use, if not all.</summary>
    public UsageLimits? Limits { get; init; }

    /// <summary>What a CLB holds.</summary>
    public required ClbArchitecture Clb { get; init; }

    /// <summary>The delays of everything but wires.</summary>
    public required Delays Delays { get; init; }

    /// <summary>The carry chain, if slices have one.</summary>
    public CarryChain? Carry { get; init; }

    /// <summary>The multiplexers behind the LUTs, if slices have them.</summary>
    public WideMuxes? WideMuxes { get; init; }

    /// <summary>The LUTs that can store, if any can.</summary>
    public LutMemory? LutMemory { get; init; }

    /// <summary>The block RAM, if there is any.</summary>
    public BlockRamTile? BlockRam { get; init; }

    /// <summary>The DSP blocks, if there are any.</summary>
    public DspTile? Dsp { get; init; }

    /// <summary>The kinds of wire in the channels.</summary>
    public required ImmutableArray<WireType> Wires { get; init; }

    /// <summary>The clock tree. That of a file without one is ideal.</summary>
    public ClockNetwork Clock { get; init; } = new();

    /// <summary>The speeds that the part is sold in. The delays of its file are those of the first.</summary>
    public ImmutableArray<SpeedGrade> SpeedGrades { get; init; } = [];

    /// <summary>The one that its delays stand for, or null if it has no grades. <see cref="AtSpeedGrade"/> changes both.</summary>
    public SpeedGrade? SpeedGrade
    {
        get => field ?? SpeedGrades.FirstOrDefault();
        init;
    }

    /// <summary>The measured error of Fmax on this family, or null if none is known.</summary>
    public FmaxInterval? FmaxInterval { get; init; }

    /// <summary>The voltage and the capacitances other than the wires'.</summary>
    public EnergyConstants Energy { get; init; } = new();

    /// <summary>The constants that stand for what the model leaves out.</summary>
    public required FittedConstants Fitted { get; init; }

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
    public int BlockRamCount => BlockRam is null ? 0 : Usable(TileKind.BlockRam, TileGrid.For(this, 0, 0));

    /// <summary>The number of DSP blocks.</summary>
    public int DspCount => Dsp is null ? 0 : Dsp.Sites * Usable(TileKind.Dsp, TileGrid.For(this, 0, 0));

    /// <summary>The same part in another speed grade. One without grades counts as grade 1.</summary>
    /// <exception cref="InputException">It has no such grade.</exception>
    public Device AtSpeedGrade(int grade) =>
        grade == (SpeedGrade?.Grade ?? 1) ? this
        : SpeedGrades.FirstOrDefault(other => other.Grade == grade) is { } chosen
            ? new DelayScaler(chosen.DelayShare / SpeedGrade!.DelayShare).Scale(this) with
            {
                SpeedGrade = chosen,
            }
        : throw new InputException(
            SpeedGrades.Length <= 1
                ? $"{Name} has only one speed, so {OptionName.SpeedGrade} cannot be {grade}."
                : $"{Name} has no speed grade {grade}. "
                    + $"It has {Spelling.List([.. SpeedGrades.Select(other => $"{other.Grade}")])}."
        );

    /// <summary>How many of a grid's tiles of one kind a design may use.</summary>
    internal int Usable(TileKind kind, TileGrid grid) =>
        Math.Min(
            grid.Count(new SlotKind(kind)),
            kind switch
            {
                TileKind.BlockRam => Limits?.BlockRams,
                TileKind.Dsp => Limits?.Dsps / Dsp?.Sites,
                _ => Limits?.Slices / Clb.Slices,
            } ?? int.MaxValue
        );

    /// <summary>The tracks of a channel, both directions together.</summary>
    internal int TracksAlong(Axis axis) => Wires.Sum(wire => wire.IsDirect ? 0 : wire.TracksAlong(axis));

    /// <summary>Whether the device has a place for a primitive, which may be another family's.</summary>
    internal bool Has(Primitive primitive) =>
        primitive.Kind switch
        {
            PrimitiveKind.Carry => Carry?.IsMajority == primitive.IsFullAdder,
            PrimitiveKind.WideMux => WideMuxes is not null && primitive.Size <= Clb.SitesPerSlice,
            PrimitiveKind.LutRam or PrimitiveKind.ShiftRegister => LutMemory is not null && primitive.Size <= Clb.SitesPerSlice,
            PrimitiveKind.BlockRam => BlockRam?.Holds(primitive) ?? false,
            _ => Dsp?.Holds(primitive) ?? false,
        };

    internal HardTile? TileFor(PrimitiveKind kind) =>
        kind == PrimitiveKind.BlockRam ? BlockRam
        : kind == PrimitiveKind.Dsp ? Dsp
        : null;
}
