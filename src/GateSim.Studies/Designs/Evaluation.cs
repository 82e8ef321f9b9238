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

/// <summary>How to evaluate a decoder.</summary>
public sealed record EvaluationOptions
{
    /// <summary>The options of the flow.</summary>
    public EstimateOptions Flow { get; init; } = new();

    /// <summary>Whether to wrap the decoder in its testbed.</summary>
    public bool Testbed { get; init; }

    /// <summary>The iterations a frame that throughput is given for, unless they are measured.</summary>
    public double AverageIterations { get; init; } = DecoderHardware.TypicalIterations;

    /// <summary>The same for a core. Null is its limit, which gives the throughput that it keeps up on any channel.</summary>
    public double? CoreIterations { get; init; }

    /// <summary>The crossover probability at which to measure iterations and energy. Null measures neither.</summary>
    public double? Alpha { get; init; }

    /// <summary>In its place, Eb/N0 in dB on the Gaussian channel.</summary>
    public double? EbN0Db { get; init; }

    /// <summary>The frames to simulate for that.</summary>
    public int Frames { get; init; } = 8192;

    internal void Validate()
    {
        Flow.Validate();
        Require.That(AverageIterations >= 0.001, "average-iterations", AverageIterations, "at least 0.001");
        Require.That(CoreIterations is null or >= 0, "average-iterations", CoreIterations, "at least 0");
        Require.Between("frames", Frames, 1, int.MaxValue);
        if (Flow.Mapping.KeepLuts)
        {
            throw new InputException($"{OptionName.NoMap} takes a netlist that is already made of LUTs, not a code.");
        }

        if ((Alpha is not null || EbN0Db is not null) && Testbed)
        {
            throw new InputException(
                $"{(Alpha is null ? OptionName.EbN0 : OptionName.Alpha)} measures the decoder alone, "
                    + $"so it takes no {OptionName.Testbed}."
            );
        }

        if (Alpha is { } alpha)
        {
            Channel.Validate(
                EbN0Db is null
                    ? alpha
                    : throw new InputException(
                        $"energy is measured on one channel: give either {OptionName.Alpha} or {OptionName.EbN0}."
                    )
            );
        }

        if (EbN0Db is { } ebN0Db)
        {
            Bpsk.Validate(ebN0Db);
        }
    }
}

/// <summary>A design on a device: its estimate, and the figures that follow from it.</summary>
/// <param name="Title">What the design is, for people.</param>
/// <param name="Estimate">The results of the flow.</param>
/// <param name="Figures">Its figures, with a decoder's throughput and energy.</param>
public sealed record Evaluation(string Title, Estimate Estimate, DesignFigures Figures)
{
    /// <summary>Evaluates any netlist.</summary>
    /// <exception cref="InputException">An option is out of range.</exception>
    public static Evaluation OfNetlist(
        Netlist netlist,
        Device device,
        EstimateOptions? options = null,
        IProgress<StageProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        Estimate estimate = Estimator.Estimate(netlist, device, options, progress, cancellation);
        return new Evaluation(netlist.Name, estimate, DesignFigures.Of(estimate));
    }

    /// <summary>Evaluates a core, with its streams.</summary>
    /// <exception cref="InputException">An option is out of range.</exception>
    public static Evaluation OfCore(
        DecoderCore core,
        Device device,
        EvaluationOptions? options = null,
        IProgress<StageProgress>? progress = null,
        CancellationToken cancellation = default
    ) => CoreEvaluation.Of(core, device, options ?? new EvaluationOptions(), new Memo(0), progress, cancellation);

    /// <summary>Builds the decoder of a code, and evaluates it as written. A layered one is evaluated as its core.</summary>
    /// <exception cref="InputException">An option is out of range.</exception>
    public static Evaluation OfDecoder(
        LdpcCode code,
        DecoderOptions decoder,
        Device device,
        EvaluationOptions? options = null,
        IProgress<StageProgress>? progress = null,
        CancellationToken cancellation = default
    ) => OfDecoder(code, decoder, device, options ?? new EvaluationOptions(), new Memo(0), progress, cancellation);

    internal static Evaluation OfDecoder(
        LdpcCode code,
        DecoderOptions decoder,
        Device device,
        EvaluationOptions options,
        Memo memo,
        IProgress<StageProgress>? progress,
        CancellationToken cancellation
    )
    {
        if (decoder.HasCoreOnly)
        {
            return CoreEvaluation.Of(DecoderCore.Build([code], decoder), device, options, memo, progress, cancellation);
        }

        options.Validate();
        decoder = decoder.For(code);
        Channel? channel = ChannelOf(code, decoder, options);
        decoder = decoder.Ways.IsAuto
            ? memo.Get((code, decoder, device), () => AutoWays.Resolve(code, decoder, device, cancellation))
            : decoder;
        bool isSeeded = options.Testbed || decoder.EffectiveProbability is not null;
        Netlist netlist = memo.Get((code, isSeeded ? decoder : decoder with { Seed = 0 }), () =>
            options.Testbed ? Testbed.Build(code, decoder) : DecoderHardware.Build(code, decoder)
        );

        // A bare decoder has more ports than any part has pins, so it is a block within a larger design.
        EstimateOptions flow = options.Flow.AsWritten() with
        {
            Packing = options.Flow.Packing with { OutOfContext = !options.Testbed },
        };
        Estimate estimate = Estimator.Estimate(netlist, device, flow, memo, progress, cancellation);
        DesignFigures figures = DesignFigures.Of(estimate) with { AverageIterations = options.AverageIterations };
        if (channel is not null)
        {
            Netlist mapped = estimate.Packing.Mapped.Netlist;
            DecoderActivity activity = memo.Get((mapped, options.Alpha, options.EbN0Db, decoder.Seed, decoder.MinSum), () =>
                DecoderActivity.Measure(
                    mapped,
                    (decoder with { Precision = Precision.FixedPoint }).Quantizer,
                    channel,
                    options.Frames,
                    cancellation
                )
            );
            figures = WithActivity(figures with { Alpha = options.Alpha, EbN0Db = options.EbN0Db }, activity, estimate, code);
        }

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

        return new Evaluation(decoder.Describe(code, options.Testbed), estimate, figures);
    }

    /// <summary>Noisy random codewords, or null if nothing is to be measured.</summary>
    private static Channel? ChannelOf(LdpcCode code, DecoderOptions decoder, EvaluationOptions options)
    {
        if ((options.Alpha ?? options.EbN0Db) is not { } level)
        {
            return null;
        }

        (decoder with { RandomSource = RandomSource.Lfsr }).ValidateForSimulation();
        var plan = new ErrorRatePlan
        {
            Code = code,
            Alphas = options.Alpha is null ? [] : [level],
            Codewords = Codewords.Random,
        };
        return new Link(plan).ChannelAt(level, decoder);
    }

    private static DesignFigures WithActivity(DesignFigures figures, DecoderActivity activity, Estimate estimate, LdpcCode code)
    {
        double frames = activity.Tally.Frames;
        figures = figures with { Frames = activity.Tally.Frames, AverageIterations = activity.Tally.Iterations / frames };
        if (estimate.Routing is not { IsRouted: true } routing)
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
