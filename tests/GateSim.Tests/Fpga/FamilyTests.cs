using GateSim.Fpga;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Families;
using GateSim.Fpga.Mapping;
using GateSim.Fpga.Packing;
using GateSim.Netlists.Cells;
using GateSim.Tests.Hdl;

namespace GateSim.Tests.Fpga;

/// <summary>A new family takes one class and its data. Every estimate here has passed the checkers of all five stages.</summary>
public class FamilyTests
{
    private static string[] Designs => Bench.All;

    [TestCase("xc7z020", typeof(Series7))]
    [TestCase("xc6vlx240t", typeof(Series7))]
    [TestCase("ice40-up5k", typeof(Ice40))]
    [TestCase("k6-frac-n10", typeof(Academic))]
    public void A_file_finds_its_family(string device, Type family) =>
        Assert.That(DeviceCatalog.Load(device).Family, Is.TypeOf(family));

    [Test]
    public void Every_design_routes_and_behaves_as_its_source([ValueSource(nameof(Designs))] string top)
    {
        Bench bench = Bench.Of(top);
        Bench.AssertSame(bench.Simulate(bench.Netlist), bench.Simulate(Routed(bench.Netlist).Packing.Mapped.Netlist));
    }

    [Test]
    public void A_carry_cell_has_eight_bits()
    {
        var b = new NetlistBuilder("sum");
        b.Output("sum", b.Add(b.Input("x", 32), b.Input("y", 32)));
        Estimate estimate = Routed(b.Build());
        Assert.That(estimate.Packing.CarryCells, Is.EqualTo(4));
        Assert.That(estimate.Packing.Layout.Macros.Single().Height, Is.EqualTo(4));
        Assert.That(estimate.Timing.FmaxMhz, Is.Positive);
    }

    [Test]
    public void A_family_builds_a_word_in_its_own_way()
    {
        var b = new NetlistBuilder("less");
        b.Output("less", b.LessThan(b.Input("x", 6), b.Input("y", 6)));
        Netlist netlist = b.Build();
        Assert.That(Routed(netlist).Packing.CarryCells, Is.EqualTo(1));
        Assert.That(Estimator.Estimate(netlist, Samples.Zynq).Packing.CarryCells, Is.Zero);
    }

    [Test]
    public void Three_levels_of_multiplexer_choose_one_of_32_within_a_slice()
    {
        var b = new NetlistBuilder("choice");
        b.Output("chosen", b.Select(b.Input("select", 5), [.. b.Input("words", 32).Chunk(1)]));
        Netlist netlist = b.Build();
        Estimate estimate = Routed(netlist);
        int[] joined = [.. estimate.Packing.Mapped.Netlist.Cells.Select(cell => ((Primitive)cell.Type).Size).Order()];
        Assert.That(joined, Is.EqualTo([2, 2, 2, 2, 4, 4, 8]));
        Assert.That((estimate.Packing.Luts, estimate.Packing.Slices), Is.EqualTo((8, 1)));
        Assert.That(estimate.Timing.FmaxMhz, Is.GreaterThan(Estimator.Estimate(netlist, Samples.Zynq).Timing.FmaxMhz));
    }

    [Test]
    public void A_lut_ram_shares_its_write_address_among_eight_luts() =>
        Assert.That(Routed(Rams(1, (64, 7))).Packing.Mapped.MemoryLuts, Is.EqualTo(8));

    [Test]
    public void Each_kind_of_ram_stands_in_its_own_columns()
    {
        Estimate estimate = Routed(Rams(1, (4096, 144), (1024, 36), (4096, 72)));
        Assert.That(
            estimate.Packing.Mapped.BlocksByKind(),
            Is.EquivalentTo(
                new Dictionary<string, double>
                {
                    ["block RAM"] = 1,
                    ["deep RAM"] = 1.5,
                    ["DSP block"] = 0,
                }
            )
        );
        IEnumerable<(string, char)> columns = estimate
            .Routing.Placement.Resources()
            .Where(site => site.Resource is "block RAM" or "deep RAM")
            .Select(site => (site.Resource, MadeUpFamily.Part.Grid.Columns[site.Tile.X]));
        Assert.That(columns.Distinct(), Is.EquivalentTo([("block RAM", 'B'), ("deep RAM", 'U')]));
    }

