using System.Diagnostics;
using GateSim.Formal.Decoders;
using GateSim.Formal.Decoders.Cores;
using GateSim.Fpga.Mapping;
using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Cores;
using GateSim.Ldpc.Hardware;
using GateSim.Studies.ErrorRates;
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

    private readonly ImmutableArray<Ldpc.DecoderOptions> boundDecoders;
    private readonly SortedDictionary<int, DesignFigures> done = [];
    private (SweepDesign Design, ulong Seed)[] runs;
    private ImmutableArray<SweepPoint>? concluded;

    /// <summary>Plans the study.</summary>
    /// <exception cref="InputException">A value is out of range, or the sweep is empty or enormous.</exception>
    public SweepStudy(SweepPlan plan)
    {
        Plan = plan.Sends is null
            ? plan
            : plan with
            {
                Codes = [.. plan.Codes.Zip(plan.Sends, (code, sends) => code with { Value = code.Value.WithSends(sends) })],
                Sends = null,
            };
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

    /// <summary>After a run of all shards, the choice for each code and channel width at which some design routes.</summary>
    public ImmutableArray<Recommendation> Recommendations { get; private set; } = [];

    /// <summary>The recommendation with the least product of all.</summary>
    public Recommendation? Best => Recommendations.MinBy(choice => choice.Best.LutDelayProduct?.Mean);

    /// <summary>Where cores are compared, there are no recommendations, but this choice for each code, part and channel.</summary>
    public ImmutableArray<CoreChoice> CoreChoices { get; private set; } = [];

    /// <summary>Those of <see cref="CoreChoices"/> in which some core routes and meets the targets.</summary>
    public IEnumerable<CoreChoice> ChosenCores => CoreChoices.Where(choice => choice.Best is not null);

    internal override object SavedPlan => Saved(Plan);

    internal override object SavedWork => done;

    private protected override double AffordableSaveSeconds => 0.5;

    /// <summary>Estimates a design with its first seed, for what a row's figures leave out.</summary>
    public Fpga.Estimate Estimate(SweepDesign design, int threads, CancellationToken cancellation = default) =>
        Evaluate(design with { Alpha = null, EbN0Db = null }, design.Decoder.Seed, threads, new Memo(0), cancellation).Estimate;

    /// <summary>Whether a design is estimated as a core, with its streams.</summary>
    public bool IsCore(SweepDesign design) => Plan.ComparesCores && DecoderCore.ExistsFor(design.Decoder);

    internal override object SavedPlanAsBegunIn(StudyFile file) => Saved(AsBegunIn(file));

    private protected override void TakeNumbersOf(StudyFile file) => Plan = AsBegunIn(file);

    private protected override void Clear() => done.Clear();

    private protected override void Absorb(StudyFile file)
    {
        // Rows on two editions of a device could not be compared.
        Plan = Plan with
        {
            Devices =
            [
                .. Plan.Devices.Zip(file.Plan<SweepPlan>().Devices, (wanted, saved) =>
                    saved.Value.FormatVersion < wanted.Value.FormatVersion ? wanted with { Value = saved.Value } : wanted
                ),
            ],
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
            foreach (
                SweepDesign design in runs.Select(run => run.Design)
                    .Where(design => design is { Netlist: null, Decoder.HasCoreOnly: false })
            )
            {
                DecoderProof.RequireMemory(design.Code.Value, design.Decoder);
            }
        }

        int perPlacement = Plan.ChannelWidths.Length * Plan.Alphas.Length * Plan.EbN0Db.Length;
        int[] left =
        [
            .. Enumerable
                .Range(0, runs.Length)
                .Where(index => index / perPlacement % Shard.Count == Shard.Index && !done.ContainsKey(index)),
        ];
        int cores = Math.Min(options.Threads, Environment.ProcessorCount);
        var memo = new Memo(ResultsPerEstimate * (cores + 1));
        Memo curves = NewCurveMemo(cores);
        var clock = Stopwatch.StartNew();
        var workers = new Workers<Memo>(options.Threads, () => memo);
        foreach ((int before, (int index, DesignFigures figures)) in workers.AsFinished(left, RowOf, cancellation).Index())
        {
            done[index] = figures;
            yield return new RunProgress(
                0,
                (before + 1.0) / left.Length,
                clock.Elapsed.TotalSeconds,
                done.Count,
                done.Values.Count(row => row.Verdict != Fpga.Verdict.Routed)
            );
        }

        (int, DesignFigures) RowOf(Memo shared, int index, CancellationToken stop)
        {
            (SweepDesign design, ulong seed) = runs[index];
            DesignFigures figures = Evaluate(design, seed, Math.Max(1, cores / left.Length), shared, stop).Figures;
            figures = WasBegunEarlier ? CountingAllBits(figures, design) : figures;
            if (Plan.TargetFer is null)
            {
                return (index, figures);
            }

            Crossing needed = CurveOf(design, curves, cores, stop).Needed;
            figures = figures with { EbN0NeededDb = Hundredths(needed.Level), EbN0NeededHighDb = Hundredths(needed.High) };
            return (index, WithRateOnLink(figures, design, curves, cores, stop));
        }

        static double? Hundredths(double? level) => level is { } known ? Math.Round(known, 2) : null;
    }

    private protected override void Conclude(int threads, CancellationToken cancellation)
    {
        // Rows from before format 3 were never measured on their link, and no core is chosen without that.
        Memo curves = NewCurveMemo(1);
        foreach (int index in done.Keys.Where(index => Shard.Count == 1 && done[index].WorstFer is null).ToArray())
        {
            done[index] = WithRateOnLink(done[index], runs[index].Design, curves, threads, cancellation);
        }

        concluded = [.. PointsSoFar()];
        CoreChoices =
        [
            .. Points
                .Where(_ => Shard.Count == 1 && Plan.ComparesCores)
                .GroupBy(
                    point => point.Design with { Decoder = Plan.Decoders[0], Fill = 1 },
                    (_, rivals) => CoreChoice.Among(rivals, Plan)
                )
                .Select(choice => Plan.Verify && choice.Best is { } best ? choice with { Proof = Prove(best.Design) } : choice),
        ];
        Recommendations =
        [
            .. Points
                .Where(_ => Shard.Count == 1 && !Plan.ComparesCores)
                .GroupBy(point =>
                    (
                        point.Design.Netlist ?? (object)point.Design.Code,
                        point.Design.ChannelWidth,
                        point.Design.Alpha,
                        point.Design.EbN0Db
                    )
                )
                .Select(Recommendation.Among)
                .OfType<Recommendation>()
                .Where(choice => choice.Best.Design.Alpha == Plan.Alphas[0] && choice.Best.Design.EbN0Db == Plan.EbN0Db[0])
                .Select(choice => Plan.Verify ? choice with { Proof = Prove(choice.Best.Design) } : choice),
        ];

        Formal.ProofResult Prove(SweepDesign design)
        {
            if (IsCore(design))
            {
                return CoreProof.Prove(CoreOf(design, design.Decoder, cancellation), cancellation: cancellation);
            }

            LutNetlist mapped = Mapper.Map(
                DecoderHardware.Build(
                    design.Code.Value,
                    AutoWays.Resolve(design.Code.Value, design.Decoder, design.Device.Value, cancellation)
                ),
                design.Device.Value,
                MappingOptions.AsWritten,
                cancellation
            );
            return DecoderProof.Prove(design.Code.Value, design.Decoder, mapped.Netlist, cancellation: cancellation);
        }
    }

    private static DecoderCore CoreOf(SweepDesign design, DecoderOptions decoder, CancellationToken cancellation) =>
        DecoderCore.Build([design.Code.Value], AutoWays.Resolve(design.Code.Value, decoder, design.Device.Value, cancellation));

    /// <summary>
    /// A sweep from before format 3 counts punctured bits in its throughput, so that its rows can still be compared.
    /// </summary>
    private static DesignFigures CountingAllBits(DesignFigures figures, SweepDesign design)
    {
        if (design.Netlist is not null)
        {
            return figures;
        }

        double share = (double)design.Code.Value.Length / design.Code.Value.TransmittedCount;
        return figures with
        {
            ThroughputMbps = figures.ThroughputMbps * share,
            ThroughputMbpsPerLut = figures.ThroughputMbpsPerLut * share,
            Codes = figures.Codes?.Select(code => code with { ThroughputMbps = code.ThroughputMbps * share }).ToImmutableArray(),
        };
    }

    private SweepPlan Saved(SweepPlan plan)
    {
        MinSumOptions[][] numbers =
        [
            .. plan.Codes.Select((_, code) => plan.DecodersOf(code).Select(StudyJson.NumbersInUse).ToArray()),
        ];
        return plan with
        {
            Decoders = [.. boundDecoders.Select(decoder => decoder with { MinSum = new() })],
            Numbers = numbers,
            Sends = plan.Codes.Any(code => code.Value is not { Punctured: [], Repeated: [] })
                ? [.. plan.Codes.Select(code => code.Value.Sends())]
                : null,
        };
    }

    /// <summary>Before format 3 all codes had the same numbers, and puncturing was saved only for the Gaussian channel.</summary>
    private SweepPlan AsBegunIn(StudyFile file)
    {
        SweepPlan begun = file.Plan<SweepPlan>();
        SweepPlan plan =
            begun.Codes is [] || Plan.Numbers is not null
                ? Plan
                : Plan with
                {
                    Decoders = EarlierNumbers.Fill(Plan.Decoders, [.. begun.DecodersOf(0)]),
                };
        return Plan is { TargetFer: null, EbN0Db: [null] } ? plan with { Codes = [.. plan.Codes.Select(SentWhole)] } : plan;

        static Named<LdpcCode> SentWhole(Named<LdpcCode> code) =>
            code with
            {
                Value = code.Value.With(punctured: [], repeated: []),
            };
    }

    private Memo NewCurveMemo(int threads) => new((Plan.Decoders.Length * (Plan.EbN0Db.Length + 1)) + threads);

    private ErrorCurve CurveOf(SweepDesign design, Memo curves, int threads, CancellationToken cancellation)
    {
        // How a decoder is built does not change what it computes.
        DecoderOptions rule = design.Decoder with { Parallelism = null, Ways = 0, PipelinesSyndrome = false };
        return curves.Get((design.Code.Value, rule), () =>
            ErrorCurve.Measure(design.Code.Value, rule, Plan.TargetFer!.Value, threads, cancellation)
        );
    }

    private DesignFigures WithRateOnLink(
        DesignFigures figures,
        SweepDesign design,
        Memo curves,
        int threads,
        CancellationToken cancellation
    )
    {
        if (Plan.TargetFer is null || design.EbN0Db is not { } level)
        {
            return figures;
        }

        ErrorCurve curve = CurveOf(design, curves, threads, cancellation);
        double rate = curves.Get((curve, level), () => curve.MeasureAt(level, threads, cancellation)).FrameErrorRate;
        IEnumerable<double> above = curve.Points.Where(point => point.EbN0Db > level).Select(point => point.FrameErrorRate);
        return figures with { Fer = rate, WorstFer = above.Append(rate).Max() };
    }

    private IEnumerable<SweepPoint> PointsSoFar() => Rows.GroupBy(row => row.Design).Select(rows => new SweepPoint(rows));

    private Evaluation Evaluate(SweepDesign design, ulong seed, int threads, Memo memo, CancellationToken cancellation)
    {
        if (design.Netlist is (string name, Netlist netlist))
        {
            Fpga.Estimate estimate = Fpga.Estimator.Estimate(
                netlist,
                design.Device.Value,
                Plan.OptionsOf(design, seed, threads).Flow,
                memo,
                null,
                cancellation
            );
            return new Evaluation(name, estimate, DesignFigures.Of(estimate));
        }

        DecoderOptions decoder = design.Decoder with { Seed = seed };
        if (IsCore(design))
        {
            DecoderOptions built = decoder.EffectiveProbability is null && !decoder.Ways.IsAuto ? design.Decoder : decoder;
            DecoderCore core = memo.Get((design.Code, built, built.Ways.IsAuto ? design.Device : null), () =>
                CoreOf(design, built, cancellation)
            );
            return CoreEvaluation.Of(core, design.Device.Value, Plan.OptionsOf(design, seed, threads), memo, null, cancellation);
        }

        return Evaluation.OfDecoder(
            design.Code.Value,
            decoder,
            design.Device.Value,
            Plan.OptionsOf(design, seed, threads),
            memo,
            null,
            cancellation
        );
    }
}
