using System.Globalization;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace GateSim.Reports.Drawing;

/// <summary>A point of a curve. A flagged one is a cross that no line joins, above the scale if it has no value.</summary>
internal readonly record struct Mark(double X, double? Y, (double Low, double High)? Range = null, bool IsFlagged = false)
{
    /// <summary>A further line for its tip.</summary>
    public string? Note { get; init; }

    /// <summary>The place in the page that it leads to.</summary>
    public string? Link { get; init; }
}

internal sealed record Curve(string Label, Mark[] Marks);

/// <summary>Curves that differ in colour and in marker, so that neither has to be relied on.</summary>
internal sealed record LineChart(string XTitle, string YTitle)
{
    private const int FewValues = 9;
    private const int ReferencePoints = 100;

    /// <summary>The band is at most so many margins high, which is about a quarter of the chart.</summary>
    private const double MostBandMargins = 5;

    /// <summary>Crosses at one place stand this share of the axis apart, and together no wider than its margins.</summary>
    private const double CrossPitch = 0.022;
    private const double WidestCrosses = 0.07;

    public bool IsLogarithmic { get; init; }

    /// <summary>What a cross means.</summary>
    public string? Flag { get; init; }

    /// <summary>A function to compare with. It is drawn as far as the curves' scale reaches.</summary>
    public (string Label, Func<double, double> Of)? Reference { get; init; }

    /// <summary>Values along the x axis to mark with a line. The axis stretches to show them.</summary>
    public (string Label, double X)[] Limits { get; init; } = [];

    public Figure Draw(Curve[] curves, Styles? shared = null)
    {
        Mark[] all = [.. curves.SelectMany(curve => curve.Marks)];
        double least = all.Min(mark => mark.Range?.Low ?? mark.Y) ?? 0;
        double most = all.Max(mark => mark.Range?.High ?? mark.Y) ?? 1;
        double margin = 0.08 * Math.Max(most - least, Math.Max(0.1 * most, 1e-3));

        // Each curve's crosses without a value have a row of their own, so that none hides another.
        Curve[] offScale = Array.FindAll(curves, curve => curve.Marks.Any(mark => mark is { Y: null, IsFlagged: true }));
        double top = most + margin;
        double row = margin * Math.Min(0.8, MostBandMargins / Math.Max(1, offScale.Length));
        Axis scale = Plots.Styled(YAxis(least, most, margin), AxisPosition.Left, YTitle);
        Axis across = XAxis([.. all.Select(mark => mark.X).Concat(Limits.Select(limit => limit.X)).Distinct().Order()]);
        var plot = new PlotModel { Axes = { across, scale } };
        AddReferences(plot, across, scale);
        if (offScale.Length > 0)
        {
            bool hasValues = all.Any(mark => mark.Y is not null);
            scale.Maximum = top + (row * (offScale.Length + 0.5));
            scale.TickStyle = TickStyle.None;
            scale.LabelFormatter = value =>
                hasValues && value <= top ? value.ToString(scale.StringFormat, CultureInfo.InvariantCulture) : "";
            plot.Annotations.Add(
                new RectangleAnnotation
                {
                    MinimumY = top,
                    Fill = Plots.Faint,
                    Layer = AnnotationLayer.BelowSeries,
                }
            );
        }

        string[] labels = Array.ConvertAll(curves, curve => curve.Label);
        foreach ((Curve curve, int? style) in curves.Zip((shared ?? Styles.ForCurves()).Of(labels)))
        {
            Mark[] marks = [.. curve.Marks.OrderBy(mark => mark.X)];
            LineSeries line = Line(curve.Label, marks, style);
            ScatterSeries crosses = Crosses(line.Color, null);
            crosses.Points.AddRange(marks.Where(mark => mark.IsFlagged).Select(mark => PlaceOf(mark, curve)));
            plot.Series.Add(
                new LineSeries
                {
                    Color = line.Color,
                    StrokeThickness = 1.5,
                    ItemsSource = marks.SelectMany(RangeOf),
                }
            );
            plot.Series.Add(line);
            plot.Series.Add(crosses);
        }

        plot.Series.Add(Crosses(Plots.Ink, all.Any(mark => mark.IsFlagged) ? Flag : null));
        XElement svg = Plots.ExportWithLegend(plot, labels);
        List<JsonObject> rows = [];
        foreach (Curve curve in curves)
        {
            foreach (Mark mark in curve.Marks.Where(mark => mark.Y is not null || mark.IsFlagged))
            {
                ScatterPoint place = PlaceOf(mark, curve);
                svg.Add(Plots.Target(plot, place.X, place.Y).WithTip(TipOf(curve, mark), mark.Link));
                rows.Add(RowOf(curve, mark));
            }
        }

        return new Figure(svg, [.. rows]);

        ScatterPoint PlaceOf(Mark mark, Curve curve) =>
            new(
                mark.X + ((across.Maximum - across.Minimum) * Sidestep(mark, curve, curves)),
                mark.Y ?? (top + (row * (Array.IndexOf(offScale, curve) + 0.75)))
            );
    }

