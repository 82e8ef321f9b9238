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

    /// <summary>The routing at the device's own width, if it has been made.</summary>
    public RoutedDesign? Own { get; private set; }

    /// <summary>The end of the search, if it has been made.</summary>
    public Threshold? Found { get; private set; }

    /// <summary>Whether <see cref="Own"/> leaves the verdict at a width open.</summary>
    public bool NeedsSearchAt(int width) => Own!.IsRouted ? width < Own.ChannelWidth : width > Own.ChannelWidth;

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

    private Threshold Search(RoutedDesign own, int threads, Action<double> progress, CancellationToken cancellation)
    {
        List<RoutedDesign> tried = [own];
        int? narrowest = WidthSearch.Find(own.ChannelWidth, own.IsRouted, own.ExpectedMinWidth(), widths =>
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
