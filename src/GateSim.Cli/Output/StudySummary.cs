using GateSim.Ldpc;
using GateSim.Reports;
using GateSim.Studies;
using GateSim.Studies.ErrorRates;
using GateSim.Studies.Patterns;

namespace GateSim.Cli.Output;

/// <summary>A study for a person, while it runs and when it is done.</summary>
internal static class StudySummary
{
    private const int MostClasses = 20;

    public static string Status(Study study, RunProgress step)
    {
        string figures = study switch
        {
            ErrorRateStudy { Plan: var plan } =>
                $"{plan.Decoders[step.Part / plan.Alphas.Length].Algorithm} at {plan.Alphas[step.Part % plan.Alphas.Length]}: "
                    + $"{step.Failed:N0} of {step.Tried:0.0e0} fail, FER {Rate((double)step.Failed / step.Tried)}",
            _ => $"{step.Failed:N0} of {step.Tried:0.0e0} patterns fail",
        };
        return $"{figures}, {(step.SecondsLeft is { } left ? $"{Durations.Text(left)} left" : "no end in sight")}";
    }

    public static void Write(Summary summary, Study study)
    {
        switch (study)
        {
            case ErrorRateStudy rates:
                Write(summary, rates);
                break;
            case PatternStudy patterns:
                Write(summary, patterns);
                break;
        }

        if (study.Shard.Count > 1)
        {
            summary.Lines([
                $"These are the figures of shard {study.Shard} alone. 'gatesim merge' joins all {study.Shard.Count}.",
            ]);
        }
    }

    private static string Rate(double rate) => rate == 0 ? "0" : $"{rate:0.00e0}";

    private static string? Percent(double? share) => share is null ? null : $"{Math.Floor(share.Value * 10_000) / 100:0.##}%";

    private static void Write(Summary summary, ErrorRateStudy study)
    {
        summary.Heading($"Error rates on {study.Plan.Code.Name}");
        summary.Table(
            [
                "Decoder",
                ">Alpha",
                ">Frames",
                ">Failures",
                ">Undetected",
                ">FER",
                ">95% interval",
                ">BER",
                ">Iterations",
                ">Frames/s",
            ],
            study.Points.Select(point =>
                new[]
                {
                    ErrorRateReport.LabelOf(point.Decoder, study.Plan),
                    $"{point.Alpha}",
                    $"{point.Tally.Frames:N0}",
                    $"{point.Tally.Failures:N0}",
                    $"{point.Tally.Undetected:N0}",
                    Rate(point.FrameErrorRate),
                    $"{Rate(point.Interval.Low)} to {Rate(point.Interval.High)}",
                    Rate(point.BitErrorRate),
                    $"{point.AverageIterations:F2}",
                    point.Seconds > 0 ? $"{point.Tally.Frames / point.Seconds:N0}" : "",
                }
            )
        );
    }

    private static void Write(Summary summary, PatternStudy study)
    {
        (DecoderAlgorithm algorithm, ImmutableArray<PatternClass> classes) = (study.Plan.Decoder.Algorithm, study.Classes);
        bool isSampled = study.CorrectedShare is not null;
        summary.Heading($"Patterns of weight {study.Plan.Weight} on {study.Plan.Code.Name}");
        summary.Facts(
            ("Patterns", $"{study.TotalPatterns:N0}, in {Durations.Text(study.Seconds)}"),
            ($"{study.Enumerated.Title} fails on", $"{study.FailingCount:N0}, exactly"),
            (
                algorithm.Title,
                algorithm == study.Enumerated ? null
                : isSampled
                    ? $"corrects {Percent(study.CorrectedShare)} of {study.Plan.Trials} trials on each of those. This is a sample, not exhaustive"
                : "is tried only on those, so nothing is known of it"
            ),
            ("Kept for --output", study.ListedCount < study.FailingCount ? $"only the first {study.ListedCount:N0}" : null)
        );
        if (classes.IsEmpty)
        {
            return;
        }

        summary.Table(
            [">Class", "(a, b)", ">Patterns", isSampled ? ">Corrected" : "", "Example"],
            classes
                .Take(MostClasses)
                .Select(
                    (kind, index) =>
                        new[]
                        {
                            $"{index}",
                            $"({kind.Example.Variables.Length}, {kind.Example.OddChecks})",
                            $"{kind.Count:N0}",
                            Percent(kind.CorrectedShare) ?? "",
                            string.Join(',', kind.Example.Variables),
                        }
                )
        );
        summary.Table(
            [">Alpha", ">FER from these patterns"],
            study.Plan.Alphas.Select(alpha => new[] { $"{alpha:0.###e0}", Rate(study.ErrorFloor(alpha)) })
        );
        summary.Lines([
            .. classes.Length > MostClasses ? [$"--json gives all {classes.Length} classes."] : Array.Empty<string>(),
            $"'gatesim decode CODE --decoder {study.Enumerated} --trace --errors EXAMPLE' replays an example.",
        ]);
    }
}
