using GateSim.Fpga.Routing;

namespace GateSim.Fpga.Timing;

/// <summary>Static timing over routed delays, with an ideal clock.</summary>
public static class TimingAnalyzer
{
    /// <summary>Finds the critical path.</summary>
    public static TimingReport Analyze(RoutedDesign routing)
    {
        var timing = new BlockTiming(routing.Placement.Packing);
        timing.Analyze(routing.WireDelays);
        timing.AssignLutPins();
        timing.Analyze(routing.WireDelays);

        (CellGraph cells, TimingGraph graph, int[] delays) = (
            routing.Placement.Packing.Cells,
            timing.Graph,
            timing.ConnectionDelays
        );
        Stack<PathStep> path = [];
        for (int connection = graph.CriticalEnd; connection >= 0;)
        {
            (int driver, int sink) = (cells.Drivers[connection], cells.Sinks[connection]);
            path.Push(Step(sink, delays[connection], path.Count == 0 ? graph.EndDelayOf(sink) : graph.CellDelays[sink]));
            if (cells.Kinds[driver] != CellKind.Lut)
            {
                path.Push(Step(driver, 0, graph.CellDelays[driver]));
                break;
            }

            connection = Enumerable
                .Range(cells.Inputs.StartOf(driver), cells.Inputs[driver].Length)
                .MaxBy(input => graph.Arrivals[cells.Drivers[input]] + delays[input]);
        }

        IEnumerable<int> slacks = graph
            .Slacks.Where(
                (slack, connection) => cells.Kinds[cells.Sinks[connection]] != CellKind.Lut && slack <= graph.CriticalPath
            )
            .Select(int.CreateSaturating);
        return new TimingReport([.. path], graph.CriticalPath, delays, [.. slacks]);

        PathStep Step(int cell, int routingPs, int logicPs) =>
            new(cells.NameOf(cell), routing.Placement.TileOf(cell), routingPs, logicPs);
    }
}
