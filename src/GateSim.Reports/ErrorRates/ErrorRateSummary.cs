using GateSim.Ldpc;
using GateSim.Studies.ErrorRates;
using static GateSim.Reports.Wording;

namespace GateSim.Reports.ErrorRates;

/// <summary>Error rates for a person.</summary>
internal sealed class ErrorRateSummary(ErrorRateStudy study, ImmutableArray<ErrorRatePoint> points, GaussianLimits? limits)
{
    /// <summary>Above this, the rate over whole words would mislead one who expects that of the information bits.</summary>
    private const double MostWordFailures = 1.5;

    /// <summary>Fewer failures do not show that.</summary>
    private const int FewFailures = 20;

    private readonly Func<ErrorRatePoint, string> label = Setting.Labels(
        points,
        Setting.OfDecoders,
        limits is null ? Setting.Alpha : Setting.EbN0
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

        if (limits is not null && Plan.Code.PuncturedCount > 0 && points.Any(point => !point.Decoder.Algorithm.IsSoft))
        {
            yield return "A hard-decision decoder has no erasures, "
                + $"so it receives each of the {Plan.Code.PuncturedCount:N0} punctured bits as a coin toss.";
        }

        if (limits is not null && points.FirstOrDefault(MostlyFailsInParity) is { } example)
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
        if (limits is not null)
        {
            string shannon = $"{limits.ShannonLimitDb:F2} dB, and {limits.HardDecisionLimitDb:F2} dB for hard decisions";
            summary.Facts(
                ("Channel", "Gaussian, with BPSK"),
                ("Rate", $"{limits.Rate:0.####}: {limits.Dimension:N0} information bits in {Plan.Code.TransmittedCount:N0}"),
                ("Shannon limit", limits.ShannonLimitDb is null ? null : shannon)
            );
        }

        if (points.Where(point => point.Decoder.Algorithm.IsBeliefPropagation).DistinctBy(label).ToArray() is [_, ..] soft)
        {
            summary.Facts([.. soft.Select(point => (label(point), (string?)Describe(point.Decoder)))]);
        }

        summary.Table(
            points,
            ("Decoder", label),
            (limits is null ? ">Alpha" : ">Eb/N0, dB", point => $"{point.EbN0Db ?? point.Alpha}"),
            (">Frames", point => $"{point.Tally.Frames:N0}"),
            (">Failures", point => $"{point.Tally.Failures:N0}"),
            (">FER", point => Rate(point.FrameErrorRate)),
            (">95% interval", point => $"{Rate(point.Interval.Low)} to {Rate(point.Interval.High)}"),
            (">BER", point => Rate(point.BitErrorRate)),
            (">Undetected failures", point => $"{point.Tally.Undetected:N0}"),
            (">Iterations a frame", point => $"{point.AverageIterations:F2}"),
            (">Frames a second", point => point.Seconds > 0 ? $"{point.Tally.Frames / point.Seconds:N0}" : "")
        );
        summary.Paragraphs(
            "An undetected failure is a frame that ended as another codeword, so that the decoder took it for right."
        );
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
            crossings,
            ("Decoder", LabelOf),
            ($">{(limits is null ? "Alpha" : "dB")} at FER {Plan.TargetFer:0.##e0}", crossing => Level(crossing.Level)),
            (">Interval", Interval),
            (limits is null ? "" : ">Coding gain, dB", crossing => Level(limits?.UncodedAtTargetDb - crossing.Level)),
            (limits is null ? "" : ">Above the Shannon limit, dB", crossing => Level(crossing.Level - limits?.ShannonLimitDb))
        );
        if (limits is not null)
        {
            summary.Lines([
                "The coding gain is how much less Eb/N0 the decoder needs than no code at all. "
                    + "No code of this rate can work below the Shannon limit.",
            ]);
        }

        string Level(double? level) => limits is null ? $"{level:G3}" : $"{level:F2}";

        string Interval(Crossing crossing) =>
            (crossing.Low, crossing.High) switch
            {
                (null, null) => "unknown",
                (null, var high) => $"below {Level(high)}",
                (var low, null) => $"above {Level(low)}",
                var (low, high) => $"{Level(low)} to {Level(high)}",
            };
    }

    private string LabelOf(Crossing crossing) => label(points.First(point => point.Decoder == crossing.Decoder));

    private string Describe(DecoderOptions decoder) =>
        Clauses(
            decoder.ScheduleName,
            $"at most {decoder.MaxIterations} iterations",
            decoder.ScaleInUse is { } scale ? $"scale {scale}" : null,
            decoder.OffsetInUse is { } offset ? $"offset {offset}" : null,
            decoder.FixedFormat is { } format ? Describe(format, decoder.TakesLlrs(limits is not null)) : "floating point"
        );

    private static string Describe(MinSumOptions format, bool takesLlrs)
    {
        string llrs = $"{format.EffectiveChannelBits}-bit LLRs in steps of {1 / format.EffectiveLlrGain:G3}";
        return Clauses(
            $"{format.MessageBits}-bit messages, {format.PosteriorBits}-bit posteriors",
            takesLlrs ? llrs : $"channel gain {format.ChannelGain}",
            takesLlrs && format.IsChannelClipped ? $"clipped at {format.LargestReceived} steps" : null
        );
    }
}
