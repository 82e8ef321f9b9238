using System.Text.Json.Nodes;
using static GateSim.Benchmarks.Dissertation.Chapter;

namespace GateSim.Benchmarks.Dissertation;

/// <summary>How well the decoders correct errors.</summary>
internal static class DecodingChapters
{
    public static void ErrorRates(Chapter page)
    {
        const string MinSumNumbers = "--message-bits 4 --posterior-bits 6 --channel-gain 2 --offset 1";
        page.Write("## Error rates\n\nThe six decoders at rates 0.5, 0.75 and 0.857, in that order.");
        (string Name, string Code, string Alphas)[] shapes =
        [
            ("rate50", "qc-1296-r50", "0.01:0.05:0.005"),
            ("rate75", "qc-1296-r75", "0.002:0.016:0.002"),
            ("rate86", "array-2212", "0.001:0.007:0.001"),
        ];
        JsonNode[][] curves = Array.ConvertAll(shapes, shape =>
            Points(
                page,
                shape.Name,
                $"{shape.Code} --decoder gab,pgab,gdbf,pgdbf,ms,oms {MinSumNumbers} --alpha {shape.Alphas} --max-frames 1e7",
                "rates"
            )
        );
        page.Show([.. shapes.Select(shape => ($"{shape.Name}-rates", $"Frame error rates on {shape.Code}"))]);

        Gain(
            "Abstract",
            "PGaB fails up to four orders of magnitude less often than GaB",
            "floor50",
            "qc-1296-r50 --alpha 0.01",
            1e4
        );
        Gain(
            "Fig. 4.6",
            "At rate 0.857 and alpha 0.0002, more than one order less often",
            "floor86",
            "array-2212 --alpha 0.0002",
            10
        );

        // Each code's lowest alpha at which GDBF has failed often enough to tell.
        JsonNode[] lowest = Array.ConvertAll(curves, points => Rows(points, "decoder=gdbf failures=100")[0]);
        double[] ratios =
        [
            .. lowest.Zip(curves, (gdbf, points) =>
                Number(Row(points, $"decoder=pgab alpha={gdbf["alpha"]}"), "fer") / Number(gdbf, "fer")
            ),
        ];
        page.Judge(
            "Ch. 1",
            "PGaB corrects better than GDBF on all three codes",
            "Its FER over GDBF's is "
                + $"{string.Join(", ", ratios.Zip(lowest, (ratio, point) => $"{ratio:G2} at alpha {point["alpha"]}"))}",
            [.. ratios.Select(ratio => ratio < 1)]
        );

        JsonNode[] iterations =
        [
            .. Points(
                page,
                "iterations50",
                "qc-1296-r50 --decoder gab,pgab,gdbf,pgdbf --alpha 0.02 --min-failures 0 --max-frames 1e6"
            ),
            .. Points(
                page,
                "iterations86",
                "array-2212 --decoder gab,pgab,gdbf,pgdbf --alpha 0.001 --min-failures 0 --max-frames 1e6"
            ),
        ];
        double[] published = [3.37, 2.78, 3.70, 5.78, 1.12, 1.09, 1.16, 1.44];
        string[] cells =
        [
            .. iterations.Zip(published, (point, theirs) => $"{Number(point, "average_iterations"):F2} / {theirs:F2}"),
        ];
        page.Write(
            """
            Table 4.4, average iterations, ours / published. The dissertation counts an error-free frame as one iteration and we
            count none, which is 0.11 on the 2212-bit code.
            """
        );
        page.Table(
            ["Code", "GaB", "PGaB", "GDBF", "PGDBF"],
            [
                ["Rate 0.5, alpha 0.02", .. cells[..4]],
                ["Rate 0.857, alpha 0.001", .. cells[4..]],
            ]
        );
        double[] errors =
        [
            .. iterations.Zip(published, (point, theirs) => Math.Abs((Number(point, "average_iterations") / theirs) - 1)),
        ];
        page.Judge(
            "Table 4.4",
            "Average iterations",
            $"At most {errors.Max():0%} apart",
            [.. errors.Select(error => error <= 0.25)]
        );

        void Gain(string source, string claim, string name, string arguments, double factor)
        {
            JsonNode[] pair = Points(page, name, $"{arguments} --decoder gab,pgab --max-frames 1e9");
            double gain = Number(pair[0], "fer") / Number(pair[1], "fer_high");
            page.Judge(
                source,
                claim,
                $"At least {Math.Floor(10 * Math.Log10(gain)) / 10:F1} orders, at alpha {pair[0]["alpha"]}",
                gain > 1,
                gain >= factor
            );
        }
    }

