using GateSim.Fpga;
using GateSim.Fpga.Devices;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Cores;
using GateSim.Studies.ErrorRates;

namespace GateSim.Studies.Designs;

/// <summary>What a core does with one of its codes, if neither stream stalls.</summary>
/// <param name="Code">The code's name.</param>
/// <param name="N">Its length.</param>
/// <param name="Beats">The beats of a frame on either stream.</param>
/// <param name="CyclesPerIteration">The cycles of one iteration.</param>
/// <param name="StallCycles">Those of them in which the pipeline waits.</param>
/// <param name="LatencyCycles">From a frame's last input beat to its first output beat, at the limit of iterations.</param>
/// <param name="Iterations">The iterations a frame that the throughput is given for.</param>
/// <param name="ThroughputMbps">The bits that are sent on the channel, or null if the core has no clock rate.</param>
public sealed record CodeFigures(
    string Code,
    int N,
    int Beats,
    long CyclesPerIteration,
    int StallCycles,
    long LatencyCycles,
    double Iterations,
    double? ThroughputMbps
)
{
    /// <summary>The same in information bits.</summary>
    public double? InformationMbps { get; init; }
}

/// <summary>Evaluates a core. Its throughput is that of its slowest code, with the time on the streams counted.</summary>
internal static class CoreEvaluation
{
    private const string NoEnergy = "The energy of a core is not estimated, so the channel only sets its average iterations.";

    public static Evaluation Of(
        DecoderCore core,
        Device device,
        EvaluationOptions options,
        Memo memo,
        IProgress<StageProgress>? progress,
        CancellationToken cancellation
    )
    {
        options.Validate();
        if (options.Testbed)
        {
            throw new InputException($"a core has its own testbench, and takes no {OptionName.Testbed}.");
        }

        bool isMeasured = (options.Alpha ?? options.EbN0Db) is not null;
        double[] iterations =
        [
            .. core.Codes.Select(
                (_, code) =>
                    isMeasured ? Measure(core, code, options, cancellation) : options.CoreIterations ?? core.Decoder.MaxIterations
            ),
        ];
        EstimateOptions flow = options.Flow with { Packing = options.Flow.Packing with { OutOfContext = true } };
        Estimate estimate = Estimator.Estimate(core.Netlist, device, flow, memo, progress, cancellation);
        var figures = DesignFigures.Of(estimate);
        CodeFigures[] codes = [.. iterations.Select((average, code) => FiguresOf(core, code, average, figures.FmaxMhz))];
        CodeFigures slowest = codes.MinBy(code => code.ThroughputMbps ?? 0)!;
        figures = figures with
        {
            Parallelism = core.Decoder.HasCoreOnly ? core.Lanes : null,
            Codes = [.. codes],
            AverageIterations = slowest.Iterations,
            ThroughputMbps = slowest.ThroughputMbps,
            InformationMbps = codes.Min(code => code.InformationMbps),
            ThroughputMbpsPerLut = slowest.ThroughputMbps is { } mbps ? Math.Round(mbps / figures.Luts, 5) : null,
            Alpha = options.Alpha,
            EbN0Db = options.EbN0Db,
            Frames = isMeasured ? options.Frames : null,
            Warnings = [.. core.Warnings, .. figures.Warnings, .. isMeasured ? [NoEnergy] : Array.Empty<string>()],
        };
        return new Evaluation(core.Title, estimate, figures);
    }

    private static CodeFigures FiguresOf(DecoderCore core, int number, double iterations, double? fmaxMhz)
    {
        LdpcCode code = core.Codes[number];
        double? sent = fmaxMhz is { } fmax ? core.ThroughputMbps(number, fmax, iterations) : null;
        return new CodeFigures(
            code.Name,
            code.Length,
            core.BeatsOf(number),
            core.IterationCycles(number),
            core.StallCycles(number),
            core.LatencyCycles(number, core.Decoder.MaxIterations),
            iterations,
            sent is null ? null : Math.Round(sent.Value, 3)
        )
        {
            InformationMbps = sent is null ? null : Math.Round(sent.Value * code.TransmittedRate, 3),
        };
    }

    /// <summary>The fast kernel takes the same iterations as the core.</summary>
    private static double Measure(DecoderCore core, int code, EvaluationOptions options, CancellationToken cancellation)
    {
        var study = new ErrorRateStudy(
            new ErrorRatePlan
            {
                Code = core.Codes[code],
                Decoders = [core.Decoder with { Precision = core.Decoder.HasCoreOnly ? Ldpc.Precision.FixedPoint : null }],
                Alphas = options.Alpha is { } alpha ? [alpha] : [],
                EbN0Db = options.EbN0Db is { } level ? [level] : [],
                MinFailures = 0,
                MaxFrames = options.Frames,
                Codewords = Codewords.Random,
            }
        );
        study.Run(new RunOptions { Threads = Math.Max(1, options.Flow.Routing.Threads) }, cancellation: cancellation);
        return study.Points[0].AverageIterations;
    }
}