    [Test]
    public void The_second_kind_of_ram_has_its_own_delays_in_each_speed_grade([Values(1, 2)] int grade)
    {
        Device part = MadeUpFamily.Part.AtSpeedGrade(grade);
        Estimate estimate = Estimator.Estimate(Rams(1, (4096, 72)), part);
        double expectedPs = MadeUpFamily.DeepReadPs * part.SpeedGrade.DelayShare;
        Assert.That(1000 * estimate.Timing.Untimed.Max(paths => paths.LongestNs), Is.EqualTo(expectedPs).Within(1));
    }

    [Test]
    public void A_memory_that_the_second_kind_cannot_hold_takes_the_first()
    {
        LutNetlist mapped = Routed(Rams(writePorts: 2, (4096, 36))).Packing.Mapped;
        Assert.That((mapped.BlockRams, mapped.BlocksByKind()["deep RAM"]), Is.EqualTo((4, 0)));
    }

    [Test]
    public void Too_much_of_the_second_kind_does_not_fit()
    {
        PackedDesign packing = Packer.Pack(Mapper.Map(Rams(1, (4096, 18 * 72)), MadeUpFamily.Part));
        Assert.That(packing.Shortages, Is.EqualTo(["1 more deep RAMs"]));
    }

    [Test]
    public void Two_kinds_of_ram_in_one_tile_are_rejected()
    {
        PackedDesign good = Packer.Pack(Mapper.Map(Rams(1, (4096, 72), (512, 18)), MadeUpFamily.Part));
        BlockId bottom = good.Layout.HardSites[0].Bottom;
        HardSite[] together = [.. good.Layout.HardSites.Select((site, position) => new HardSite(site.Atom, bottom, position))];
        var broken = new PackedDesign(good.Mapped, good.Options, good.Timing, good.Layout with { HardSites = [.. together] });
        Assert.That(
            () => PackingChecker.Check(broken),
            Throws.TypeOf<CheckFailedException>().With.Message.Contains("does not belong")
        );
    }

    private static Estimate Routed(Netlist netlist)
    {
        Estimate estimate = Estimator.Estimate(netlist, MadeUpFamily.Part);
        Assert.That(estimate.Verdict, Is.EqualTo(Verdict.Routed));
        Assert.That(estimate.Timing, Is.Not.Null);
        return estimate;
    }

    /// <summary>Memories with a registered read each. A second port writes at the address that is read.</summary>
    private static Netlist Rams(int writePorts, params (int Words, int Width)[] sizes)
    {
        var b = new NetlistBuilder("rams");
        Signal clock = b.Clock("clk");
        foreach ((int index, (int words, int width)) in sizes.Index())
        {
            var shape = new MemoryShape(words, width, ReadPorts: 1, writePorts);
            CellId memory = b.Memory($"memory{index}", shape);
            Signal[][] addresses = [b.Input($"write{index}", shape.AddressBits), b.Input($"read{index}", shape.AddressBits)];
            for (int port = 0; port < writePorts; port++)
            {
                Signal[] data = b.Input($"data{index}_{port}", width);
                Signal enable = b.Input($"enable{index}_{port}");
                b.Write(
                    memory,
                    port,
                    new WritePort(clock, [.. addresses[port]], [.. data], [.. Enumerable.Repeat(enable, width)])
                );
            }

            foreach ((int bit, Signal read) in b.Read(memory, 0, addresses[1]).Index())
            {
                Signal state = b.Register($"held{index}[{bit}]");
                b.Drive(state, read);
                b.Output($"word{index}[{bit}]", state);
            }
        }

        return b.Build();
    }
}
