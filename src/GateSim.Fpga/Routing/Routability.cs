using GateSim.Fpga.Placement;

namespace GateSim.Fpga.Routing;

/// <summary>The narrowest channel that a placement was routed in, and the next narrower, in which it failed. Either may be missing.</summary>
internal sealed record Threshold(RoutedDesign? Failing, RoutedDesign? Routed);

/// <summary>
/// The widths that a placement routes in. Near its limit a negotiating router succeeds or fails by chance, so runs at single
/// widths would give a verdict that flickers. One search settles it for every width instead. It starts from the device's own
/// width, depends neither on the width that was asked for nor on the threads, and is made once.
/// </summary>
internal sealed class Routability(PlacedDesign placement)
{
    private readonly Lock gate = new();

    /// <summary>Where the device's own width fails: a routing in a channel that is likely to have room to spare.</summary>
    private RoutedDesign? ample;

    /// <summary>The routing at the device's own width, if it has been made.</summary>
    public RoutedDesign? Own { get; private set; }

    /// <summary>The end of the search, if it has been made.</summary>
    public Threshold? Found { get; private set; }

    /// <summary>Whether the routings that the search starts from leave the verdict at a width open.</summary>
    public bool NeedsSearchAt(int width) => !Settles(Own, width) && !Settles(ample, width);

    /// <summary>A routing that succeeds in a channel no wider than this one, or fails in one no narrower.</summary>
    public RoutedDesign? WitnessFor(int width, int threads, Action<double> progress, CancellationToken cancellation)
    {
        RoutedDesign own = AtOwnWidth(threads, progress, cancellation);
        if (Settles(own, width))
        {
            return own;
        }

        if (AtAmpleWidth(own, threads, cancellation) is { } wide && Settles(wide, width))
        {
            return wide;
        }

        Threshold threshold = Find(threads, progress, cancellation);
        return Settles(threshold.Routed, width) ? threshold.Routed : threshold.Failing;
    }

    public RoutedDesign AtOwnWidth(int threads, Action<double> progress, CancellationToken cancellation)
    {
        lock (gate)
        {
            return Own ??= new PathFinder(placement, placement.Packing.Device.ChannelWidth, threads).Run(
                RoutingTuning.Standard.TimingIterations,
                progress,
                cancellation
            );
        }
    }

    public Threshold Find(int threads, Action<double> progress, CancellationToken cancellation)
    {
        lock (gate)
        {
            return Found ??= Search(AtOwnWidth(threads, _ => { }, cancellation), threads, progress, cancellation);
        }
    }

    private static bool Settles(RoutedDesign? known, int width) =>
        known is not null && (known.IsRouted ? width >= known.ChannelWidth : width <= known.ChannelWidth);

    /// <summary>Trials near the limit take far longer than this one, which spares a much wider channel all of them.</summary>
    private RoutedDesign? AtAmpleWidth(RoutedDesign own, int threads, CancellationToken cancellation)
    {
        if (own.IsRouted)
        {
            return null;
        }

        double tracks = RoutingTuning.Standard.AmpleChannel * Math.Max(own.ChannelWidth, own.ExpectedMinWidth());
        int width = 2 * (int)Math.Ceiling(Math.Min(tracks, RoutingOptions.MaxChannelWidth) / 2);
        lock (gate)
        {
            return ample ??= new PathFinder(placement, width, threads).Run(timingIterations: 0, _ => { }, cancellation);
        }
    }

    private Threshold Search(RoutedDesign own, int threads, Action<double> progress, CancellationToken cancellation)
    {
        List<RoutedDesign> tried = AtAmpleWidth(own, threads, cancellation) is { } wide ? [own, wide] : [own];
        int? failing = tried.FindLast(trial => !trial.IsRouted)?.ChannelWidth;
        int? routing = tried.Find(trial => trial.IsRouted)?.ChannelWidth;
        int? narrowest = WidthSearch.Find(failing, routing, own.ExpectedMinWidth(), widths =>
        {
            progress(1 - (4.0 / (3 + tried.Count)));
            tried.AddRange(
                widths
                    .AsParallel()
                    .AsOrdered()
                    .WithDegreeOfParallelism(Math.Min(threads, widths.Length))
                    .WithCancellation(cancellation)
                    .Select(width =>
                        new PathFinder(placement, width, Math.Max(1, threads / 2)).Run(
                            timingIterations: 0,
                            _ => { },
                            cancellation
                        )
                    )
            );
            return [.. tried.TakeLast(widths.Length).Select(trial => trial.IsRouted)];
        });
        return new Threshold(
            tried.Where(trial => !(trial.ChannelWidth >= narrowest)).MaxBy(trial => trial.ChannelWidth),
            tried.Find(trial => trial.ChannelWidth == narrowest)
        );
    }
}
