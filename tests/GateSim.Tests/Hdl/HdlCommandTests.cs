using System.Diagnostics;
using System.Text.Json.Nodes;

namespace GateSim.Tests.Hdl;

/// <summary>Verilog and VHDL on the command line.</summary>
public class HdlCommandTests
{
    private const string Shifter =
        "module shifter #(parameter WIDTH = 2, parameter NAME = \"\") (input clk, input [WIDTH-1:0] d, "
        + "output reg [WIDTH-1:0] q); always @(posedge clk) q <= d; endmodule\n";

    private static readonly string Blinker = Path.Join(Bench.Folder, "blinker.vhd");

    [SetUp]
    public void RequireYosys() => Outside.Require("yosys");

    [Test]
    public void Each_clock_has_its_own_fmax_and_each_instance_its_own_row()
    {
        var run = Tool.Run("estimate --top two_clock_fifo --json", Bench.Of("two_clock_fifo").File);
        Dictionary<string, double> clocks = run.Json["clocks"]
            .AsArray()
            .ToDictionary(clock => (string)clock["name"], clock => (double)clock["fmax_mhz"]);
        Assert.Multiple(() =>
        {
            Assert.That(clocks.Keys, Is.EquivalentTo(["read_clk", "write_clk"]));
            Assert.That(run.Get<double>("fmax_mhz"), Is.EqualTo(clocks.Values.Min()).And.LessThan(clocks.Values.Max()));
            Assert.That(
                run.Json["clock_crossings"].AsArray().Select(crossing => $"{crossing["from"]} {crossing["endpoints"]}"),
                Is.EquivalentTo(["read_clk 9", "write_clk 9"])
            );
            Assert.That(
                run.Json["units"].AsArray().Select(unit => $"{unit["name"]} {unit["flip_flops"]} {unit["block_rams"]}"),
                Is.EquivalentTo([" 0 0.5", "reader 17 0", "writer 17 0", "to_reader 18 0", "to_writer 18 0"])
            );
        });
    }

    [Test]
    public void Several_files_parameters_defines_and_includes_make_one_design()
    {
        using Scratch scratch = new();
        using Scratch headers = new();
        headers.Write("sizes.vh", "`define COPIES 3\n");
        string top = scratch.Write(
            "top.sv",
            "`include \"sizes.vh\"\nmodule top #(parameter W = 1) (input logic clk, input logic [99:0] d, output logic "
                + "[`COPIES*W+`MORE-1:0] q); shifter #(`COPIES*W+`MORE) s (clk, d[`COPIES*W+`MORE-1:0], q); endmodule"
        );
        var run = Tool.Run(
            "estimate --parameter W=5 --define MORE=2 --json --include",
            headers.Folder,
            top,
            scratch.Write("shifter.v", Shifter)
        );
        Assert.That(run.Get<int>("flip_flops"), Is.EqualTo(17), run.Error);
    }

    [Test]
    public void A_memory_is_filled_from_the_file_beside_its_source()
    {
        using var scratch = new Scratch();
        scratch.Write("words.hex", "0a\n1b\n2c\n3d\n");
        string rom = scratch.Write(
            "rom.v",
            "module rom (input [1:0] a, output [7:0] y); reg [7:0] m [0:3]; initial $readmemh(\"words.hex\", m); "
                + "assign y = m[a]; endmodule"
        );
        Assert.That(Play(scratch, "a\n3\n1\n", "y", rom), Is.EqualTo("61 27"));
    }

    [Test]
    public void What_a_design_prints_does_not_matter()
    {
        using var scratch = new Scratch();
        string source = scratch.Write(
            "a.v",
            "module a (input x, output y); initial $display(\"%2d %b\", 1, 2); assign y = !x; endmodule"
        );
        Assert.That(Play(scratch, "x\n0\n1\n", "y", source), Is.EqualTo("1 0"));
    }

    [Test]
    public void A_port_of_no_known_direction_is_refused()
    {
        using var scratch = new Scratch();
        const string Json =
            """{"modules": {"a": {"ports": {"x": {"direction": "Input", "bits": [2]}}, "cells": {}, "netnames": {}}}}""";
        Tool.Run("estimate", scratch.Write("a.json", Json)).AssertRefused("port 'x' is no input");
    }

    [Test]
    public void A_word_may_feed_its_own_adder_where_no_bit_depends_on_itself()
    {
        using var scratch = new Scratch();

        // The low half is a + b, and the high half is that plus b and the carry.
        Assert.That(
            Play(scratch, "a,b\n1,2\n9,8\n", "y", Path.Join(Bench.Folder, "arithmetic.v"), "--top", "false_loop"),
            Is.EqualTo($"{0x53} {0xA1}")
        );
    }

