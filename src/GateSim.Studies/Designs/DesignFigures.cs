using System.Text.Json.Serialization;
using GateSim.Fpga;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Packing;
using GateSim.Fpga.Routing;
using GateSim.Fpga.Timing;
using static System.Text.Json.Serialization.JsonIgnoreCondition;

namespace GateSim.Studies.Designs;

/// <summary>The instances of one module whose logic is not given.</summary>
/// <param name="Type">The module's name.</param>
/// <param name="Count">How many there are.</param>
public sealed record BlackBoxCount(string Type, int Count);

/// <summary>
/// What is kept of an estimate. The names are the keys of results and checkpoints. Figures of a stage that the design did
/// not reach are null.
/// </summary>
public sealed record DesignFigures
{
    /// <summary>How far the design got.</summary>
    public Verdict Verdict { get; init; }

    /// <summary>The LUT sites in use.</summary>
    public int Luts { get; init; }

    /// <summary>The LUTs in the sites.</summary>
    public int LutFunctions { get; init; }

    /// <summary>The sites that hold two LUTs.</summary>
    public int DualOutputLuts { get; init; }

    /// <summary>The flip-flops.</summary>
    public int FlipFlops { get; init; }

    /// <summary>The slices in use, if a CLB has several.</summary>
    [JsonIgnore(Condition = WhenWritingNull)]
    public int? Slices { get; init; }

    /// <summary>The CLBs in use.</summary>
    public int Clbs { get; init; }

    /// <summary>The CLBs of the device or, where its grid grows with the design, of that grid.</summary>
    public int DeviceClbs { get; init; }

    /// <summary>The ports that take a pad.</summary>
    public int Pads { get; init; }

    /// <summary>The most LUTs on a path.</summary>
    public int Depth { get; init; }

    /// <summary>The whole grid.</summary>
    public Region? Grid { get; init; }

    /// <summary>The rectangle around the design.</summary>
    public Region? Footprint { get; init; }

    /// <summary>The share of the footprint's CLBs that the design was spread over.</summary>
    public double? PlacementDensity { get; init; }

    /// <summary>The tracks that the design was routed with.</summary>
    public int? ChannelWidth { get; init; }

    /// <summary>The fewest tracks that the design routes in, if that search was asked for.</summary>
    [JsonIgnore(Condition = WhenWritingNull)]
    public int? MinChannelWidth { get; init; }

    /// <summary>The fewest tracks that the design routes in if they were searched for, asked or not, or else a guess.</summary>
    public int? TracksNeeded { get; init; }

    /// <summary>The connections from a net to another CLB or pad that it must reach.</summary>
    public int Connections { get; init; }

    /// <summary>The summed length of the wires used, in tiles, times the device's fitted factor.</summary>
    public long? Wirelength { get; init; }

    /// <summary>The largest share of its usable tracks that a channel carries.</summary>
    public double? PeakChannelUtilization { get; init; }

    /// <summary>Whether a real tool may give the other verdict.</summary>
    public bool NearRoutabilityLimit { get; init; }

    /// <summary>The iterations of the router.</summary>
    public int? RouterIterations { get; init; }

    /// <summary>The length of the longest path.</summary>
    public double? CriticalPathNs { get; init; }

    /// <summary>The part of the longest path that lies in cells.</summary>
    public double? LogicDelayNs { get; init; }

    /// <summary>The part of the longest path that lies between cells.</summary>
    public double? RoutingDelayNs { get; init; }

    /// <summary>The highest clock frequency.</summary>
    public double? FmaxMhz { get; init; }

    /// <summary>The crossover probability that a decoder was simulated at.</summary>
    [JsonIgnore(Condition = WhenWritingNull)]
    public double? Alpha { get; init; }

    /// <summary>The Eb/N0 in dB that a decoder was simulated at, on the Gaussian channel.</summary>
    [JsonPropertyName("ebn0_db")]
    public double? EbN0Db { get; init; }

    /// <summary>The frames simulated.</summary>
    [JsonIgnore(Condition = WhenWritingNull)]
    public long? Frames { get; init; }

    /// <summary>The iterations a frame, measured or assumed.</summary>
    [JsonIgnore(Condition = WhenWritingNull)]
    public double? AverageIterations { get; init; }

    /// <summary>The bits that are sent on the channel, at the average iterations. Punctured ones do not count.</summary>
    [JsonIgnore(Condition = WhenWritingNull)]
    public double? ThroughputMbps { get; init; }

    /// <summary>The throughput for each LUT site.</summary>
    [JsonIgnore(Condition = WhenWritingNull)]
    public double? ThroughputMbpsPerLut { get; init; }

