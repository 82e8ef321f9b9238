namespace GateSim.Fpga.Timing;

/// <summary>When each net settles after the trigger of one wave at a time, in whole picoseconds.</summary>
internal sealed class Arrivals(TimingModel model)
{
    /// <summary>The time of a net that the wave does not reach. Sums with it stay far below zero.</summary>
    public const long Never = long.MinValue / 4;

    /// <summary>
    /// For each wave, the latches whose outputs settle later than their opening lets them, and the paths that do that.
    /// </summary>
    private readonly Dictionary<NetId, (long Ps, TimedPath Path)>[] borrowed =
    [
        .. model.Waves.Select(_ => new Dictionary<NetId, (long, TimedPath)>()),
    ];

    private readonly Stack<Arc> trail = [];
    private Wave? wave;

    public int[] ConnectionDelays { get; set; } = [];

    /// <summary>By net, for the last wave that was propagated.</summary>
    public long[] Times { get; } = new long[model.Atoms.Netlist.NetCount];

    public bool Reaches(NetId net) => Times[net.Index] > Never / 2;

    public long At(in Capture end) => Times[end.Net.Index] + end.DelayWith(ConnectionDelays);

    public void Propagate(Wave next, bool withPads = true)
    {
        wave = next;
        long[] times = Times;
        int[] delays = ConnectionDelays;
        Array.Fill(times, Never);
        foreach (Launch launch in next.Launches)
        {
            if (withPads || launch.Trigger == next.Trigger)
            {
                times[launch.Net.Index] = Math.Max(times[launch.Net.Index], launch.Ps);
            }
        }

        foreach ((NetId latch, (long ps, _)) in borrowed[next.Index])
        {
            times[latch.Index] = Math.Max(times[latch.Index], ps);
        }

        foreach (ref readonly Arc arc in model.Arcs.AsSpan())
        {
            times[arc.To.Index] = Math.Max(times[arc.To.Index], times[arc.From.Index] + delays[arc.Connection] + arc.Ps);
        }
    }

    /// <summary>Forgets what was borrowed, which holds for one period only.</summary>
    public void Reset(Wave[] waves)
    {
        foreach (Wave each in waves)
        {
            borrowed[each.Index].Clear();
        }
    }

    /// <summary>Hands the wave's paths on through the latches that they come to, and returns whether any is then later.</summary>
    /// <param name="period">The period of the wave's domain.</param>
    /// <param name="loop">A loop of latches that takes longer than the half periods round it, if one was met.</param>
    public bool PassLatches(long period, out TimedPath? loop)
    {
        bool isLater = false;
        foreach ((Arc arc, int next, int halfPeriods) in wave!.Passages)
        {
            var pin = new Capture(arc.From, arc.Connection, arc.Ps, wave.Trigger);
            long ps = At(pin) - (halfPeriods * period / ClockTree.WholePeriod);

            // A path that comes before the opening leaves with it, and that is a launch of its own.
            long soFar = borrowed[next].TryGetValue(arc.To, out (long Ps, TimedPath) known) ? known.Ps : arc.Ps;
            if (ps <= soFar)
            {
                continue;
            }

            TimedPath path = PathTo(pin, halfPeriods);
            loop = path.From(arc.To, next);
            if (loop is not null)
            {
                return true;
            }

            borrowed[next][arc.To] = (ps, path);
            isLater = true;
        }

        loop = null;
        return isLater;
    }

    /// <summary>The path by which the wave comes last to an end.</summary>
    public TimedPath PathTo(Capture end, int halfPeriods)
    {
        trail.Clear();
        NetId net = end.Net;
        while (LatestInto(net) is { } arc)
        {
            trail.Push(arc);
            net = arc.From;
        }

        long start = Times[net.Index];
        bool isPassed = borrowed[wave!.Index].TryGetValue(net, out (long Ps, TimedPath Path) before) && before.Ps == start;
        int startPs = isPassed ? 0 : (int)start;
        var leg = new Leg(wave.Index, net, startPs, trail.ToArray(), end, At(end) - start + startPs, halfPeriods);
        return new TimedPath(isPassed ? before.Path : null, leg);
    }

    private Arc? LatestInto(NetId net)
    {
        ReadOnlySpan<int> into = model.ArcsInto[net.Index];
        for (int index = into.Length - 1; index >= 0; index--)
        {
            Arc arc = model.Arcs[into[index]];
            if (Times[arc.From.Index] + ConnectionDelays[arc.Connection] + arc.Ps == Times[net.Index])
            {
                return arc;
            }
        }

        return null;
    }
}
