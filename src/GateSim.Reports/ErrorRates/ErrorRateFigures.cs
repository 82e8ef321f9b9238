using GateSim.Ldpc.ErrorRates;
using GateSim.Reports.Drawing;
using GateSim.Reports.Pages;
using GateSim.Studies.ErrorRates;

namespace GateSim.Reports.ErrorRates;

/// <summary>The charts of error rates. Their curves run along whatever the study varies most.</summary>
internal sealed class ErrorRateFigures
{
    public const string NoFailure = "no failure: upper limit";

    private readonly ImmutableArray<ErrorRatePoint> points;
    private readonly Setting along;
    private readonly Func<ErrorRatePoint, string> label;

    public ErrorRateFigures(ImmutableArray<ErrorRatePoint> points, Setting channel)
    {
        this.points = points;
        Setting[] settings = [channel, .. Setting.OfDecoders];
        along = settings
            .Where(setting => setting.Value is not null)
            .MaxBy(setting =>
                points.GroupBy(point => point.Decoder.Algorithm).Max(kin => kin.Select(setting.Value!).Distinct().Count())
            )!;
        label = Setting.Labels(points, settings, along);
    }

    public static Mark RateOf(double x, ErrorRatePoint point)
    {
        Mark mark =
            point.Tally.Failures == 0
                ? new(x, point.Interval.High, IsFlagged: true)
                : new(x, point.FrameErrorRate, (point.Interval.Low, point.Interval.High));
        return mark with { Note = $"{point.Tally.Failures:N0} of {point.Tally.Frames:N0} frames failed." };
    }

    public void AddTo(Page page, GaussianLimits? limits)
    {
        var chart = new LineChart(along.Axis!, "Frame error rate") { IsLogarithmic = true, Flag = NoFailure };
        if (along == Setting.EbN0 && limits is not null)
        {
            chart = chart with
            {
                Reference = ($"uncoded, {limits.Dimension:N0} bits", ebN0Db =>
                    Bpsk.UncodedFrameErrorRate(ebN0Db, limits.Dimension)
                ),
                Limits = [.. LimitsOf(limits)],
            };
        }

        page.Figure("rates", "The share of frames that were not corrected, with 95% intervals.", chart.Draw(Curves(RateOf)));
        if (points.Any(point => point.BitErrorRate > 0))
        {
            LineChart ofBits = chart with
            {
                YTitle = "Bit error rate",
                Reference = chart.Reference is null ? null : ("uncoded", ebN0Db => Bpsk.Crossover(ebN0Db, 1)),
            };
            const string Caption = "The share of bits that were wrong after decoding. A point without errors is left out.";
            page.Figure("bits", Caption, ofBits.Draw(Curves(BitRateOf)));
        }

        page.Figure(
            "iterations",
            "The iterations that a frame took on average, failed frames included.",
            new LineChart(along.Axis!, "Iterations a frame").Draw(Curves((x, point) => new Mark(x, point.AverageIterations)))
        );
    }

    private static Mark BitRateOf(double x, ErrorRatePoint point) =>
        new(x, point.BitErrorRate > 0 ? point.BitErrorRate : null) { Note = $"{point.Tally.BitErrors:N0} bits were wrong." };

    private IEnumerable<(string, double)> LimitsOf(GaussianLimits limits)
    {
        if (limits.ShannonLimitDb is { } soft)
        {
            yield return ("Shannon limit", soft);
        }

        if (limits.HardDecisionLimitDb is { } hard && points.Any(point => !point.Decoder.Algorithm.IsSoft))
        {
            yield return ("for hard decisions", hard);
        }
    }

    /// <summary>A decoder without the setting is a level line across all its values.</summary>
    private Curve[] Curves(Func<double, ErrorRatePoint, Mark> mark)
    {
        double[] all = [.. points.Select(along.Value!).OfType<double>().Distinct()];
        return [.. points.GroupBy(label, (name, same) => new Curve(name, [.. same.SelectMany(MarksOf)]))];

        IEnumerable<Mark> MarksOf(ErrorRatePoint point) =>
            along.Value!(point) is { } x ? [mark(x, point)] : all.Select(each => mark(each, point));
    }
}