    /// <summary>The dynamic energy of a frame.</summary>
    [JsonIgnore(Condition = WhenWritingNull)]
    public double? EnergyPerFrameNj { get; init; }

    /// <summary>The dynamic energy for each of a frame's N bits.</summary>
    [JsonIgnore(Condition = WhenWritingNull)]
    public double? EnergyPerBitPj { get; init; }

    /// <summary>The share of the energy that routed wires take.</summary>
    [JsonIgnore(Condition = WhenWritingNull)]
    public double? WireEnergyShare { get; init; }

    /// <summary>The share of the energy that the clock takes.</summary>
    [JsonIgnore(Condition = WhenWritingNull)]
    public double? ClockEnergyShare { get; init; }

    /// <summary>Each clock, slowest first.</summary>
    public ImmutableArray<ClockTiming> Clocks { get; init; } = [];

    /// <summary>The paths between clocks with different sources.</summary>
    public ImmutableArray<ClockCrossing> ClockCrossings { get; init; } = [];

    /// <summary>What had to be assumed, or built otherwise than it was written, in sentences.</summary>
    public ImmutableArray<string> Warnings { get; init; } = [];

    /// <summary>The resources by unit.</summary>
    public ImmutableArray<UnitUsage> Units { get; init; } = [];

    /// <summary>The longest path, from start to end.</summary>
    public ImmutableArray<PathStep> CriticalPath { get; init; } = [];

    /// <summary>Where the wires ran out.</summary>
    public Congestion? Congestion { get; init; }

    /// <summary>The wall time of mapping.</summary>
    public double MapSeconds { get; init; }

    /// <summary>The wall time of packing.</summary>
    public double PackSeconds { get; init; }

    /// <summary>The wall time of placement.</summary>
    public double PlaceSeconds { get; init; }

    /// <summary>The wall time of routing.</summary>
    public double RouteSeconds { get; init; }

    /// <summary>The wall time of timing.</summary>
    public double TimeSeconds { get; init; }

    /// <summary>The wall time of the search for the narrowest channel.</summary>
    public double NarrowChannelsSeconds { get; init; }

    // The order of the properties is that of the columns in CSV, so later ones are added at the end.

    /// <summary>The LUT sites that are RAM or shift registers. <see cref="Luts"/> counts them too.</summary>
    public int MemoryLuts { get; init; }

    /// <summary>The slices whose carry chain is in use.</summary>
    public int CarryCells { get; init; }

    /// <summary>The F7 and F8 multiplexers.</summary>
    public int WideMuxes { get; init; }

    /// <summary>The block RAM, in whole tiles.</summary>
    public double BlockRams { get; init; }

    /// <summary>The DSP blocks.</summary>
    public int Dsps { get; init; }

    /// <summary>The logic cells in use, on a device whose sites are such cells.</summary>
    [JsonIgnore(Condition = WhenWritingNull)]
    public int? LogicCells { get; init; }

    /// <summary>The lower end of where a real tool's Fmax lies in nine cases of ten.</summary>
    public double? FmaxLowMhz { get; init; }

    /// <summary>The upper end of where a real tool's Fmax lies in nine cases of ten.</summary>
    public double? FmaxHighMhz { get; init; }

    /// <summary>The part of the device that holds Fmax below what the critical path allows, if one does.</summary>
    public string? FmaxLimitedBy { get; init; }

    /// <summary>The least slack under the constraints, of the clocks, the data sheet's limits and the untimed paths.</summary>
    public double? SlackNs { get; init; }

    /// <summary>Whether <see cref="TracksNeeded"/> is only a guess. Null where that was not recorded.</summary>
    public bool? TracksNeededIsGuess { get; init; }

    /// <summary>The checks that a layered core updates at once.</summary>
    [JsonIgnore(Condition = WhenWritingNull)]
    public int? Parallelism { get; init; }

    /// <summary>For a core, the cycles and the throughput of each of its codes.</summary>
    [JsonIgnore(Condition = WhenWritingNull)]
    public ImmutableArray<CodeFigures>? Codes { get; init; }

    /// <summary>The Eb/N0 from which on a sweep's frame error rate is met, if failures were counted on both sides.</summary>
    [JsonPropertyName("ebn0_needed_db")]
    [JsonIgnore(Condition = WhenWritingNull)]
    public double? EbN0NeededDb { get; init; }

    /// <summary>The most Eb/N0 that a sweep's frame error rate can need. Null if the decoder was not seen to reach it.</summary>
    [JsonPropertyName("ebn0_needed_high_db")]
    [JsonIgnore(Condition = WhenWritingNull)]
    public double? EbN0NeededHighDb { get; init; }

    /// <summary>Each kind of path that no clock's period covers.</summary>
    public ImmutableArray<UntimedPaths> Untimed { get; init; } = [];

