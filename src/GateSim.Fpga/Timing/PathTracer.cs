using GateSim.Fpga.Packing;
using GateSim.Fpga.Placement;

namespace GateSim.Fpga.Timing;

/// <summary>A step of a path, and the connection by which the path comes to it. The first has none.</summary>
internal readonly record struct TracedStep(PathStep Step, ConnectionId? Into);

/// <summary>Gives the paths of a graph that has been analysed as steps, with names and places.</summary>
internal sealed class PathTracer(PlacedDesign placement, TimingGraph graph)
{
    private readonly PackedDesign packing = placement.Packing;

    private TimingModel Model => packing.Timing;

    private AtomGraph Atoms => packing.Atoms;

    /// <summary>The paths of a domain that need the longest periods, longest first, and only one to each cell.</summary>
    public IEnumerable<CriticalPeriod> Longest(int domain, int count)
    {
        List<CriticalPeriod> candidates = [graph.Periods[domain]];
        foreach (Wave wave in Model.Waves.Where(wave => wave.Domain == domain))
        {
            graph.Arrivals.Propagate(wave);
            candidates.AddRange(
                Model
                    .Captures.Where(end => wave.HalfPeriods[end.Trigger] != Requirements.None && graph.Arrivals.Reaches(end.Net))
                    .OrderByDescending(end => Model.PeriodFor(graph.Arrivals.At(end), wave.HalfPeriods[end.Trigger]))
                    .DistinctBy(CellAt)
                    .Take(count)
                    .Select(end => graph.Arrivals.PathTo(end, wave.HalfPeriods[end.Trigger]))
                    .Select(path => new CriticalPeriod(graph.PeriodFor(path), path))
            );
        }

        return candidates
            .Where(critical => critical.PeriodPs > 0)
            .OrderByDescending(critical => critical.PeriodPs)
            .DistinctBy(critical => critical.Path is { } path ? CellAt(path.Last.End) : default)
            .Take(count);
    }

    /// <summary>The steps of the path that sets a period, and the half periods that it has for them.</summary>
    public (TracedStep[] Steps, int HalfPeriods) Trace(CriticalPeriod critical, int domain)
    {
        if (critical.Path is { } path)
        {
            return (StepsOf(path), path.HalfPeriods);
        }

        foreach ((AtomId atom, int ps, int trigger) in Model.InnerPaths)
        {
            int halfPeriods = Model.Requirements.HalfPeriods(trigger, trigger);
            if (Model.Requirements.DomainOf(trigger) == domain && Model.PeriodFor(ps, halfPeriods) == critical.PeriodPs)
            {
                return ([Start(atom, packing.Blocks.OfAtom[atom], ps)], halfPeriods);
            }
        }

        return ([], ClockTree.WholePeriod);
    }

    /// <summary>The cell or the port that drives a net.</summary>
    public string NameOfStart(NetId net) =>
        Atoms.DriverOf[net.Index] is { Exists: true } driver ? Atoms.NameOf(driver) : Atoms.Netlist.NameOf(net);

    /// <summary>The cell, the port or the clock at which paths end.</summary>
    public string NameOfEnd(Capture end)
    {
        if (end.Connection is { } connection)
        {
            return Atoms.NameOf(Atoms.Sinks[connection]);
        }

        Netlist netlist = Atoms.Netlist;
        return netlist.Outputs.FirstOrDefault(port => netlist.DriverOf(port.Signal).Net == end.Net).Name
            ?? netlist.NameOf(end.Net);
    }

    private static TracedStep Beside(TracedStep port, TracedStep cell) =>
        port with
        {
            Step = port.Step with { Tile = cell.Step.Tile },
        };

    private AtomId CellAt(Capture end) =>
        end.Connection is { } connection ? Atoms.Sinks[connection] : Atoms.DriverOf[end.Net.Index];

    private TracedStep[] StepsOf(TimedPath path)
    {
        Leg first = path.Legs[0];
        int net = first.Start.Index;
        List<TracedStep> steps = [Start(Atoms.DriverOf[net], packing.Blocks.OfDriver[net], first.StartPs)];
        foreach (Leg leg in path.Legs)
        {
            steps.AddRange(leg.Arcs.Select(arc => StepInto(arc.Connection, arc.Ps)));
            if (leg.End.Connection is { } connection)
            {
                steps.Add(StepInto(connection, leg.End.Ps));
            }
        }

        // A port that has no place is shown at the cell beside it.
        if (Atoms.PortModel == PortModel.Timed)
        {
            steps[0] = Beside(steps[0], steps[1]);
            steps[^1] = Beside(steps[^1], steps[^2]);
        }

        return [.. steps];
    }

    private TracedStep Start(AtomId atom, BlockId block, int logicPs) => new(StepAt(atom, block, 0, logicPs), null);

    private TracedStep StepInto(ConnectionId connection, int logicPs)
    {
        int routingPs = graph.Arrivals.ConnectionDelays[connection];
        return new(StepAt(Atoms.Sinks[connection], packing.Blocks.OfSink[connection], routingPs, logicPs), connection);
    }

    private PathStep StepAt(AtomId atom, BlockId block, int routingPs, int logicPs) =>
        new(Atoms.NameOf(atom), block.Exists ? placement.Tiles[block] : default, routingPs, logicPs)
        {
            Source = Atoms.OriginOf(atom).Source?.ToString(),
        };
}
