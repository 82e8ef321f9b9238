using System.Text.Json.Nodes;
using GateSim.Netlists.Formats;

namespace GateSim.Tests.Hdl;

/// <summary>Netlists that Yosys has mapped to 7-series and iCE40 cells.</summary>
public class VendorNetlistTests
{
    [TestCase("simple_dual_port", "synth_xilinx", "json")]
    [TestCase("byte_lanes", "synth_xilinx", "v")]
    [TestCase("write_first", "synth_xilinx", "json")]
    [TestCase("styles", "synth_xilinx", "json")]
    [TestCase("register_file", "synth_xilinx", "v")]
    [TestCase("delay_lines", "synth_xilinx", "json")]
    [TestCase("alu", "synth_xilinx", "v")]
    [TestCase("accumulator", "synth_xilinx", "json")]
    [TestCase("wide_product", "synth_xilinx", "json")]
    [TestCase("two_clock_fifo", "synth_xilinx", "json")]
    [TestCase("latches", "synth_xilinx", "json")]
    [TestCase("simple_dual_port", "synth_ice40", "json")]
    [TestCase("byte_lanes", "synth_ice40", "json")]
    [TestCase("alu", "synth_ice40", "json")]
    [TestCase("two_clock_fifo", "synth_ice40", "v")]
    [Category(Outside.Slow)]
    public void It_behaves_as_its_source_and_is_counted_as_it_is(string top, string synthesis, string format)
    {
        var bench = Bench.Of(top);
        using var scratch = new Scratch();
        File.Copy(bench.File, scratch["design.v"]);
        Outside.Run(
            scratch,
            "yosys",
            "-q",
            "-p",
            $"read_verilog -defer design.v; {synthesis} -flatten -top {top}; write_json mapped.json; "
                + "write_verilog -noattr mapped.v"
        );
        Bench.AssertSame(bench.RunIcarus(bench.File), bench.Simulate(NetlistFile.Read(scratch[$"mapped.{format}"])));

        string[] cells =
        [
            .. JsonNode
                .Parse(File.ReadAllText(scratch["mapped.json"]))["modules"][top]["cells"]
                .AsObject()
                .Select(cell => (string)cell.Value["type"]),
        ];
        var run = Tool.Run("estimate --no-map --json", scratch[$"mapped.{format}"]);
        Assert.Multiple(() =>
        {
            Assert.That(run.Exit, Is.Zero, run.Error);
            Assert.That(
                run.Get<int>("lut_functions"),
                Is.EqualTo(Count("LUT", "INV", "SB_LUT4", "SB_CARRY"))
                    .Within(synthesis == "synth_ice40" ? Count("SB_CARRY") : Count("LUT") / 100)
            );
            Assert.That(run.Get<int>("flip_flops"), Is.EqualTo(Count("FD", "LD", "SB_DFF")));
            Assert.That(run.Get<int>("wide_muxes"), Is.EqualTo(Count("MUXF")));
            Assert.That(run.Get<int>("dsps"), Is.EqualTo(Count("DSP48")));
            Assert.That(run.Get<double>("block_rams"), Is.EqualTo(Count("RAMB36") + (Count("RAMB18", "SB_RAM") / 2.0)));
            Assert.That(
                run.Get<int>("carry_cells"),
                synthesis == "synth_ice40" ? Is.AtLeast(Count("SB_CARRY") / 4) : Is.EqualTo(Count("CARRY4"))
            );
        });

        int Count(params string[] kinds) =>
            cells.Count(cell => kinds.Any(kind => cell.StartsWith(kind, StringComparison.Ordinal)));
    }
}
