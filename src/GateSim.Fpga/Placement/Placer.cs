using GateSim.Fpga.Devices;
using GateSim.Fpga.Packing;

namespace GateSim.Fpga.Placement;

/// <summary>How to place.</summary>
public sealed record PlacementOptions
{
    /// <summary>Seeds the annealer. Other seeds show how much of a figure is chance.</summary>
    public ulong Seed { get; init; } = 1;

    /// <summary>On a fixed grid, the share of the CLBs in its area that the design may use. Null has it estimated.</summary>
    public double? Density { get; init; }

    /// <summary>The placer's constants, for experiments.</summary>
    public PlacementTuning Tuning { get; init; } = new();
}

/// <summary>
/// Places every kind of block, with a chain as one piece: an analytic start, refined by timing-driven annealing. Where the device
/// has room, a quick trial placement first shows how crowded its channels would be, and the design is spread out to ease that.
/// </summary>
public static class Placer
{
    /// <summary>Places a design for the device's own channels, whatever width it is routed at later.</summary>
    /// <exception cref="InputException">An option is out of range.</exception>
    /// <exception cref="ArgumentException">The design does not fit the device.</exception>
    public static PlacedDesign Place(
        PackedDesign packing,
        PlacementOptions? options = null,
        IProgress<StageProgress>? progress = null,
        CancellationToken cancellation = default
    ) => Place(packing, options, Environment.ProcessorCount, progress, cancellation);

    /// <summary>Places a design on at most so many threads, which never change the result.</summary>
    internal static PlacedDesign Place(
        PackedDesign packing,
        PlacementOptions? options,
        int threads,
        IProgress<StageProgress>? progress,
        CancellationToken cancellation
    )
    {
        if (!packing.Fits)
        {
            throw new ArgumentException("The design does not fit the device.", nameof(packing));
        }

        options ??= new PlacementOptions();
        Require.That(options.Density is null or (> 0 and <= 1), "density", options.Density, "above 0 and at most 1");
        PlacementTuning tuning = options.Tuning;
        var random = new SeededRandom(options.Seed);
        var grid = TileGrid.For(packing.Device, packing.Clbs, packing.Pads);
        var slots = Slots.For(packing, grid, density: 1, tuning);
        int[] start = SpectralStart.Place(packing, slots, random, tuning);
        if (packing.Device.Grid.Columns is not null)
        {
            var quick = new Annealer(packing, slots, start, random, tuning);
            Tile[] trial = quick.Run(tuning.TrialEffort, threads, null, cancellation);

            // The nets across a cut stay the same, while the cut grows with the root of the area.
            double overload = CongestionEstimate.PeakLoad(packing, trial, tuning.HotSpotRadius) / tuning.TargetChannelLoad;
            slots = Slots.For(packing, grid, options.Density ?? Math.Min(1, 1 / (overload * overload)), tuning);
            start = slots.Assign([.. trial.Select(tile => ((float)tile.X, (float)tile.Y))]);
        }

        Tile[] tiles = new Annealer(packing, slots, start, random, tuning).Run(effort: 1, threads, progress, cancellation);
        return new PlacedDesign(packing, grid, tiles, slots.Density) { Options = options };
    }
}
