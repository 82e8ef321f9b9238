using GateSim.Ldpc;
using GateSim.Studies.ErrorRates;
using static GateSim.Reports.Wording;

namespace GateSim.Reports.ErrorRates;

/// <summary>Error rates for a person.</summary>
internal sealed class ErrorRateSummary(ErrorRateStudy study, ImmutableArray<ErrorRatePoint> points, Bounds? bounds)
{
    /// <summary>Above this, the rate over whole words would mislead one who expects that of the information bits.</summary>
    private const double MostWordFailures = 1.5;

    /// <summary>Fewer failures do not show that.</summary>
    private const int FewFailures = 20;

    private readonly Func<ErrorRatePoint, string> label = Setting.Labels(
        points,
        Setting.OfDecoders,
        bounds is null ? Setting.Alpha : Setting.EbN0
    );

    private ErrorRatePlan Plan => study.Plan;

    /// <summary>A shard's curves are too rough to cross anything.</summary>
    public ImmutableArray<Crossing> Crossings => study.Shard.Count == 1 ? study.Crossings : [];

    public IEnumerable<string> Warnings()
    {
        if (study.WasBegunEarlier && Plan.Decoders.Any(decoder => decoder.Algorithm.IsBeliefPropagation))
        {
            yield return "This run was begun by an earlier release, and its soft decoders keep the numbers that they had there.";
        }

        if (bounds is not null && Plan.Code.PuncturedCount > 0 && points.Any(point => !point.Decoder.Algorithm.IsSoft))
        {
            yield return "A hard-decision decoder has no erasures, "
                + $"so it receives each of the {Plan.Code.PuncturedCount:N0} punctured bits as a coin toss.";
        }

        if (bounds is not null && points.FirstOrDefault(MostlyFailsInParity) is { } example)
        {
            yield return "Many failures have only parity bits wrong: "
                + $"{example.Tally.Failures - example.Tally.InformationFailures:N0} of "
                + $"{example.Tally.Failures:N0} for {label(example)} at {example.EbN0Db} dB. "
                + $"{OptionName.Count} information leaves those out, as most published curves do.";
        }

        foreach (Crossing open in Crossings.Where(crossing => crossing.Level is null))
        {
            yield return $"{LabelOf(open)} has no estimate at the target, which needs points with failures on both sides of it. "
                + (open is { Low: not null, High: not null } ? "Take smaller steps." : "Widen the range, or allow more frames.");
        }
    }

    public void Write(ISummary summary)
    {
        summary.Heading(
            $"Error rates on {Plan.Code.Name}{(Plan.Counted == CountedBits.Information ? ", in its information bits" : "")}"
        );
        if (bounds is not null)
        {
            summary.Facts(
                ("Channel", "Gaussian, with BPSK"),
                ("Rate", $"{bounds.Rate:0.####}: {bounds.Dimension:N0} information bits in {Plan.Code.TransmittedCount:N0}"),
                (
                    "Shannon limit",
                    bounds.ShannonLimitDb is null
                        ? null
                        : $"{bounds.ShannonLimitDb:F2} dB, and {bounds.HardDecisionLimitDb:F2} dB for hard decisions"
                )
            );
        }

        if (points.Where(point => point.Decoder.Algorithm.IsBeliefPropagation).DistinctBy(label).ToArray() is [_, ..] soft)
        {
            summary.Facts([.. soft.Select(point => (label(point), (string?)Describe(point.Decoder)))]);
        }

        summary.Table(
            [
                "Decoder",
                bounds is null ? ">Alpha" : ">Eb/N0, dB",
                ">Frames",
                ">Failures",
                ">FER",
                ">95% interval",
                ">BER",
                ">Undetected failures",
                ">Iterations a frame",
                ">Frames a second",
            ],
            points.Select(point =>
                new[]
                {
                    label(point),
                    $"{point.EbN0Db ?? point.Alpha}",
                    $"{point.Tally.Frames:N0}",
                    $"{point.Tally.Failures:N0}",
                    Rate(point.FrameErrorRate),
                    $"{Rate(point.Interval.Low)} to {Rate(point.Interval.High)}",
                    Rate(point.BitErrorRate),
                    $"{point.Tally.Undetected:N0}",
                    $"{point.AverageIterations:F2}",
                    point.Seconds > 0 ? $"{point.Tally.Frames / point.Seconds:N0}" : "",
                }
            )
        );
        summary.Lines([
            "An undetected failure is a frame that ended as another codeword, so that the decoder took it for right.",
        ]);
        if (Crossings is [_, ..] crossings)
        {
            WriteCrossings(summary, crossings);
        }

        summary.Warnings(Warnings());
    }

    private static bool MostlyFailsInParity(ErrorRatePoint point) =>
        point.Tally.Failures >= FewFailures && point.Tally.Failures > MostWordFailures * point.Tally.InformationFailures;

    private void WriteCrossings(ISummary summary, ImmutableArray<Crossing> crossings)
    {
        summary.Table(
            [
                "Decoder",
                $">{(bounds is null ? "Alpha" : "dB")} at FER {Plan.TargetFer:0.##e0}",
                ">Interval",
                bounds is null ? "" : ">Coding gain, dB",
                bounds is null ? "" : ">Above the Shannon limit, dB",
            ],
            crossings.Select(crossing =>
                new[]
                {
                    LabelOf(crossing),
                    Level(crossing.Level),
                    (crossing.Low, crossing.High) switch
                    {
                        (null, null) => "unknown",
                        (null, var high) => $"below {Level(high)}",
                        (var low, null) => $"above {Level(low)}",
                        var (low, high) => $"{Level(low)} to {Level(high)}",
                    },
                    Level(bounds?.UncodedAtTargetDb - crossing.Level),
                    Level(crossing.Level - bounds?.ShannonLimitDb),
                }
            )
        );
        if (bounds is not null)
        {
            summary.Lines([
                "The coding gain is how much less Eb/N0 the decoder needs than no code at all. "
                    + "No code of this rate can work below the Shannon limit.",
            ]);
        }

        string Level(double? level) => bounds is null ? $"{level:G3}" : $"{level:F2}";
    }

    private string LabelOf(Crossing crossing) => label(points.First(point => point.Decoder == crossing.Decoder));

    private string Describe(DecoderOptions decoder)
    {
        bool takesLlrs = Setting.TakesLlrs(decoder, bounds is not null);
        string?[] parts =
        [
            Setting.ScheduleOf(decoder),
            $"at most {decoder.MaxIterations} iterations",
            Setting.ScaleOf(decoder) is { } scale ? $"scale {scale}" : null,
            Setting.OffsetOf(decoder) is { } offset ? $"offset {offset}" : null,
            Setting.FormatOf(decoder) is { } format
                ? $"{format.MessageBits}-bit messages, {format.PosteriorBits}-bit posteriors, "
                    + (
                        takesLlrs
                            ? $"{format.EffectiveChannelBits}-bit LLRs in steps of {1 / format.EffectiveLlrGain:G3}"
                                + (format.IsChannelClipped ? $", clipped at {format.LargestReceived} steps" : "")
                            : $"channel gain {format.ChannelGain}"
                    )
                : "floating point",
        ];
        return string.Join(", ", parts.OfType<string>());
    }
}
