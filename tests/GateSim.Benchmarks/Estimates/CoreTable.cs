using System.Text.Json.Nodes;

namespace GateSim.Benchmarks.Estimates;

/// <summary>
/// Public cores, read as HDL: our figures beside those that their authors publish, and beside Yosys's <c>synth_xilinx</c>.
/// </summary>
internal static class CoreTable
{
    /// <summary>The LUT sites that each of Yosys's memory cells takes, from UG474.</summary>
    private static readonly Dictionary<string, int> MemoryLuts = new()
    {
        ["RAM32M"] = 4,
        ["RAM64M"] = 4,
        ["RAM64X1S"] = 1,
        ["RAM128X1S"] = 2,
        ["RAM256X1S"] = 4,
        ["RAM64X1D"] = 2,
        ["RAM128X1D"] = 4,
        ["SRL16E"] = 1,
        ["SRLC32E"] = 1,
    };

    public static void Print(DataFolder data, DirectoryInfo clones)
    {
        using var sources = new Scratch();
        Print(PublicCore.Read(Path.Join(data.Root, "reference/rtl.csv"), clones, sources));
        Print(PublicCore.Read(PublicCore.OwnList("OtherCores"), clones, sources));
    }

    private static void Print(PublicCore[] cores)
    {
        List<(PublicCore Core, Measurement Ours, Synthesis Yosys)> rows = [];
        Markdown.Header(
            "Core",
            "LUTs / vendor's",
            "Registers / vendor's",
            "LUTs / Yosys's",
            "Block RAMs / Yosys's",
            "DSPs / Yosys's",
            "Seconds / Yosys's"
        );
        foreach (PublicCore core in cores)
        {
            var ours = Measurement.OfEstimate(core.Arguments);
            Synthesis yosys = Synthesize(core);
            rows.Add((core, ours, yosys));
            Markdown.Row(
                core.Name + ($"{ours.Json["verdict"]}" == "routed" ? "" : $" ({ours.Json["verdict"]})"),
                Beside(ours["luts"], core.Number("vendor_luts")),
                Beside(ours["flip_flops"], core.Number("vendor_flip_flops")),
                Beside(ours["luts"], yosys.Luts),
                $"{ours["block_rams"]} / {yosys.BlockRams}",
                $"{ours["dsps"]} / {yosys.Dsps}",
                $"{ours.WallSeconds:F1} / {yosys.Seconds:F1}"
            );
        }

        Markdown.Row(
            "Mean (worst)",
            Markdown.MeanAndWorstError([
                .. rows.Select(row => row.Ours["luts"] / row.Core.Number("vendor_luts")).OfType<double>(),
            ]),
            Markdown.MeanAndWorstError([
                .. rows.Select(row => row.Ours["flip_flops"] / row.Core.Number("vendor_flip_flops")).OfType<double>(),
            ]),
            GeometricMeanAndWorst([.. rows.Select(row => row.Ours["luts"] / row.Yosys.Luts)]),
            "",
            "",
            GeometricMeanAndWorst([.. rows.Select(row => row.Ours.WallSeconds / row.Yosys.Seconds)])
        );
    }

    private static string Beside(double ours, double? theirs) =>
        theirs is { } known ? $"{ours:N0} / {known:N0} ({Markdown.Change(ours, known)})" : $"{ours:N0}";

    private static string GeometricMeanAndWorst(double[] ratios) =>
        $"x{Math.Exp(ratios.Average(Math.Log)):F2} (x{ratios.Max():F2})";

    private static Synthesis Synthesize(PublicCore core)
    {
        using var scratch = new Scratch();
        var run = Measurement.Of(
            scratch.Folder,
            "yosys",
            [
                "-q",
                "-p",
                $"{core.Parameters}synth_xilinx -flatten -noiopad -top {core.Top}; tee -q -o cells.json stat -json",
                .. core.Files,
            ]
        );
        JsonObject cells = JsonNode.Parse(
            File.ReadAllText(scratch["cells.json"]),
            documentOptions: new() { AllowTrailingCommas = true }
        )!["modules"]![$"\\{core.Top}"]!["num_cells_by_type"]!.AsObject();
        return new Synthesis(
            Count("LUT") + MemoryLuts.Sum(cell => cell.Value * Count(cell.Key)),
            Count("RAMB36") + (Count("RAMB18") / 2.0),
            Count("DSP48"),
            run.WallSeconds
        );

        int Count(string kind) =>
            cells.Where(cell => cell.Key.StartsWith(kind, StringComparison.Ordinal)).Sum(cell => (int)cell.Value!);
    }

    private sealed record Synthesis(int Luts, double BlockRams, int Dsps, double Seconds);
}
