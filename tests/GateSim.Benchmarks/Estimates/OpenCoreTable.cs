namespace GateSim.Benchmarks.Estimates;

/// <summary>Our layered cores beside the vendor results that dshekhalev/FEC publishes for an Artix-7 at speed grade 2.</summary>
internal static class OpenCoreTable
{
    private const string Settings =
        "--decoder nms --scale 0.75 --message-bits 4 --channel-bits 4 --posterior-bits 6 "
        + "--max-iterations 10 --device xc7a200t --speed-grade 2";

    private static readonly OpenCore[] Published =
    [
        new("802.16e, 2,304 bits, rate 5/6", "wimax-2304-r56", Luts: 4600, BlockRams: 17, Mbps: 75, Parallelism: [24, 48, 96]),
        new("5G base graph 1, 5,632 in 6,144 bits", "nr-bg1-z256 --transmitted 6144", 8000, 61, 250, [32, 64]),
        new("CCSDS C2", "ccsds-c2", 4100, 21, 70, [32, 73]),
    ];

    public static void Print()
    {
        using var scratch = new Scratch();
        Markdown.Header("Code", "Core", "LUTs", "Block RAMs", "MHz", "Information Mb/s", "kb/s a LUT", "Times theirs");
        foreach (OpenCore theirs in Published)
        {
            double perLut = theirs.Mbps / theirs.Luts;
            Markdown.Row(
                theirs.Title,
                "Theirs",
                $"{theirs.Luts:N0}",
                $"{theirs.BlockRams}",
                "",
                $"{theirs.Mbps}",
                $"{1000 * perLut:F1}",
                ""
            );
            Measurement.OfTool(["code", .. theirs.Code.Split(' '), "-o", scratch["code.alist"]]);
            foreach (int lanes in theirs.Parallelism)
            {
                var ours = Measurement.OfEstimate([scratch["code.alist"], "--parallelism", $"{lanes}", .. Settings.Split(' ')]);
                double mbps = ours["information_mbps"];
                Markdown.Row(
                    "",
                    $"Parallelism {lanes}",
                    $"{ours["luts"]:N0}",
                    $"{ours["block_rams"]}",
                    $"{ours["fmax_mhz"]:F0}",
                    $"{mbps:F0}",
                    $"{1000 * mbps / ours["luts"]:F1}",
                    $"{mbps / ours["luts"] / perLut:F1}"
                );
            }
        }
    }

    private sealed record OpenCore(string Title, string Code, int Luts, int BlockRams, double Mbps, int[] Parallelism);
}
