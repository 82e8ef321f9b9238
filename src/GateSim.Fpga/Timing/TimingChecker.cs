using GateSim.Fpga.Packing;
using GateSim.Fpga.Routing;

namespace GateSim.Fpga.Timing;

/// <summary>
/// Holds a timing report against a plain traversal that assumes no order among the nets. It searches for no period: it shows that
/// every path meets the one that is reported, and that some path misses the next shorter one.
/// </summary>
internal sealed class TimingChecker
{
    private readonly TimingModel model;
    private readonly int[] delays;
    private readonly Adjacency leaving;

    /// <summary>The arrivals from each wave's own launches, which are all that there are without latches.</summary>
    private readonly Dictionary<int, long?[]> direct = [];

    /// <summary>For each kind of untimed path, the longest to each of its pins.</summary>
    private readonly Dictionary<(UntimedKind Kind, int Pin), long> untimed = [];

    /// <summary>The longest path from each clock to each other one.</summary>
    private readonly Dictionary<(string? From, string? To), long> crossings = [];

    private TimingChecker(TimingModel model, int[] delays)
    {
        this.model = model;
        this.delays = delays;
        leaving = Adjacency.Group(Array.ConvertAll(model.Arcs, arc => arc.From.Index), model.Atoms.Netlist.NetCount);
    }

    public static void Check(RoutedDesign routing, TimingReport report)
    {
        PackedDesign packing = routing.Placement.Packing;
        foreach ((int terminal, int delay) in packing.Nets.TerminalOf.Zip(report.ConnectionDelays))
        {
            Require(
                delay >= (terminal < 0 ? 0 : routing.WireDelays[terminal] + packing.Device.Delays.InputConnection),
                "a connection is faster than its wires"
            );
        }

        Require(report.Paths.Length == packing.Timing.DomainCount, "a clock is missing");
        var checker = new TimingChecker(packing.Timing, report.ConnectionDelays);
        foreach ((int domain, ClockPath path) in report.Paths.Index())
        {
            checker.Tally(checker.CheckPeriod(domain, path));
        }

        checker.Tally(checker.Settle(null, 0, checker.MostRounds)!);
        Require(
            checker
                .untimed.GroupBy(end => end.Key.Kind, (kind, ends) => (kind, ends.Count(), ends.Max(end => end.Value) / 1000.0))
                .ToHashSet()
                .SetEquals(report.Untimed.Select(paths => (paths.Kind, paths.Endpoints, paths.LongestNs))),
            "the untimed paths are not those that are reported"
        );
        Require(
            report
                .Groups.Where(group => group.Kind == UntimedKind.Crossing)
                .Select(group => (group.From, group.To, group.PathNs))
                .ToHashSet()
                .SetEquals(checker.crossings.Select(pair => (pair.Key.From, pair.Key.To, pair.Value / 1000.0))),
            "the paths between clocks are not those that are reported"
        );
    }

    /// <summary>A path passes each latch at most once in each wave, and each round takes it through one more.</summary>
    private int MostRounds => 1 + model.Waves.Sum(wave => wave.Passages.Count);

    private static void Require(bool holds, string fault)
    {
        if (!holds)
        {
            CheckFailedException.Throw(Stage.Time, fault);
        }
    }

    private static void Lengthen<TKey>(Dictionary<TKey, long> longest, TKey key, long ps)
        where TKey : notnull => longest[key] = Math.Max(longest.GetValueOrDefault(key), ps);

    private Settled CheckPeriod(int domain, ClockPath path)
    {
        long period = path.PeriodPs;
        Settled? settled = Settle(domain, period, MostRounds);
        Require(settled is not null && Meets(domain, settled, period), $"the longest path takes more than {period} ps");

        // A loop that is barely too slow would take all rounds to show it, so one that goes on for twice as many counts as such.
        long shorter = period - (model.HasLatches ? 2 : 1);
        Require(
            shorter < 0 || Settle(domain, shorter, 2 * settled!.Rounds) is not { } faster || !Meets(domain, faster, shorter),
            $"the longest path takes less than {period} ps"
        );
        long twice = 2 * path.Steps.Sum(step => (long)step.RoutingPs + step.LogicPs);
        Require(
            twice <= period * path.HalfPeriods && twice > shorter * path.HalfPeriods,
            "the critical path's steps do not add up"
        );
        return settled!;
    }

    private bool Meets(int domain, Settled settled, long period) =>
        model
            .InnerPaths.Where(inner => model.Requirements.DomainOf(inner.Trigger) == domain)
            .All(inner => 2L * inner.Ps <= period * model.Requirements.HalfPeriods(inner.Trigger, inner.Trigger))
        && settled.Waves.All(each =>
            model.Captures.All(end =>
                each.Wave.HalfPeriods[end.Trigger] == Requirements.None
                || !(2 * ArrivalAt(end, each.Arrivals) > period * each.Wave.HalfPeriods[end.Trigger])
            )
        );

