using System.Diagnostics;
using GateSim.Ldpc;
using GateSim.Ldpc.ErrorRates;
using GateSim.Ldpc.Patterns;
using GateSim.Studies.Storage;

namespace GateSim.Studies.Patterns;

/// <summary>Every error pattern of one weight that a decoder fails on. Shards take units of prefixes by turns.</summary>
public sealed class PatternStudy : Study
{
    /// <summary>The most orbits that are kept for <see cref="FailingPatterns"/>. Counts and classes take in all.</summary>
    internal const int MaxListedOrbits = 2_000_000;

    /// <summary>The most units that a projection of the time is taken from.</summary>
    private const int Samples = 48;

    /// <summary>Grown prefixes are cut into at least so many units if there are enough, so each shard gets some.</summary>
    private const int FewestGrownUnits = 1024;

    /// <summary>A grown prefix stands for thousands of patterns, and this many keep a unit's failures within memory.</summary>
    private const int MostGrownPrefixes = 256;

    private readonly PatternSpace space;

    private Census census;

    /// <summary>Plans the study.</summary>
    /// <exception cref="InputException">A value is out of range, or there are too many patterns to count.</exception>
    public PatternStudy(PatternPlan plan)
    {
        plan.Validate();
        Plan = plan;
        space = new PatternSpace(plan.Code, plan.Weight);
        SavedPlan = plan with { Decoder = plan.Decoder.BoundTo([plan.Code]) };
        census = NewCensus();
        if (Enumerated.IsOwn)
        {
            Symmetry.Require(plan.Code, plan.Decoder with { Algorithm = Enumerated }, space);
        }
    }

    /// <inheritdoc/>
    public override string Kind => "patterns";

    /// <summary>What is tried.</summary>
    public PatternPlan Plan { get; }

    /// <summary>The number of patterns of that weight.</summary>
    public long TotalPatterns => space.TotalPatterns;

    /// <summary>The order of the code's cyclic symmetry, which divides the work.</summary>
    internal int CirculantSize => space.CirculantSize;

    /// <summary>The decoder whose failures are enumerated: the plan's, without its random bits if it has any.</summary>
    public DecoderAlgorithm Enumerated => Method.Enumerated ?? Plan.Decoder.Algorithm.DeterministicForm;

    /// <summary>The number of patterns that <see cref="Enumerated"/> fails on.</summary>
    public long FailingCount => census.Classes.Values.Sum(kind => kind.Count);

    /// <summary>How many of the failing patterns <see cref="FailingPatterns"/> gives.</summary>
    public long ListedCount => census.Orbits.Sum(orbit => (long)space.OrbitSize(orbit));

    /// <summary>The share of its trials on failing patterns that a probabilistic decoder corrected, if it had any.</summary>
    public double? CorrectedShare => ShareOf(census.Classes.Values.Sum(kind => kind.CorrectedTrials), FailingCount);

    /// <summary>The failing patterns by their subgraphs, most numerous first.</summary>
    public ImmutableArray<PatternClass> Classes =>
        [
            .. Ranked.Select(kind => new PatternClass(
                new InducedSubgraph(Plan.Code, kind.Value.Example),
                kind.Value.Count,
                ShareOf(kind.Value.CorrectedTrials, kind.Value.Count)
            )),
        ];

    /// <summary>The time taken, summed over shards.</summary>
    public double Seconds => census.Seconds;

    internal override object SavedPlan { get; }

    internal override object SavedWork => census;

    /// <summary>Whether it was begun by a release that tried a probabilistic decoder on another family's failures.</summary>
    internal bool EnumeratesAnotherFamily => Enumerated != Plan.Decoder.Algorithm.DeterministicForm;

    private SearchMethod Method => census.Method!;

    /// <summary>What a checkpoint of format 1 was made with. This must never change.</summary>
    private SearchMethod MethodOfFormat1 =>
        new(
            (int)Math.Clamp(space.PrefixCount / 1024, 1, (1 << 22) / Plan.Code.Length),
            Plan.Decoder.EffectiveProbability is null ? Plan.Decoder.Algorithm : DecoderAlgorithm.GallagerB
        );

    /// <summary>The patterns that are one error short, which a growing search begins with.</summary>
    private PatternSpace Stems => field ??= new(Plan.Code, Plan.Weight - 1);

    private long PrefixCount => (Method.Grows ? Stems : space).PrefixCount;

    private long Units => ((PrefixCount - 1) / Method.PrefixesPerUnit) + 1;

    private IEnumerable<KeyValuePair<string, Census.ShapeTally>> Ranked =>
        census.Classes.OrderByDescending(kind => kind.Value.Count).ThenBy(kind => kind.Value.Example, PatternSpace.Order);

    /// <summary>
    /// The frame error rate that patterns of this weight alone cause: their number times the chance of one. It is a lower
    /// bound, and the error floor where no lighter pattern fails and N alpha is small.
    /// </summary>
    public double ErrorFloor(double alpha) => (1 - (CorrectedShare ?? 0)) * ChanceOfAFailingPattern(alpha);