    private static LineSeries Line(string label, Mark[] marks, int? style)
    {
        (OxyColor color, MarkerType marker) = Plots.StyleOf(style);
        return new LineSeries
        {
            Title = Plots.LegendTitle(label),
            Color = color,
            LineStyle = style >= Palette.Kinds.Length ? LineStyle.Dash : LineStyle.Solid,
            MarkerType = marker,
            MarkerFill = color,
            MarkerSize = 3.5,
            ItemsSource = marks.Select(mark => mark is { Y: { } y, IsFlagged: false } ? new(mark.X, y) : DataPoint.Undefined),
        };
    }

    private static IEnumerable<DataPoint> RangeOf(Mark mark) =>
        mark.Range is (var low, var high) ? [new(mark.X, low), new(mark.X, high), DataPoint.Undefined] : [];

    /// <summary>Curves with equally many frames and no failure have one upper limit, where a cross would hide the rest.</summary>
    private static double Sidestep(Mark mark, Curve curve, Curve[] curves)
    {
        if (mark is not { IsFlagged: true, Y: not null })
        {
            return 0;
        }

        Curve[] alike = Array.FindAll(curves, other =>
            other.Marks.Any(twin => twin.IsFlagged && (twin.X, twin.Y) == (mark.X, mark.Y))
        );
        return (Array.IndexOf(alike, curve) - ((alike.Length - 1) / 2.0))
            * Math.Min(CrossPitch, WidestCrosses / Math.Max(1, alike.Length - 1));
    }

    private string?[] TipOf(Curve curve, Mark mark)
    {
        string range = mark.Range is var (low, high) ? $" ({Plots.Number(low)} to {Plots.Number(high)})" : "";
        string? value = mark.Y is { } y ? $"{YTitle}: {Plots.Number(y)}{range}" : null;
        return [curve.Label, $"{XTitle}: {Plots.Number(mark.X)}", value, mark.IsFlagged ? Flag : null, mark.Note];
    }

    private JsonObject RowOf(Curve curve, Mark mark) =>
        new()
        {
            ["Curve"] = curve.Label.Length > 0 ? curve.Label : null,
            [XTitle] = mark.X,
            [YTitle] = Repeatable(mark.Y),
            ["Low"] = Repeatable(mark.Range?.Low),
            ["High"] = Repeatable(mark.Range?.High),
            ["Remark"] = mark.IsFlagged ? Flag : null,
        };

    private static double? Repeatable(double? value) => value is { } known ? JsonReport.Significant(known) : null;

    private static ScatterSeries Crosses(OxyColor color, string? title) =>
        new()
        {
            Title = title,
            MarkerType = MarkerType.Cross,
            MarkerStroke = color,
            MarkerStrokeThickness = 2,
            MarkerSize = 6,
        };

    private void AddReferences(PlotModel plot, Axis across, Axis scale)
    {
        if (Reference is (var name, var function))
        {
            double floor = scale.Minimum / 10;
            var line = new FunctionSeries(
                x => Math.Max(function(x), floor),
                across.Minimum,
                across.Maximum,
                ReferencePoints,
                name
            )
            {
                Color = Plots.Ink,
                StrokeThickness = 1,
                LineStyle = LineStyle.Dash,
            };
            plot.Series.Add(line);
        }

        foreach ((string label, double x) in Limits)
        {
            LineAnnotation limit = Plots.Limit(LineAnnotationType.Vertical, x, label);
            limit.TextLinePosition = 0.02;
            limit.TextHorizontalAlignment = HorizontalAlignment.Left;
            limit.TextVerticalAlignment = VerticalAlignment.Top;
            plot.Annotations.Add(limit);
        }
    }

    private Axis XAxis(double[] values)
    {
        double span = values.Length > 1 ? values[^1] - values[0] : Math.Max(Math.Abs(values.FirstOrDefault()), 1e-9);
        bool isSparse =
            Limits is []
            && values.Length <= FewValues
            && values.Zip(values.Skip(1), (left, right) => right - left).All(gap => gap > span / 10);
        LinearAxis axis = isSparse
            ? new GivenTicks(values)
            : new LinearAxis { MinimumMajorStep = values.All(double.IsInteger) ? 1 : 0 };
        axis.Minimum = values.FirstOrDefault() - (0.05 * span);
        axis.Maximum = values.LastOrDefault() + (0.05 * span);
        return Plots.Styled(axis, AxisPosition.Bottom, XTitle);
    }

    private Axis YAxis(double least, double most, double margin) =>
        IsLogarithmic
            ? new LogarithmicAxis
            {
                Minimum = Math.Pow(10, Math.Floor(Math.Log10(least))) / 1.2,
                Maximum = Math.Pow(10, Math.Ceiling(Math.Log10(most))) * 1.2,
                StringFormat = "0e0",
                IntervalLength = 24,
            }
            : new LinearAxis
            {
                Minimum = Math.Max(0, least - margin),
                Maximum = most + (2 * margin),
                IntervalLength = 45,
            };

    private sealed class GivenTicks(double[] values) : LinearAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues,
            out IList<double> majorTickValues,
            out IList<double> minorTickValues
        )
        {
            majorLabelValues = values;
            majorTickValues = values;
            minorTickValues = [];
        }
    }
}
