namespace GateSim.Fpga.Timing;

/// <summary>
/// The path that sets a clock's period: the edge that launches it, and where it ends. One within a primitive has no such end.
/// </summary>
internal readonly record struct Limit(long PeriodPs, ClockEdge Edge, Capture? End);

/// <summary>
/// Arrival times and slacks for given connection delays, in whole picoseconds (Hitchcock, 1982). Each clock is analysed on
/// its own, against its own shortest period. A path from one of its edges to the other has half of that.
/// </summary>
internal sealed class TimingGraph(TimingModel model)
{
    /// <summary>The arrival time of a net that no timed path reaches. Sums with it stay far below zero.</summary>
    public const long Untimed = long.MinValue / 4;

    /// <summary>From each net's driver, the longest way to the end of a path.</summary>
    private readonly long[] remaining = new long[model.Atoms.Netlist.NetCount];

    /// <summary>When each net settles after the edge of the last <see cref="Propagate"/>.</summary>
    public long[] Arrivals { get; } = new long[model.Atoms.Netlist.NetCount];

    /// <summary>For each connection, by how much its longest path is shorter than its clock's period.</summary>
    public long[] Slacks { get; } = new long[model.Atoms.ConnectionCount];

    /// <summary>For each connection, its longest path as a share of its clock's period.</summary>
    public float[] Criticalities { get; } = new float[model.Atoms.ConnectionCount];

    /// <summary>For each domain. The period is 0 where nothing is timed.</summary>
    public Limit[] Limits { get; } = new Limit[model.DomainCount];

    /// <summary>The longest period of any clock.</summary>
    public long CriticalPath => Limits.Max(limit => limit.PeriodPs);

    public void Analyze(int[] connectionDelays)
    {
        Array.Clear(Limits);
        Array.Clear(Criticalities);
        Array.Fill(Slacks, -Untimed);
        foreach ((_, int period, int domain) in model.InnerPaths)
        {
            Limits[domain] = new Limit(Math.Max(period, Limits[domain].PeriodPs), default, null);
        }

        foreach (IGrouping<int, ClockEdge> edges in model.Edges.GroupBy(edge => edge.Domain))
        {
            foreach (ClockEdge edge in edges)
            {
                Propagate(edge, connectionDelays);
                FindLimit(edge, connectionDelays);
            }

            // The arrivals of the last edge are still at hand.
            foreach ((int index, ClockEdge edge) in edges.Reverse().Index())
            {
                if (index > 0)
                {
                    Propagate(edge, connectionDelays);
                }

                FindSlacks(edge, connectionDelays);
            }
        }
    }

    /// <summary>Sets <see cref="Arrivals"/> for the paths that one edge launches, with or without those from pads.</summary>
    public void Propagate(ClockEdge edge, int[] connectionDelays, bool withPads = true)
    {
        long[] arrivals = Arrivals;
        Array.Fill(arrivals, Untimed);
        foreach (Launch launch in model.Launches)
        {
            arrivals[launch.Net.Index] =
                (launch.Edge is null ? withPads : launch.Edge == edge) ? launch.Ps : arrivals[launch.Net.Index];
        }

        foreach (ref readonly Arc arc in model.Arcs.AsSpan())
        {
            arrivals[arc.To.Index] = Math.Max(
                arrivals[arc.To.Index],
                arrivals[arc.From.Index] + connectionDelays[arc.Connection] + arc.Ps
            );
        }
    }

    /// <summary>The period that the longest path to a pin needs, after <see cref="Propagate"/> from an edge. Not above 0 if none is timed.</summary>
    public long PeriodFor(Capture end, ClockEdge edge, int[] connectionDelays)
    {
        long path = Arrivals[model.Atoms.NetOf(end.Connection).Index] + connectionDelays[end.Connection] + end.Ps;
        return (end.Edge ?? edge) == edge ? path
            : end.Edge!.Value.Domain == edge.Domain ? 2 * path
            : 0;
    }

    private void FindLimit(ClockEdge edge, int[] connectionDelays)
    {
        foreach (Capture end in model.Captures)
        {
            long period = PeriodFor(end, edge, connectionDelays);
            Limits[edge.Domain] = period > Limits[edge.Domain].PeriodPs ? new Limit(period, edge, end) : Limits[edge.Domain];
        }
    }

    private void FindSlacks(ClockEdge edge, int[] connectionDelays)
    {
        long period = Limits[edge.Domain].PeriodPs;
        float scale = 1f / Math.Max(1, period);
        Array.Fill(remaining, Untimed);
        foreach (Capture end in model.Captures)
        {
            if ((end.Edge ?? edge) is var capturing && capturing.Domain == edge.Domain)
            {
                Extend(end.Connection, model.Atoms.NetOf(end.Connection), end.Ps + (capturing == edge ? 0 : period / 2));
            }
        }

        for (int index = model.Arcs.Length - 1; index >= 0; index--)
        {
            ref readonly Arc arc = ref model.Arcs[index];
            Extend(arc.Connection, arc.From, arc.Ps + remaining[arc.To.Index]);
        }

        void Extend(ConnectionId connection, NetId net, long afterSink)
        {
            long afterDriver = connectionDelays[connection] + afterSink,
                path = Arrivals[net.Index] + afterDriver;
            remaining[net.Index] = Math.Max(remaining[net.Index], afterDriver);
            Criticalities[connection] = Math.Max(Criticalities[connection], Math.Max(0, path) * scale);
            Slacks[connection] = Math.Min(Slacks[connection], period - path);
        }
    }
}