    /// <summary>The throughput in information bits. A core's is the least among its codes.</summary>
    [JsonIgnore(Condition = WhenWritingNull)]
    public double? InformationMbps { get; init; }

    /// <summary>In a sweep with a frame error rate to meet at <see cref="EbN0Db"/>, the rate that was measured there.</summary>
    [JsonIgnore(Condition = WhenWritingNull)]
    public double? Fer { get; init; }

    /// <summary>The highest frame error rate that was measured at <see cref="EbN0Db"/> or at any stronger signal.</summary>
    [JsonIgnore(Condition = WhenWritingNull)]
    public double? WorstFer { get; init; }

    /// <summary>The kinds of black box, which no other figure includes.</summary>
    public ImmutableArray<BlackBoxCount> BlackBoxes { get; init; } = [];

    internal static DesignFigures Of(Estimate estimate)
    {
        PackedDesign packing = estimate.Packing;
        RoutedDesign? routing = estimate.Routing;
        TimingReport? timing = estimate.Timing is { CriticalPathNs: not null } ? estimate.Timing : null;
        return new DesignFigures
        {
            Verdict = estimate.Verdict,
            Luts = packing.Luts,
            LutFunctions = packing.Mapped.LutFunctions,
            DualOutputLuts = packing.DualOutputLuts,
            FlipFlops = packing.Mapped.FlipFlops,
            MemoryLuts = packing.Mapped.MemoryLuts,
            CarryCells = packing.CarryCells,
            WideMuxes = packing.Mapped.WideMuxes,
            BlockRams = packing.Mapped.BlockRams,
            Dsps = packing.Mapped.Dsps,
            Slices = packing.Device.Clb.Slices > 1 ? packing.Slices : null,
            Clbs = packing.Clbs,
            DeviceClbs = routing?.Placement.GridClbs ?? packing.Device.ClbCount ?? 0,
            Pads = packing.Pads,
            Depth = packing.Mapped.Depth,
            Grid = routing?.Placement.GridBounds,
            Footprint = routing?.Placement.Footprint,
            PlacementDensity = Rounded(routing?.Placement.Density, 4),
            ChannelWidth = routing?.ChannelWidth,
            MinChannelWidth = estimate.MinChannelWidth,
            TracksNeeded = estimate.TracksNeeded,
            Connections = packing.Connections,
            Wirelength = routing?.CalibratedWirelength,
            PeakChannelUtilization = Rounded(routing?.PeakChannelUtilization, 4),
            NearRoutabilityLimit = estimate.IsNearRoutabilityLimit,
            RouterIterations = routing?.OveruseByIteration.Length,
            CriticalPathNs = timing?.CriticalPathNs,
            LogicDelayNs = timing?.LogicNs,
            RoutingDelayNs = timing?.RoutingNs,
            FmaxMhz = Rounded(timing?.FmaxMhz, 3),
            FmaxLowMhz = Rounded(timing?.FmaxLowMhz, 3),
            FmaxHighMhz = Rounded(timing?.FmaxHighMhz, 3),
            FmaxLimitedBy = timing?.FmaxLimitedBy,
            SlackNs = Rounded(estimate.SlackNs, 3),
            LogicCells = packing.LogicCells,
            TracksNeededIsGuess = routing is null ? null : estimate.IsTracksNeededGuessed,
            Clocks = [.. (estimate.Timing?.Clocks ?? []).Select(clock => clock with { FmaxMhz = Rounded(clock.FmaxMhz, 3) })],
            ClockCrossings = estimate.Timing?.Crossings ?? [],
            Untimed = estimate.Timing?.Untimed ?? [],
            BlackBoxes =
            [
                .. packing.Mapped.Netlist.Provenance.Boundary.BlackBoxCounts.Select(box => new BlackBoxCount(
                    box.Type,
                    box.Count
                )),
            ],
            Warnings = estimate.Warnings,
            Units = packing.UsageByUnit(),
            CriticalPath = timing?.CriticalPath ?? [],
            Congestion = routing?.Congestion,
            MapSeconds = SecondsOf(Stage.Map),
            PackSeconds = SecondsOf(Stage.Pack),
            PlaceSeconds = SecondsOf(Stage.Place),
            RouteSeconds = SecondsOf(Stage.Route),
            TimeSeconds = SecondsOf(Stage.Time),
            NarrowChannelsSeconds = SecondsOf(Stage.NarrowChannels),
        };

        double SecondsOf(Stage stage) => Math.Round(estimate.Durations.GetValueOrDefault(stage).TotalSeconds, 3);
    }

    internal static double? Rounded(double? value, int decimals) => value is { } known ? Math.Round(known, decimals) : null;
}
