using System.Diagnostics;

namespace GateSim.Tests.Hdl;

/// <summary>Small designs as people write them, each of a kind that is easily misread, on the command line.</summary>
public class OrdinaryDesignTests
{
    [SetUp]
    public void RequirePrograms()
    {
        Outside.Require("yosys");
        Outside.Require("ghdl");
    }

    [TestCase("case_order.vhd --inputs case_order.csv", "y", "22 2 8 12")]
    [TestCase("vhdl_case_fsm.vhd --inputs go.csv", "lamp", "1 2 4 1 2 4")]
    [TestCase("sticky.v --inputs sticky.csv", "seen", "0 0 0 1")]
    [TestCase("neg_array.v --inputs neg_array.csv", "got", "0 99")]
    [TestCase("oob_write.v --inputs oob_write.csv", "q", "0 0")]
    [TestCase("q_format.v --inputs q_format.csv", "y", "2 3 4")]
    [TestCase("rom_from_file.v --inputs rom_from_file.csv", "word", "0 17 34 51 68")]
    [TestCase("pad_nested.v --inputs pad.csv", "y", "1 0 1")]
    [TestCase("pad_nested.v --inputs pad.csv", "p_oe", "0 0 1")]
    [TestCase("param.v --inputs ab.csv --parameter INVERT=false", "y", "0 1 1")]
    [TestCase("param.v --inputs ab.csv --parameter INVERT=TRUE", "y", "1 0 0")]
    [TestCase("param.v --inputs ab.csv --parameter K=0x10", "k", "16 16 16")]
    [TestCase("param.v --inputs ab.csv --parameter K=0b101", "k", "5 5 5")]
    [TestCase("param.v --inputs ab.csv --parameter K=\"A\"", "k", "65 65 65")]
    [TestCase("readmem.v --define F=\"readmem_comment.hex\" --inputs readmem.csv", "q", "17 34 51 68")]
    [TestCase("readmem.v --define F=\"readmem_utf16.hex\" --inputs readmem.csv", "q", "17 34 51 68")]
    [TestCase("sign_fill.v --inputs sign_fill.csv", "word", "63744")]
    [TestCase("setreset_s.v --inputs setreset.csv", "q", "0 1 1")]
    [TestCase("setreset_r.v --inputs setreset.csv", "q", "0 0 0")]
    [TestCase("resize.vhd --inputs resize.csv", "y", "8 0 4")]
    [TestCase("resize.vhd --inputs resize.csv", "big", "0 0 0")]
    public void It_simulates_as_its_source_says(string arguments, string output, string values) =>
        Assert.That(HdlFiles.Play(output, Words(arguments)), Is.EqualTo(values));

    [TestCase("case_order.vhd case_order.v", "proved", "")]
    [TestCase("case_order.vhd case_order_swapped.v", "counterexample", "y[")]
    [TestCase("sticky.v sticky_const.v", "counterexample", "seen")]
    [TestCase("sticky.v sticky_or.v", "proved", "")]
    [TestCase("neg_array.v neg_twin.v", "proved", "")]
    [TestCase("rom_from_file.v zero16.v", "counterexample", "word[")]
    [TestCase("opendrain_a.v opendrain_b.v", "counterexample", "y_oe")]
    [TestCase("stub.v stub_b.v", "counterexample", "u/a[")]
    [TestCase("stub.v stub.v", "proved", "")]
    [TestCase("setreset_r.v setreset_s.v", "counterexample", "q")]
    public void It_is_proved_equal_only_to_its_like(string files, string verdict, string signal)
    {
        Outside.RequireZ3();
        var run = Tool.Run("equiv --json", Words(files));
        Assert.That(run.Get<string>("verdict"), Is.EqualTo(verdict));
        Assert.That((string)run.Json["counterexample"]?["signal"] ?? "", signal is "" ? Is.Empty : Does.StartWith(signal));
    }

    [TestCase("por.v", 9, 0)]
    [TestCase("prim_positional.v", 2, 0)]
    [TestCase("ip_stub.v", 65, 0)]
    [TestCase("ip_blackbox.v", 65, 0)]
    [TestCase("clock_stub.v", 24, 0)]
    [TestCase("vhdl_case_fsm.vhd", 2, 0)]
    [TestCase("vhdl_bit_write.vhd", 16, 0)]
    [TestCase("tdp.vhd", 0, 0.5)]
    public void All_its_state_is_counted(string file, int flipFlops, double blockRams)
    {
        var run = Tool.Run("estimate --json", Words(file));
        Assert.That((run.Get<int>("flip_flops"), run.Get<double>("block_rams")), Is.EqualTo((flipFlops, blockRams)));
    }

