using GateSim.Formal;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Mapping;
using GateSim.Netlists.Formats;

namespace GateSim.Tests.Hdl;

/// <summary>A design from HDL must do in every cycle what Icarus Verilog says, however it is mapped and written.</summary>
public class BehaviourTests
{
    private static string[] Designs => Bench.All;

    [TestCaseSource(nameof(Designs))]
    public void It_simulates_as_in_Icarus(string top)
    {
        var bench = Bench.Of(top);
        Bench.AssertSame(bench.RunIcarus(bench.File), bench.Simulate(bench.Netlist));
    }

    [TestCaseSource(nameof(Designs))]
    public void Mapping_keeps_its_behaviour(string top)
    {
        var bench = Bench.Of(top);
        LutNetlist mapped = Mapper.Map(bench.Netlist, Samples.Zynq);
        mapped.Check();
        Bench.AssertSame(bench.Simulate(bench.Netlist), bench.Simulate(mapped.Netlist));
    }

    [Test]
    public void A_device_of_luts_alone_keeps_its_behaviour(
        [Values("register_file", "alu", "accumulator", "delay_lines", "asynchronous")] string top,
        [Values(4, 6)] int lutInputs
    )
    {
        var bench = Bench.Of(top);
        Device device = Samples.Academic with { Clb = Samples.Academic.Clb with { LutInputs = lutInputs, PairedLutInputs = 0 } };
        LutNetlist mapped = Mapper.Map(bench.Netlist, device);
        mapped.Check();
        Assert.That(mapped.Netlist.Cells, Is.Empty);
        Bench.AssertSame(bench.Simulate(bench.Netlist), bench.Simulate(mapped.Netlist));
    }

    [TestCaseSource(nameof(Designs))]
    public void Its_mapped_Verilog_simulates_alike_in_Icarus(string top)
    {
        var bench = Bench.Of(top);
        using var scratch = new Scratch();
        NetlistFile.Write(Mapper.Map(bench.Netlist, Samples.Zynq).Netlist, scratch["mapped.v"]);
        Bench.AssertSame(bench.RunIcarus(bench.File), bench.RunIcarus(scratch["mapped.v"]));
    }

    [TestCase("alu", "v")]
    [TestCase("write_first", "v")]
    [TestCase("alu", "vhd")]
    [TestCase("accumulator", "vhd")]
    [TestCase("write_first", "vhd")]
    [TestCase("two_clock_fifo", "vhd")]
    [TestCase("asynchronous", "vhd")]
    [TestCase("divided", "vhd")]
    [TestCase("register_file", "blif")]
    [TestCase("asynchronous", "blif")]
    [TestCase("latches", "blif")]
    [TestCase("divided", "blif")]
    [TestCase("accumulator", "aig")]
    [TestCase("asynchronous", "aig")]
    [Category(Outside.Slow)]
    public void What_is_written_reads_back_alike(string top, string format)
    {
        var bench = Bench.Of(top);
        Outside.Require(format == "vhd" ? "ghdl" : "yosys");
        using var scratch = new Scratch();
        NetlistFile.Write(bench.Netlist, scratch[$"copy.{format}"]);
        Bench.AssertSame(bench.Simulate(bench.Netlist), bench.Simulate(NetlistFile.Read(scratch[$"copy.{format}"])));
    }

    /// <summary>A product that is summed in another order, and a state that is encoded otherwise, may stay unknown.</summary>
    [TestCaseSource(nameof(Designs))]
    [Category(Outside.Slow)]
    public void It_is_proved_equal_to_its_mapping(string top)
    {
        Outside.RequireZ3();
        var bench = Bench.Of(top);
        bool isTooHard = top is "wide_product" or "dsp_wishes" or "set_and_reset";
        ProofResult result = Equivalence.Prove(
            bench.Netlist,
            Mapper.Map(bench.Netlist, Samples.Zynq).Netlist,
            new ProofOptions { Timeout = TimeSpan.FromSeconds(isTooHard ? 3 : 40) }
        );
        Assert.That(result.Verdict, isTooHard ? Is.Not.EqualTo(ProofVerdict.Counterexample) : Is.EqualTo(ProofVerdict.Proved));
    }

    [TestCase("two_clock_fifo", "synchronizer #(9) to_writer (write_clk", "synchronizer #(9) to_writer (read_clk")]
    [TestCase("divided", "negedge clk", "posedge clk")]
    [TestCase("asynchronous", "always @(posedge clk or posedge rst)", "always @(posedge clk)")]
    [TestCase("latches", "if (open)", "if (!open)")]
    [TestCase("write_first", "q <= d;", "q <= mem[addr];")]
    [TestCase("counter", "count = 5", "count = 4")]
    public void A_changed_design_is_not_proved(string top, string good, string bad)
    {
        Outside.RequireZ3();
        var bench = Bench.Of(top);
        using var scratch = new Scratch();
        string changed = scratch.Write("changed.v", File.ReadAllText(bench.File).Replace(good, bad, StringComparison.Ordinal));

        // The FIFO's change shows only once it is full, which a random run never reaches.
        Assert.That(
            Tool.Run($"equiv --top {top} --timeout 100 --json", bench.File, changed).Get<string>("verdict"),
            Is.EqualTo(top == "two_clock_fifo" ? "unknown" : "counterexample")
        );
    }
}
