using System.Globalization;
using System.Text.Json.Nodes;
using CsvHelper;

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

    /// <summary>The sources of a core are in <c>OWNER/NAME</c> under <paramref name="checkouts"/>.</summary>
    public static void Print(DataFolder data, DirectoryInfo? checkouts)
    {
        if (checkouts is null)
        {
            Console.WriteLine("\nThe table of public cores needs --cores.");
            return;
        }

        Print(Path.Join(data.Root, "reference/rtl.csv"), checkouts);
        Print(Path.Join(AppContext.BaseDirectory, "Estimates/OtherCores.csv"), checkouts);
    }

    private static void Print(string list, DirectoryInfo checkouts)
    {
        List<(Core Core, Measurement Ours, Synthesis Yosys)> rows = [];
        Markdown.Header(
            "Core",
            "LUTs / vendor's",
            "Registers / vendor's",
            "LUTs / Yosys's",
            "Block RAMs / Yosys's",
            "DSPs / Yosys's",
            "Seconds / Yosys's"
        );
        foreach (Core core in Read(list, checkouts))
        {
            var ours = Measurement.OfEstimate([
                .. core.Files,
                "--top",
                core.Top,
                .. core.Parameters.SelectMany(parameter => new[] { "--parameter", parameter }),
            ]);
            Synthesis yosys = Synthesize(core);
            rows.Add((core, ours, yosys));
            Markdown.Row(
                core.Name + ($"{ours.Json["verdict"]}" == "routed" ? "" : $" ({ours.Json["verdict"]})"),
                Beside(ours["luts"], core.Luts),
                Beside(ours["flip_flops"], core.Registers),
                Beside(ours["luts"], yosys.Luts),
                $"{ours["block_rams"]} / {yosys.BlockRams}",
                $"{ours["dsps"]} / {yosys.Dsps}",
                $"{ours.WallSeconds:F1} / {yosys.Seconds:F1}"
            );
        }

        Markdown.Row(
            "Mean (worst)",
            MeanAndWorst([.. rows.Select(row => row.Ours["luts"] / row.Core.Luts).OfType<double>()]),
            MeanAndWorst([.. rows.Select(row => row.Ours["flip_flops"] / row.Core.Registers).OfType<double>()]),
            GeometricMeanAndWorst([.. rows.Select(row => row.Ours["luts"] / row.Yosys.Luts)]),
            "",
            "",
            GeometricMeanAndWorst([.. rows.Select(row => row.Ours.WallSeconds / row.Yosys.Seconds)])
        );
    }

    private static string Beside(double ours, int? theirs) =>
        theirs is { } known ? $"{ours:N0} / {known:N0} ({Markdown.Change(ours, known)})" : $"{ours:N0}";

    private static string MeanAndWorst(double[] ratios) =>
        $"{100 * ratios.Average(ratio => Math.Abs(ratio - 1)):F1}% ({100 * ratios.Max(ratio => Math.Abs(ratio - 1)):F0}%)";

    private static string GeometricMeanAndWorst(double[] ratios) =>
        $"x{Math.Exp(ratios.Average(Math.Log)):F2} (x{ratios.Max():F2})";

    private static IEnumerable<Core> Read(string list, DirectoryInfo checkouts)
    {
        using var table = new CsvReader(File.OpenText(list), CultureInfo.InvariantCulture);
        for (table.Read(), table.ReadHeader(); table.Read();)
        {
            yield return new Core(
                table["design"]!,
                [.. Words("files").Select(file => Path.Join(checkouts.FullName, table["repo"], file))],
                table["top"]!,
                Words("parameters"),
                table.GetField<int?>("vendor_luts"),
                table.GetField<int?>("vendor_flip_flops")
            );
        }

        string[] Words(string column) => table[column]!.Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }

    private static Synthesis Synthesize(Core core)
    {
        using var scratch = new Scratch();
        string parameters = string.Concat(
            core.Parameters.Select(parameter => $"chparam -set {parameter.Replace('=', ' ')} {core.Top}; ")
        );
        var run = Measurement.Of(
            scratch.Folder,
            "yosys",
            [
                "-q",
                "-p",
                $"{parameters}synth_xilinx -flatten -noiopad -top {core.Top}; tee -q -o cells.json stat -json",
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

    private sealed record Core(string Name, string[] Files, string Top, string[] Parameters, int? Luts, int? Registers);

    private sealed record Synthesis(int Luts, double BlockRams, int Dsps, double Seconds);
}