    private long? ArrivalAt(Capture end, long?[] arrivals) =>
        arrivals[end.Net.Index] + (end.Connection is { } connection ? delays[connection] : 0) + end.Ps;

    /// <summary>Lets paths through latches until nothing comes later. Null if that does not end within some rounds.</summary>
    private Settled? Settle(int? domain, long period, int mostRounds)
    {
        Wave[] waves = Array.FindAll(model.Waves, wave => wave.Domain == domain);
        Dictionary<int, Dictionary<NetId, long>> departures = waves.ToDictionary(
            wave => wave.Index,
            _ => new Dictionary<NetId, long>()
        );
        for (int round = 1; round <= mostRounds; round++)
        {
            (Wave, long?[])[] found = Array.ConvertAll(waves, wave => (wave, ArrivalsOf(wave, departures[wave.Index])));
            bool isLater = false;
            foreach ((Wave wave, long?[] arrivals) in found)
            {
                foreach ((Arc arc, int next, int halfPeriods) in wave.Passages)
                {
                    long? departure = arrivals[arc.From.Index] + delays[arc.Connection] + arc.Ps - (halfPeriods * period / 2);
                    if (departure > departures[next].GetValueOrDefault(arc.To, arc.Ps))
                    {
                        departures[next][arc.To] = departure.Value;
                        isLater = true;
                    }
                }
            }

            if (!isLater)
            {
                return new Settled(found, departures, round);
            }
        }

        return null;
    }

    private long?[] ArrivalsOf(Wave wave, Dictionary<NetId, long> departures)
    {
        if (departures.Count > 0)
        {
            return Traverse(wave.Launches, departures);
        }

        direct[wave.Index] = direct.GetValueOrDefault(wave.Index) ?? Traverse(wave.Launches, departures);
        return direct[wave.Index];
    }

    private void Tally(Settled settled)
    {
        foreach ((Wave wave, long?[] all) in settled.Waves)
        {
            // A pad goes with the clock that captures it, and so starts no crossing.
            Launch[] own = Array.FindAll(wave.Launches, launch => launch.Trigger == wave.Trigger);
            long?[]? arrivals = own.Length == wave.Launches.Length ? all : null;
            foreach ((int index, Capture end) in model.Captures.Index())
            {
                if (wave.HalfPeriods[end.Trigger] != Requirements.None)
                {
                    continue;
                }

                arrivals ??= Traverse(own, settled.Departures[wave.Index]);
                if (ArrivalAt(end, arrivals) is not { } ps)
                {
                    continue;
                }

                foreach (UntimedKind kind in model.Requirements.KindsOf(wave.Trigger, end.Trigger))
                {
                    Lengthen(untimed, (kind, end.Connection?.Index ?? ~index), ps);
                }

                if (wave.Domain is { } from && model.Requirements.DomainOf(end.Trigger) is { } to)
                {
                    Lengthen(crossings, (model.NameOf(from), model.NameOf(to)), ps);
                }
            }
        }

        direct.Clear();
    }

    /// <summary>A net is ready once every arc into it has been followed.</summary>
    private long?[] Traverse(Launch[] launches, Dictionary<NetId, long> departures)
    {
        int nets = model.Atoms.Netlist.NetCount;
        var arrivals = new long?[nets];
        var waitingFor = new int[nets];
        foreach (Arc arc in model.Arcs)
        {
            waitingFor[arc.To.Index]++;
        }

        foreach (Launch launch in launches)
        {
            Arrive(launch.Net, launch.Ps);
        }

        foreach ((NetId latch, long ps) in departures)
        {
            Arrive(latch, ps);
        }

        var ready = new Queue<int>(Enumerable.Range(0, nets).Where(net => waitingFor[net] == 0));
        while (ready.TryDequeue(out int net))
        {
            foreach (int index in leaving[net])
            {
                (ConnectionId connection, _, NetId to, int through) = model.Arcs[index];
                Arrive(to, arrivals[net] + delays[connection] + through);
                if (--waitingFor[to.Index] == 0)
                {
                    ready.Enqueue(to.Index);
                }
            }
        }

        return arrivals;

        void Arrive(NetId net, long? ps)
        {
            if (ps is not null && !(ps < arrivals[net.Index]))
            {
                arrivals[net.Index] = ps;
            }
        }
    }

    /// <summary>
    /// A domain's arrivals at some period, when its latches' outputs settle in each wave, and the rounds that it took.
    /// </summary>
    private sealed record Settled(
        (Wave Wave, long?[] Arrivals)[] Waves,
        Dictionary<int, Dictionary<NetId, long>> Departures,
        int Rounds
    );
}
