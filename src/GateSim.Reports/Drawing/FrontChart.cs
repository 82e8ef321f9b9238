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
        Axis across = AxisOver(
            [.. points.Select(point => (double?)point.X).Append(MostX).OfType<double>()],
            AxisPosition.Bottom,
            XTitle
        );
        Axis up = AxisOver(
            [.. points.Select(point => (double?)point.Y).Append(LeastY).OfType<double>()],
            AxisPosition.Left,
            YTitle
        );
        var plot = new PlotModel { Axes = { across, up } };
        var ink = OxyColor.Parse(Palette.Ink);
        var stairs = new StairStepSeries
        {
            Title = "the most for each cost",
            Color = OxyColor.FromAColor(110, ink),
            StrokeThickness = 1,
        };
        foreach (
            FrontPoint point in points
                .OrderBy(point => (point.X, -point.Y))
                .Where(point => stairs.Points is [] || point.Y > stairs.Points[^1].Y)
        )
        {
            stairs.Points.Add(new(point.X, point.Y));
        }

        stairs.Points.Add(new(across.Maximum, stairs.Points[^1].Y));
        plot.Series.Add(stairs);
        IGrouping<string, FrontPoint>[] families = [.. points.GroupBy(point => point.Family)];
        foreach (
            (IGrouping<string, FrontPoint> family, int? style) in families.Zip(
                styles.Of([.. families.Select(family => family.Key)])
            )
        )
        {
            (OxyColor color, MarkerType marker) = Plots.StyleOf(style);
            Add(
                family.Where(point => point.IsOnFront),
                marker,
                color,
                color,
                4,
                family.Key.Length > 0 ? Plots.Label(family.Key) : null
            );
            Add(family.Where(point => !point.IsOnFront), marker, OxyColors.White, color, 4, null);
        }

        Add(points.Where(point => point.IsChosen), MarkerType.Circle, OxyColors.Transparent, ink, 9, null);
        foreach (
            FrontPoint point in points.Where(point => point.Label.Length > 0 && (point.IsOnFront || points.Length <= MostLabels))
        )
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

        foreach (
            (double? value, LineAnnotationType type) in new[]
            {
                (LeastY, LineAnnotationType.Horizontal),
                (MostX, LineAnnotationType.Vertical),
            }
        )
        {
            if (value is { } limit)
            {
                plot.Annotations.Add(
                    new LineAnnotation
                    {
                        Type = type,
                        X = limit,
                        Y = limit,
                        Text = "target",
                        Color = ink,
                        LineStyle = LineStyle.Dot,
                    }
                );
            }
        }

        XElement svg = Plots.ExportWithLegend(plot, families.Select(family => family.Key));
        svg.Add(
            points.Select(point =>
                Plots
                    .Target(plot, point.X, point.Y)
                    .WithTip(
                        [point.Description, $"{XTitle}: {Plots.Number(point.X)}", $"{YTitle}: {Plots.Number(point.Y)}"],
                        point.Link
                    )
            )
        );
        return new Figure(svg, Array.ConvertAll(points, point => new JsonObject
            {
                ["Design"] = point.Description,
                [XTitle] = point.X,
                [YTitle] = point.Y,
                ["On the front"] = point.IsOnFront,
                ["Chosen"] = point.IsChosen,
            }));

        void Add(IEnumerable<FrontPoint> some, MarkerType marker, OxyColor fill, OxyColor stroke, double size, string? title)
        {
            var marks = new ScatterSeries
            {
                Title = title,
                MarkerType = marker,
                MarkerFill = fill,
                MarkerStroke = stroke,
                MarkerStrokeThickness = 1.5,
                MarkerSize = size,
            };
            marks.Points.AddRange(some.Select(point => new ScatterPoint(point.X, point.Y)));
            plot.Series.Add(marks);
        }
    }

    private static Axis AxisOver(double[] values, AxisPosition position, string title)
    {
        double least = values.Min();
        double most = values.Max();
        double margin = 0.1 * Math.Max(most - least, Math.Max(0.1 * Math.Abs(most), 0.1));
        return Plots.Styled(
            least > 0 && most > WidestLinearSpan * least
                ? new LogarithmicAxis { Minimum = least / 1.5, Maximum = most * 1.5 }
                : new LinearAxis
                {
                    Minimum = least - margin,
                    Maximum = most + margin,
                    IntervalLength = 50,
                },
            position,
            title
        );
    }
}
