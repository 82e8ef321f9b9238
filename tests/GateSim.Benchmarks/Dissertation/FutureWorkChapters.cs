using System.Text.Json.Nodes;
using GateSim.Reports.Drawing;
using static GateSim.Benchmarks.Dissertation.Chapter;

namespace GateSim.Benchmarks.Dissertation;

/// <summary>The questions that the dissertation leaves open.</summary>
internal static class FutureWorkChapters
{
    public static void FiveErrors(Chapter page)
    {
        const int MostListed = 12;
        JsonNode result = page.RunForList("census5", "patterns qc-1296-r50 --weight 5", "classes", kind => new JsonObject
        {
            ["a"] = kind["a"]!.DeepClone(),
            ["b"] = kind["b"]!.DeepClone(),
            ["count"] = kind["count"]!.DeepClone(),
            ["example"] = string.Join(' ', kind["example"]!.AsArray()),
        });
        JsonNode[] classes = List(result, "classes");
        double failing = Number(result, "failing_patterns");
        double total = Number(result, "total_patterns");
        double minutes = Number(result, "seconds") / 60;
        page.Write(
            $"""
            ## All 5-error patterns

            GaB fails on {failing:N0} of the {total:N0} patterns of five wrong bits in `qc-1296-r50`. They fall into
            {classes.Length} classes by the shape of their subgraph, which has a wrong bits and b unsatisfied checks. The table
            has the {Math.Min(MostListed, classes.Length)} largest. The search took {minutes:F1} minutes on
            {Environment.ProcessorCount} cores.
            """
        );
        page.Table(
            ["(a, b)", "Patterns", "Example"],
            classes
                .Take(MostListed)
                .Select(
                    string[] (kind) =>
                        [
                            $"({kind["a"]}, {kind["b"]})",
                            $"{Number(kind, "count"):N0}",
                            string.Join(',', kind["example"]!.AsArray()),
                        ]
                )
        );
    }

