using System.Text.Json.Nodes;
using static GateSim.Benchmarks.Dissertation.Chapter;

namespace GateSim.Benchmarks.Dissertation;

/// <summary>Chapter 5: Gallager B on Zynq with its check nodes split.</summary>
internal static class DepopulationChapters
{
    private const string Code = "regular:n=1106,dv=4,dc=28",
        Luts = "luts_mean",
        Delay = "critical_path_ns_mean";

    private static readonly int[] CodeLengths = [553, 830, 1106, 1383, 1659, 1936];

    public static void Lengths(Chapter page)
    {
        page.Write(
            "## Depopulation against length\n\nFigures 5.3 to 5.6, on Zynq, over three seeds: "
                + "dc = 8 in the first row, and dc = 28 in the second."
        );
        JsonNode light = Sweep(8);
        JsonNode heavy = Sweep(28);
        double[] faster = [.. ByLength(light, Delay).Where(double.IsFinite)];
        page.Judge(
            "Fig. 5.5",
            "At dc = 8, 2-way is faster at every length, by up to 7.3%",
            $"Delay {Range(faster)} at the {faster.Length} lengths where both route; "
                + "over seeds a delay deviates by up to "
                + $"{List(light, "points").Max(point => Number(point, "critical_path_ns_deviation") / Number(point, Delay)):0%}",
            [.. faster.Select(ratio => ratio < 1)]
        );
        double[] few = ByLength(light, Luts);
        double[] many = ByLength(heavy, Luts);
        page.Judge(
            "Figs. 5.3, 5.4",
            "2-way takes about 1% more LUTs at dc = 8, and 9% more at dc = 28",
            $"LUTs {Range(few)}, and {Range(many)}",
            [.. few.Select(ratio => ratio is >= 1 and < 1.05), .. many.Select(ratio => ratio > 1)]
        );

        JsonNode[] points = List(heavy, "points");
        JsonNode[] rows = List(heavy, "rows");
        int[] routed = [Rows(points, "ways=0 routed_seeds=3").Length, Rows(points, "ways=2 routed_seeds=3").Length];
        page.Judge(
            "Table 5.2",
            "At dc = 28 the regular CNU fails from N = 1383, and 2-way routes all six",
            $"The regular one routes at {routed[0]} lengths, and 2-way at {routed[1]}, with all three seeds",
            routed[0] < 6 && routed[1] == 6
        );
        page.Write(
            "Tables 5.1 and 5.2 count LUTs used as wires, and timing paths. "
                + "Our model has neither, so these are its own measures of\n"
                + "routing stress at dc = 28, regular / 2-way. "
                + "The placer spreads a congested design out, which costs wire and delay."
        );
        page.Table(
            ["N", .. CodeLengths.Select(length => $"{length}")],
            [
                Stress("Connections between CLBs", "connections", "N0"),
                Stress("Wirelength, thousand tiles", "wirelength", "#,0,"),
                Stress("Peak channel use", "peak_channel_utilization", "0%"),
                Stress("Placement density", "placement_density", "0%"),
            ]
        );
        double[] wires = [.. CodeLengths.Select(length => Mean(length, 2, "wirelength") / Mean(length, 0, "wirelength"))];
        page.Judge(
            "Table 5.1",
            "2-way eases routing at every length",
            $"Wirelength {Range(wires)} by length; "
                + $"at N = 1106, {OverSeeds(Ratios(rows, "n=1106 ways=2", "n=1106 ways=0", "wirelength"))}",
            [.. wires.Select(ratio => ratio < 1)]
        );

        JsonNode Sweep(int degree)
        {
            JsonNode result = page.Run(
                $"dc{degree}",
                $"sweep {string.Join(' ', CodeLengths.Select(length => $"regular:n={length},dv=4,dc={degree}"))} "
                    + "--ways 0,2 --seeds 3",
                "luts-by-length",
                "delay-by-length"
            );
            page.Show(
                ($"dc{degree}-luts-by-length", $"LUTs against length at dc = {degree}"),
                ($"dc{degree}-delay-by-length", $"Delay against length at dc = {degree}")
            );
            return result;
        }

        double Mean(int length, int ways, string key) => Rows(rows, $"n={length} ways={ways}").Average(row => Number(row, key));

        string[] Stress(string name, string key, string format) =>
            [
                name,
                .. CodeLengths.Select(length =>
                    $"{Mean(length, 0, key).ToString(format, null)} / {Mean(length, 2, key).ToString(format, null)}"
                ),
            ];

        static double[] ByLength(JsonNode sweep, string key) =>
            [
                .. Rows(List(sweep, "points"), "ways=0")
                    .Zip(Rows(List(sweep, "points"), "ways=2"), (regular, split) => Number(split, key) / Number(regular, key)),
            ];
    }

