using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace GateSim.Reports.Drawing;

internal readonly record struct Bar(string Label, double Value, string Color = Palette.Neutral);

/// <summary>The look that all charts share, and the two that are made of bars.</summary>
internal static class Plots
{
    private const int Width = 520;
    private const int LongestLabel = 64;

    private static readonly MarkerType[] Markers =
    [
        MarkerType.Circle,
        MarkerType.Square,
        MarkerType.Triangle,
        MarkerType.Diamond,
    ];

    public static OxyColor Ink => OxyColor.Parse(Palette.Ink);

    public static OxyColor Faint => OxyColor.Parse(Palette.Faint);

    public static Figure Bars(string valueTitle, string categoryTitle, IEnumerable<Bar> bars)
    {
        Bar[] rows = [.. bars.Reverse()];
        var series = new BarSeries { LabelFormatString = "{0:N0}", LabelMargin = 4 };
        series.Items.AddRange(rows.Select(row => new BarItem(row.Value) { Color = OxyColor.Parse(row.Color) }));
        var categories = new CategoryAxis
        {
            Position = AxisPosition.Left,
            Title = categoryTitle,
            TickStyle = TickStyle.None,
            AxisTitleDistance = 10,
        };
        categories.Labels.AddRange(rows.Select(row => Label(row.Label, 24)));
        Axis values = CountAxis(AxisPosition.Bottom, valueTitle, padding: 0.18);
        var plot = new PlotModel { Axes = { categories, values }, Series = { series } };
        XElement svg = Export(plot, Math.Max(200, 70 + (28 * rows.Length)));
        foreach ((int index, Bar row) in rows.Index())
        {
            XElement target = Target(values, categories, new(0, index - 0.5), new(values.ActualMaximum, index + 0.5));
            svg.Add(target.WithTip([$"{categoryTitle}: {row.Label}", $"{valueTitle}: {row.Value:N0}"]));
        }

        return new Figure(svg, [.. bars.Select(row => new JsonObject { [categoryTitle] = row.Label, [valueTitle] = row.Value })]);
    }

    public static Figure Histogram(string valueTitle, string countTitle, double[] values, double largest)
    {
        const int Bins = 25;
        double width = largest / Bins;
        var series = new RectangleBarSeries { FillColor = OxyColor.Parse(Palette.Neutral), StrokeColor = OxyColors.White };
        IEnumerable<KeyValuePair<int, int>> bins = values.CountBy(value => Math.Min(Bins - 1, (int)(value / width)));
        foreach ((int bin, int count) in bins.OrderBy(bin => bin.Key))
        {
            series.Items.Add(new RectangleBarItem(bin * width, 0, (bin + 1) * width, count));
        }

        Axis along = Styled(new LinearAxis { Minimum = 0, Maximum = largest }, AxisPosition.Bottom, valueTitle);
        Axis counts = CountAxis(AxisPosition.Left, countTitle, padding: 0.05);
        XElement svg = Export(new PlotModel { Axes = { along, counts }, Series = { series } }, 320);
        foreach (RectangleBarItem bin in series.Items)
        {
            XElement target = Target(along, counts, new(bin.X0, 0), new(bin.X1, counts.ActualMaximum));
            svg.Add(target.WithTip([$"{valueTitle}: {bin.X0:G3} to {bin.X1:G3}", $"{countTitle}: {bin.Y1:N0}"]));
        }

        return new Figure(svg, [.. series.Items.Select(RowOf)]);

        JsonObject RowOf(RectangleBarItem bin) =>
            new()
            {
                [$"{valueTitle}, from"] = JsonReport.Significant(bin.X0),
                [$"{valueTitle}, to"] = JsonReport.Significant(bin.X1),
                [countTitle] = bin.Y1,
            };
    }

    /// <summary>A dotted line across a chart, at a value of one axis.</summary>
    public static LineAnnotation Limit(LineAnnotationType direction, double value, string label) =>
        new()
        {
            Type = direction,
            X = value,
            Y = value,
            Text = label,
            Color = Ink,
            LineStyle = LineStyle.Dot,
        };

