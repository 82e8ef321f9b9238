using GateSim.Fpga.Placement;

namespace GateSim.Fpga.Routing;

/// <summary>The narrowest channel that routed, and the next narrower, which failed. Either may be missing.</summary>
internal sealed record Threshold(RoutedDesign? Failing, RoutedDesign? Routed);

/// <summary>
/// The widths that a placement routes in. Near its limit a negotiating router succeeds or fails by chance, so runs at single
/// widths would give a verdict that flickers. One search settles it for every width instead. It starts from the device's own
/// width, and depends neither on the width that was asked for nor on the threads, so a sweep can share it among its widths.
/// </summary>
/// <param name="own">The routing at the device's own width.</param>
/// <param name="threads">The most threads to use.</param>
internal sealed class Routability(RoutedDesign own, int threads)
{
    private readonly RoutingTuning tuning = own.Graph.Tuning;
    private readonly Lock gate = new();
    private RoutedDesign? ample;
    private Threshold? found;

    public RoutedDesign Own => own;

    /// <summary>
    /// Routes at the device's own width. The placer only estimates congestion, so where the router proves it wrong and the device
    /// has room, the design is placed again more sparsely. Every other width then sees that same placement.
    /// </summary>
    public static Routability AtDeviceWidth(
        PlacedDesign placement,
        RoutingOptions options,
        IProgress<StageProgress>? progress,
        CancellationToken cancellation
    )
    {
        PlacementOptions placing = placement.Options;
        RoutingTuning tuning = options.Tuning;
        for (int attempt = 1; ; attempt++)
        {
            var finder = new PathFinder(placement, placement.Packing.Device.ChannelWidth, options.UsableThreads, tuning);
            RoutedDesign own = finder.Run(tuning.TimingIterations, Reporter(progress, Stage.Route), cancellation);
            if (own.IsRouted || !placement.CanSpread || placing.Density is not null || attempt >= placing.Tuning.Attempts)
            {
                return new Routability(own, options.UsableThreads);
            }

            PlacementOptions sparser = placing with { Density = placement.Density * placing.Tuning.Thinning };
            placement = Placer.Place(placement.Packing, sparser, options.Threads, progress, cancellation);
        }
    }

    /// <summary>Routes at some width, with the verdict that the search gives it.</summary>
    public RoutedDesign At(int width, IProgress<StageProgress>? progress, CancellationToken cancellation)
    {
        if (width == own.ChannelWidth)
        {
            return own;
        }

        Action<double> report = Reporter(progress, Stage.Route);
        RoutedDesign? witness = Settles(own, width) ? own : AtAmpleWidth(cancellation);
        Threshold? threshold = Settles(witness, width) ? null : Find(report, cancellation);
        if (threshold is not null)
        {
            witness = Settles(threshold.Routed, width) ? threshold.Routed : threshold.Failing;
        }

        // Wires that suffice in a narrower channel, or are short in a wider one, stand in where this run's luck differs.
        var finder = new PathFinder(own.Placement, width, threads, tuning);
        RoutedDesign direct = finder.Run(tuning.TimingIterations, report, cancellation);
        RoutedDesign chosen = witness is null || direct.IsRouted == witness.IsRouted ? direct : witness;
        return chosen.AtWidth(width, own, threshold?.Routed?.ChannelWidth);
    }

    /// <summary>The narrowest channel that routes, or null if not even the widest does.</summary>
    public int? MinChannelWidth(IProgress<StageProgress>? progress, CancellationToken cancellation) =>
        Find(Reporter(progress, Stage.NarrowChannels), cancellation).Routed?.ChannelWidth;

    public Threshold Find(Action<double> progress, CancellationToken cancellation)
    {
        lock (gate)
        {
            return found ??= Search(progress, cancellation);
        }
    }

    private static Action<double> Reporter(IProgress<StageProgress>? progress, Stage stage) =>
        fraction => progress?.Report(new StageProgress(stage, fraction));

    /// <summary>Whether a routing succeeded in a channel no wider than some width, or failed in one no narrower.</summary>
    private static bool Settles(RoutedDesign? known, int width) =>
        known is not null && (known.IsRouted ? width >= known.ChannelWidth : width <= known.ChannelWidth);

    /// <summary>
    /// Where the device's own width fails, a routing in a channel that is likely to have room to spare. Trials near the limit
    /// take far longer than this one, which spares a much wider channel all of them.
    /// </summary>
    private RoutedDesign? AtAmpleWidth(CancellationToken cancellation)
    {
        if (own.IsRouted)
        {
            return null;
        }

        double tracks = tuning.AmpleChannel * Math.Max(own.ChannelWidth, own.ExpectedMinWidth());
        int width = 2 * (int)Math.Ceiling(Math.Min(tracks, RoutingOptions.MaxChannelWidth) / 2);
        lock (gate)
        {
            return ample ??= Trial(width, threads, cancellation);
        }
    }

    private RoutedDesign Trial(int width, int trialThreads, CancellationToken cancellation) =>
        new PathFinder(own.Placement, width, trialThreads, tuning).Run(timingIterations: 0, progress: null, cancellation);

    private Threshold Search(Action<double> progress, CancellationToken cancellation)
    {
        List<RoutedDesign> tried = AtAmpleWidth(cancellation) is { } wide ? [own, wide] : [own];
        int? failing = tried.FindLast(trial => !trial.IsRouted)?.ChannelWidth;
        int? routing = tried.Find(trial => trial.IsRouted)?.ChannelWidth;
        int? narrowest = WidthSearch.Find(failing, routing, own.ExpectedMinWidth(), RoutesAt);
        return new Threshold(
            tried.Where(trial => !(trial.ChannelWidth >= narrowest)).MaxBy(trial => trial.ChannelWidth),
            tried.Find(trial => trial.ChannelWidth == narrowest)
        );

        bool[] RoutesAt(int[] widths)
        {
            progress(1 - (4.0 / (3 + tried.Count)));
            tried.AddRange(
                widths
                    .AsParallel()
                    .AsOrdered()
                    .WithDegreeOfParallelism(Math.Min(threads, widths.Length))
                    .WithCancellation(cancellation)
                    .Select(width => Trial(width, Math.Max(1, threads / 2), cancellation))
            );
            return [.. tried.TakeLast(widths.Length).Select(trial => trial.IsRouted)];
        }
    }
}
