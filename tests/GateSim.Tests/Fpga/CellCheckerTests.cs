using GateSim.Fpga;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Mapping;
using GateSim.Fpga.Mapping.Optimization;
using GateSim.Fpga.Packing;
using GateSim.Fpga.Placement;
using GateSim.Fpga.Timing;
using GateSim.Netlists.Cells;
using GateSim.Netlists.Rewriting;
using GateSim.Tests.Hdl;

namespace GateSim.Tests.Fpga;

/// <summary>The checkers must reject each kind of primitive that is mapped, packed, placed or timed wrongly on purpose.</summary>
public class CellCheckerTests
{
    [TestCase("counter", "carry cell")]
    [TestCase("wide_select", "wide multiplexer")]
    [TestCase("register_file", "LUT RAM")]
    [TestCase("delay_lines", "shift-register LUT")]
    [TestCase("simple_dual_port", "block RAM")]
    [TestCase("accumulator", "DSP block")]
    public void A_primitive_with_a_wrong_pin_is_rejected(string top, string kind)
    {
        ImmutableArray<MappingStep> steps = Mapper.Map(Bench.Of(top).Netlist, Samples.Zynq).Steps;
        Replacement step = steps.OfType<Replacement>().First(step => step.Substitutions.Any(HasKind));
        Substitution good = step.Substitutions.First(HasKind);
        Assert.That(good.Inputs, Is.Not.Empty);
        for (int pin = 0; pin < good.Inputs.Length; pin += 1 + (good.Inputs.Length / 6))
        {
            Substitution broken = good with { Inputs = [.. good.Inputs.Select((input, index) => input.InvertIf(index == pin))] };
            AssertRejected(() => Check(steps, step, step with { Substitutions = [broken] }), "the primitives differ");
        }

        bool HasKind(Substitution substitution) =>
            substitution.Body.Cells.Any(cell => (cell.Type as Primitive)?.Kind.Name == kind);
    }

    [Test]
    public void A_primitive_that_the_device_lacks_is_rejected() =>
        AssertRejected(
            new LutNetlist(
                Samples.Zynq with
                {
                    Dsp = null,
                },
                Mapper.Map(Bench.Of("accumulator").Netlist, Samples.Zynq).Steps
            ).Check,
            "none that the device has"
        );

    [Test]
    public void A_wrong_resubstitution_is_rejected()
    {
        ImmutableArray<MappingStep> steps = Mapper.Map(Bench.Of("alu").Netlist, Samples.Zynq).Steps;
        Rewrite step = steps.OfType<Rewrite>().First(step => !step.Edits.IsEmpty);
        Edit edit = step.Edits[0];
        AssertRejected(
            () => Check(steps, step, step with { Edits = step.Edits.SetItem(0, edit with { Table = ~edit.Table }) }),
            "an edit changes the logic"
        );
    }

    [Test]
    public void An_assumption_that_need_not_hold_is_rejected()
    {
        ImmutableArray<MappingStep> steps = Mapper.Map(Bench.Of("alu").Netlist, Samples.Zynq).Steps;
        Rewrite step = steps.OfType<Rewrite>().Last();
        ImmutableHashSet<Signal>[] assumed =
        [
            .. step.Source.Nets.Select(net =>
                step.Source.IsLogic(net) ? ImmutableHashSet.Create(step.Source.Inputs[^1].Signal) : []
            ),
        ];
        AssertRejected(() => Check(steps, step, step with { Assumptions = assumed }), "assumes what need not hold");
    }

    [TestCase("counter")]
    [TestCase("wide_product")]
    public void A_chain_that_could_be_parted_is_rejected(string top)
    {
        PackedDesign packing = Of(top).Packing;
        AssertRejected(
            () => Check(packing, packing.Layout with { Macros = [] }),
            top == "counter" ? "a dedicated wire" : "could be parted"
        );
    }

    [TestCase("counter")]
    [TestCase("wide_select")]
    public void A_slice_in_the_wrong_order_is_rejected(string top)
    {
        PackedDesign packing = Of(top).Packing;
        AssertRejected(
            () =>
                Check(
                    packing,
                    packing.Layout with
                    {
                        Sites = [.. packing.Sites.Select(site => site with { Position = 3 - site.Position })],
                    }
                ),
            "a dedicated wire"
        );
    }

    [TestCase("register_file")]
    [TestCase("delay_lines")]
    public void Memory_in_a_logic_slice_is_rejected(string top)
    {
        PackedDesign packing = Of(top).Packing;
        AssertRejected(
            () =>
                Check(
                    packing,
                    packing.Layout with
                    {
                        Sites = [.. packing.Sites.Select(site => site with { Slice = 1 - site.Slice })],
                    }
                ),
            "memory in a slice that has none"
        );
    }

