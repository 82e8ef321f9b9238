namespace GateSim.Benchmarks.Estimates;

/// <summary>Whole processes, ours and VPR's, on one decoder.</summary>
internal static class SpeedTable
{
    private const string Decoder = "gab_n1296_dc8";
    private const int Runs = 5;

    public static void Print(DataFolder data, FileInfo? vpr, FileInfo? architecture)
    {
        var success = Measurement.Median(Runs, () => VprTables.Run(data, Decoder, 300));
        Markdown.Header("Run", "Verdict", "Wall, s", "Times the first", "Processor, s", "Peak, MB");
        Row($"{Decoder} at 300 tracks", success);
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
