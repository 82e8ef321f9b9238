using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Timing;

/// <summary>
/// Arrival times and slacks for given connection delays, in whole picoseconds (Hitchcock, 1982). Paths start at
/// flip-flops and input pads, and end at flip-flops and output pads. A port without a pad starts no path.
/// </summary>
internal sealed class TimingGraph
{
    /// <summary>The arrival time of a cell that no timed path reaches. Sums with it stay far below zero.</summary>
    public const long Untimed = long.MinValue / 4;

    private readonly CellGraph cells;
    private readonly Delays delays;

    /// <summary>From each cell's output, the longest way to the end of a path.</summary>
    private readonly long[] remaining;

    public TimingGraph(CellGraph cells, Device device)
    {
        this.cells = cells;
        delays = device.Delays;
        Arrivals = new long[cells.CellCount];
        remaining = new long[cells.CellCount];
        Slacks = new long[cells.ConnectionCount];
        Criticalities = new float[cells.ConnectionCount];
        CellDelays = new int[cells.CellCount];
        for (int cell = 0; cell < cells.CellCount; cell++)
        {
            CellDelays[cell] = cells.Kinds[cell] switch
            {
                CellKind.Lut => cells.Inputs[cell].Length <= device.Clb.PairedLutInputs ? delays.SmallLut : delays.Lut,
                CellKind.FlipFlop => delays.ClockToQ,
                CellKind.InputPad => delays.PadIn,
                _ => 0,
            };
        }
    }

    /// <summary>From a LUT's pins, or from the clock edge, to each cell's output.</summary>
    public int[] CellDelays { get; }

    /// <summary>When each cell's output settles.</summary>
    public long[] Arrivals { get; }

    /// <summary>For each connection, by how much its longest path is shorter than the critical one.</summary>
    public long[] Slacks { get; }

    /// <summary>For each connection, its longest path as a share of the critical one.</summary>
    public float[] Criticalities { get; }

    /// <summary>The length of the longest path, or 0 if nothing is timed.</summary>
    public long CriticalPath { get; private set; }

    /// <summary>The last connection of the longest path, or -1.</summary>
    public int CriticalEnd { get; private set; }

    /// <summary>What a path that ends in a cell still takes there.</summary>
    public int EndDelayOf(int cell) => cells.Kinds[cell] == CellKind.FlipFlop ? delays.Setup : delays.PadOut;

    public void Analyze(int[] connectionDelays)
    {
        (CellKind[] kinds, int[] drivers, int[] sinks) = (cells.Kinds, cells.Drivers, cells.Sinks);
        for (int cell = 0; cell < kinds.Length; cell++)
        {
            long latest = kinds[cell] is CellKind.FlipFlop or CellKind.InputPad ? 0 : Untimed;
            for (int pin = cells.Inputs.StartOf(cell); pin < cells.Inputs.StartOf(cell + 1) && kinds[cell] == CellKind.Lut; pin++)
            {
                latest = Math.Max(latest, Arrivals[drivers[pin]] + connectionDelays[pin]);
            }

            Arrivals[cell] = latest + CellDelays[cell];
        }

        // Slacks first holds each connection's longest path. A flip-flop may read a later LUT, so path ends go first.
        Array.Fill(remaining, Untimed);
        (CriticalPath, CriticalEnd) = (0, -1);
        for (int connection = 0; connection < sinks.Length; connection++)
        {
            if (kinds[sinks[connection]] != CellKind.Lut && Extend(connection, EndDelayOf(sinks[connection])) > CriticalPath)
            {
                (CriticalPath, CriticalEnd) = (Slacks[connection], connection);
            }
        }

        for (int connection = sinks.Length - 1; connection >= 0; connection--)
        {
            if (kinds[sinks[connection]] == CellKind.Lut)
            {
                Extend(connection, CellDelays[sinks[connection]] + remaining[sinks[connection]]);
            }
        }

        float scale = 1f / Math.Max(1, CriticalPath);
        for (int connection = 0; connection < sinks.Length; connection++)
        {
            Criticalities[connection] = Math.Max(0, Slacks[connection]) * scale;
            Slacks[connection] = CriticalPath - Slacks[connection];
        }

        long Extend(int connection, long afterSink)
        {
            long afterDriver = connectionDelays[connection] + afterSink;
            remaining[drivers[connection]] = Math.Max(remaining[drivers[connection]], afterDriver);
            return Slacks[connection] = Arrivals[drivers[connection]] + afterDriver;
        }
    }
}
