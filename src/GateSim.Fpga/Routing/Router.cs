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

    /// <summary>
    /// Routes every net. If the wires do not suffice, the result says so and tells where. A placement that routes at one width
    /// routes at every wider one, so a width that is near the limit, or below the device's own, costs a search.
    /// </summary>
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
        int own = placement.Packing.Device.ChannelWidth;
        int threads = UsableThreads(options);
        int width = options.ChannelWidth ?? own;
        if (width == own)
        {
            return placement.Routability.AtOwnWidth(threads, Report, cancellation);
        }

        RoutedDesign? witness = placement.Routability.WitnessFor(width, threads, Report, cancellation);

        // Wires that suffice in a narrower channel, or are short in a wider one, stand in where this run's luck differs.
        RoutedDesign direct = new PathFinder(placement, width, threads).Run(Tuning.TimingIterations, Report, cancellation);
        return witness is null || direct.IsRouted == witness.IsRouted ? direct : witness.AtWidth(width);

        void Report(double fraction) => progress?.Report(new StageProgress(Stage.Route, fraction));
    }

    /// <summary>Finds the narrowest channel in which <see cref="Route"/> routes a placement.</summary>
    /// <param name="known">A routing of the placement at any width, successful or not.</param>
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
        return known
            .Placement.Routability.Find(
                UsableThreads(options),
                fraction => progress?.Report(new StageProgress(Stage.NarrowChannels, fraction)),
                cancellation
            )
            .Routed?.ChannelWidth;
    }

    private static int UsableThreads(RoutingOptions options) =>
        Math.Min(options.Threads, Math.Max(2, Environment.ProcessorCount));
}