    [TestCase("module a (input x, output y);\n\n  assign y = x +;\nendmodule\n", "", "bad.v:3: syntax error")]
    [TestCase("module a (input x, output y);\n  gone g (x, y);\nendmodule\n", "", "gone")]
    [TestCase("module a (input x, output y); assign y = ~y & x; endmodule", "", "loop")]
    [TestCase(Shifter + "module other (input x, output y); assign y = x; endmodule", "", "shifter, other")]
    [TestCase(Shifter, " --top shiftr", "shifter")]
    [TestCase(Shifter, " --parameter WIDHT=3", "WIDHT")]
    [TestCase(Shifter, " --parameter W;=3", "is not a name")]
    [TestCase("// nothing\n", "", "module")]
    public void A_fault_is_named(string text, string options, string cause)
    {
        using var scratch = new Scratch();
        Tool.Run($"estimate{options}", scratch.Write("bad.v", text)).AssertRefused(cause);
    }

    [Test, Platform("Linux")]
    public void Names_and_parameters_stay_text()
    {
        using var scratch = new Scratch();
        string marker = scratch["ran"];
        string folder = Directory.CreateDirectory(scratch["a b; #*"]).FullName;
        string source = Path.Join(folder, "-x\"; write_json ran;\n$(y).v");
        File.WriteAllText(source, Shifter);
        var run = Tool.Run(
            "estimate --json --parameter WIDTH=3 --parameter",
            $"NAME=\"); endmodule\n; write_json {marker} `x",
            source
        );
        Assert.That((run.Get<int>("flip_flops"), File.Exists(marker), File.Exists("ran")), Is.EqualTo((3, false, false)));
    }

    [TestCase("a.v", "yosys"), TestCase("a.vhd", "ghdl")]
    public void A_missing_program_is_named_with_its_package(string file, string package)
    {
        using var scratch = new Scratch();
        var start = new ProcessStartInfo(
            Tool.Program,
            ["estimate", scratch.Write(file, package == "yosys" ? Shifter : File.ReadAllText(Blinker))]
        )
        {
            RedirectStandardError = true,
        };
        start.Environment[$"GATESIM_{package.ToUpperInvariant()}"] = scratch["absent"];
        using var process = Process.Start(start);
        Assert.That(process.StandardError.ReadToEnd(), Does.Contain($"sudo apt-get install {package}"));
    }

    [Test]
    public void Vhdl_keeps_its_generics_initial_values_and_memory()
    {
        Outside.Require("ghdl");
        using var scratch = new Scratch();
        string stimulus = "rst,d\n0,1\n0,2\n0,3\n0,4\n0,5\n0,6\n1,7\n";
        Assert.Multiple(() =>
        {
            Assert.That(Play(scratch, stimulus, "count", Blinker, "--parameter", "WIDTH=2"), Is.EqualTo("3 0 1 2 3 0 0"));
            Assert.That(Play(scratch, stimulus, "q", Blinker, "--parameter", "WIDTH=2"), Is.EqualTo("0 17 17 17 17 1 2"));
            Assert.That(Tool.Run("estimate --json", Blinker).Get<double>("block_rams"), Is.EqualTo(0.5));
        });
        Tool.Run("estimate", scratch.Write("bad.vhd", "entity e is end;\narchitecture a of e is begin\n  x <= '1';\nend;\n"))
            .AssertRefused("bad.vhd:3:");
        Tool.Run("estimate", Blinker, scratch.Write("shifter.v", Shifter)).AssertRefused("VHDL");
    }

    [Test]
    public void Equiv_proves_a_mapping_and_refutes_a_changed_source()
    {
        Outside.RequireZ3();
        using var scratch = new Scratch();
        const string Sum =
            "module sum (input clk, input [11:0] d, output reg [11:0] q = 0); always @(posedge clk) q <= q + d; endmodule";
        Tool.Run("build --map", scratch.Write("sum.v", Sum), "-o", scratch["mapped.v"]);
        Assert.That(Tool.Run("equiv", scratch["sum.v"], scratch["mapped.v"]).Exit, Is.Zero);
        Assert.That(Tool.Run("equiv", scratch.Write("other.v", Sum.Replace('+', '-')), scratch["mapped.v"]).Exit, Is.EqualTo(1));
    }

    [Test]
    public void The_shards_of_a_sweep_merge_without_its_sources()
    {
        using var scratch = new Scratch();
        string source = scratch.Write("fifo.v", File.ReadAllText(Bench.Of("two_clock_fifo").File));
        const string Sweep = "sweep --top two_clock_fifo --fill 1,0.5 --seeds 2 --json";
        JsonObject direct = Tool.Run(Sweep, source).Repeatable;
        Tool.Run(Sweep, source, "--shard", "0/2", "--checkpoint", scratch["first"]);
        Tool.Run(Sweep, source, "--shard", "1/2", "--checkpoint", scratch["second"]);
        File.Delete(source);
        Assert.That(direct["rows"].AsArray(), Has.Count.EqualTo(4));
        Assert.That(
            Tool.Run("merge --json", scratch["first"], scratch["second"]).Repeatable.ToString(),
            Is.EqualTo(direct.ToString())
        );
    }

    /// <summary>One output's values, cycle by cycle.</summary>
    private static string Play(Scratch scratch, string stimulus, string output, params string[] design) =>
        HdlFiles.Play(output, [.. design, "--inputs", scratch.Write("in.csv", stimulus)]);
}
