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
        ImmutableArray<ClockPath> paths =
        [
            .. graph.Limits.Select(
                (limit, domain) =>
                    new ClockPath(model.NameOf(domain), limit.PeriodPs, Trace(routing, timing, domain), model.CeilingOf(domain))
            ),
        ];
        return new TimingReport(paths, timing.ConnectionDelays, slacks)
        {
            HasClocks = model.Clocks.Count > 0,
            Interval = (packing.Mapped.KeepsLuts ? null : packing.Device.FmaxInterval?.WhenMapped) ?? packing.Device.FmaxInterval,
            Crossings = [.. Crossings(model, timing)],
        };
    }

    private static ImmutableArray<PathStep> Trace(RoutedDesign routing, BlockTiming timing, int domain)
    {
        PackedDesign packing = routing.Placement.Packing;
        (TimingModel model, AtomGraph atoms, Limit limit, int[] delays) = (
            packing.Timing,
            packing.Atoms,
            timing.Graph.Limits[domain],
            timing.ConnectionDelays
        );
        if (limit.End is not { } end)
        {
            return
            [
                .. model
                    .InnerPaths.Where(inner => (inner.Domain, inner.Ps) == (domain, limit.PeriodPs))
                    .Take(1)
                    .Select(inner => Step(inner.Atom, packing.Blocks.OfAtom[inner.Atom], 0, inner.Ps)),
            ];
        }

        timing.Graph.Propagate(limit.Edge, delays);
        long[] arrivals = timing.Graph.Arrivals;
        Stack<PathStep> path = new([StepInto(end.Connection, end.Ps)]);
        NetId net = atoms.NetOf(end.Connection);
        foreach (Arc arc in Enumerable.Reverse(model.Arcs))
        {
            if (arc.To == net && arrivals[arc.From.Index] + delays[arc.Connection] + arc.Ps == arrivals[net.Index])
            {
                path.Push(StepInto(arc.Connection, arc.Ps));
                net = arc.From;
            }
        }

        path.Push(Step(atoms.DriverOf[net.Index], packing.Blocks.OfDriver[net.Index], 0, (int)arrivals[net.Index]));

        // A port that has no place is shown at the cell beside it.
        PathStep[] steps = [.. path];
        if (atoms.PortModel == PortModel.Timed)
        {
            (steps[0], steps[^1]) = (steps[0] with { Tile = steps[1].Tile }, steps[^1] with { Tile = steps[^2].Tile });
        }

        return [.. steps];

        PathStep StepInto(ConnectionId connection, int logicPs) =>
            Step(atoms.Sinks[connection], packing.Blocks.OfSink[connection], delays[connection], logicPs);

        PathStep Step(AtomId atom, BlockId block, int routingPs, int logicPs) =>
            new(atoms.NameOf(atom), block.Exists ? routing.Placement.Tiles[block] : default, routingPs, logicPs);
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