    public static void SoftDecisions(Chapter page)
    {
        const string Code = "qc:z=27,n=648,dv=4,dc=8";
        const string Curve = "--ebn0 2:9:0.25 --target-fer 1e-4";
        page.Write(
            $"""
            ## Hard against soft decisions

            What a cheap decoder gives up, on `{Code}`. That is the dissertation's main code at half its length, so that every
            decoder routes on one part, an `xc7vx485t`. All are fully parallel, with their default iteration limits. Coding gain
            is over uncoded frames of the same information bits at a frame error rate of 1e-4, and each decoder's energy and
            throughput are measured at the Eb/N0 at which it reaches that rate.
            """
        );
        JsonNode[] built =
        [
            .. List(
                page.Run("soft", $"fer {Code} --decoder gab,pgab,gdbf,pgdbf,ms,nms,oms,spa --message-bits 4 {Curve}", "rates"),
                "crossings"
            ),
            .. List(page.Run("soft-widths", $"fer {Code} --decoder nms --message-bits 3,5 {Curve}"), "crossings"),
        ];
        JsonNode[] ideal = List(page.Run("soft-float", $"fer {Code} --decoder nms,spa {Curve}"), "crossings");
        (string Name, JsonNode Rate, JsonNode? Cost)[] rows =
        [
            .. built.Select(crossing => (NameOf(crossing), crossing, (JsonNode?)Estimate(crossing))),
            .. ideal.Select(crossing => (NameOf(crossing), crossing, (JsonNode?)null)),
        ];
        page.Table(
            ["Decoder", "Eb/N0, dB", "Coding gain, dB", "LUT sites", "Registers", "Fmax, MHz", "Iterations", "Mb/s", "pJ a bit"],
            rows.Select(row =>
                new[]
                {
                    row.Name,
                    $"{Number(row.Rate, "ebn0_db"):F2} ({Number(row.Rate, "ebn0_db_low"):F2} to "
                        + $"{Number(row.Rate, "ebn0_db_high"):F2})",
                    $"{Number(row.Rate, "coding_gain_db"):F2}",
                    Cell(row.Cost, "luts", "N0"),
                    Cell(row.Cost, "flip_flops", "N0"),
                    Cell(row.Cost, "fmax_mhz", "F0"),
                    Cell(row.Cost, "average_iterations", "F1"),
                    Cell(row.Cost, "throughput_mbps", "N0"),
                    Cell(row.Cost, "energy_per_bit_pj", "F1"),
                }
            )
        );
        Plot("soft-gain-by-luts", "luts", "LUT sites");
        Plot("soft-gain-by-energy", "energy_per_bit_pj", "Dynamic energy, pJ a bit");
        page.Show(
            ("soft-gain-by-luts", "Coding gain against LUTs"),
            ("soft-gain-by-energy", "Coding gain against energy"),
            ("soft-rates", "Error rates of the hard decoders and of the 4-bit soft ones")
        );
        var hard = Best(row => row["message_bits"] is null);
        var soft = Best(row => (int?)row["message_bits"] == 4);
        page.Write(
            $"The best hard-decision decoder ({hard.Name}) gives up "
                + $"{Number(hard.Rate, "ebn0_db") - Number(soft.Rate, "ebn0_db"):F1} dB against the best 4-bit one "
                + $"({soft.Rate["decoder"]}), "
                + $"which takes {Times("luts")} times its LUTs and {Times("energy_per_bit_pj")} times its energy. "
                + "Sum-product is exact only without cycles, and on so short a code "
                + "normalised min-sum can beat it. Floating point has no hardware. "
                + "The costs are estimates, and no soft decoder is among those "
                + "[compared with a vendor's tools](../docs/accuracy.md)."
        );

        (string Name, JsonNode Rate, JsonNode? Cost) Best(Func<JsonNode, bool> among) =>
            rows.Where(row => row.Cost is not null && among(row.Rate)).MaxBy(row => Number(row.Rate, "coding_gain_db"));

        string Times(string key) => $"{Number(soft.Cost!, key) / Number(hard.Cost!, key):F0}";

        static string NameOf(JsonNode crossing) =>
            crossing["message_bits"] is { } bits ? $"{crossing["decoder"]}, {bits} bits"
            : crossing["precision"] is null ? $"{crossing["decoder"]}"
            : $"{crossing["decoder"]}, floating point";

        static string Cell(JsonNode? cost, string key, string format) =>
            cost is null ? ""
            : cost[key] is null ? $"{cost["verdict"]}"
            : Number(cost, key).ToString(format, null);

        JsonNode Estimate(JsonNode crossing)
        {
            string width = crossing["message_bits"] is { } bits ? $" --message-bits {bits}" : "";
            return page.Run(
                $"soft-{crossing["decoder"]}{crossing["message_bits"]}",
                $"estimate {Code} --decoder {crossing["decoder"]}{width} --device xc7vx485t --ebn0 "
                    + $"{Number(crossing, "ebn0_db"):F2} --frames 2048"
            );
        }

        void Plot(string name, string key, string axis)
        {
            List<Curve> curves = [];
            foreach (var same in rows.Where(row => row.Cost?[key] is not null).GroupBy(row => $"{row.Rate["decoder"]}"))
            {
                IEnumerable<double> bits = same.Select(row => Number(row.Rate, "message_bits"));
                string label = same.Count() > 1 ? $"{same.Key}, {bits.Min()} to {bits.Max()} bits" : same.Single().Name;
                curves.Add(
                    new(label, [.. same.Select(row => new Mark(Number(row.Cost!, key), Number(row.Rate, "coding_gain_db")))])
                );
            }

            page.Save(name, new LineChart(axis, "Coding gain, dB").Draw([.. curves]));
        }
    }

    public static void SharedBits(Chapter page)
    {
        const string Shares = "--random-share 1,2,4,8,18,54,216,1296";
        page.Write(
            """
            ## Shared random bits

            One stage of the shift register for several neighbouring variable nodes, on `qc-1296-r50` and a Virtex-6. The error
            rates are with the hardware's own random bits and 400 failures each, so a ratio is uncertain by about 15%.
            """
        );
        JsonNode[] costs = List(
            page.Run("share-costs", $"sweep qc-1296-r50 --decoder pgab,pgdbf {Shares} --device xc6vlx240t"),
            "rows"
        );
        foreach ((string decoder, double alpha) in new[] { ("pgab", 0.02), ("pgdbf", 0.035) })
        {
            JsonNode[] rates = List(
                page.Run(
                    $"share-{decoder}",
                    $"fer qc-1296-r50 --decoder {decoder} {Shares} --rng lfsr --alpha {alpha} --min-failures 400"
                ),
                "points"
            );
            JsonNode alone = Row(costs, $"decoder={decoder} random_share=1");
            page.Table(
                [$"Nodes to a bit in {decoder}", "LUT sites", "Registers", $"FER at alpha {alpha}", "Times that of no sharing"],
                rates.Select(rate =>
                {
                    JsonNode cost = Row(costs, $"decoder={decoder} random_share={rate["random_share"]}");
                    return new[]
                    {
                        $"{rate["random_share"]}",
                        Against("luts"),
                        Against("flip_flops"),
                        $"{Number(rate, "fer"):0.00e0}",
                        $"{Number(rate, "fer") / Number(rates[0], "fer"):F2}",
                    };

                    string Against(string key) =>
                        $"{Number(cost, key):N0} ({Markdown.Change(Number(cost, key), Number(alone, key))})";
                })
            );
        }
    }
}
