namespace GateSim.Fpga.Timing;

/// <summary>
/// A domain's shortest period, and the path that sets it. There is no such path if that lies within a primitive.
/// </summary>
internal readonly record struct CriticalPeriod(long PeriodPs, TimedPath? Path);

/// <summary>
/// Periods and slacks for given connection delays, in whole picoseconds (Hitchcock, 1982). Each domain is analysed on its own,
/// against its own shortest period. With latches, that period is raised to what each path or loop that misses it needs, until
/// none does.
/// </summary>
/// <param name="model">The design.</param>
/// <param name="hurriesUntimed">Whether paths without a requirement get a slack too, against the longest of them.</param>
internal sealed class TimingGraph(TimingModel model, bool hurriesUntimed)
{
    /// <summary>The margin of a connection on no timed path is at least half of this.</summary>
    public const long NotTimed = -Arrivals.Never;

    /// <summary>
    /// From each net's driver, the longest way to the end of a path, less the time that it has beyond one cycle.
    /// </summary>
    private readonly long[] remaining = new long[model.Atoms.Netlist.NetCount];

    /// <summary>For the output of each latch in each wave, the latest that it may settle.</summary>
    private readonly Dictionary<(int Wave, NetId Latch), long> deadlines = [];

    private readonly ILookup<int?, Wave> wavesByDomain = model.Waves.Where(wave => !wave.IsIdle).ToLookup(wave => wave.Domain);
    private long longestUntimed;

    public Arrivals Arrivals { get; } = new(model);

    /// <summary>For each connection, its slack against its domain's shortest period, whatever period is asked.</summary>
    public long[] Margins { get; } = new long[model.Atoms.ConnectionCount];

    /// <summary>For each connection, 1 less that slack as a share of its clock's cycle.</summary>
    public float[] Criticalities { get; } = new float[model.Atoms.ConnectionCount];

    /// <summary>Each domain's shortest period, which is 0 where nothing is timed.</summary>
    public CriticalPeriod[] Periods { get; } = new CriticalPeriod[model.DomainCount];

    /// <summary>The longest period of any domain, or the longest path that is hurried without one.</summary>
    public long CriticalPath => Math.Max(longestUntimed, Periods.Max(critical => critical.PeriodPs));

    public void Analyze(int[] connectionDelays)
    {
        Array.Clear(Criticalities);
        Array.Fill(Margins, NotTimed);
        Arrivals.ConnectionDelays = connectionDelays;
        for (int domain = 0; domain < Periods.Length; domain++)
        {
            Wave[] waves = [.. wavesByDomain[domain]];
            Periods[domain] = Settle(waves, FirstPeriodOf(domain));
            FindSlacks(waves, Periods[domain].PeriodPs);
        }

        if (hurriesUntimed)
        {
            longestUntimed = LongestUntimed();
            foreach (Wave wave in model.Waves)
            {
                Arrivals.Propagate(wave);
                SpreadSlacks(wave, longestUntimed, ofUntimed: true);
            }
        }
    }

    /// <summary>Finds each domain's shortest period, without the slacks.</summary>
    public void FindPeriods(int[] connectionDelays)
    {
        Arrivals.ConnectionDelays = connectionDelays;
        for (int domain = 0; domain < Periods.Length; domain++)
        {
            Periods[domain] = Settle([.. wavesByDomain[domain]], FirstPeriodOf(domain));
        }
    }

    /// <summary>
    /// The ends of paths without a requirement, once the periods are found. <see cref="Arrivals"/> has each one's wave until
    /// the next is asked for.
    /// </summary>
    public IEnumerable<(Wave Wave, int Capture)> UntimedEnds()
    {
        if (model.HasLatches)
        {
            Settle([.. wavesByDomain[null]], default);
        }

        foreach (Wave wave in model.Waves.Where(wave => wave.HalfPeriods.Contains(Requirements.None)))
        {
            Arrivals.Propagate(wave, withPads: false);
            for (int index = 0; index < model.Captures.Length; index++)
            {
                Capture end = model.Captures[index];
                if (wave.HalfPeriods[end.Trigger] == Requirements.None && Arrivals.Reaches(end.Net))
                {
                    yield return (wave, index);
                }
            }
        }
    }

    public long LongestUntimed() => UntimedEnds().Select(end => Arrivals.At(model.Captures[end.Capture])).Append(0).Max();

    public long PeriodFor(TimedPath path) => model.PeriodFor(path.Ps, path.HalfPeriods);

    /// <summary>The time that some half periods take.</summary>
    private static long TimeOf(int halfPeriods, long period) => ((halfPeriods * period) + 1) / ClockTree.WholePeriod;

    /// <summary>
    /// The path that set the period with the last delays is seldom far from doing so again, which spares most of the search.
    /// </summary>
    private CriticalPeriod FirstPeriodOf(int domain)
    {
        CriticalPeriod inner = InnerPeriodOf(domain);
        TimedPath? last = model.HasLatches ? Periods[domain].Path?.With(Arrivals.ConnectionDelays) : null;
        return last is not null && PeriodFor(last) > inner.PeriodPs ? new CriticalPeriod(PeriodFor(last), last) : inner;
    }

