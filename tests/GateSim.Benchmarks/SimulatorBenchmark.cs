using System.Globalization;

namespace GateSim.Benchmarks;

/// <summary>Our simulator beside Verilator, one core each, on random inputs.</summary>
internal static class SimulatorBenchmark
{
    private const int Cycles = 100_000;

    public static Command Command()
    {
        var netlist = new Argument<FileInfo>("NETLIST")
        {
            Description = "A BLIF file whose ports are single bits, with a clock named clk",
        };
        var command = new Command("simulator", "Cycles per second beside Verilator, which must be on the path.") { netlist };
        command.SetAction(parsed => Run(parsed.GetValue(netlist)!.FullName));
        return command;
    }

    private static void Run(string netlist)
    {
        using var scratch = new Scratch();
        Measurement.OfTool("build", netlist, "-o", scratch["design.v"]);
        IEnumerable<string> inputs = File.ReadLines(scratch["design.v"])
            .Where(line => line.StartsWith("  input ", StringComparison.Ordinal))
            .Select(line => line.TrimEnd(',').Split(' ')[^1])
            .Where(name => name != "clk");
        scratch.Write(
            "main.cpp",
            $$"""
            #include <chrono>
            #include <cstdio>
            #include <random>
            #include "Vdesign.h"
            int main() {
                Vdesign design;
                std::mt19937_64 random;
                auto start = std::chrono::steady_clock::now();
                for (int cycle = 0; cycle < {{Cycles}}; cycle++) {
                    {{string.Concat(inputs.Select(name => $"design.{name} = random() & 1; "))}}
                    design.clk = 0; design.eval();
                    design.clk = 1; design.eval();
                }
                std::printf("%f", {{Cycles}} / std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
            }
            """
        );
        var compile = Measurement.Of(
            scratch.Folder,
            "verilator",
            "--cc",
            "--exe",
            "--build",
            "-j",
            "2",
            "-O3",
            "--x-assign",
            "fast",
            "--x-initial",
            "fast",
            "-Wno-fatal",
            "-MAKEFLAGS",
            "OPT_FAST=-O2",
            "-CFLAGS",
            "-march=native",
            "design.v",
            "main.cpp"
        );
        double peer = double.Parse(
            Measurement.Median(3, () => Measurement.Of(scratch.Folder, scratch["obj_dir/Vdesign"])).Output,
            CultureInfo.InvariantCulture
        );

        Markdown.Header("Simulator", "Cycles/s, summed over lanes", "Times Verilator", "To the first cycle, s");
        Markdown.Row("Verilator", $"{peer:N0}", "1", $"{compile.WallSeconds:F0}");
        foreach (string lanes in new[] { "512", "1" })
        {
            double rate = Simulate(Cycles, lanes)["cycles_per_second"];
            Markdown.Row($"GateSim, --lanes {lanes}", $"{rate:N0}", $"{rate / peer:G3}", $"{Simulate(1, lanes).WallSeconds:F2}");
        }

        Measurement Simulate(int cycles, string lanes) =>
            Measurement.Median(3, () => Measurement.OfTool("simulate", netlist, "--random", $"{cycles}", "--lanes", lanes));
    }
}
