using System.Diagnostics;
using GateSim.Formal;
using GateSim.Formal.Decoders;
using GateSim.Formal.Decoders.Cores;
using GateSim.Fpga.Mapping;
using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Cores;
using GateSim.Ldpc.Hardware;
using GateSim.Studies.Storage;

namespace GateSim.Studies.Designs;

/// <summary>
/// Estimates every combination, several at once. Neighbours share what they can: a netlist across devices, its mapping across
/// fills and seeds, and a placement across channel widths. Shards take the placements by turns.
/// </summary>
public sealed class SweepStudy : Study
{
    /// <summary>About the results that one estimate makes, with its attempts at placement.</summary>
    private const int ResultsPerEstimate = 12;

    private readonly ImmutableArray<DecoderOptions> boundDecoders;
    private readonly SortedDictionary<int, DesignFigures> done = [];
    private (SweepDesign Design, ulong Seed)[] runs;
    private ImmutableArray<SweepPoint>? concluded;
    private StoredDevice[]? storedDevices;

    /// <summary>Plans the study.</summary>
    /// <exception cref="InputException">A value is out of range, or the sweep is empty or enormous.</exception>
    public SweepStudy(SweepPlan plan)
    {
        storedDevices = plan.StoredDevices;
        Plan = plan with
        {
            Devices = storedDevices is null ? plan.Devices : [.. storedDevices.Select(device => device.Load())],
            StoredDevices = null,
            Sends = null,
        };
        if (plan.Sends is { } sends)
        {
            Plan = Plan with
            {
                Codes = [.. plan.Codes.Zip(sends, (code, own) => code with { Value = code.Value.WithSends(own) })],
            };
        }

        Plan.Validate();
        runs = [.. Plan.Runs()];
        boundDecoders = [.. plan.Decoders.Select(decoder => decoder.BoundTo(plan.Codes.Select(code => code.Value)))];
    }

    /// <inheritdoc/>
    public override string Kind => "sweep";

    /// <summary>What is estimated.</summary>
    public SweepPlan Plan { get; private set; }

    /// <summary>The estimates so far.</summary>
    public ImmutableArray<SweepRow> Rows =>
        [.. done.Select(row => new SweepRow(runs[row.Key].Design, runs[row.Key].Seed, row.Value))];

    /// <summary>The designs over their seeds. Until the run has ended, only those that have them all.</summary>
    public ImmutableArray<SweepPoint> Points => concluded ?? [.. PointsSoFar().Where(point => point.Rows.Length == Plan.Seeds)];

    /// <summary>
    /// After a run of all shards, the choice for each code and channel width at which some design routes. Where cores are
    /// compared, it is the choice for each code, part and channel at which some core meets the targets.
    /// </summary>
    public ImmutableArray<Recommendation> Recommendations { get; private set; } = [];

    /// <summary>The recommendation with the least LUT-delay product of all, or among cores with the fewest LUTs.</summary>
    public Recommendation? Best =>
        Recommendations.MinBy(choice => (Plan.ComparesCores ? choice.Best.Luts : choice.Best.LutDelayProduct)?.Mean);

    /// <summary>After a run of all shards, each set of designs that were compared with each other.</summary>
    internal IEnumerable<IEnumerable<SweepPoint>> Rivalries =>
        concluded is null || Shard.Count > 1 ? [] : Points.GroupBy(point => GivensOf(point.Design));

    internal override object SavedPlan => Saved(Plan);

    internal override object SavedWork => done;

    private protected override double AffordableSaveSeconds => 0.5;

    /// <summary>Estimates a design with its first seed, for what a row's figures leave out.</summary>
    internal Fpga.Estimate Estimate(SweepDesign design, int threads, CancellationToken cancellation = default) =>
        Evaluate(design with { Alpha = null, EbN0Db = null }, design.Decoder.Seed, threads, new Memo(0), cancellation).Estimate;

    /// <summary>
    /// Whether a design is estimated as a core. Before format 3, flooding soft decoders and one's own had none, and a sweep that
    /// began then keeps them bare, so that its rows can be compared.
    /// </summary>
    internal bool IsCore(SweepDesign design)
    {
        bool hadNoCore = design.Decoder is { IsLayered: false, Algorithm: { IsBeliefPropagation: true } or { IsOwn: true } };
        return Plan.ComparesCores && !(WasBegunEarlier && hadNoCore);
    }

