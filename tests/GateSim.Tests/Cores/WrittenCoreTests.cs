using System.Diagnostics;
using System.Text.RegularExpressions;
using GateSim.Formal;
using GateSim.Formal.Decoders.Cores;
using GateSim.Fpga;
using GateSim.Fpga.Devices;
using GateSim.Ldpc;
using GateSim.Ldpc.Cores;
using GateSim.Studies.Designs;

namespace GateSim.Tests.Cores;

/// <summary>The HDL of a core under other people's simulators, linters and synthesis.</summary>
public class WrittenCoreTests
{
    private const string Pass = @"PASS.* \d+ frames, [1-9]\d* of them failing";

    private static string[] Names => SampleCores.Names;

    [Test]
    [Category(Outside.Slow)]
    public void Icarus_passes_the_testbench_and_Verilator_finds_no_lint([ValueSource(nameof(Names))] string name)
    {
        using var scratch = new Scratch();
        string[] files = SampleCores.Write(SampleCores.Named(name), CoreLanguage.Verilog, scratch);
        foreach (string language in (string[])["-g2001", "-g2012"])
        {
            Outside.Run(scratch, "iverilog", [language, "-o", "tb", .. files]);
            Assert.That(Outside.Run(scratch, "vvp", "tb"), Does.Match(Pass), language);
        }

        Outside.Run(scratch, "verilator", ["--lint-only", "-Wall", "--top-module", "ldpc", .. files[..^1]]);
    }

    /// <summary>
    /// SystemVerilog sets initial values before any process runs, so a block that waits for a change misses them.
    /// </summary>
    [Test]
    public void Icarus_passes_the_testbench_as_SystemVerilog([Values("idle lanes", "three codes", "gdbf")] string name)
    {
        using var scratch = new Scratch();
        string[] files = SampleCores.Write(SampleCores.Named(name), CoreLanguage.Verilog, scratch);
        Outside.Run(scratch, "iverilog", ["-g2012", "-o", "tb", .. files]);
        Assert.That(Outside.Run(scratch, "vvp", "tb"), Does.Match(Pass));
    }

    [Test]
    public void A_rule_of_ones_own_gets_a_core_that_passes_its_testbench_and_is_proved()
    {
        using var scratch = new Scratch();
        DecoderCore core = SampleCores.Named("own tables");
        Outside.Run(scratch, "iverilog", ["-o", "tb", .. SampleCores.Write(core, CoreLanguage.Verilog, scratch)]);
        Assert.That(Outside.Run(scratch, "vvp", "tb"), Does.Match(Pass));
        Outside.Run(scratch, "ghdl", ["-a", .. SampleCores.Write(core, CoreLanguage.Vhdl, scratch)]);
        Assert.That(Outside.Run(scratch, "ghdl", "--elab-run", "ldpc_tb"), Does.Match(Pass));
        Outside.RequireZ3();
        Assert.That(CoreProof.Prove(core).Verdict, Is.EqualTo(ProofVerdict.Proved));
    }

    [Test]
    [Category(Outside.Slow)]
    public void Ghdl_passes_the_testbench([ValueSource(nameof(Names))] string name)
    {
        using var scratch = new Scratch();
        string[] files = SampleCores.Write(SampleCores.Named(name), CoreLanguage.Vhdl, scratch);
        Outside.Run(scratch, "ghdl", ["-a", "--std=93", .. files]);
        Outside.Run(scratch, "ghdl", ["-a", "--std=08", .. files]);
        Assert.That(Outside.Run(scratch, "ghdl", "--elab-run", "--std=08", "ldpc_tb"), Does.Match(Pass));
    }

    [TestCase("three codes")]
    [TestCase("pgab")]
    [Category(Outside.Slow)]
    public void Verilator_passes_the_testbench(string name)
    {
        using var scratch = new Scratch();
        string[] files = SampleCores.Write(SampleCores.Named(name), CoreLanguage.Verilog, scratch);
        Outside.Run(
            scratch,
            "verilator",
            ["--binary", "--top-module", "ldpc_tb", "-MAKEFLAGS", "OPT_FAST=-O0 OPT_GLOBAL=-O0", .. files]
        );
        Assert.That(Outside.Run(scratch, "env", "obj_dir/Vldpc_tb"), Does.Match(Pass));
    }

