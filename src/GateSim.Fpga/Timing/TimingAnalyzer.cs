using GateSim.Fpga.Packing;
using GateSim.Fpga.Routing;

namespace GateSim.Fpga.Timing;

/// <summary>Static timing over routed delays. Skew and jitter are a fixed part of every setup time.</summary>
public static class TimingAnalyzer
{
    /// <summary>A better pin on one LUT changes what is late at the next, so the assignment settles a level at a time.</summary>
    private const int MostPinRounds = 8;

    /// <summary>Finds each clock's critical path, and the longest of the paths that no clock's period covers.</summary>
    public static TimingReport Analyze(RoutedDesign routing)
    {
        PackedDesign packing = routing.Placement.Packing;
        var timing = new BlockTiming(packing);
        timing.Analyze(routing.WireDelays);
        for (int round = 0; round < MostPinRounds && timing.AssignLutPins(); round++)
        {
            timing.Analyze(routing.WireDelays);
        }

        TimingModel model = packing.Timing;
        TimingGraph graph = timing.Graph;
        if (model.HasDominantUntimedPaths)
        {
            // The slacks that are reported are those of the clocks alone.
            graph = new TimingGraph(model, hurriesUntimed: false);
            graph.Analyze(timing.ConnectionDelays);
        }

        long period = graph.CriticalPath;
        ImmutableArray<int> slacks =
        [
            .. model
                .Captures.Where(end => end.Connection is not null)
                .Select(end => graph.Slacks[end.Connection!.Value])
                .Where(slack => slack <= period)
                .Select(int.CreateSaturating),
        ];
        var tracer = new PathTracer(routing.Placement, graph);
        (ImmutableArray<UntimedPaths> untimed, ImmutableArray<ClockCrossing> crossings) = FindUntimed(model, graph, tracer);
        return new TimingReport([.. graph.Limits.Select(PathOf)], timing.ConnectionDelays, slacks)
        {
            HasClocks = model.Requirements.Sources.Count > 0,
            Interval = (packing.Mapped.KeepsLuts ? null : packing.Device.FmaxInterval?.WhenMapped) ?? packing.Device.FmaxInterval,
            Crossings = crossings,
            Untimed = untimed,
        };

        ClockPath PathOf(Limit limit, int domain)
        {
            (TracedStep[] steps, int halfPeriods) = tracer.Trace(limit, domain);
            Ceiling? ceiling = Ceiling.Of(domain, model, packing.Device.SpeedGrade, graph.Arrivals);
            return new ClockPath(model.NameOf(domain), limit.PeriodPs, [.. steps.Select(step => step.Step)], ceiling)
            {
                HalfPeriods = halfPeriods,
            };
        }
    }

    private static (ImmutableArray<UntimedPaths>, ImmutableArray<ClockCrossing>) FindUntimed(
        TimingModel model,
        TimingGraph graph,
        PathTracer tracer
    )
    {
        // A pin with several clocks has a capture for each, and counts once. An end without a connection is its own.
        HashSet<(UntimedKind Kind, int Pin)> ends = [];
        HashSet<(int From, int To, int Pin)> crossed = [];
        SortedDictionary<UntimedKind, (long Ps, NetId Start, Capture End)> longest = [];
        foreach ((Wave wave, int index) in graph.UntimedEnds())
        {
            Capture end = model.Captures[index];
            int pin = end.Connection?.Index ?? ~index;
            long ps = Math.Max(0, graph.Arrivals.At(end));
            foreach (UntimedKind kind in model.Requirements.KindsOf(wave.Trigger, end.Trigger))
            {
                ends.Add((kind, pin));
                if (!longest.TryGetValue(kind, out (long Ps, NetId, Capture) soFar) || ps > soFar.Ps)
                {
                    longest[kind] = (ps, graph.Arrivals.PathTo(end, Requirements.None).Legs[0].Start, end);
                }
            }

            if (wave.Domain is { } from && model.Requirements.DomainOf(end.Trigger) is { } to)
            {
                crossed.Add((from, to, pin));
            }
        }

        return (
            [
                .. longest.Select(path => new UntimedPaths(
                    path.Key,
                    ends.Count(end => end.Kind == path.Key),
                    path.Value.Ps / 1000.0,
                    tracer.NameOfStart(path.Value.Start),
                    tracer.NameOfEnd(path.Value.End)
                )),
            ],
            [
                .. crossed
                    .CountBy(end => (end.From, end.To))
                    .Select(pair => new ClockCrossing(model.NameOf(pair.Key.From), model.NameOf(pair.Key.To), pair.Value)),
            ]
        );
    }
}
