using GateSim.Fpga.Devices;
using GateSim.Fpga.Packing;
using GateSim.Fpga.Placement;

namespace GateSim.Fpga.Timing;

/// <summary>A step of a path, and the connection by which the path comes to it. The first has none.</summary>
internal readonly record struct TracedStep(PathStep Step, ConnectionId? Into);

/// <summary>Follows paths back from their ends, through a graph that has been analysed with these delays.</summary>
internal sealed class PathTracer(PlacedDesign placement, TimingGraph graph, int[] delays)
{
    private readonly PackedDesign packing = placement.Packing;

    /// <summary>The longest paths of a clock, longest first, and only one to each cell.</summary>
    public IEnumerable<Limit> Longest(int domain, int count)
    {
        List<Limit> ends = [graph.Limits[domain]];
        foreach (ClockEdge edge in packing.Timing.Edges.Where(edge => edge.Domain == domain))
        {
            graph.Propagate(edge, delays);
            ends.AddRange(packing.Timing.Captures.Select(end => new Limit(graph.PeriodFor(end, edge, delays), edge, end)));
        }

        return ends.Where(limit => limit.PeriodPs > 0)
            .OrderByDescending(limit => limit.PeriodPs)
            .DistinctBy(limit => limit.End is { } end ? packing.Atoms.Sinks[end.Connection] : default)
            .Take(count);
    }

    public TracedStep[] Trace(Limit limit, int domain)
    {
        (TimingModel model, AtomGraph atoms) = (packing.Timing, packing.Atoms);
        if (limit.End is not { } end)
        {
            return
            [
                .. model
                    .InnerPaths.Where(inner => (inner.Domain, inner.Ps) == (domain, limit.PeriodPs))
                    .Take(1)
                    .Select(inner => Start(inner.Atom, packing.Blocks.OfAtom[inner.Atom], inner.Ps)),
            ];
        }

        graph.Propagate(limit.Edge, delays);
        long[] arrivals = graph.Arrivals;
        Stack<TracedStep> path = new([StepInto(end.Connection, end.Ps)]);
        NetId net = atoms.NetOf(end.Connection);
        foreach (Arc arc in Enumerable.Reverse(model.Arcs))
        {
            if (arc.To == net && arrivals[arc.From.Index] + delays[arc.Connection] + arc.Ps == arrivals[net.Index])
            {
                path.Push(StepInto(arc.Connection, arc.Ps));
                net = arc.From;
            }
        }

        path.Push(Start(atoms.DriverOf[net.Index], packing.Blocks.OfDriver[net.Index], (int)arrivals[net.Index]));

        // A port that has no place is shown at the cell beside it.
        TracedStep[] steps = [.. path];
        if (atoms.PortModel == PortModel.Timed)
        {
            (steps[0], steps[^1]) = (Beside(steps[0], steps[1]), Beside(steps[^1], steps[^2]));
        }

        return steps;

        static TracedStep Beside(TracedStep port, TracedStep cell) =>
            port with
            {
                Step = port.Step with { Tile = cell.Step.Tile },
            };
    }

    private TracedStep Start(AtomId atom, BlockId block, int logicPs) =>
        new(new PathStep(packing.Atoms.NameOf(atom), TileOf(block), 0, logicPs), null);

    private TracedStep StepInto(ConnectionId connection, int logicPs) =>
        new(
            new PathStep(
                packing.Atoms.NameOf(packing.Atoms.Sinks[connection]),
                TileOf(packing.Blocks.OfSink[connection]),
                delays[connection],
                logicPs
            ),
            connection
        );

    private Tile TileOf(BlockId block) => block.Exists ? placement.Tiles[block] : default;
}
