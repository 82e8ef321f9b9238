using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace GateSim.Reports.Drawing;

/// <summary>A design, with its cost along and its gain up. Those of one family have one colour and marker.</summary>
internal sealed record FrontPoint(double X, double Y, string Family, string Label, bool IsOnFront, bool IsChosen)
{
    /// <summary>The design in words.</summary>
    public required string Description { get; init; }

    /// <summary>The place in the page that it leads to.</summary>
    public required string Link { get; init; }
}

/// <summary>Designs as marks, with a staircase that shows the most gain that each cost can buy.</summary>
internal sealed record FrontChart(string XTitle, string YTitle)
{
    /// <summary>Values that span more than this ratio get a logarithmic axis.</summary>
    private const double WidestLinearSpan = 30;

    /// <summary>With more marks than this, only those on the front have labels.</summary>
    private const int MostLabels = 16;

    /// <summary>The gain that is asked for.</summary>
    public double? LeastY { get; init; }

    /// <summary>The cost that is allowed.</summary>
    public double? MostX { get; init; }

    public Figure Draw(FrontPoint[] points, Styles styles)
    {
        Axis across = AxisOver([.. points.Select(point => point.X), MostX], AxisPosition.Bottom, XTitle);
        Axis up = AxisOver([.. points.Select(point => point.Y), LeastY], AxisPosition.Left, YTitle);
        var plot = new PlotModel { Axes = { across, up }, Series = { Stairs(points, across.Maximum) } };
        string[] families = [.. points.Select(point => point.Family).Distinct()];
        foreach ((string family, int? style) in families.Zip(styles.Of(families)))
        {
            (OxyColor color, MarkerType marker) = Plots.StyleOf(style);
            ILookup<bool, FrontPoint> isOnFront = points
                .Where(point => point.Family == family)
                .ToLookup(point => point.IsOnFront);
            plot.Series.Add(Marks(isOnFront[true], marker, color, color, 4, Plots.LegendTitle(family)));
            plot.Series.Add(Marks(isOnFront[false], marker, OxyColors.White, color, 4));
        }

        plot.Series.Add(Marks(points.Where(point => point.IsChosen), MarkerType.Circle, OxyColors.Transparent, Plots.Ink, 9));
        bool labelsAll = points.Length <= MostLabels;
        foreach (FrontPoint point in points.Where(point => point.Label.Length > 0 && (point.IsOnFront || labelsAll)))
        {
            plot.Annotations.Add(
                new TextAnnotation
                {
                    Text = point.Label,
                    TextPosition = new(point.X, point.Y),
                    Offset = new(-13, -1),
                    StrokeThickness = 0,
                    FontSize = 10,
                }
            );
        }

        if (LeastY is { } least)
        {
            plot.Annotations.Add(Plots.Limit(LineAnnotationType.Horizontal, least, "target"));
        }

        if (MostX is { } most)
        {
            plot.Annotations.Add(Plots.Limit(LineAnnotationType.Vertical, most, "target"));
        }

        XElement svg = Plots.ExportWithLegend(plot, families);
        svg.Add(points.Select(point => Plots.Target(plot, point.X, point.Y).WithTip(TipOf(point), point.Link)));
        return new Figure(svg, Array.ConvertAll(points, RowOf));
    }

    private static StairStepSeries Stairs(FrontPoint[] points, double end)
    {
        var stairs = new StairStepSeries
        {
            Title = "the most for each cost",
            Color = OxyColor.FromAColor(110, Plots.Ink),
            StrokeThickness = 1,
        };
        foreach (FrontPoint point in points.OrderBy(point => (point.X, -point.Y)))
        {
            if (stairs.Points is [] || point.Y > stairs.Points[^1].Y)
            {
                stairs.Points.Add(new(point.X, point.Y));
            }
        }

        stairs.Points.Add(new(end, stairs.Points[^1].Y));
        return stairs;
    }

    private static ScatterSeries Marks(
        IEnumerable<FrontPoint> points,
        MarkerType marker,
        OxyColor fill,
        OxyColor stroke,
        double size,
        string? title = null
    ) =>
        new()
        {
            Title = title,
            MarkerType = marker,
            MarkerFill = fill,
            MarkerStroke = stroke,
            MarkerStrokeThickness = 1.5,
            MarkerSize = size,
            ItemsSource = points.Select(point => new ScatterPoint(point.X, point.Y)),
        };

    private static Axis AxisOver(double?[] values, AxisPosition position, string title)
    {
        double least = values.Min()!.Value;
        double most = values.Max()!.Value;
        double margin = 0.1 * Math.Max(most - least, Math.Max(0.1 * Math.Abs(most), 0.1));
        Axis axis =
            least > 0 && most > WidestLinearSpan * least
                ? new LogarithmicAxis { Minimum = least / 1.5, Maximum = most * 1.5 }
                : new LinearAxis
                {
                    Minimum = least - margin,
                    Maximum = most + margin,
                    IntervalLength = 50,
                };
        return Plots.Styled(axis, position, title);
    }

    private string[] TipOf(FrontPoint point) =>
        [point.Description, $"{XTitle}: {Plots.Number(point.X)}", $"{YTitle}: {Plots.Number(point.Y)}"];

    private JsonObject RowOf(FrontPoint point) =>
        new()
        {
            ["Design"] = point.Description,
            [XTitle] = point.X,
            [YTitle] = point.Y,
            ["On the front"] = point.IsOnFront,
            ["Chosen"] = point.IsChosen,
        };
}
