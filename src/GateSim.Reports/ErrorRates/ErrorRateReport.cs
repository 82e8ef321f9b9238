using GateSim.Ldpc;
using GateSim.Reports.Drawing;
using GateSim.Reports.Pages;
using GateSim.Studies;
using GateSim.Studies.ErrorRates;
using static GateSim.Reports.Wording;

namespace GateSim.Reports.ErrorRates;

internal sealed class ErrorRateReport(ErrorRateStudy study, bool finishedOnly = false) : Report(study.Kind, study.Request)
{
    private static readonly Variable Alpha = new("Crossover probability alpha", "alpha ", point => point.Alpha);
    private static readonly Variable[] Settings =
    [
        new("Probability of a random 1", "p = ", point => point.Decoder.EffectiveProbability),
        new("First disturbed iteration", "from iteration ", point => SwitchOf(point.Decoder)),
    ];

    private ImmutableArray<ErrorRatePoint> Points => finishedOnly ? study.FinishedPoints : study.Points;

    public override void WriteCsv(TextWriter output) => CsvTable.Write(output, [.. Points.Select(ToJson)]);

    internal override JsonObject Results() =>
        new()
        {
            ["code"] = study.Plan.Code.Name,
            ["n"] = study.Plan.Code.Length,
            ["points"] = JsonReport.ListOf(Points, ToJson),
        };

    internal override Report? FinishedPart() =>
        study.FinishedPoints.IsEmpty ? null : new ErrorRateReport(study, finishedOnly: true);

    internal override string Status(RunProgress step)
    {
        (int decoder, int alpha) = Math.DivRem(step.Part, study.Plan.Alphas.Length);
        return $"{study.Plan.Decoders[decoder].Algorithm} at {study.Plan.Alphas[alpha]}: {step.Failed:N0} of {step.Tried:0.0e0} fail, "
            + $"FER {Rate((double)step.Failed / step.Tried)}";
    }

    internal override void Summarize(ISummary summary)
    {
        summary.Heading($"Error rates on {study.Plan.Code.Name}");
        Func<ErrorRatePoint, string> label = Labels(Settings);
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
            Points.Select(point =>
                new[]
                {
                    label(point),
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

    /// <summary>The curves run along whatever the study varies most.</summary>
    internal override void Illustrate(Page page, int threads, CancellationToken cancellation)
    {
        Variable along = Settings.Prepend(Alpha).MaxBy(ValuesOf)!;
        Func<ErrorRatePoint, string> label = Labels([.. Settings.Prepend(Alpha).Except([along])]);
        page.Figure(
            "rates",
            "Frame error rate, with 95% intervals.",
            new LineChart(along.Title, "Frame error rate") { IsLogarithmic = true, Flag = "no failure: upper limit" }.Draw(
                Curves(
                    (x, point) =>
                        point.Tally.Failures == 0
                            ? new Mark(x, point.Interval.High, IsFlagged: true)
                            : new Mark(x, point.FrameErrorRate, (point.Interval.Low, point.Interval.High))
                )
            )
        );
        page.Figure(
            "iterations",
            "Average iterations, failed frames included.",
            new LineChart(along.Title, "Iterations a frame").Draw(Curves((x, point) => new Mark(x, point.AverageIterations)))
        );

        // A decoder without the setting is a level line across all its values.
        Curve[] Curves(Func<double, ErrorRatePoint, Mark> mark)
        {
            double[] all = [.. Points.Select(along.Of).OfType<double>().Distinct()];
            return
            [
                .. Points.GroupBy(label, (name, points) =>
                    new Curve(
                        name,
                        [.. points.SelectMany(point => along.Of(point) is { } x ? [x] : all, (point, x) => mark(x, point))]
                    )
                ),
            ];
        }
    }

    private static int? SwitchOf(DecoderOptions decoder) =>
        decoder.Algorithm == DecoderAlgorithm.ProbabilisticGallagerB ? decoder.SwitchIteration : null;

    private static JsonObject ToJson(ErrorRatePoint point) =>
        new()
        {
            ["decoder"] = point.Decoder.Algorithm.Name,
            ["alpha"] = point.Alpha,
            ["frames"] = point.Tally.Frames,
            ["failures"] = point.Tally.Failures,
            ["undetected"] = point.Tally.Undetected,
            ["bit_errors"] = point.Tally.BitErrors,
            ["fer"] = point.FrameErrorRate,
            ["fer_low"] = JsonReport.Significant(point.Interval.Low),
            ["fer_high"] = JsonReport.Significant(point.Interval.High),
            ["ber"] = point.BitErrorRate,
            ["average_iterations"] = point.AverageIterations,
            ["max_iterations"] = point.Decoder.MaxIterations,
            ["probability"] = point.Decoder.EffectiveProbability,
            ["switch_iteration"] = SwitchOf(point.Decoder),
            ["frames_per_second"] = point.Seconds > 0 ? Math.Round(point.Tally.Frames / point.Seconds) : 0,
        };

    /// <summary>The most values that a variable takes for any one algorithm.</summary>
    private int ValuesOf(Variable variable) =>
        Points.GroupBy(point => point.Decoder.Algorithm).Max(kin => kin.Select(variable.Of).Distinct().Count());

    /// <summary>Names a point by its algorithm, and by those of the variables that vary.</summary>
    private Func<ErrorRatePoint, string> Labels(Variable[] variables)
    {
        Variable[] varied = Array.FindAll(variables, variable => ValuesOf(variable) > 1);
        return point =>
            string.Join(
                ", ",
                [
                    point.Decoder.Algorithm.Name,
                    .. varied
                        .Where(variable => variable.Of(point) is not null)
                        .Select(variable => $"{variable.Prefix}{variable.Of(point)}"),
                ]
            );
    }

    private sealed record Variable(string Title, string Prefix, Func<ErrorRatePoint, double?> Of);
}
