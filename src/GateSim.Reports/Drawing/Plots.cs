using System.Text.RegularExpressions;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace GateSim.Reports.Drawing;

/// <summary>The look that all charts share, and the two that are made of bars.</summary>
internal static partial class Plots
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

    public static string Bars(string valueTitle, string categoryTitle, IEnumerable<(string Label, double Value)> bars)
    {
        (string Label, double Value)[] rows = [.. bars.Reverse()];
        var series = new BarSeries
        {
            FillColor = OxyColor.Parse(Palette.Kinds[0]),
            LabelFormatString = "{0:N0}",
            LabelMargin = 4,
        };
        series.Items.AddRange(rows.Select(row => new BarItem(row.Value)));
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
        return Export(
            new PlotModel { Axes = { categories, values }, Series = { series } },
            Math.Max(200, 70 + (28 * rows.Length))
        );
    }

    public static string Histogram(string valueTitle, string countTitle, double[] values, double largest)
    {
        const int Bins = 25;
        double width = largest / Bins;
        var series = new RectangleBarSeries { FillColor = OxyColor.Parse(Palette.Kinds[0]), StrokeColor = OxyColors.White };
        foreach ((int bin, int count) in values.CountBy(value => Math.Min(Bins - 1, (int)(value / width))))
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
        return Export(new PlotModel { Axes = { along, counts }, Series = { series } }, 320);
    }

    public static Axis Styled(Axis axis, AxisPosition position, string title)
    {
        (axis.Position, axis.Title, axis.AxisTitleDistance, axis.MinorTickSize) = (position, title, 10, 0);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, OxyColor.Parse(Palette.Faint));
        axis.StringFormat ??= "#,0.######";
        return axis;
    }

    /// <summary>A user's name, shortened in the middle, and without the braces that OxyPlot takes for a superscript.</summary>
    public static string Label(string text, int longest = LongestLabel) =>
        Wording
            .Printable(text.Length > longest ? $"{text[..(longest / 2)]}…{text[^(longest / 2)..]}" : text)
            .Replace("{", "\u200b{", StringComparison.Ordinal);

    /// <summary>The colour and marker of a chart's curve, by its number.</summary>
    public static (OxyColor Color, MarkerType Marker) StyleOf(int index) =>
        (OxyColor.Parse(Palette.Kinds[index % Palette.Kinds.Length]), Markers[index % Markers.Length]);

    /// <summary>The chart grows by as much as its legend takes.</summary>
    public static string ExportWithLegend(PlotModel plot, IEnumerable<string> labels)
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

    public static string Export(PlotModel plot, int height)
    {
        (plot.Background, plot.DefaultFont, plot.TextColor) = (OxyColors.White, "Arial", OxyColor.Parse(Palette.Ink));
        (plot.PlotAreaBorderColor, plot.Padding) = (OxyColors.Gray, new OxyThickness(8, 12, 24, 8));
        string svg = SvgExporter.ExportToString(plot, Width, height, isDocument: false, new TextSizes());
        svg = svg[svg.IndexOf("<svg", StringComparison.Ordinal)..]
            .Replace("\"Arial\"", $"\"{Svg.Font}\"", StringComparison.Ordinal);
        return RootSize()
                .Replace(svg, $"width=\"{Width}\" height=\"{height}\" viewBox=\"0 0 {Width} {height}\"", 1)
                .ReplaceLineEndings("\n") + "\n";
    }

    [GeneratedRegex("width=\"[^\"]*\" height=\"[^\"]*\"")]
    private static partial Regex RootSize();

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
