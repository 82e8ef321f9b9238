using GateSim.Reports.Estimates;
using GateSim.Reports.Pages;
using GateSim.Studies.Designs;

namespace GateSim.Reports.Sweeps;

/// <summary>A folded section for each design of a sweep, which its points in the charts lead to.</summary>
internal static class SweepDesigns
{
    public const string Invitation = "Click to see the design.";

    private const int MostModules = 8;

    public static Dictionary<SweepDesign, string> LinksOf(ImmutableArray<SweepPoint> points) =>
        points
            .Index()
            .DistinctBy(point => point.Item.Design)
            .ToDictionary(point => point.Item.Design, point => LinkOf(point.Index));

    public static void Add(Page page, ImmutableArray<SweepPoint> points, Func<SweepDesign, string?> buildCommand)
    {
        Dimension[] varied = Dimension.VariedIn(points);
        page.Heading("The designs");
        page.Add(
            $"{points.Select(Html (point, index) => $"<details><summary>{Dimension.Describe(point.Design, varied)}: {SweepSummary.Verdict(point)}</summary><div id=\"{LinkOf(index)}\">{Describe(point, buildCommand(point.Design))}</div></details>\n")}"
        );
    }

    private static string LinkOf(int index) => $"design-{index}";

    private static Html Describe(SweepPoint point, string? command)
    {
        DesignFigures first = point.Rows[0].Figures;
        Html seeds = Page.TableOf(
            [
                ">Seed",
                "Verdict",
                ">LUTs",
                ">Flip-flops",
                first.BlockRams > 0 ? ">Block RAMs" : "",
                ">Fmax, MHz",
                ">Mb/s",
                ">Tracks needed",
                "Critical path",
            ],
            point.Rows.Select(
                string[] (row) =>
                    [
                        $"{row.Seed}",
                        EstimateReport.NameOf(row.Figures.Verdict),
                        $"{row.Figures.Luts:N0}",
                        $"{row.Figures.FlipFlops:N0}",
                        $"{row.Figures.BlockRams:0.#}",
                        $"{row.Figures.FmaxMhz:F0}",
                        Wording.Throughput(row.Figures.ThroughputMbps),
                        $"{row.Figures.TracksNeeded:N0}",
                        row.Figures.CriticalPath is [var start, .., var end] ? $"{start.Name} to {end.Name}" : "",
                    ]
            )
        );
        Html modules = Page.TableOf(
            ["Largest modules", ">LUTs", ">Flip-flops"],
            first
                .Units.Take(MostModules)
                .Select(string[] (unit) => [Wording.Module(unit.Name), $"{unit.Luts:N0}", $"{unit.FlipFlops:N0}"])
        );
        return command is null ? Html.Of($"{seeds}{modules}") : $"{seeds}{modules}<p>Export it with: <code>{command}</code></p>";
    }
}