    internal override object SavedPlanAsBegunIn(StudyFile file) => Saved(AsBegunIn(file));

    private protected override void TakeNumbersOf(StudyFile file) => Plan = AsBegunIn(file);

    private protected override void Clear() => done.Clear();

    private protected override void Absorb(StudyFile file)
    {
        // Rows on two editions of a device could not be compared, so the sweep goes on with those of the file.
        storedDevices = file.Plan<SweepPlan>().StoredDevices!;
        Plan = Plan with
        {
            Devices = [.. Plan.Devices.Zip(storedDevices, (wanted, saved) => saved.Load() with { Name = wanted.Name })],
        };
        runs = [.. Plan.Runs()];
        foreach ((int index, DesignFigures figures) in file.Work<Dictionary<int, DesignFigures>>())
        {
            done[index] = figures;
        }
    }

    private protected override IEnumerable<RunProgress> Advance(RunOptions options, CancellationToken cancellation)
    {
        if (Plan.Verify && Shard.Count == 1)
        {
            DecoderProof.RequireSolver();
            foreach ((SweepDesign design, _) in runs.Where(run => run.Design is { Netlist: null, Decoder.IsLayered: false }))
            {
                DecoderProof.RequireMemory(design.Code.Value, design.Decoder);
            }
        }

        int perPlacement = Plan.ChannelWidths.Length * Plan.Alphas.Length * Plan.EbN0Db.Length;
        int[] left = [.. Enumerable.Range(0, runs.Length).Where(index => IsOwn(index) && !done.ContainsKey(index))];
        int cores = Math.Min(options.Threads, Environment.ProcessorCount);
        var memo = new Memo(ResultsPerEstimate * (cores + 1));
        var curves = new SweepCurves(Plan, cores);
        var clock = Stopwatch.StartNew();
        var workers = new Workers<Memo>(options.Threads, () => memo);
        foreach ((int before, (int index, DesignFigures figures)) in workers.AsFinished(left, RowOf, cancellation).Index())
        {
            done[index] = figures;
            int unrouted = done.Values.Count(row => row.Verdict != Fpga.Verdict.Routed);
            yield return new RunProgress(0, (before + 1.0) / left.Length, clock.Elapsed.TotalSeconds, done.Count, unrouted);
        }

        bool IsOwn(int index) => index / perPlacement % Shard.Count == Shard.Index;

        (int, DesignFigures) RowOf(Memo shared, int index, CancellationToken stop)
        {
            (SweepDesign design, ulong seed) = runs[index];
            DesignFigures figures = Evaluate(design, seed, Math.Max(1, cores / left.Length), shared, stop).Figures;
            if (WasBegunEarlier && design.Netlist is null)
            {
                figures = CountingAllBits(figures, design.Code.Value);
            }

            return (index, curves.WithRateOnLink(curves.WithLevelNeeded(figures, design, stop), design, stop));
        }
    }

    private protected override void Conclude(int threads, CancellationToken cancellation)
    {
        // Rows from before format 3 were never measured on their link, and no core is chosen without that.
        var curves = new SweepCurves(Plan, threads);
        foreach (int index in done.Keys.Where(index => Shard.Count == 1 && done[index].WorstFer is null).ToArray())
        {
            done[index] = curves.WithRateOnLink(done[index], runs[index].Design, cancellation);
        }

        concluded = [.. PointsSoFar()];
        IEnumerable<Recommendation> choices = Rivalries.Select(Choose).OfType<Recommendation>();
        Recommendations = [.. choices.Select(choice => choice with { Proof = Prove(choice.Best.Design, cancellation) })];
    }

    private static DecoderCore CoreOf(SweepDesign design, DecoderOptions decoder, CancellationToken cancellation) =>
        DecoderCore.Build([design.Code.Value], AutoWays.Resolve(design.Code.Value, decoder, design.Device.Value, cancellation));

    /// <summary>A sweep from before format 3 counts punctured bits in its throughput, so that its rows can be compared.</summary>
    private static DesignFigures CountingAllBits(DesignFigures figures, LdpcCode code)
    {
        double share = (double)code.Length / code.TransmittedCount;
        return figures with
        {
            ThroughputMbps = figures.ThroughputMbps * share,
            ThroughputMbpsPerLut = figures.ThroughputMbpsPerLut * share,
            Codes = figures.Codes?.Select(each => each with { ThroughputMbps = each.ThroughputMbps * share }).ToImmutableArray(),
        };
    }