    [TestCase("idle lanes", "finder", "size < second", "second < size", "differ")]
    [TestCase("idle lanes", "reply", "parity ^ own_sign", "parity", "differ")]
    [TestCase("idle lanes", "stop", "satisfied | is_last", "is_last", "differ")]
    [TestCase("idle lanes", "", "!aresetn", "1'b0", "")]
    [TestCase("idle lanes", "", ".tready(m_axis_tready)", ".tready(1'b1)", "")]
    [TestCase("idle lanes", "", "sender_tvalid & !reset", "sender_tvalid", "during a reset")]
    [TestCase("gab", "", ".tvalid(s_axis_tvalid)", ".tvalid(1'b1)", "")]
    public void The_testbench_fails_a_damaged_core(string name, string unit, string right, string wrong, string fault)
    {
        using var scratch = new Scratch();
        string[] files = SampleCores.Write(SampleCores.Named(name), CoreLanguage.Verilog, scratch);
        string file = $"ldpc_{unit}".TrimEnd('_') + ".v";
        string text = File.ReadAllText(scratch[file]);
        Assert.That(text, Does.Contain(right));
        scratch.Write(file, text.Replace(right, wrong));
        Outside.Run(scratch, "iverilog", ["-o", "tb", .. files]);
        using Process run = Outside.Start(scratch.Folder, "vvp", "tb");
        Assert.That(run.StandardOutput.ReadToEnd(), Does.Contain("FAIL").And.Contain(fault).And.Not.Contain("PASS"));
    }

    [TestCase("wifi-648-r12", 3)]
    [TestCase("wimax-2304-r12", 8)]
    [TestCase("ccsds-c2", 7)]
    [Category(Outside.Slow)]
    public void Yosys_infers_the_block_RAMs_that_are_counted(string code, int lanes)
    {
        using var scratch = new Scratch();
        DecoderCore core = SampleCores.Of(
            [code],
            SampleCores.Layered(DecoderAlgorithm.OffsetMinSum, lanes) with
            {
                MaxIterations = 1,
            }
        );
        string[] files = SampleCores.Write(core, CoreLanguage.Verilog, scratch);
        string log = Outside.Run(
            scratch,
            "yosys",
            ["-p", "synth_xilinx -flatten -top ldpc -run :map_ffram; stat", .. files[..^1]]
        );
        int Count(string cell) =>
            Regex.Matches(log, $@"\n +{cell} +(\d+)").LastOrDefault() is { } line ? int.Parse(line.Groups[1].Value, null) : 0;
        DesignFigures ours = Evaluation.OfCore(core, DeviceCatalog.Load("xc7a100t"), new()).Figures;
        Assert.That(ours.BlockRams, Is.Positive.And.EqualTo(Count("RAMB36E1") + (Count("RAMB18E1") / 2.0)));
    }

    [Test]
    [Category(Outside.Slow)]
    public void A_small_core_reaches_the_estimated_Fmax_in_nextpnr()
    {
        using var scratch = new Scratch();
        DecoderCore core = SampleCores.Of(["wifi-648-r12"], SampleCores.Layered(DecoderAlgorithm.NormalizedMinSum, 3));
        string[] files = SampleCores.Write(core, CoreLanguage.Verilog, scratch);
        Outside.Run(scratch, "yosys", ["-q", "-p", "synth_ice40 -top ldpc -json ldpc.json", .. files[..^1]]);
        double[] speeds = [.. Enumerable.Range(1, 3).Select(FmaxWith).Order()];
        DesignFigures ours = Evaluation.OfCore(core, DeviceCatalog.Load("ice40-hx8k"), new()).Figures;
        Assert.That(ours.Verdict, Is.EqualTo(Verdict.Routed));
        Assert.That(speeds[1], Is.InRange(ours.FmaxLowMhz, ours.FmaxHighMhz));

        // The interval is for the median of three seeds, which differ by a fifth here.
        double FmaxWith(int seed)
        {
            Outside.Run(
                scratch,
                "nextpnr-ice40",
                "--hx8k",
                "--package",
                "ct256",
                "--json",
                "ldpc.json",
                "--seed",
                $"{seed}",
                "-q",
                "-l",
                "log"
            );
            return NextpnrLog.FmaxMhz(File.ReadAllText(scratch["log"]));
        }
    }

    [Test]
    public void Partitions_survive_synthesis()
    {
        using var scratch = new Scratch();
        DecoderCore core = SampleCores.Of(["regular:n=48,dv=3,dc=12"], new() { Ways = 4 });
        string[] files = SampleCores.Write(core, CoreLanguage.Verilog, scratch);
        Outside.Run(scratch, "yosys", ["-q", "-p", "synth -flatten -lut 6 -top ldpc; tee -o counts stat", .. files[..^1]]);

        // Each of 12 checks splits the parity of its messages, and that of its decisions, into four parts and their total.
        Assert.That(File.ReadAllText(scratch["counts"]), Does.Match($@"ldpc_keep +{12 * 2 * (4 + 1)}\n"));
    }
}