    /// <summary>A series without a label has no title, which keeps it out of the legend.</summary>
    public static string? LegendTitle(string label) => label.Length > 0 ? Label(label) : null;

    public static Axis Styled(Axis axis, AxisPosition position, string title)
    {
        axis.Position = position;
        axis.Title = title;
        axis.AxisTitleDistance = 10;
        axis.MinorTickSize = 0;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = Faint;
        axis.StringFormat ??= "#,0.######";
        return axis;
    }

    /// <summary>A user's name, shortened in the middle, and without the braces that OxyPlot takes for a superscript.</summary>
    public static string Label(string text, int longest = LongestLabel) =>
        Wording
            .Printable(text.Length > longest ? $"{text[..(longest / 2)]}…{text[^(longest / 2)..]}" : text)
            .Replace("{", "\u200b{", StringComparison.Ordinal);

    /// <summary>The colour and marker of a curve, by its number in a <see cref="Styles"/>, if it has one.</summary>
    public static (OxyColor Color, MarkerType Marker) StyleOf(int? index)
    {
        (int round, int kind) = Math.DivRem(index ?? 0, Palette.Kinds.Length);
        return (
            OxyColor.Parse(index is null ? Palette.Neutral : Palette.Kinds[kind]),
            Markers[((index ?? 0) + round) % Markers.Length]
        );
    }

    /// <summary>The place of a point of a chart that has been exported, for a tip.</summary>
    public static XElement Target(PlotModel plot, double x, double y)
    {
        const double Reach = 7;
        double left = plot.Axes[0].Transform(x) - Reach;
        double top = plot.Axes[1].Transform(y) - Reach;
        return Svg.Target((left, top), (left + (2 * Reach), top + (2 * Reach)));
    }

    /// <summary>A value with the digits that a reader can use.</summary>
    public static string Number(double value) =>
        Math.Abs(value) is > 0 and < 0.001 ? $"{value:0.00e0}"
        : Math.Abs(value) < 1000 ? $"{value:G4}"
        : $"{value:N0}";

    /// <summary>The chart grows by as much as its legend takes.</summary>
    public static XElement ExportWithLegend(PlotModel plot, IEnumerable<string> labels)
    {
        plot.Legends.Add(
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.BottomLeft,
                LegendOrientation = LegendOrientation.Horizontal,
            }
        );
        return Export(plot, 350 + (labels.Sum(label => Label(label).Length + 8) / 3));
    }

    private static Axis CountAxis(AxisPosition position, string title, double padding) =>
        Styled(
            new LinearAxis
            {
                Minimum = 0,
                MaximumPadding = padding,
                MinimumMajorStep = 1,
            },
            position,
            title
        );

    private static XElement Target(Axis across, Axis up, DataPoint one, DataPoint other) =>
        Svg.Target((across.Transform(one.X), up.Transform(one.Y)), (across.Transform(other.X), up.Transform(other.Y)));

    private static XElement Export(PlotModel plot, int height)
    {
        plot.Background = OxyColors.White;
        plot.DefaultFont = "Arial";
        plot.TextColor = Ink;
        plot.PlotAreaBorderColor = OxyColors.Gray;
        plot.Padding = new OxyThickness(8, 12, 24, 8);
        string svg = SvgExporter.ExportToString(plot, Width, height, isDocument: false, new TextSizes());
        svg = svg.Replace("\"Arial\"", $"\"{Svg.Font}\"", StringComparison.Ordinal);
        var root = XElement.Parse(svg[svg.IndexOf("<svg", StringComparison.Ordinal)..]);
        root.SetAttributeValue("width", Width);
        root.SetAttributeValue("height", height);
        root.SetAttributeValue("viewBox", $"0 0 {Width} {height}");
        return root;
    }

    /// <summary>OxyPlot's own measure is a quarter short of what browsers draw, so labels would overlap.</summary>
    private sealed class TextSizes() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(fontSize * text.Sum(letter => " ,.iltr".Contains(letter) ? 0.32 : 0.6), 1.2 * fontSize);
    }
}