    private CriticalPeriod InnerPeriodOf(int domain) =>
        new(
            model
                .InnerPaths.Where(inner => model.Requirements.DomainOf(inner.Trigger) == domain)
                .Select(inner => model.PeriodFor(inner.Ps, model.Requirements.HalfPeriods(inner.Trigger, inner.Trigger)))
                .Append(0)
                .Max(),
            null
        );

    private CriticalPeriod Settle(Wave[] waves, CriticalPeriod critical)
    {
        Arrivals.Reset(waves);
        bool isSettled;
        do
        {
            isSettled = true;
            foreach (Wave wave in waves)
            {
                Arrivals.Propagate(wave);
                TimedPath? late = LatestBeyond(wave, critical.PeriodPs);
                if (late is null && Arrivals.PassLatches(critical.PeriodPs, out late))
                {
                    isSettled = false;
                }

                if (late is not null)
                {
                    critical = new CriticalPeriod(PeriodFor(late), late);
                    Arrivals.Reset(waves);
                    isSettled = !model.HasLatches;
                }
            }
        } while (!isSettled);

        return critical;
    }

    /// <summary>
    /// Of the paths of the wave at hand that miss a period, the one that is latest for each half period that it has.
    /// </summary>
    private TimedPath? LatestBeyond(Wave wave, long period)
    {
        Capture? worst = null;
        long longest = period;
        foreach (ref readonly Capture end in model.Captures.AsSpan())
        {
            int halfPeriods = wave.HalfPeriods[end.Trigger];
            if (halfPeriods != Requirements.None && ClockTree.WholePeriod * Arrivals.At(end) > halfPeriods * longest)
            {
                longest = model.PeriodFor(Arrivals.At(end), halfPeriods);
                worst = end;
            }
        }

        return worst is { } found ? Arrivals.PathTo(found, wave.HalfPeriods[found.Trigger]) : null;
    }

    private void FindSlacks(Wave[] waves, long period)
    {
        deadlines.Clear();
        bool isAtHand = true;
        bool isSettled;
        do
        {
            isSettled = true;
            foreach (Wave wave in Enumerable.Reverse(waves))
            {
                // The arrivals of the last wave are still there from finding the period.
                if (!isAtHand)
                {
                    Arrivals.Propagate(wave);
                }

                isAtHand = false;
                SpreadSlacks(wave, period, ofUntimed: false);
                isSettled &= !TightenDeadlines(wave, TimeOf(wave.Cycle, period));
            }
        } while (!isSettled);
    }

    /// <summary>Tells the paths before each latch what those behind it need, and returns whether that is news.</summary>
    private bool TightenDeadlines(Wave wave, long cycle)
    {
        bool isTighter = false;
        foreach (NetId latch in wave.Entries)
        {
            long deadline = cycle - remaining[latch.Index];
            if (Arrivals.Reaches(latch) && deadline < deadlines.GetValueOrDefault((wave.Index, latch), -Arrivals.Never / 2))
            {
                deadlines[(wave.Index, latch)] = deadline;
                isTighter = true;
            }
        }

        return isTighter;
    }

    /// <summary>
    /// Goes back from the ends of the wave at hand: those with a requirement, or else those without, which get one period.
    /// </summary>
    private void SpreadSlacks(Wave wave, long period, bool ofUntimed)
    {
        long cycle = ofUntimed ? period : TimeOf(wave.Cycle, period);
        float scale = 1f / Math.Max(1, cycle);
        long[] arrivals = Arrivals.Times;
        int[] delays = Arrivals.ConnectionDelays;
        Array.Fill(remaining, Arrivals.Never);
        foreach (ref readonly Capture end in model.Captures.AsSpan())
        {
            int halfPeriods = wave.HalfPeriods[end.Trigger];
            if ((halfPeriods == Requirements.None) != ofUntimed)
            {
                continue;
            }

            long afterSink = end.Ps + (ofUntimed ? 0 : cycle - TimeOf(halfPeriods, period));
            if (end.Connection is { } connection)
            {
                Extend(connection, end.Net, afterSink);
            }
            else
            {
                remaining[end.Net.Index] = Math.Max(remaining[end.Net.Index], afterSink);
            }
        }

        foreach ((Arc arc, int next, int halfPeriods) in wave.Passages)
        {
            if (!ofUntimed && Arrivals.Reaches(arc.From) && deadlines.TryGetValue((next, arc.To), out long deadline))
            {
                Extend(arc.Connection, arc.From, arc.Ps + cycle - deadline - TimeOf(halfPeriods, period));
            }
        }

        for (int index = model.Arcs.Length - 1; index >= 0; index--)
        {
            ref readonly Arc arc = ref model.Arcs[index];
            Extend(arc.Connection, arc.From, arc.Ps + remaining[arc.To.Index]);
        }

        void Extend(ConnectionId connection, NetId net, long afterSink)
        {
            long afterDriver = delays[connection] + afterSink;
            long path = arrivals[net.Index] + afterDriver;
            remaining[net.Index] = Math.Max(remaining[net.Index], afterDriver);
            Criticalities[connection] = Math.Max(Criticalities[connection], Math.Max(0, path) * scale);
            Margins[connection] = Math.Min(Margins[connection], cycle - path);
        }
    }
}
