namespace GateSim.Benchmarks.Estimates;

/// <summary>Whole processes, ours beside VPR's and nextpnr's.</summary>
internal static class SpeedTable
{
    private const string Decoder = "gab_n1296_dc8";
    private const int Runs = 5;

    private static readonly int[] CongestedLengths = [600, 1200, 3000, 6000, 12000];

    /// <summary>One netlist from Yosys's <c>synth_ice40</c> through nextpnr and through us.</summary>
    public static void BesideNextpnr(FileInfo netlist)
    {
        using var scratch = new Scratch();
        var ours = Measurement.Median(Runs, () => Measurement.OfEstimate(netlist.FullName, "--no-map", "--device", "ice40-hx8k"));
        var peer = Measurement.Of(
            scratch.Folder,
            "nextpnr-ice40",
            "--hx8k",
            "--package",
            "ct256",
            "--json",
            netlist.FullName,
            "--timing-allow-fail",
            "-q",
            "-l",
            "log"
        );
        string log = File.ReadAllText(scratch["log"]);
        Markdown.Header("Tool", "Logic cells", "Fmax, MHz", "Wall, s", "Peak, MB");
        Markdown.Row(
            "GateSim",
            $"{ours["logic_cells"]:N0}",
            $"{ours["fmax_mhz"]:F1}",
            $"{ours.WallSeconds:F2}",
            $"{ours.PeakMegabytes:F0}"
        );
        Markdown.Row(
            "nextpnr",
            $"{NextpnrLog.LogicCells(log):N0}",
            $"{NextpnrLog.FmaxMhz(log):F1}",
            $"{peer.WallSeconds:F2}",
            $"{peer.PeakMegabytes:F0}"
        );
    }

    public static void Print(DataFolder data, FileInfo? vpr, FileInfo? architecture)
    {
        Measurement[] byThreads = Measurement.Medians(
            2 * Runs + 1,
            () => VprTables.Run(data, Decoder, 300),
            () => VprTables.Run(data, Decoder, 300, "--threads", "1")
        );
        Measurement success = byThreads[0];
        Markdown.Header("Run", "Verdict", "Wall, s", "Times the first", "Processor, s", "Peak, MB");
        Row($"{Decoder} at 300 tracks", success);
        Row("With --threads 1", byThreads[1]);
        if (vpr is not null && architecture is not null)
        {
            using var scratch = new Scratch();
            string[] arguments =
            [
                architecture.FullName,
                data.Netlist(Decoder),
                "--route_chan_width",
                "300",
                "--num_workers",
                "2",
            ];
            Row("VPR on the same", Measurement.Of(scratch.Folder, vpr.FullName, arguments), "routed");
        }

        Measurement search = Measurement.Median(Runs, () => VprTables.Run(data, Decoder, 300, "--min-channel-width"));
        Row("With --min-channel-width", search);
        foreach (double width in new[] { search["min_channel_width"] - 2, 200, 100 })
        {
            Row($"At {width} tracks", Measurement.Median(Runs, () => VprTables.Run(data, Decoder, width)));
        }

        Row(
            "The same code, built and mapped for xc6vlx240t",
            Measurement.Median(Runs, () => Measurement.OfEstimate(data.MainCode, "--device", "xc6vlx240t"))
        );
        Row("tanner-155 on xc7z020", Measurement.Median(Runs, () => Measurement.OfEstimate("tanner-155")));

        foreach (int length in CongestedLengths)
        {
            Row(
                $"regular:n={length},dv=3,dc=6 on xc7vx485t",
                Measurement.OfEstimate($"regular:n={length},dv=3,dc=6", "--device", "xc7vx485t")
            );
        }

        Row("dvbs2-64800-r12 on k6-frac-n10", Measurement.OfEstimate("dvbs2-64800-r12", "--device", "k6-frac-n10"));

        void Row(string title, Measurement run, string? verdict = null) =>
            Markdown.Row(
                title,
                verdict ?? $"{run.Json["verdict"]}",
                $"{run.WallSeconds:F2}",
                $"{run.WallSeconds / success.WallSeconds:F1}",
                $"{run.CpuSeconds:F2}",
                $"{run.PeakMegabytes:F0}"
            );
    }
}