    /// <summary>What a design's rivals have in common with it.</summary>
    private object GivensOf(SweepDesign design) =>
        Plan.ComparesCores
            ? design with
            {
                Decoder = Plan.Decoders[0],
                Fill = 1,
            }
            : (design.Netlist ?? (object)design.Code, design.ChannelWidth, design.Alpha, design.EbN0Db);

    private Recommendation? Choose(IEnumerable<SweepPoint> rivals)
    {
        if (Plan.ComparesCores)
        {
            return Recommendation.AmongCores(rivals, Plan);
        }

        // A channel changes only the energy, so each has its Pareto front, and the first has the recommendation.
        var choice = Recommendation.Among(rivals);
        return choice?.Best.Design.Alpha == Plan.Alphas[0] && choice?.Best.Design.EbN0Db == Plan.EbN0Db[0] ? choice : null;
    }

    /// <summary>Null unless the plan asks for proofs.</summary>
    private ProofResult? Prove(SweepDesign design, CancellationToken cancellation)
    {
        if (!Plan.Verify)
        {
            return null;
        }

        if (IsCore(design))
        {
            return CoreProof.Prove(CoreOf(design, design.Decoder, cancellation), cancellation: cancellation);
        }

        LdpcCode code = design.Code.Value;
        Netlist built = DecoderHardware.Build(code, AutoWays.Resolve(code, design.Decoder, design.Device.Value, cancellation));
        LutNetlist mapped = Mapper.Map(built, design.Device.Value, MappingOptions.AsWritten, cancellation);
        return DecoderProof.Prove(code, design.Decoder, mapped.Netlist, cancellation: cancellation);
    }

    private SweepPlan Saved(SweepPlan plan)
    {
        storedDevices ??= [.. plan.Devices.Select(StoredDevice.Of)];
        return plan with
        {
            StoredDevices = storedDevices,
            Decoders = [.. boundDecoders.Select(decoder => decoder with { MinSum = new() })],
            Numbers = [.. plan.Codes.Select((_, code) => plan.DecodersOf(code).Select(StudyJson.NumbersInUse).ToArray())],
            Sends = plan.Codes.Any(code => code.Value is not { Punctured: [], Repeated: [] })
                ? [.. plan.Codes.Select(code => code.Value.Sends())]
                : null,
        };
    }

    /// <summary>Before format 3 all codes had the same numbers, and puncturing was saved only for the Gaussian channel.</summary>
    private SweepPlan AsBegunIn(StudyFile file)
    {
        SweepPlan begun = file.Plan<SweepPlan>();
        SweepPlan plan = Plan;
        if (begun.Codes is not [] && plan.Numbers is null)
        {
            plan = plan with { Decoders = EarlierNumbers.Fill(plan.Decoders, [.. begun.DecodersOf(0)]) };
        }

        if (plan is not { TargetFer: null, EbN0Db: [null] })
        {
            return plan;
        }

        return plan with
        {
            Codes = [.. plan.Codes.Select(code => code with { Value = code.Value.With(punctured: [], repeated: []) })],
        };
    }

    private IEnumerable<SweepPoint> PointsSoFar() => Rows.GroupBy(row => row.Design).Select(rows => new SweepPoint(rows));

    private Evaluation Evaluate(SweepDesign design, ulong seed, int threads, Memo memo, CancellationToken cancellation)
    {
        var evaluator = new Evaluator(design.Device.Value, Plan.OptionsOf(design, seed, threads), null, cancellation)
        {
            Memo = memo,
        };
        if (design.Netlist is not null)
        {
            return evaluator.Of(design.Netlist.Value);
        }

        DecoderOptions decoder = design.Decoder with { Seed = seed };
        if (!IsCore(design))
        {
            return evaluator.Of(design.Code.Value, decoder);
        }

        // Seeds share a core unless it has random bits, and devices share it unless its parts follow a placement.
        DecoderOptions built = decoder.EffectiveProbability is null && !decoder.Ways.IsAuto ? design.Decoder : decoder;
        object key = (design.Code, built, built.Ways.IsAuto ? design.Device : null);
        return evaluator.Of(memo.Get(key, () => CoreOf(design, built, cancellation)));
    }
}
