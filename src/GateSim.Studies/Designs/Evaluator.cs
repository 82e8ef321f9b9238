using GateSim.Fpga;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Energy;
using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Cores;
using GateSim.Ldpc.ErrorRates;
using GateSim.Ldpc.Hardware;
using GateSim.Ldpc.Testbeds;
using GateSim.Studies.ErrorRates;

namespace GateSim.Studies.Designs;

/// <summary>Estimates designs on one device, and works out the throughput and energy of those that decode.</summary>
internal sealed class Evaluator(
    Device device,
    EvaluationOptions options,
    IProgress<StageProgress>? progress,
    CancellationToken cancellation
)
{
    public const string CoreTakesNoTestbed = $"a core has its own testbench, and takes no {OptionName.Testbed}.";

    private const string NoEnergy = "The energy of a core is not estimated, so the channel only sets its average iterations.";

    /// <summary>The results that the evaluations of a sweep share.</summary>
    public Memo Memo { get; init; } = new(0);

    private bool IsMeasured => options.ChannelOption is not null;

    public Evaluation Of(Netlist netlist) => Evaluate(netlist.Name, netlist, options.Flow);

    /// <summary>A core's throughput is that of its slowest code, with the time on the streams counted.</summary>
    public Evaluation Of(DecoderCore core)
    {
        options.Validate();
        if (options.Testbed)
        {
            throw new InputException(CoreTakesNoTestbed);
        }

        double[] iterations = [.. core.Codes.Select(code => IterationsOf(core.Decoder, code))];
        Evaluation evaluation = Evaluate(core.Title, core.Netlist, FlowOf(isBlock: true));
        DesignFigures figures = evaluation.Figures;
        CodeFigures[] codes = [.. iterations.Select((average, code) => CodeFigures.Of(core, code, average, figures.FmaxMhz))];
        CodeFigures slowest = codes.MinBy(code => code.ThroughputMbps ?? 0)!;
        string[] notes = IsMeasured ? [NoEnergy] : [];
        figures = figures with
        {
            Parallelism = core.Decoder.IsLayered ? core.Lanes : null,
            Codes = [.. codes],
            AverageIterations = slowest.Iterations,
            ThroughputMbps = slowest.ThroughputMbps,
            InformationMbps = codes.Min(code => code.InformationMbps),
            ThroughputMbpsPerLut = DesignFigures.Rounded(slowest.ThroughputMbps / figures.Luts, 5),
            Alpha = options.Alpha,
            EbN0Db = options.EbN0Db,
            Frames = IsMeasured ? options.Frames : null,
            Warnings = [.. core.Warnings, .. figures.Warnings, .. notes],
        };
        return evaluation with { Figures = figures };
    }

    /// <summary>A decoder is mapped as it is written, since its structure is what is studied.</summary>
    public Evaluation Of(LdpcCode code, DecoderOptions asked)
    {
        if (asked.IsLayered)
        {
            return Of(DecoderCore.Build([code], asked));
        }

        options.Validate();
        DecoderOptions decoder = asked.For(code);
        Channel? channel = ChannelOf(code, decoder);
        if (decoder.Ways.IsAuto)
        {
            decoder = Memo.Get((code, decoder, device), () => AutoWays.Resolve(code, decoder, device, cancellation));
        }

        bool isSeeded = options.Testbed || decoder.EffectiveProbability is not null;
        Netlist netlist = Memo.Get((code, isSeeded ? decoder : decoder with { Seed = 0 }), () =>
            options.Testbed ? Testbed.Build(code, decoder) : DecoderHardware.Build(code, decoder)
        );
        EstimateOptions flow = FlowOf(isBlock: !options.Testbed).AsWritten();
        Evaluation evaluation = Evaluate(decoder.Describe(code, options.Testbed), netlist, flow);
        DesignFigures figures = channel is null
            ? evaluation.Figures with
            {
                AverageIterations = options.AverageIterations,
            }
            : WithActivity(evaluation, code, decoder, channel);
        if (figures is { FmaxMhz: { } fmax, AverageIterations: > 0 and double iterations })
        {
            double throughput = DecoderHardware.ThroughputMbps(code, fmax, iterations);
            figures = figures with
            {
                ThroughputMbps = Math.Round(throughput, 1),
                InformationMbps = Math.Round(throughput * code.TransmittedRate, 1),
                ThroughputMbpsPerLut = Math.Round(throughput / figures.Luts, 4),
            };
        }

        return evaluation with
        {
            Figures = figures,
        };
    }

    private Evaluation Evaluate(string title, Netlist netlist, EstimateOptions flow)
    {
        Estimate estimate = Estimator.Estimate(netlist, device, flow, Memo, progress, cancellation);
        return new Evaluation(title, estimate, DesignFigures.Of(estimate));
    }

    /// <summary>A decoder has more ports than a part has pins, so without a testbed it is a block of a larger design.</summary>
    private EstimateOptions FlowOf(bool isBlock) =>
        options.Flow with
        {
            Packing = options.Flow.Packing with { OutOfContext = isBlock },
        };

    /// <summary>Noisy random codewords, on the channel of the options.</summary>
    private ErrorRatePlan FramesOf(LdpcCode code) =>
        new()
        {
            Code = code,
            Alphas = options.Alpha is { } alpha ? [alpha] : [],
            EbN0Db = options.EbN0Db is { } level ? [level] : [],
            MinFailures = 0,
            MaxFrames = options.Frames,
            Codewords = Codewords.Random,
        };

    /// <summary>A core's iterations are measured on the fast kernel, which takes as many.</summary>
    private double IterationsOf(DecoderOptions decoder, LdpcCode code)
    {
        if (!IsMeasured)
        {
            return options.CoreIterations ?? decoder.MaxIterations;
        }

        DecoderOptions kernel = decoder with { Precision = decoder.Algorithm.IsBeliefPropagation ? Precision.FixedPoint : null };
        ErrorRatePlan plan = FramesOf(code) with { Decoders = [kernel] };
        return ErrorRateStudy.Measure(plan, Math.Max(1, options.Flow.Routing.Threads), cancellation).Points[0].AverageIterations;
    }

    /// <summary>Null if nothing is to be measured.</summary>
    private Channel? ChannelOf(LdpcCode code, DecoderOptions decoder)
    {
        if ((options.Alpha ?? options.EbN0Db) is not { } level)
        {
            return null;
        }

        (decoder with { RandomSource = RandomSource.Lfsr }).ValidateForSimulation();
        return new Link(FramesOf(code)).ChannelAt(level, decoder);
    }

    private DesignFigures WithActivity(Evaluation evaluation, LdpcCode code, DecoderOptions decoder, Channel channel)
    {
        Netlist mapped = evaluation.Estimate.Packing.Mapped.Netlist;
        DecoderOptions hardware = decoder with { Precision = Precision.FixedPoint };
        DecoderActivity activity = Memo.Get((mapped, options.Alpha, options.EbN0Db, decoder.Seed, decoder.MinSum), () =>
            DecoderActivity.Measure(mapped, hardware.Quantizer, channel, options.Frames, cancellation)
        );
        double frames = activity.Tally.Frames;
        DesignFigures figures = evaluation.Figures with
        {
            Alpha = options.Alpha,
            EbN0Db = options.EbN0Db,
            Frames = activity.Tally.Frames,
            AverageIterations = activity.Tally.Iterations / frames,
        };
        if (evaluation.Estimate.Routing is not { IsRouted: true } routing)
        {
            return figures;
        }

        var energy = DynamicEnergy.Of(routing, activity.Toggles, activity.Cycles);
        return figures with
        {
            EnergyPerFrameNj = Math.Round(energy.TotalNj / frames, 6),
            EnergyPerBitPj = Math.Round(1000 * energy.TotalNj / frames / code.Length, 6),
            WireEnergyShare = Math.Round(energy.WiresNj / energy.TotalNj, 4),
            ClockEnergyShare = Math.Round(energy.ClockNj / energy.TotalNj, 4),
        };
    }
}
