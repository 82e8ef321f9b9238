using System.Globalization;

namespace GateSim.Benchmarks;

/// <summary>Our simulator beside Verilator, one core each: a netlist on random inputs, and a processor's program.</summary>
internal static class SimulatorBenchmark
{
    private const int NetlistCycles = 200_000;
    private const int ProcessorCycles = 100_000_000;
    private const int Turns = 5;

    public static Command Command()
    {
        var netlist = new Argument<FileInfo>("NETLIST")
        {
            Description = "A BLIF file whose ports are single bits, with a clock named clk",
        };
        var processor = new Option<FileInfo>("--picorv32") { Description = "The file picorv32.v" };
        var command = new Command("simulator", "Cycles per second beside Verilator, which must be on the path.")
        {
            netlist,
            processor,
        };
        command.SetAction(parsed =>
        {
            Markdown.Header("Design", "Simulator", "Cycles/s, summed over lanes", "Times Verilator", "To the first cycle, s");
            RunNetlist(parsed.GetValue(netlist)!.FullName);
            if (parsed.GetValue(processor) is { } file)
            {
                string[] sources = [Path.Join(AppContext.BaseDirectory, "Sieve.v"), file.FullName];
                Compare("Processor", [.. sources, "--top", "sieve"], sources, [], "design.hash", ProcessorCycles, [1]);
            }
        });
        return command;
    }

    private static void RunNetlist(string netlist)
    {
        using var scratch = new Scratch();
        Measurement.OfTool("build", netlist, "-o", scratch["design.v"]);
        IEnumerable<string> inputs = File.ReadLines(scratch["design.v"])
            .Where(line => line.StartsWith("  input ", StringComparison.Ordinal))
            .Select(line => line.TrimEnd(',').Split(' ')[^1])
            .Where(name => name != "clk");
        Compare("Netlist", [netlist], [scratch["design.v"]], [.. inputs], null, NetlistCycles, [1, 512]);
    }

    /// <summary>The simulators take turns. A design without inputs has a <paramref name="result"/> to agree on.</summary>
    private static void Compare(
        string name,
        string[] design,
        string[] verilog,
        string[] inputs,
        string? result,
        int cycles,
        int[] lanes
    )
    {
        using var scratch = new Scratch();
        double compileSeconds = Verilate(scratch, verilog, inputs, result ?? "0", cycles).CpuSeconds;
        (string[] Peer, Measurement[] Ours)[] turns =
        [
            .. Enumerable
                .Range(0, Turns)
                .Select(_ =>
                    (
                        Measurement.Of(scratch.Folder, scratch["obj_dir/Vdesign"]).Output.Split(' '),
                        Array.ConvertAll(lanes, count => Simulate(cycles + 1, count))
                    )
                ),
        ];
        if (result is not null && (string?)turns[0].Ours[0].Json["last_outputs"]![0]!["value"] != turns[0].Peer[1])
        {
            throw new InvalidOperationException("The simulators disagree.");
        }

        double peer = turns.Select(turn => double.Parse(turn.Peer[0], CultureInfo.InvariantCulture)).Order().ElementAt(Turns / 2);
        Markdown.Row(name, "Verilator", $"{peer:N0}", "1", $"{compileSeconds:F0}");
        foreach ((int index, int count) in lanes.Index())
        {
            double rate = turns.Select(turn => turn.Ours[index]["cycles_per_second"]).Order().ElementAt(Turns / 2);
            Markdown.Row(
                name,
                $"GateSim, --lanes {count}",
                $"{rate:N0}",
                $"{rate / peer:G3}",
                $"{Measurement.Median(Turns, () => Simulate(1, count)).WallSeconds:F2}"
            );
        }

        Measurement Simulate(int length, int count) =>
            Measurement.OfTool(["simulate", .. design, "--random", $"{length}", "--lanes", $"{count}"]);
    }

    private static Measurement Verilate(Scratch scratch, string[] verilog, string[] inputs, string result, int cycles)
    {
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
                for (int cycle = 0; cycle < {{cycles}}; cycle++) {
                    {{string.Concat(inputs.Select(name => $"design.{name} = random() & 1; "))}}
                    design.clk = 0; design.eval();
                    design.clk = 1; design.eval();
                }
                std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
                std::printf("%f %u", {{cycles}} / seconds.count(), {{result}});
            }
            """
        );
        const string Options =
            "--cc --exe --build -j 2 -O3 --x-assign fast --x-initial fast -Wno-fatal --prefix Vdesign -MAKEFLAGS "
            + "OPT_FAST=-O2 -CFLAGS -march=native";
        return Measurement.Of(
            scratch.Folder,
            "verilator",
            [
                .. Options.Split(' '),
                .. verilog.Length > 1 ? ["--top-module", "sieve"] : Array.Empty<string>(),
                .. verilog,
                "main.cpp",
            ]
        );
    }
}
