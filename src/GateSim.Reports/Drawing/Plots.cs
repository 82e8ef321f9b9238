using System.Xml.Linq;
using OxyPlot;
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
        Axis values = Styled(
            new LinearAxis
            {
                Minimum = 0,
                MaximumPadding = 0.18,
                MinimumMajorStep = 1,
            },
            AxisPosition.Bottom,
            valueTitle
        );
        XElement svg = Export(
            new PlotModel { Axes = { categories, values }, Series = { series } },
            Math.Max(200, 70 + (28 * rows.Length))
        );
        svg.Add(
            rows.Select(
                (row, index) =>
                    Svg.Target(
                            (values.Transform(0), categories.Transform(index - 0.5)),
                            (values.Transform(values.ActualMaximum), categories.Transform(index + 0.5))
                        )
                        .WithTip([$"{categoryTitle}: {row.Label}", $"{valueTitle}: {row.Value:N0}"])
            )
        );
        return new Figure(
            svg,
            [.. rows.Reverse().Select(row => new JsonObject { [categoryTitle] = row.Label, [valueTitle] = row.Value })]
        );
    }

    public static Figure Histogram(string valueTitle, string countTitle, double[] values, double largest)
    {
        const int Bins = 25;
        double width = largest / Bins;
        var series = new RectangleBarSeries { FillColor = OxyColor.Parse(Palette.Neutral), StrokeColor = OxyColors.White };
        foreach (
            (int bin, int count) in values.CountBy(value => Math.Min(Bins - 1, (int)(value / width))).OrderBy(bin => bin.Key)
        )
        {
            series.Items.Add(new RectangleBarItem(bin * width, 0, (bin + 1) * width, count));
        }

        Axis along = Styled(new LinearAxis { Minimum = 0, Maximum = largest }, AxisPosition.Bottom, valueTitle);
        Axis counts = Styled(
            new LinearAxis
            {
                Minimum = 0,
                MaximumPadding = 0.05,
                MinimumMajorStep = 1,
            },
            AxisPosition.Left,
            countTitle
        );
        XElement svg = Export(new PlotModel { Axes = { along, counts }, Series = { series } }, 320);
        svg.Add(
            series.Items.Select(bin =>
                Svg.Target(
                        (along.Transform(bin.X0), counts.Transform(0)),
                        (along.Transform(bin.X1), counts.Transform(counts.ActualMaximum))
                    )
                    .WithTip([$"{valueTitle}: {bin.X0:G3} to {bin.X1:G3}", $"{countTitle}: {bin.Y1:N0}"])
            )
        );
        return new Figure(
            svg,
            [
                .. series.Items.Select(bin => new JsonObject
                {
                    [$"{valueTitle}, from"] = JsonReport.Significant(bin.X0),
                    [$"{valueTitle}, to"] = JsonReport.Significant(bin.X1),
                    [countTitle] = bin.Y1,
                }),
            ]
        );
    }

    public static Axis Styled(Axis axis, AxisPosition position, string title)
    {
        axis.Position = position;
        axis.Title = title;
        axis.AxisTitleDistance = 10;
        axis.MinorTickSize = 0;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = OxyColor.Parse(Palette.Faint);
        axis.StringFormat ??= "#,0.######";
        return axis;
    }

    /// <summary>A user's name, shortened in the middle, and without the braces that OxyPlot takes for a superscript.</summary>
    public static string Label(string text, int longest = LongestLabel) =>
        Wording
            .Printable(text.Length > longest ? $"{text[..(longest / 2)]}…{text[^(longest / 2)..]}" : text)
            .Replace("{", "\u200b{", StringComparison.Ordinal);

    /// <summary>The colour and marker of a curve, by its number in a <see cref="Styles"/>. A lone curve without a name has none.</summary>
    public static (OxyColor Color, MarkerType Marker) StyleOf(int? index) =>
        index is { } style
            ? (
                OxyColor.Parse(Palette.Kinds[style % Palette.Kinds.Length]),
                Markers[(style + (style / Palette.Kinds.Length)) % Markers.Length]
            )
            : (OxyColor.Parse(Palette.Neutral), MarkerType.Circle);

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

    private static XElement Export(PlotModel plot, int height)
    {
        plot.Background = OxyColors.White;
        plot.DefaultFont = "Arial";
        plot.TextColor = OxyColor.Parse(Palette.Ink);
        plot.PlotAreaBorderColor = OxyColors.Gray;
        plot.Padding = new OxyThickness(8, 12, 24, 8);
        string svg = SvgExporter.ExportToString(plot, Width, height, isDocument: false, new TextSizes());
        var root = XElement.Parse(
            svg[svg.IndexOf("<svg", StringComparison.Ordinal)..].Replace("\"Arial\"", $"\"{Svg.Font}\"", StringComparison.Ordinal)
        );
        root.SetAttributeValue("width", Width);
        root.SetAttributeValue("height", height);
        root.SetAttributeValue("viewBox", $"0 0 {Width} {height}");
        return root;
    }

    /// <summary>OxyPlot's own measure is a quarter short of what browsers draw, so labels would overlap.</summary>
    private sealed class TextSizes() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(
                fontSize * text.Sum(letter => letter is ' ' or ',' or '.' or 'i' or 'l' or 't' or 'r' ? 0.32 : 0.6),
                1.2 * fontSize
            );
    }
}
