namespace GateSim.Fpga.Timing;

/// <summary>The paths that are no part of any clock's Fmax, by kind and by pair of clocks.</summary>
internal sealed class UntimedSurvey
{
    private readonly TimingModel model;
    private readonly PathTracer tracer;
    private readonly SortedDictionary<UntimedKind, Tally> kinds = [];
    private readonly OrderedDictionary<(int From, int To), Tally> pairs = [];

    public UntimedSurvey(TimingModel model, TimingGraph graph, PathTracer tracer)
    {
        this.model = model;
        this.tracer = tracer;
        foreach ((Wave wave, int capture) in graph.UntimedEnds())
        {
            foreach (UntimedKind kind in model.Requirements.KindsOf(wave.Trigger, model.Captures[capture].Trigger))
            {
                Note(kinds, kind, capture, graph.Arrivals);
            }

            if (wave.Domain is { } from && model.Requirements.DomainOf(model.Captures[capture].Trigger) is { } to)
            {
                Note(pairs, (from, to), capture, graph.Arrivals);
            }
        }
    }

    public ImmutableArray<UntimedPaths> ByKind =>
        [
            .. kinds.Select(kind => new UntimedPaths(
                kind.Key,
                kind.Value.Pins.Count,
                kind.Value.LongestNs,
                tracer.NameOfStart(kind.Value.Start),
                tracer.NameOfEnd(kind.Value.End)
            )),
        ];

    public ImmutableArray<ClockCrossing> Crossings =>
        [
            .. pairs.Select(pair => new ClockCrossing(
                model.NameOf(pair.Key.From),
                model.NameOf(pair.Key.To),
                pair.Value.Pins.Count
            )),
        ];

    public IEnumerable<PathGroup> GroupsUnder(TimingConstraints constraints)
    {
        foreach (((int launch, int capture), Tally tally) in pairs)
        {
            string from = model.NameOf(launch);
            string to = model.NameOf(capture);
            yield return new PathGroup(from, to, UntimedKind.Crossing, tally.LongestNs, constraints.RequirementNs(from, to));
        }

        foreach ((UntimedKind kind, Tally tally) in kinds.Where(kind => kind.Key != UntimedKind.Crossing))
        {
            yield return new PathGroup(null, null, kind, tally.LongestNs, constraints.PortNs);
        }
    }

    private void Note<TKey>(IDictionary<TKey, Tally> tallies, TKey key, int capture, Arrivals arrivals)
    {
        if (!tallies.TryGetValue(key, out Tally? tally))
        {
            tally = new Tally();
            tallies[key] = tally;
        }

        // A pin with several clocks has a capture for each, and counts once. An end without a connection is its own.
        Capture end = model.Captures[capture];
        tally.Pins.Add(end.Connection?.Index ?? ~capture);
        double ns = Math.Max(0, arrivals.At(end)) / 1000.0;
        if (ns > tally.LongestNs)
        {
            tally.LongestNs = ns;
            tally.Start = arrivals.PathTo(end, Requirements.None).Legs[0].Start;
            tally.End = end;
        }
    }

    private sealed class Tally
    {
        public HashSet<int> Pins { get; } = [];

        public double LongestNs { get; set; } = double.NegativeInfinity;

        public NetId Start { get; set; }

        public Capture End { get; set; }
    }
}
