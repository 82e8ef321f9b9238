using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Timing;

/// <summary>One cell on the critical path.</summary>
/// <param name="Name">The net that the cell drives, or the port that it is.</param>
/// <param name="Tile">Where it is.</param>
/// <param name="RoutingPs">The delay from the cell before: multiplexers, wires and pins.</param>
/// <param name="LogicPs">The delay in the cell: clock to Q, a LUT, a pad or setup.</param>
public readonly record struct PathStep(string Name, Tile Tile, int RoutingPs, int LogicPs);

/// <summary>The static timing of a routed design.</summary>
public sealed class TimingReport
{
    internal TimingReport(ImmutableArray<PathStep> path, long criticalPathPs, int[] connectionDelays, ImmutableArray<int> slacks)
    {
        EndSlacksPs = slacks;
        CriticalPath = path;
        CriticalPathPs = criticalPathPs;
        ConnectionDelays = connectionDelays;
    }

    /// <summary>The longest path, from start to end. It is empty if no path is timed.</summary>
    public ImmutableArray<PathStep> CriticalPath { get; }

    /// <summary>The length of the longest path, or null if no path is timed.</summary>
    public double? CriticalPathNs => CriticalPath.IsEmpty ? null : CriticalPathPs / 1000.0;

    /// <summary>The part of it that is spent in cells.</summary>
    public double LogicNs => CriticalPath.Sum(step => (long)step.LogicPs) / 1000.0;

    /// <summary>The part of it that is spent between cells.</summary>
    public double RoutingNs => CriticalPath.Sum(step => (long)step.RoutingPs) / 1000.0;

    /// <summary>The highest clock frequency, or null if no path is timed.</summary>
    public double? FmaxMhz => 1000 / CriticalPathNs;

    /// <summary>For each pin at which timed paths end, by how much its longest one is shorter than the critical path.</summary>
    public ImmutableArray<int> EndSlacksPs { get; }

    internal long CriticalPathPs { get; }

    /// <summary>The delay of each connection of the <see cref="CellGraph"/>.</summary>
    internal int[] ConnectionDelays { get; }
}
