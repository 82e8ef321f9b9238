namespace GateSim.Benchmarks;

/// <summary>Where an estimate's time goes, and how it compares with VPR's on a decoder of the same size.</summary>
internal static class StageBenchmark
{
    private static readonly string[] Stages = ["map", "pack", "place", "route", "time"];

    public static Command Command()
    {
        var data = new Argument<DirectoryInfo>("DATA") { Description = "The folder of real inputs" };
        var vpr = new Option<FileInfo?>("--vpr") { Description = "The VPR program, to run beside ours; needs --architecture" };
        var architecture = new Option<FileInfo?>("--architecture") { Description = "VTR's k6_frac_N10_40nm.xml" };
        var command = new Command("stages", "The time of each stage of an estimate.") { data, vpr, architecture };
        command.SetAction(parsed => Run(parsed.GetValue(data)!.FullName, parsed.GetValue(vpr), parsed.GetValue(architecture)));
        return command;
    }

    private static void Run(string data, FileInfo? vpr, FileInfo? architecture)
    {
        string netlist = Path.Join(data, "netlists/decoders/gab_n1296_dc8.blif");
        Markdown.Header(["Run", .. Stages.Select(stage => $"{stage}, s"), "Wall, s", "Processor, s", "Peak, MB"]);
        Ours("tanner-155 on xc7z020", "tanner-155");
        Measurement decoder = Ours(
            "1296-bit code on xc6vlx240t",
            Path.Join(data, "codes/IRISC_dv4_R050_L54_N1296_Dform"),
            "--device",
            "xc6vlx240t"
        );
        Measurement same = Ours("gab_n1296_dc8.blif on k6-frac-n10", netlist, "--no-map", "--device", "k6-frac-n10");
        if (vpr is not null && architecture is not null)
        {
            using var scratch = new Scratch();
            var peer = Measurement.Of(
                scratch.Folder,
                vpr.FullName,
                architecture.FullName,
                netlist,
                "--route_chan_width",
                "300",
                "--num_workers",
                "2"
            );
            Print("VPR on the same netlist", Stages.Select(_ => ""), peer);
            Console.WriteLine(
                $"\nOn that netlist VPR takes {peer.WallSeconds / same.WallSeconds:F1} times our wall time and {peer.PeakMegabytes / same.PeakMegabytes:F1} times our memory."
            );
            Console.WriteLine(
                $"The estimate from the code takes {decoder.CpuSeconds / peer.CpuSeconds:F2} of VPR's processor time."
            );
        }
    }

    private static Measurement Ours(string title, params string[] arguments)
    {
        var run = Measurement.Median(3, () => Measurement.OfTool(["estimate", .. arguments]));
        Print(title, Stages.Select(stage => $"{run[$"{stage}_seconds"]:F2}"), run);
        return run;
    }

    private static void Print(string title, IEnumerable<string> stages, Measurement run) =>
        Markdown.Row([title, .. stages, $"{run.WallSeconds:F2}", $"{run.CpuSeconds:F2}", $"{run.PeakMegabytes:F0}"]);
}
