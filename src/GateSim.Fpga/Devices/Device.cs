namespace GateSim.Fpga.Devices;

/// <summary>An FPGA as its JSON file describes it. No stage holds a device's numbers in code.</summary>
public sealed record Device
{
    /// <summary>The version of the file format that this release writes, and the newest that it reads.</summary>
    public const int CurrentFormatVersion = 2;

    /// <summary>The version of the file's format.</summary>
    public required int FormatVersion { get; init; }

    /// <summary>The part's name.</summary>
    public required string Name { get; init; }

    /// <summary>One line about the part.</summary>
    public required string Description { get; init; }

    /// <summary>Where the CLBs are.</summary>
    public required GridLayout Grid { get; init; }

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

    /// <summary>The voltage and the capacitances other than the wires'.</summary>
    public EnergyConstants Energy { get; init; } = new();

    /// <summary>The constants that stand for what the model leaves out.</summary>
    public required FittedConstants Fitted { get; init; }

    /// <summary>Where each figure comes from, by its key in the file.</summary>
    public IReadOnlyDictionary<string, string>? Sources { get; init; }

    /// <summary>The tracks of a vertical channel, both directions together.</summary>
    public int ChannelWidth => Wires.Sum(wire => wire.VerticalTracks);

    /// <summary>The number of CLBs, or null if the grid grows with the design.</summary>
    public int? ClbCount => Grid.Columns is null ? null : TileGrid.For(this, 0, 0).ClbCount;

    /// <summary>The number of slices, or null if the grid grows with the design.</summary>
    public long? SliceCount => (long?)ClbCount * Clb.Slices;

    /// <summary>The number of LUT sites, or null if the grid grows with the design.</summary>
    public long? LutCount => SliceCount * Clb.SitesPerSlice;

    /// <summary>The number of flip-flops, or null if the grid grows with the design.</summary>
    public long? FlipFlopCount => LutCount * Clb.FlipFlopsPerSite;

    /// <summary>The number of block RAM tiles. On AMD's parts each has 36 Kb.</summary>
    public int BlockRamCount => BlockRam is null ? 0 : TileGrid.For(this, 0, 0).Count(new SlotKind(TileKind.BlockRam));

    /// <summary>The number of DSP blocks.</summary>
    public int DspCount => Dsp is null ? 0 : Dsp.Sites * TileGrid.For(this, 0, 0).Count(new SlotKind(TileKind.Dsp));

    /// <summary>Whether the device has a place for a primitive.</summary>
    internal bool Has(Primitive primitive) =>
        primitive.Kind switch
        {
            PrimitiveKind.Carry => Carry is not null,
            PrimitiveKind.WideMux => WideMuxes is not null && primitive.Size <= Clb.SitesPerSlice,
            PrimitiveKind.LutRam or PrimitiveKind.ShiftRegister => LutMemory is not null && primitive.Size <= Clb.SitesPerSlice,
            _ => primitive.Size <= TileFor(primitive.Kind)?.Sites,
        };

    internal HardTile? TileFor(PrimitiveKind kind) =>
        kind == PrimitiveKind.BlockRam ? BlockRam
        : kind == PrimitiveKind.Dsp ? Dsp
        : null;
}

/// <summary>The constants of a device that were fitted rather than looked up.</summary>
public sealed record FittedConstants
{
    /// <summary>The share of the tracks that a router can use. Real switch patterns lose the rest.</summary>
    public required FittedConstant TrackEfficiency { get; init; }

    /// <summary>
    /// The inputs that two LUTs must have in common to share a site, while the design fits without closer packing.
    /// Null pairs any two that fit.
    /// </summary>
    public FittedConstant? PairingSharedInputs { get; init; }
}

/// <summary>A constant, and what it was fitted on.</summary>
public sealed record FittedConstant
{
    /// <summary>The constant.</summary>
    public required double Value { get; init; }

    /// <summary>The measurements that it was fitted on, or that it is assumed.</summary>
    public required string FittedOn { get; init; }
}
