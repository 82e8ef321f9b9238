using GateSim.Fpga.Packing;
using GateSim.Fpga.Routing;

namespace GateSim.Fpga.Timing;

/// <summary>Static timing over routed delays. Skew and jitter are a fixed part of every setup time.</summary>
public static class TimingAnalyzer
{
    /// <summary>A better pin on one LUT changes what is late at the next, so the assignment settles a level at a time.</summary>
    private const int MostPinRounds = 8;

    /// <summary>Finds each clock's critical path and the longest paths between clocks and ports, with their slacks.</summary>
    /// <exception cref="InputException">A constraint is out of range, or names a clock that the design does not have.</exception>
    public static TimingReport Analyze(RoutedDesign routing, TimingConstraints? constraints = null)
    {
        constraints ??= new TimingConstraints();
        constraints.Validate();
        PackedDesign packing = routing.Placement.Packing;
        var timing = new BlockTiming(packing);
        timing.Analyze(routing.WireDelays);
        for (int round = 0; round < MostPinRounds && timing.AssignLutPins(); round++)
        {
            timing.Analyze(routing.WireDelays);
        }

        TimingModel model = packing.Timing;
        constraints.RequireClocksAmong([.. Enumerable.Range(0, model.Requirements.Sources.Count).Select(model.NameOf)]);
        TimingGraph graph = timing.Graph;
        if (model.HasDominantUntimedPaths)
        {
            // The flow gave untimed paths a margin too, to shorten them. The report needs the margins of the clocks alone.
            graph = new TimingGraph(model, hurriesUntimed: false);
            graph.Analyze(timing.ConnectionDelays);
        }

        ImmutableArray<int> slacks =
        [
            .. model
                .Captures.Where(end => end.Connection is not null)
                .Select(end => graph.Margins[end.Connection!.Value])
                .Where(slack => slack < TimingGraph.NotTimed / 2)
                .Select(int.CreateSaturating),
        ];
        var tracer = new PathTracer(routing.Placement, graph);
        var untimed = new UntimedSurvey(model, graph, tracer);
        ImmutableArray<ClockPath> paths = [.. graph.Periods.Select(PathOf)];
        return new TimingReport(paths, timing.ConnectionDelays, slacks)
        {
            HasClocks = model.Requirements.Sources.Count > 0,
            Interval = (packing.Mapped.KeepsLuts ? null : packing.Device.FmaxInterval?.WhenMapped) ?? packing.Device.FmaxInterval,
            Crossings = untimed.Crossings,
            Untimed = untimed.ByKind,
            Groups = [.. paths.Select(GroupOf), .. untimed.GroupsUnder(constraints)],
        };

        PathGroup GroupOf(ClockPath path) =>
            new(path.Name, path.Name, Kind: null, path.PeriodPs / 1000.0, constraints.RequirementNs(path.Name, path.Name))
            {
                DataSheetPeriodNs = (1000 / path.Ceiling?.Mhz) ?? 0,
            };

        ClockPath PathOf(CriticalPeriod critical, int domain)
        {
            (TracedStep[] steps, int halfPeriods) = tracer.Trace(critical, domain);
            Ceiling? ceiling = Ceiling.Of(domain, model, packing.Device.SpeedGrade, graph.Arrivals);
            return new ClockPath(model.NameOf(domain), critical.PeriodPs, [.. steps.Select(step => step.Step)], ceiling)
            {
                HalfPeriods = halfPeriods,
            };
        }
    }
}
