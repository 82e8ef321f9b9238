using GateSim.Fpga.Placement;

namespace GateSim.Fpga.Routing;

/// <summary>How to route.</summary>
public sealed record RoutingOptions
{
    /// <summary>The widest channel that can be asked for, in tracks.</summary>
    public const int MaxChannelWidth = 100_000;

    /// <summary>
    /// A what-if: scales every kind of wire so that a vertical channel has this many tracks. Null keeps the device's.
    /// </summary>
    public int? ChannelWidth { get; init; }

    /// <summary>The most threads to use. It never changes the result.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    internal void Validate()
    {
        Require.Between("channel-width", ChannelWidth ?? 1, 1, MaxChannelWidth);
        Require.Between("threads", Threads, 1, int.MaxValue);
    }
}

/// <summary>Routes a placed design under congestion.</summary>
public static class Router
{
    private static readonly RoutingTuning Tuning = RoutingTuning.Standard;

    /// <summary>Routes every net. If the wires do not suffice, the result says so and tells where.</summary>
    /// <exception cref="InputException">An option is out of range.</exception>
    public static RoutedDesign Route(
        PlacedDesign placement,
        RoutingOptions? options = null,
        IProgress<StageProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new RoutingOptions();
        options.Validate();
        int width = options.ChannelWidth ?? placement.Packing.Device.ChannelWidth;
        return new PathFinder(placement, width, UsableThreads(options)).Run(
            Tuning.TimingIterations,
            fraction => progress?.Report(new StageProgress(Stage.Route, fraction)),
            cancellation
        );
    }

    /// <summary>
    /// Finds an even channel width at which the placement routes while two tracks fewer do not. Each trial starts
    /// afresh, so <see cref="Route"/> gives the same verdicts.
    /// </summary>
    /// <param name="known">A routing of the placement at any width, successful or not, from which to guess.</param>
    /// <param name="options">The threads to use.</param>
    /// <param name="progress">Hears how far the search has come.</param>
    /// <param name="cancellation">Stops the search.</param>
    /// <returns>The width, or null if not even the widest channel will do.</returns>
    public static int? FindMinChannelWidth(
        RoutedDesign known,
        RoutingOptions? options = null,
        IProgress<StageProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new RoutingOptions();
        options.Validate();
        int rounds = 0;
        return WidthSearch.Find(known.ExpectedMinWidth(), widths =>
        {
            progress?.Report(new StageProgress(Stage.NarrowChannels, 1 - (2.0 / (2 + rounds++))));
            return
            [
                .. widths
                    .AsParallel()
                    .AsOrdered()
                    .WithDegreeOfParallelism(Math.Min(options.Threads, widths.Length))
                    .WithCancellation(cancellation)
                    .Select(RoutesAt),
            ];
        });

        bool RoutesAt(int width) =>
            width == known.ChannelWidth
                ? known.IsRouted
                : new PathFinder(known.Placement, width, Math.Max(1, UsableThreads(options) / 2))
                    .Run(timingIterations: 0, _ => { }, cancellation)
                    .IsRouted;
    }

    private static int UsableThreads(RoutingOptions options) =>
        Math.Min(options.Threads, Math.Max(2, Environment.ProcessorCount));
}
