using GateSim.Fpga.Devices;
using GateSim.Fpga.Packing;
using GateSim.Fpga.Routing;

namespace GateSim.Fpga.Timing;

/// <summary>Holds a timing report against a plain traversal that assumes no order among the cells.</summary>
internal static class TimingChecker
{
    public static void Check(RoutedDesign routing, TimingReport report)
    {
        PackedDesign packing = routing.Placement.Packing;
        (CellGraph cells, Delays delays) = (packing.Cells, packing.Device.Delays);
        for (int connection = 0; connection < cells.ConnectionCount; connection++)
        {
            int terminal = packing.Nets.TerminalOf[connection];
            Require(
                report.ConnectionDelays[connection] >= (terminal < 0 ? 0 : routing.WireDelays[terminal] + delays.InputConnection),
                "a connection is faster than its wires"
            );
        }

        // A LUT is ready once all of its drivers have been taken from the queue.
        Dictionary<int, long> arrivals = [];
        int[] waitingFor =
        [
            .. Enumerable
                .Range(0, cells.CellCount)
                .Select(cell => cells.Kinds[cell] == CellKind.Lut ? cells.Inputs[cell].Length : 0),
        ];
        var ready = new Queue<int>(Enumerable.Range(0, cells.CellCount).Where(cell => waitingFor[cell] == 0));
        long longest = 0;
        while (ready.TryDequeue(out int cell))
        {
            long? arrival = cells.Kinds[cell] switch
            {
                CellKind.FlipFlop => delays.ClockToQ,
                CellKind.InputPad => delays.PadIn,
                CellKind.Lut when arrivals.TryGetValue(cell, out long latest) => latest
                    + (cells.Inputs[cell].Length > packing.Device.Clb.PairedLutInputs ? delays.Lut : delays.SmallLut),
                _ => null,
            };
            foreach (int connection in cells.Fanout[cell])
            {
                int sink = cells.Sinks[connection];
                long? atSink = arrival + report.ConnectionDelays[connection];
                if (cells.Kinds[sink] != CellKind.Lut)
                {
                    longest = Math.Max(
                        longest,
                        (atSink + (cells.Kinds[sink] == CellKind.FlipFlop ? delays.Setup : delays.PadOut)) ?? 0
                    );
                    continue;
                }

                if (atSink >= arrivals.GetValueOrDefault(sink))
                {
                    arrivals[sink] = atSink.Value;
                }

                if (--waitingFor[sink] == 0)
                {
                    ready.Enqueue(sink);
                }
            }
        }

        Require(longest == report.CriticalPathPs, $"the longest path takes {longest} ps, not {report.CriticalPathPs}");
        Require(
            report.CriticalPath.Sum(step => (long)step.RoutingPs + step.LogicPs) == longest,
            "the critical path's steps do not add up"
        );
    }

    private static void Require(bool holds, string fault)
    {
        if (!holds)
        {
            CheckFailedException.Throw(Stage.Time, fault);
        }
    }
}