    /// <summary>The upper end of the 95% interval of a floor that comes from trials. It is above 0 even if none failed.</summary>
    public double? ErrorFloorHigh(double alpha)
    {
        // An orbit is tried as one, and there are at least this many.
        long trials = Math.Max(1, FailingCount / CirculantSize) * Plan.Trials;
        return CorrectedShare is { } share
            ? ConfidenceInterval.Of((long)Math.Ceiling((1 - share) * trials), trials, stoppedAtFailure: false).High
                * ChanceOfAFailingPattern(alpha)
            : null;
    }

    /// <summary>Each failing pattern, orbit by orbit, with the position of its class in <see cref="Classes"/>.</summary>
    public IEnumerable<(ImmutableArray<int> Errors, int Class)> FailingPatterns()
    {
        PatternSearch search = NewSearch();
        Dictionary<string, int> classes = Ranked.Index().ToDictionary(kind => kind.Item.Key, kind => kind.Index);
        return from orbit in census.Orbits
            let kind = classes[search.ShapeOf(orbit)]
            from steps in Enumerable.Range(0, space.OrbitSize(orbit))
            select (space.Rotate(orbit, steps).ToImmutableArray(), kind);
    }

    /// <summary>The time that one thread would take for the whole study, from a second's sample of it at most.</summary>
    internal double ProjectSeconds(CancellationToken cancellation = default)
    {
        PatternSearch search = NewSearch();
        var random = new SeededRandom(1);
        SearchUnit(search, Units - 1, cancellation);
        var clock = Stopwatch.StartNew();
        int sampled = 0;
        while (sampled < Math.Min(Samples, Units) && clock.Elapsed.TotalSeconds < 1)
        {
            SearchUnit(search, (long)(random.NextDouble() * Units), cancellation);
            sampled++;
        }

        return clock.Elapsed.TotalSeconds / sampled * Units;
    }

    private protected override void Conclude(int threads, CancellationToken cancellation) => census.SortOrbits();

    private protected override void Clear() => census = NewCensus();

    private protected override void Absorb(StudyFile file)
    {
        Census saved = file.Work<Census>();
        if (saved.Units == 0)
        {
            return;
        }

        SearchMethod method = saved.Method ?? MethodOfFormat1;
        if (method.PrefixesPerUnit <= 0 || (census.Units > 0 && method != Method))
        {
            throw file.Fault("this shard was searched in another way than the rest, by another release. Run it again.");
        }

        census.Method = method;
        census.Add(saved);
    }

    private protected override IEnumerable<RunProgress> Advance(RunOptions options, CancellationToken cancellation)
    {
        long own = (Units - Shard.Index + Shard.Count - 1) / Shard.Count;
        var clock = Stopwatch.StartNew();
        var workers = new Workers<PatternSearch>(options.Threads, NewSearch);
        foreach (Census.UnitTally found in workers.InOrder(Remaining(), SearchUnit, cancellation))
        {
            census.AddUnit(found, Plan.Weight, clock.Elapsed.TotalSeconds);
            clock.Restart();
            long covered = (long)((double)census.Units / Units * TotalPatterns);
            yield return new RunProgress(0, (double)census.Units / own, Seconds, covered, FailingCount);
        }

        IEnumerable<long> Remaining()
        {
            for (long turn = census.Units; turn < own; turn++)
            {
                yield return (turn * Shard.Count) + Shard.Index;
            }
        }
    }

    private double ChanceOfAFailingPattern(double alpha) =>
        FailingCount * Math.Pow(alpha, Plan.Weight) * Math.Pow(1 - alpha, Plan.Code.Length - Plan.Weight);

    private Census NewCensus()
    {
        DecoderAlgorithm form = Plan.Decoder.Algorithm.DeterministicForm;
        if (form != DecoderAlgorithm.GallagerB || !GrowingEnumeration.Suits(Plan.Code, Plan.Decoder.MaxIterations, Plan.Weight))
        {
            return new() { Method = MethodOfFormat1 with { Enumerated = form.IsOwn ? null : form } };
        }

        int prefixesPerUnit = (int)Math.Clamp(Stems.PrefixCount / FewestGrownUnits, 1, MostGrownPrefixes);
        return new() { Method = new(prefixesPerUnit, form) { Grows = true } };
    }

    private PatternSearch NewSearch() => new(Plan.Code, Plan.Decoder, Enumerated, space, Plan.Trials, Method.Grows);

    private Census.UnitTally SearchUnit(PatternSearch search, long unit, CancellationToken cancellation)
    {
        long first = unit * Method.PrefixesPerUnit;
        int count = (int)Math.Min(Method.PrefixesPerUnit, PrefixCount - first);
        return Census.UnitTally.Of(search.Search(first, count, cancellation), census.MayList);
    }

    private double? ShareOf(long correctedTrials, long patterns) =>
        Plan.Decoder.EffectiveProbability is null || patterns == 0 ? null : correctedTrials / ((double)patterns * Plan.Trials);
}
