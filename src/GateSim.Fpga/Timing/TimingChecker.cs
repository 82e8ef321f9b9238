using GateSim.Fpga.Packing;
using GateSim.Fpga.Routing;

namespace GateSim.Fpga.Timing;

/// <summary>Holds a timing report against a plain traversal that assumes no order among the nets.</summary>
internal static class TimingChecker
{
    public static void Check(RoutedDesign routing, TimingReport report)
    {
        PackedDesign packing = routing.Placement.Packing;
        TimingModel model = packing.Timing;
        foreach ((int terminal, int delay) in packing.Nets.TerminalOf.Zip(report.ConnectionDelays))
        {
            Require(
                delay >= (terminal < 0 ? 0 : routing.WireDelays[terminal] + packing.Device.Delays.InputConnection),
                "a connection is faster than its wires"
            );
        }

        Require(report.Paths.Length == model.DomainCount, "a clock is missing");
        foreach ((int domain, ClockPath path) in report.Paths.Index())
        {
            long period = model
                .InnerPaths.Where(inner => inner.Domain == domain)
                .Select(inner => (long)inner.Ps)
                .Concat(
                    model
                        .Edges.Where(edge => edge.Domain == domain)
                        .Select(edge => PeriodFrom(edge, model, report.ConnectionDelays))
                )
                .DefaultIfEmpty()
                .Max();
            long steps = path.Steps.Sum(step => (long)step.RoutingPs + step.LogicPs);
            Require(period == path.PeriodPs, $"the longest path takes {period} ps, not {path.PeriodPs}");
            Require(
                steps == period || (2 * steps == period && model.Edges.Count(edge => edge.Domain == domain) == 2),
                "the critical path's steps do not add up"
            );
        }
    }

    private static long PeriodFrom(ClockEdge edge, TimingModel model, int[] delays)
    {
        // A net is ready once every arc into it has been followed.
        int nets = model.Atoms.Netlist.NetCount;
        var leaving = Adjacency.Group(Array.ConvertAll(model.Arcs, arc => arc.From.Index), nets);
        (long?[] arrivals, int[] waitingFor) = (new long?[nets], new int[nets]);
        Array.ForEach(model.Arcs, arc => waitingFor[arc.To.Index]++);
        foreach (Launch launch in model.Launches.Where(launch => launch.Edge is null || launch.Edge == edge))
        {
            arrivals[launch.Net.Index] = launch.Ps;
        }

        for (
            var ready = new Queue<int>(Enumerable.Range(0, nets).Where(net => waitingFor[net] == 0));
            ready.TryDequeue(out int net);

        )
        {
            foreach (int index in leaving[net])
            {
                (ConnectionId connection, _, NetId to, int through) = model.Arcs[index];
                if (arrivals[net] + delays[connection] + through is { } arrival && !(arrival < arrivals[to.Index]))
                {
                    arrivals[to.Index] = arrival;
                }

                if (--waitingFor[to.Index] == 0)
                {
                    ready.Enqueue(to.Index);
                }
            }
        }

        return
            model
                .Captures.Where(end => (end.Edge ?? edge).Domain == edge.Domain)
                .Max(end =>
                    (arrivals[model.Atoms.NetOf(end.Connection).Index] + delays[end.Connection] + end.Ps)
                    * ((end.Edge ?? edge) == edge ? 1 : 2)
                )
                is { } longest
            ? Math.Max(0, longest)
            : 0;
    }

    private static void Require(bool holds, string fault)
    {
        if (!holds)
        {
            CheckFailedException.Throw(Stage.Time, fault);
        }
    }
}