    [TestCase("simulate two_drivers.v --inputs ab.csv", "'y' has two drivers")]
    [TestCase(
        "simulate readmem.v --define F=\"readmem_commas.hex\" --inputs readmem.csv",
        "readmem_commas.hex:1: '11,22,33,44' is no number"
    )]
    [TestCase("simulate param.v --inputs ab.csv --parameter K=16k", "'K' holds a number, and '16k' is none")]
    [TestCase("simulate stub.v --inputs ab.csv", "a column for 'u/y'")]
    [TestCase("estimate sv_iface_top.sv", "interface ports 'i', 'o'")]
    [TestCase("estimate huge_memory.v", "over the limit of 134,217,728")]
    [TestCase("estimate endless.v --hdl-timeout 1", "Yosys has not finished after 1 s")]
    public void What_cannot_be_read_right_is_refused(string command, string cause) =>
        Tool.Run(command.Split(' ')[0], Words(command)[1..]).AssertRefused(cause);

    [Test]
    public void A_bus_that_is_always_driven_shows_its_drivers() =>
        Assert.That(HdlFiles.Play("y_oe", Words("tri_nested.v --random 6")), Is.EqualTo("1 1 1 1 1 1"));

    [Test]
    public void A_constant_that_GHDL_would_lose_is_right_or_refused_by_name()
    {
        var run = Tool.Run("simulate --json", Words("vhdl_wide_constant.vhd --inputs a0.csv"));
        Assert.That(
            run.Exit == 0 ? (string)run.Json["last_outputs"][0]["value"] : run.Error,
            run.Exit == 0
                ? Is.EqualTo("0x1100000000000000")
                : Does.Contain("vhdl_wide_constant.vhd:5:").And.Contain("GHDL 6.0 reads it right")
        );
    }

    [TestCase("xc7a35t"), TestCase("k6-frac-n10")]
    public void A_black_box_is_named_and_takes_no_pads(string device)
    {
        var run = Tool.Run($"estimate --json --device {device}", Words("ip_stub.v"));
        Assert.Multiple(() =>
        {
            Assert.That(run.Json["black_boxes"].ToJsonString(), Is.EqualTo("""[{"type":"fifo_ip","count":1}]"""));
            Assert.That(run.Json["untimed"].AsArray().Select(paths => (string)paths["kind"]), Does.Contain("black-box"));
            Assert.That(run.Get<int>("pads"), Is.EqualTo(device == "xc7a35t" ? 0 : 66));
        });
    }

    [Test, Platform("Linux")]
    public void Yosys_is_stopped_at_its_bound_on_memory() =>
        Tool.Run("estimate --hdl-memory 0.1", Words("endless.v")).AssertRefused("Yosys needs more than 0.1 GB of memory");

    [Test, Platform("Linux")]
    public void Yosys_ends_with_us_even_if_we_are_killed()
    {
        using var scratch = new Scratch();
        var start = new ProcessStartInfo(Tool.Program, ["estimate", .. Words("endless.v")])
        {
            Environment = { ["TMPDIR"] = scratch.Folder },
        };
        using var process = Process.Start(start);
        Outside.WaitUntil(
            () => Directory.GetFiles(scratch.Folder, "wrapper.v", SearchOption.AllDirectories) is [_] && Running(),
            "Yosys to start"
        );
        process.Kill(entireProcessTree: false);
        var sinceKilled = Stopwatch.StartNew();
        Outside.WaitUntil(() => !Running(), "Yosys to end");
        Assert.That(sinceKilled.Elapsed, Is.LessThan(TimeSpan.FromSeconds(10)), "It ran on to its bound on memory.");

        bool Running() =>
            Process.GetProcessesByName("yosys").Any(yosys => CommandOf(yosys).Contains(scratch.Folder, StringComparison.Ordinal));

        static string CommandOf(Process other)
        {
            try
            {
                return File.ReadAllText($"/proc/{other.Id}/cmdline");
            }
            catch (IOException)
            {
                return "";
            }
        }
    }

    /// <summary>The words of a command, with the path of each that names a file.</summary>
    private static string[] Words(string command) =>
        [.. command.Split(' ').Select(word => Outside.Ordinary($"Hdl/{word}") is var path && File.Exists(path) ? path : word)];
}