    public static void Tuning(Chapter page)
    {
        page.Write(
            "## Tuning PGaB\n\nFigures 3.1 to 3.3, at rate 0.5: "
                + "the chance of a disturbance, the iteration that it starts in, and what that saves."
        );
        JsonNode[] chances = Points(
            page,
            "probability",
            "qc-1296-r50 --decoder pgab --probability 0:1:0.1 --alpha 0.025,0.03,0.035 --min-failures 400",
            "rates"
        );
        JsonNode[] switches = Points(
            page,
            "switch",
            "qc-1296-r50 --decoder pgab --switch-iteration 5:50:5 --alpha 0.025,0.03,0.035 --max-iterations 300 "
                + "--min-failures 400",
            "rates",
            "iterations"
        );
        JsonNode[] hybrid = Points(
            page,
            "hybrid",
            "qc-1296-r50 --decoder gab,pgab --switch-iteration 1,15 --alpha 0.02:0.04:0.005 --max-iterations 300 "
                + "--min-failures 0 --max-frames 1e5",
            "iterations"
        );
        page.Show(
            ("probability-rates", "Frame error rate against the probability"),
            ("switch-rates", "Frame error rate against the switch iteration"),
            ("switch-iterations", "Average iterations against the switch iteration"),
            ("hybrid-iterations", "Average iterations of GaB, and of PGaB from iterations 1 and 15")
        );

        double[] best = Best(chances, "probability");
        page.Judge(
            "Fig. 3.1",
            "The best probability is from 0.1 to 0.2",
            $"{string.Join(", ", best)} at the three alphas",
            [.. best.Select(value => value is >= 0.1 and <= 0.2)]
        );
        best = Best(switches, "switch_iteration");
        double loss = Rows(switches, "switch_iteration=15")
            .Max(point => Number(point, "fer") / Rows(switches, $"alpha={point["alpha"]}").Min(other => Number(other, "fer")));
        page.Judge(
            "Fig. 3.2",
            "The best switch is at iteration 15 to 20",
            $"{string.Join(", ", best)}; at 15 the FER is at most {loss - 1:0%} higher",
            [.. best.Select(value => value is >= 15 and <= 20), loss <= 1.25]
        );
        double[] saved =
        [
            .. Rows(hybrid, "decoder=gab")
                .Zip(Rows(hybrid, "switch_iteration=15"), (gab, pgab) =>
                    1 - (Number(pgab, "average_iterations") / Number(gab, "average_iterations"))
                ),
        ];
        page.Judge(
            "Fig. 3.3",
            "PGaB saves 40%, 56%, 62%, 54% and 26% of the iterations",
            string.Join(", ", saved.Select(share => $"{share:0%}")),
            [.. saved.Zip([0.40, 0.56, 0.62, 0.54, 0.26], (ours, theirs) => IsNear(ours, theirs, 0.25))]
        );

        static double[] Best(JsonNode[] points, string key) =>
            [
                .. points
                    .GroupBy(point => Number(point, "alpha"))
                    .Select(curve => Number(curve.MinBy(point => Number(point, "fer"))!, key)),
            ];
    }

    public static void Census(Chapter page)
    {
        JsonNode result = page.Run("census", "patterns qc-1296-r50 --weight 4 --decoder pgab", "class-0");
        page.Write(
            $"""
            ## All 4-error patterns

            GaB fails on {Number(result, "failing_patterns"):N0} of the {Number(result, "total_patterns"):N0}.
            The drawing is of the first class.
            """
        );
        page.Table(
            ["(a, b)", "Patterns", "Example", "Trials that PGaB corrects"],
            List(result, "classes")
                .Select(kind =>
                    new[]
                    {
                        $"({kind["a"]}, {kind["b"]})",
                        $"{Number(kind, "count"):N0}",
                        string.Join(',', kind["example"]!.AsArray()),
                        $"{Number(kind, "corrected_share"):0.##%}",
                    }
                )
        );
        page.Write("![The subgraph of the first class](census-class-0.svg)");
        page.Judge(
            "Sec. 6.3",
            "GaB fails on some 4-error patterns, and an FPGA finds them all in 4.5 hours",
            $"{Number(result, "failing_patterns"):N0} fail, found in {Number(result, "seconds"):F0} s",
            Number(result, "failing_patterns") > 0
        );
    }

    private static JsonNode[] Points(Chapter page, string name, string arguments, params string[] figures) =>
        List(page.Run(name, $"fer {arguments}", figures), "points");
}