    public static void Ways(Chapter page)
    {
        page.Write(
            """
            ## Depopulation against ways

            Figures 5.7 to 5.9, at N = 1106 and dc = 28 over three seeds, in both regimes: with the Zynq's 190 tracks, and with
            channels narrowed toward the limit. The maps are of the narrowest, regular on the left and the best on the right.
            """
        );
        JsonNode result = page.Run(
            "ways",
            $"sweep {Code} --ways 0,2,4,6,8,auto --channel-width 190,165 --min-channel-width --seeds 3",
            "luts-by-ways",
            "delay-by-ways",
            "product-by-ways",
            "tracks-by-ways",
            "congestion-narrow-regular-horizontal",
            "congestion-narrow-best-horizontal"
        );
        page.Show(
            ("ways-luts-by-ways", "LUTs against ways"),
            ("ways-delay-by-ways", "Delay against ways"),
            ("ways-product-by-ways", "LUT-delay product against ways"),
            ("ways-tracks-by-ways", "Tracks needed against ways"),
            ("ways-congestion-narrow-regular-horizontal", "Horizontal congestion of the regular design"),
            ("ways-congestion-narrow-best-horizontal", "Horizontal congestion of the best design")
        );
        JsonNode[] points = List(result, "points");
        JsonNode[] choices = List(result, "recommendations");
        JsonNode[] rows = List(result, "rows");
        page.Table(
            ["Ways", "LUT sites", "Tracks needed", "Wirelength", "ns at 190 tracks", "ns at 165", "Seeds that route at 165"],
            Rows(points, "channel_width=190")
                .Zip(Rows(points, "channel_width=165"), (wide, narrow) =>
                    new[]
                    {
                        $"{wide["ways"]}",
                        WithDeviation(wide, "luts", "N0"),
                        WithDeviation(wide, "tracks_needed", "F0"),
                        $"{Rows(rows, $"channel_width=190 ways={wide["ways"]}").Average(row => Number(row, "wirelength")):N0}",
                        WithDeviation(wide, "critical_path_ns", "F2"),
                        WithDeviation(narrow, "critical_path_ns", "F2"),
                        $"{narrow["routed_seeds"]}",
                    }
                )
        );
        page.Write(
            """
            The regular design is spread over more of the chip than the others, so its tracks understate its demand. Its mapping
            does not do a partition's work: it has five partial sums a check, each of which goes to all 28 edges, where a
            partition sends one total. VPR confirms that on our own netlists, and there finds a larger gain than we do on
            `k6-frac-n10`. [Accuracy](../docs/accuracy.md#partitioning) has its figures. So on this part a partition saves wire,
            and room on the chip, rather than tracks. Automatic ways save the most wire and LUTs, but their tracks are only level
            with the best fixed number's.
            """
        );
        page.Judge(
            "Fig. 5.9",
            "4-way has the least LUT-delay product",
            string.Join(
                "; ",
                choices.Select(choice =>
                    $"{choice["ways"]}-way at {choice["channel_width"]} tracks, by {Number(choice, "lead"):0%}, "
                    + $"{((bool?)choice["lead_within_spread"] == true ? "within" : "beyond")} the spread"
                )
            ),
            [.. choices.Select(choice => $"{choice["ways"]}" == "4")]
        );
        double[] wide = OverRegular(190, "critical_path_ns");
        double[] narrow = OverRegular(165, "critical_path_ns");
        double luts = OverRegular(190, "luts").Average();
        page.Judge(
            "Figs. 5.7, 5.8",
            "4-way has 32% less delay and 8.5% more LUTs than the regular CNU",
            $"Delay {OverSeeds(wide)} at 190 tracks, "
                + $"and {(double.IsNaN(narrow[0]) ? "the regular one fails" : OverSeeds(narrow))} at 165; "
                + $"LUTs {Markdown.Change(luts, 1)}",
            IsNear(1 - wide.Average(), 0.32, 0.25),
            IsNear(1 - narrow.Average(), 0.32, 0.25),
            luts > 1
        );

        double[] OverRegular(int width, string key) =>
            Ratios(rows, $"ways=4 channel_width={width}", $"ways=0 channel_width={width}", key);
    }

    public static void Pipeline(Chapter page)
    {
        const string Sweep = "sweep tanner-155 regular:n=553,dv=4,dc=28 --ways 0,6 --seeds 3";
        JsonNode[] plain = List(page.Run("unpipelined", Sweep), "points");
        JsonNode[] pipelined = List(page.Run("pipelined", $"{Sweep} --pipeline-syndrome"), "points");
        page.Write(
            "## A pipelined syndrome\n\nNo partition shortens the path through the syndrome and the controller. "
                + "Each cell is without / with `--pipeline-syndrome`."
        );
        page.Table(
            ["Code", "Ways", "LUT sites", "Critical path, ns"],
            plain.Zip(pipelined, (one, other) =>
                new[]
                {
                    $"{one["code"]}",
                    $"{one["ways"]}",
                    $"{Number(one, Luts):N0} / {Number(other, Luts):N0}",
                    $"{WithDeviation(one, "critical_path_ns", "F2")} / {WithDeviation(other, "critical_path_ns", "F2")}",
                }
            )
        );
    }

    private static string Range(double[] ratios) =>
        string.Join(" to ", new[] { ratios.Min(), ratios.Max() }.Select(ratio => Markdown.Change(ratio, 1)).Distinct());
}
