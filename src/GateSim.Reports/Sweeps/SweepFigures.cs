using GateSim.Fpga.Devices;
using GateSim.Fpga.Routing;
using GateSim.Reports.Drawing;
using GateSim.Reports.Explorer;
using GateSim.Reports.Pages;
using GateSim.Studies.Designs;

namespace GateSim.Reports.Sweeps;

/// <summary>The pictures of a sweep.</summary>
internal static class SweepFigures
{
    private const int MostCurves = 16;

    private static readonly (string Name, string Title, string Axis, Func<SweepPoint, Spread?> Of)[] Figures =
    [
        ("luts", "LUTs", "LUTs", point => point.Luts),
        ("delay", "Delay", "Critical path, ns", point => point.CriticalPathNs),
        ("product", "LUT-delay product", "LUTs x ns", point => point.LutDelayProduct),
        ("tracks", "Routing demand", "Tracks needed", point => point.TracksNeeded),
        ("energy", "Dynamic energy", "Energy, pJ a bit", point => point.EnergyPerBitPj),
    ];

    /// <summary>Each figure against each number that varies, with a curve for every combination of the rest.</summary>
    public static void AddCurves(Page page, ImmutableArray<SweepPoint> points)
    {
        Dimension[] varied = Dimension.VariedIn(points);
        Dictionary<SweepDesign, string> links = SweepDesigns.LinksOf(points);
        foreach (Dimension along in varied.Where(dimension => dimension.Axis is not null).DefaultIfEmpty(Dimension.Usual(points)))
        {
            double[] places =
            [
                .. points.Select(point => along.Value!(point.Design)).OfType<double>().DefaultIfEmpty().Distinct(),
            ];
            IGrouping<string, SweepPoint>[] all =
            [
                .. points
                    .Where(point => along.Value!(point.Design) is not null || along == Dimension.Ways)
                    .GroupBy(point =>
                        Dimension.Describe(
                            point.Design,
                            along.Value!(point.Design) is null ? varied.Union([along]) : varied.Except([along])
                        )
                    ),
            ];
            IGrouping<string, SweepPoint>[] shown =
            [
                .. all.Chunk(Math.Max(1, (all.Length + MostCurves - 1) / MostCurves)).Select(some => some[0]),
            ];

            // Automatic ways have no number, so they are a level line.
            double[] PlacesOf(SweepPoint point) =>
                along.Value!(point.Design) is { } place ? [place] : [.. new[] { places.Min(), places.Max() }.Distinct()];

            string word = along.Name.ToLowerInvariant();
            page.Heading($"Against {word}{(shown.Length < all.Length ? $": {shown.Length} of the {all.Length} curves" : "")}");
            foreach (
                var figure in Figures.Where(figure =>
                    figure.Name == "energy"
                        ? points.Any(point => (point.Design.Alpha ?? point.Design.EbN0Db) is not null)
                        : !Dimension.OfChannel.Contains(along)
                )
            )
            {
                Curve[] curves = Array.ConvertAll(shown, curve => new Curve(
                    curve.Key,
                    [
                        .. curve.SelectMany(PlacesOf, (point, place) =>
                            MarkOf(place, figure.Of(point), point) with
                            {
                                Link = links[point.Design],
                                Note = SweepDesigns.Invitation,
                            }
                        ),
                    ]
                ));
                page.Figure(
                    $"{figure.Name}-by-{word}",
                    $"{figure.Title} against "
                        + $"{word}{(points.Any(point => point.Rows.Length > 1) ? ", with the standard deviation over seeds" : "")}.",
                    new LineChart(along.Axis!, figure.Axis)
                    {
                        Flag = points.Any(point => point.Rows.Length > 1) ? "does not route with every seed" : "does not route",
                    }.Draw(curves, page.Curves)
                );
            }
        }
    }

    /// <summary>
    /// The longest code's regular design beside its best, in the widest and the narrowest channel that one routes in.
    /// </summary>
    public static void AddCongestion(Page page, SweepStudy study, int threads, CancellationToken cancellation)
    {
        SweepPoint[] best =
        [
            .. study
                .Recommendations.Select(choice => choice.Best)
                .Where(point => point.Design.Netlist is null)
                .GroupBy(point => point.Design.Code)
                .MaxBy(code => code.Key.Value.Length)
                ?.OrderByDescending(point => point.Design.ChannelWidth)
                .ToArray()
                ?? [],
        ];
        Dimension[] varied = [.. Dimension.VariedIn(study.Points).Union([Dimension.Ways])];
        foreach ((int index, SweepPoint winner) in best.Take(1).Union(best.TakeLast(1)).Index())
        {
            SweepDesign won = winner.Design;
            SweepPoint[] kin =
            [
                .. study.Points.Where(point =>
                    point.Design with { Fill = won.Fill, Decoder = point.Design.Decoder with { Ways = won.Decoder.Ways } } == won
                ),
            ];
            SweepDesign regular = won with { Decoder = won.Decoder with { Ways = 0 }, Fill = study.Plan.Fills.Max() };

            // Where the regular design wins, the best of the others stands beside it.
            SweepPoint? other = kin.Where(point => point.Design != regular)
                .MinBy(point => (!point.IsRoutable, point.LutDelayProduct?.Mean));
            page.Heading($"Congestion{(won.ChannelWidth is { } width ? $" at {width} tracks" : "")}, on one scale");
            (string Name, SweepDesign Design, RoutedDesign? Routing)[] pair =
            [
                ("regular", regular, Route(regular)),
                .. other is null ? [] : new[] { ("best", other.Design, Route(other.Design)) },
            ];
            foreach (Axis axis in Enum.GetValues<Axis>())
            {
                foreach ((string name, SweepDesign design, RoutedDesign? routing) in pair.Where(side => side.Routing is not null))
                {
                    string remark =
                        design == won ? " (recommended)"
                        : routing!.IsRouted ? ""
                        : " (unroutable)";
                    string caption = $"{axis} channels: {Dimension.Describe(design, varied)}{remark}.";
                    page.Figure(
                        $"congestion-{(index == 0 ? "" : "narrow-")}{name}-{axis}".ToLowerInvariant(),
                        caption,
                        new TileMap(Colorings.AreaOf(routing!)).Draw(Colorings.ByCongestion(routing!, axis))
                    );
                }

                page.Add($"<br>");
            }
        }

        RoutedDesign? Route(SweepDesign design) => study.Estimate(design, threads, cancellation).Routing;
    }

    /// <summary>A design that does not route cannot be built, so none of its figures is put on a curve.</summary>
    private static Mark MarkOf(double x, Spread? spread, SweepPoint point) =>
        point.IsRoutable
            ? new(x, spread?.Mean, spread is (var mean, > 0 and double deviation) ? (mean - deviation, mean + deviation) : null)
            : new(x, null, IsFlagged: true);
}