    [Test]
    public void Two_blocks_in_one_site_are_rejected([Values] bool areRams)
    {
        var b = new NetlistBuilder("t");
        Signal clock = b.Clock("clk");
        Signal[] x = b.Input("x", 24);
        foreach (int copy in new[] { 0, 1 })
        {
            b.Output($"y{copy}", areRams ? Stored(copy) : b.Multiply(x.AsSpan(copy, 8), x.AsSpan(12, 8), 16));
        }

        PackedDesign packing = Packer.Pack(Mapper.Map(b.Build(), Samples.Zynq));
        HardSite first = packing.Layout.HardSites[0];
        AssertRejected(
            () =>
                Check(
                    packing,
                    packing.Layout with
                    {
                        HardSites = [.. packing.Layout.HardSites.Select(site => first with { Atom = site.Atom })],
                    }
                ),
            "more in a tile than it has sites"
        );

        Signal[] Stored(int copy)
        {
            CellId memory = b.Memory($"mem{copy}", new MemoryShape(Words: 4096, Width: 1, ReadPorts: 1, WritePorts: 1));
            b.Write(memory, 0, new WritePort(clock, [.. x[..12]], [x[copy + 12]], [x[23]]));
            Signal held = b.Register($"held{copy}");
            b.Drive(held, b.Read(memory, 0, x.AsSpan(0, 12))[0]);
            return [held];
        }
    }

    [Test]
    public void Two_clocks_in_a_slice_are_rejected()
    {
        var b = new NetlistBuilder("t");
        foreach (string name in new[] { "p", "q" })
        {
            Signal state = b.Register(name);
            b.ClockWith(state, b.Input($"{name}_clock"));
            b.Drive(state, b.Input($"{name}_data"));
            b.Output($"{name}_out", state);
        }

        PackedDesign packing = Packer.Pack(Mapper.Map(b.Build(), Samples.Zynq));
        AssertRejected(
            () =>
                Check(
                    packing,
                    packing.Layout with
                    {
                        Sites =
                        [
                            .. packing.Sites.Select(
                                (site, position) => site with { Clb = new BlockId(0), Slice = 0, Position = position }
                            ),
                        ],
                    }
                ),
            "two clocks"
        );
    }

    [Test]
    public void A_chain_placed_upside_down_is_rejected()
    {
        PlacedDesign placement = Of("counter").Routing.Placement;
        Tile[] tiles = [.. placement.Tiles];
        Macro chain = placement.Packing.Layout.Macros.Single();
        Array.Reverse(tiles, chain.Bottom, chain.Height);
        AssertRejected(() => PlacementChecker.Check(new PlacedDesign(placement.Packing, placement.Grid, [.. tiles], 1)), "piece");
    }

    [TestCase("simple_dual_port")]
    [TestCase("accumulator")]
    [TestCase("register_file")]
    public void A_block_in_another_kind_of_column_is_rejected(string top)
    {
        PlacedDesign placement = Of(top).Routing.Placement;
        int logic = Samples
            .Zynq.Grid.Columns.Index()
            .Last(column => column.Item == 'C' && !Samples.Zynq.LutMemory.Columns.Contains(column.Index))
            .Index;
        AssertRejected(
            () =>
                PlacementChecker.Check(
                    new PlacedDesign(
                        placement.Packing,
                        placement.Grid,
                        [.. placement.Tiles.Select((tile, block) => new Tile(logic, block))],
                        1
                    )
                ),
            "no tile of its kind"
        );
    }

    [Test]
    public void A_wrong_period_of_either_clock_is_rejected([Values(0, 1)] int clock)
    {
        Estimate estimate = Of("two_clock_fifo");
        ClockPath path = estimate.Timing.Paths.Where(path => path.PeriodPs > 0).ElementAt(clock);
        var broken = new TimingReport(
            estimate.Timing.Paths.Replace(path, path with { PeriodPs = path.PeriodPs - 1 }),
            estimate.Timing.ConnectionDelays,
            []
        );
        AssertRejected(() => TimingChecker.Check(estimate.Routing, broken), "the longest path takes");
    }

    private static Estimate Of(string top) => Estimator.Estimate(Bench.Of(top).Netlist, Samples.Zynq);

    private static void Check(ImmutableArray<MappingStep> steps, MappingStep good, MappingStep broken) =>
        new LutNetlist(Samples.Zynq, steps.SetItem(steps.IndexOf(good), broken)).Check();

    private static void Check(PackedDesign packing, Layout broken) =>
        PackingChecker.Check(new PackedDesign(packing.Mapped, packing.Options, packing.Timing, broken));

    private static void AssertRejected(Action check, string fault) =>
        Assert.That(Assert.Throws<CheckFailedException>(() => check()).Message, Does.Contain(fault));
}
