using GateSim.Fpga.Packing;
using GateSim.Fpga.Routing;

namespace GateSim.Fpga.Timing;

/// <summary>Static timing over routed delays. Skew and jitter are a fixed part of every setup time.</summary>
public static class TimingAnalyzer
{
    /// <summary>A better pin on one LUT changes what is late at the next, so the assignment settles a level at a time.</summary>
    private const int MostPinRounds = 8;

    /// <summary>Finds each clock's critical path, and the paths between clocks.</summary>
    public static TimingReport Analyze(RoutedDesign routing)
    {
        PackedDesign packing = routing.Placement.Packing;
        var timing = new BlockTiming(packing);
        timing.Analyze(routing.WireDelays);
        for (int round = 0; round < MostPinRounds && timing.AssignLutPins(); round++)
        {
            timing.Analyze(routing.WireDelays);
        }

        (TimingModel model, TimingGraph graph) = (packing.Timing, timing.Graph);
        long period = graph.CriticalPath;
        ImmutableArray<int> slacks =
        [
            .. model
                .Captures.Select(end => graph.Slacks[end.Connection])
                .Where(slack => slack <= period)
                .Select(int.CreateSaturating),
        ];
        var tracer = new PathTracer(routing.Placement, graph, timing.ConnectionDelays);
        ImmutableArray<ClockPath> paths =
        [
            .. graph.Limits.Select(
                (limit, domain) =>
                    new ClockPath(
                        model.NameOf(domain),
                        limit.PeriodPs,
                        [.. tracer.Trace(limit, domain).Select(step => step.Step)],
                        model.CeilingOf(domain)
                    )
            ),
        ];
        return new TimingReport(paths, timing.ConnectionDelays, slacks)
        {
            HasClocks = model.Clocks.Count > 0,
            Interval = (packing.Mapped.KeepsLuts ? null : packing.Device.FmaxInterval?.WhenMapped) ?? packing.Device.FmaxInterval,
            Crossings = [.. Crossings(model, timing)],
        };
    }

    private static IEnumerable<ClockCrossing> Crossings(TimingModel model, BlockTiming timing)
    {
        foreach (IGrouping<int, ClockEdge> from in model.Edges.Where(_ => model.DomainCount > 1).GroupBy(edge => edge.Domain))
        {
            HashSet<Capture> reached = [];
            foreach (ClockEdge edge in from)
            {
                timing.Graph.Propagate(edge, timing.ConnectionDelays, withPads: false);
                reached.UnionWith(
                    model.Captures.Where(end =>
                        end.Edge is { } capturing
                        && capturing.Domain != from.Key
                        && timing.Graph.Arrivals[model.Atoms.NetOf(end.Connection).Index] >= 0
                    )
                );
            }

            foreach ((int to, int pins) in reached.CountBy(end => end.Edge!.Value.Domain))
            {
                yield return new ClockCrossing(model.NameOf(from.Key), model.NameOf(to), pins);
            }
        }
    }
}
