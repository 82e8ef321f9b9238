using GateSim.Fpga;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Packing;
using GateSim.Netlists.Formats;

namespace GateSim.Tests.Hdl;

/// <summary>iCE40 has a whole open flow, so figures are held against those of nextpnr on the same netlist.</summary>
public class Ice40Tests
{
    private static string[] Designs => Bench.All;

    [TestCase("counter", "hx8k")]
    [TestCase("two_clock_fifo", "hx8k")]
    [TestCase("accumulator", "hx8k")]
    [TestCase("two_clock_fifo", "up5k")]
    [Category(Outside.Slow)]
    public void Logic_cells_and_Fmax_are_near_those_of_nextpnr(string top, string part)
    {
        using var scratch = new Scratch();
        Synthesize(top, scratch);
        string[] logs =
        [
            .. "123".Select(seed =>
            {
                Outside.Run(
                    scratch,
                    "nextpnr-ice40",
                    $"--{part}",
                    "--package",
                    part == "hx8k" ? "ct256" : "sg48",
                    "--json",
                    "mapped.json",
                    "--seed",
                    $"{seed}",
                    "--timing-allow-fail",
                    "-q",
                    "-l",
                    "log"
                );
                return File.ReadAllText(scratch["log"]);
            }),
        ];
        double[] speeds = [.. logs.Select(NextpnrLog.FmaxMhz).Order()];
        double cells = NextpnrLog.LogicCells(logs[0]);
        var run = Tool.Run($"estimate --no-map --json --device ice40-{part}", scratch["mapped.json"]);
        Assert.That(run.Get<double>("logic_cells"), Is.EqualTo(cells).Within(2).Or.EqualTo(cells).Within(5).Percent);
        Assert.That(run.Get<double>("fmax_mhz"), Is.EqualTo(speeds[1]).Within(25).Percent);
    }

    [Test]
    [Category(Outside.Slow)]
    public void A_design_from_HDL_keeps_its_behaviour(
        [ValueSource(nameof(Designs))] string top,
        [Values("ice40-hx8k", "ice40-up5k")] string device
    )
    {
        var bench = Bench.Of(top);
        Estimate estimate = Estimator.Estimate(bench.Netlist, DeviceCatalog.Load(device));
        Bench.AssertSame(bench.Simulate(bench.Netlist), bench.Simulate(estimate.Packing.Mapped.Netlist));
    }

    [TestCase("synth_xilinx", "ice40-hx8k")]
    [TestCase("synth_ice40", "xc7a35t")]
    [Category(Outside.Slow)]
    public void The_carry_cells_of_one_family_become_those_of_the_other(string synthesis, string device)
    {
        using var scratch = new Scratch();
        Bench bench = Bench.Of("alu");
        Netlist theirs = Synthesize("alu", scratch, synthesis);
        PackedDesign packing = Estimator.Estimate(theirs, DeviceCatalog.Load(device)).Packing;
        Assert.That(packing.CarryCells, Is.Positive);
        Bench.AssertSame(bench.Simulate(bench.Netlist), bench.Simulate(packing.Mapped.Netlist));
    }

    [Test]
    public void A_carry_that_has_no_site_to_leave_its_chain_by_is_rejected()
    {
        PackedDesign packing = Estimator.Estimate(Bench.Of("alu").Netlist, DeviceCatalog.Load("ice40-hx8k")).Packing;
        AssertRejected([.. packing.Sites.Where(site => !site.PassesCarry)], "its chain");
        AssertRejected(
            [.. packing.Sites.Select(site => site with { LutServesPrimitive = site.PassesCarry })],
            "a sum without a LUT"
        );

        void AssertRejected(ImmutableArray<Site> sites, string fault) =>
            Assert.That(
                Assert
                    .Throws<CheckFailedException>(() =>
                        PackingChecker.Check(
                            new PackedDesign(
                                packing.Mapped,
                                packing.Options,
                                packing.Timing,
                                packing.Layout with
                                {
                                    Sites = sites,
                                }
                            )
                        )
                    )
                    .Message,
                Does.Contain(fault)
            );
    }

    private static Netlist Synthesize(string top, Scratch scratch, string synthesis = "synth_ice40")
    {
        File.Copy(Bench.Of(top).File, scratch["design.v"]);
        Outside.Run(
            scratch,
            "yosys",
            "-q",
            "-p",
            $"read_verilog -defer design.v; {synthesis} -flatten -top {top}; write_json mapped.json"
        );
        return NetlistFile.Read(scratch["mapped.json"]);
    }
}
