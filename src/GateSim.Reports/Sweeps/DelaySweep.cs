using GateSim.Fpga.Devices;
using GateSim.Fpga.Routing;
using GateSim.Reports.Drawing;
using GateSim.Reports.Explorer;
using GateSim.Reports.Pages;
using GateSim.Studies.Designs;

namespace GateSim.Reports.Sweeps;

/// <summary>The table, the recommendations and the pictures of a sweep that compares LUTs, delay and routing demand.</summary>
internal sealed class DelaySweep(SweepStudy study) : SweepView(study)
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

    private bool HasEnergy => Plan is not { Alphas: [null], EbN0Db: [null] };

    public override void Write(ISummary summary)
    {
        WriteTable(
            summary,
            ("Verdict", VerdictOf),
            (">LUTs", point => Text(point.Luts, "N0")),
            (">Delay, ns", point => Text(point.CriticalPathNs, "F2")),
            (">LUTs x ns", point => Text(point.LutDelayProduct, "N0")),
            (">Tracks needed", point => Text(point.TracksNeeded, "N0")),
            (HasEnergy ? ">pJ a bit" : "", point => Text(point.EnergyPerBitPj, "F2"))
        );
        summary.Paragraphs(
            Varied.Contains(Factor.Ways) ? "Ways are the parts that each check node is split into, and 0 leaves it whole." : null,
            Plan.Seeds > 1
                ? $"Each figure is the mean and the standard deviation over {Plan.Seeds} seeds."
                : $"With one seed, it is not known how much of a figure is chance. {OptionName.Seeds} 3 shows that.",
            Plan.FindMinChannelWidth || Study.Rows.All(row => row.Figures.TracksNeededIsGuess == false)
                ? "Tracks needed are the fewest that the placement routes in."
                : $"Tracks needed are guessed from the load on the wires, and {OptionName.MinChannelWidth} searches for them.",
            "* It is on the Pareto front: no routable design of the same code and width is better in LUTs, "
                + "delay or tracks without being worse in one."
        );
        Factor[] named = [.. Varied.Except(Factor.OfChannel).DefaultIfEmpty(Factor.Usual(Points))];
        foreach (Recommendation choice in Study.Recommendations)
        {
            bool isRisky = choice.Best.Rows.Any(row => row.Figures.NearRoutabilityLimit);
            WriteRecommendation(
                summary,
                choice,
                ("Recommended", Factor.Describe(choice.Best.Design, named)),
                ("Why", Reason(choice)),
                ("Warning", isRisky ? "it is near the routability limit, so a real tool may fail on it" : null)
            );
        }

        if (Study is { IsComplete: true, Best: null, Shard.Count: 1 })
        {
            string ways = Plan.Netlists is [] ? $"more {OptionName.Ways}, " : "";
            summary.Paragraphs(
                Points.Any(point => point.IsRoutable)
                    ? "No design has a timed path, so none can be recommended."
                    : $"No design routes with every seed. Try {ways}a lower {OptionName.Fill} or another {OptionName.Device}."
            );
        }
    }

    public override void Illustrate(Page page, int threads, CancellationToken cancellation)
    {
        foreach (Factor along in Varied.Where(factor => factor.Axis is not null).DefaultIfEmpty(Factor.Usual(Points)))
        {
            AddCurves(page, along);
        }

        // Congestion is shown for the longest code, in the widest and the narrowest channel that it routes in.
        IEnumerable<SweepDesign> winners = Study.Recommendations.Select(choice => choice.Best.Design);
        var longest = winners
            .Where(design => design.Netlist is null)
            .GroupBy(design => design.Code)
            .MaxBy(code => code.Key.Value.Length);
        SweepDesign[] widths = [.. longest?.OrderByDescending(design => design.ChannelWidth).AsEnumerable() ?? []];
        foreach ((int index, SweepDesign winner) in widths.Take(1).Union(widths.TakeLast(1)).Index())
        {
            string name = index == 0 ? "congestion" : "congestion-narrow";
            AddCongestion(page, name, winner, design => Study.Estimate(design, threads, cancellation).Routing);
        }
    }

    private static string Text(Spread? spread, string format)
    {
        string mean = spread?.Mean.ToString(format, null) ?? "";
        return spread?.Deviation is > 0 and double deviation ? $"{mean} ± {deviation.ToString(format, null)}" : mean;
    }

    private static string Reason(Recommendation choice)
    {
        if (choice.RunnerUp is not { } next)
        {
            return "it is the only one that routes";
        }

        string spread = choice.IsLeadWithinSpread switch
        {
            true => ", a lead that is within the spread over seeds",
            false => ", which is more than the spread over seeds",
            null => "",
        };
        string rival = Factor.Describe(next.Design, Factor.VariedIn([choice.Best, next]));
        return $"its LUT-delay product is {choice.Lead:0.0%} below the next best ({rival}){spread}";
    }

    /// <summary>Each figure against a number that varies, with a curve for every combination of the rest.</summary>
    private void AddCurves(Page page, Factor along)
    {
        double[] places = [.. Points.Select(PlaceOf).OfType<double>().DefaultIfEmpty()];
        double[] ends = [.. new[] { places.Min(), places.Max() }.Distinct()];
        IGrouping<string, SweepPoint>[] all =
        [
            .. Points.Where(point => PlaceOf(point) is not null || along == Factor.Ways).GroupBy(LabelOf),
        ];
        int stride = Math.Max(1, (all.Length + MostCurves - 1) / MostCurves);
        IGrouping<string, SweepPoint>[] shown = [.. all.Chunk(stride).Select(some => some[0])];
        string word = along.Name.ToLowerInvariant();
        string deviations = Plan.Seeds > 1 ? ", with the standard deviation over seeds" : "";
        string flag = Plan.Seeds > 1 ? "does not route with every seed" : "does not route";
        page.Heading($"Against {word}{(shown.Length < all.Length ? $": {shown.Length} of the {all.Length} curves" : "")}");
        foreach (var figure in Figures.Where(figure => figure.Name == "energy" ? HasEnergy : !Factor.OfChannel.Contains(along)))
        {
            Curve[] curves = Array.ConvertAll(shown, curve => new Curve(
                curve.Key,
                [.. curve.SelectMany(point => MarksOf(point, figure.Of(point)))]
            ));
            Figure chart = new LineChart(along.Axis!, figure.Axis) { Flag = flag }.Draw(curves, page.Curves);
            page.Figure($"{figure.Name}-by-{word}", $"{figure.Title} against {word}{deviations}.", chart);
        }

        double? PlaceOf(SweepPoint point) => along.Value!(point.Design);

        string LabelOf(SweepPoint point) =>
            Factor.Describe(point.Design, PlaceOf(point) is null ? Varied.Union([along]) : Varied.Except([along]));

        // Automatic ways have no number, so they are a level line.
        IEnumerable<Mark> MarksOf(SweepPoint point, Spread? spread) =>
            (PlaceOf(point) is { } place ? [place] : ends).Select(x => MarkOf(x, spread, point));
    }

    /// <summary>A design that does not route cannot be built, so none of its figures is put on a curve.</summary>
    private Mark MarkOf(double x, Spread? spread, SweepPoint point)
    {
        (double, double)? range = spread is (var mean, > 0 and double deviation) ? (mean - deviation, mean + deviation) : null;
        Mark mark = point.IsRoutable ? new(x, spread?.Mean, range) : new(x, null, IsFlagged: true);
        return mark with { Link = LinkOf(point), Note = "Click to see the design." };
    }

    /// <summary>The channels of the regular design, beside those of the best of the others.</summary>
    private void AddCongestion(Page page, string name, SweepDesign winner, Func<SweepDesign, RoutedDesign?> route)
    {
        SweepDesign regular = Regular(winner);
        SweepPoint? other = Points
            .Where(point => point.Design != regular && Regular(point.Design) == regular)
            .MinBy(point => (!point.IsRoutable, point.LutDelayProduct?.Mean));
        List<(string Side, SweepDesign Design, RoutedDesign? Routing)> pair = [("regular", regular, route(regular))];
        if (other is not null)
        {
            pair.Add(("best", other.Design, route(other.Design)));
        }

        page.Heading($"Congestion{(winner.ChannelWidth is { } width ? $" at {width} tracks" : "")}, on one scale");
        foreach (Axis axis in Enum.GetValues<Axis>())
        {
            foreach ((string side, SweepDesign design, RoutedDesign? routing) in pair.Where(one => one.Routing is not null))
            {
                string fault = routing!.IsRouted ? "" : " (unroutable)";
                string label =
                    Factor.Describe(design, Varied.Union([Factor.Ways])) + (design == winner ? " (recommended)" : fault);
                Figure map = new TileMap(Colorings.AreaOf(routing)).Draw(Colorings.ByCongestion(routing, axis));
                page.Figure($"{name}-{side}-{axis}".ToLowerInvariant(), $"{axis} channels: {label}.", map);
            }

            page.Add($"<br>");
        }

        SweepDesign Regular(SweepDesign design) =>
            design with
            {
                Decoder = design.Decoder with { Ways = 0 },
                Fill = Plan.Fills.Max(),
            };
    }
}
