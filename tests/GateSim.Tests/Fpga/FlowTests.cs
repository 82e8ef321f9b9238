using GateSim.Fpga;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Packing;
using GateSim.Fpga.Placement;
using GateSim.Fpga.Routing;
using GateSim.Fpga.Timing;
using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Hardware;

namespace GateSim.Tests.Fpga;

/// <summary>The stages together. An estimate runs every checker, so each of these also holds the results against them.</summary>
public class FlowTests
{
    private static readonly Netlist Tanner = DecoderHardware.Build(CodeCatalog.Load("tanner-155"), new DecoderOptions());

    [Test]
    public void Any_netlist_routes_on_any_device(
        [Values("xc7z020", "xc6vlx240t", "k6-frac-n10")] string device,
        [Values(1, 0.6, 0.01)] double fill
    ) => Samples.ForSeeds(8, random =>
        {
            Netlist netlist = Samples.Netlist(random, gates: random.Next(200), registers: random.Next(40));
            var options = new EstimateOptions { Packing = new() { Fill = fill } };
            Estimate estimate = Estimator.Estimate(netlist, DeviceCatalog.Load(device), options.AsWritten());
            Assert.That(estimate.Verdict, Is.EqualTo(estimate.Packing.Clbs > 0 ? Verdict.Routed : Verdict.NoLogic));
        });

    [Test]
    public void Every_decoder_routes([Values("gab", "pgab", "gdbf", "pgdbf")] string algorithm, [Values(0, 3)] int ways)
    {
        LdpcCode code = Samples.Code(new SeededRandom(1), 60, 30, 7);
        Estimate estimate = Estimator.Estimate(
            DecoderHardware.Build(code, new() { Algorithm = DecoderAlgorithm.Parse(algorithm), Ways = ways }),
            Samples.Zynq,
            Samples.AsWritten
        );
        Netlist mapped = estimate.Packing.Mapped.Netlist;
        Delays delays = Samples.Zynq.Delays;
        Assert.That(estimate.Verdict, Is.EqualTo(Verdict.Routed));

        // No path is faster than its LUTs alone, and in so small a design no connection takes 2 ns.
        Assert.That(
            estimate.Timing.CriticalPathNs * 1000,
            Is.InRange(delays.ClockToQ + delays.SmallLut, (estimate.Packing.Mapped.Depth + 1) * 2000)
        );
        Assert.That(
            estimate.Timing.CriticalPath[0].Name,
            Is.AnyOf([.. mapped.Registers.Select(register => mapped.NameOf(register.Output))])
        );
        Assert.That(
            estimate.Packing.UsageByUnit().Single(unit => unit.Name == "vnu").FlipFlops,
            Is.EqualTo(
                    mapped.Registers.Count(register => mapped.NameOf(register.Output).StartsWith("vnu", StringComparison.Ordinal))
                )
                .And.AtLeast(2 * 60)
        );
    }

    [Test]
    public void A_path_within_one_clb_takes_the_delays_of_the_device_file()
    {
        var b = new NetlistBuilder("toggle");
        Signal state = b.Register("q");
        b.Drive(state, !state);
        b.Output("y", state);
        Estimate estimate = Estimator.Estimate(
            b.Build(),
            Samples.Academic,
            new EstimateOptions { Packing = new() { OutOfContext = true } }.AsWritten()
        );
        Assert.That(
            (estimate.Timing.LogicNs, estimate.Timing.RoutingNs),
            Is.EqualTo(((124 + 235 + 66) / 1000.0, (45 + 75) / 1000.0))
        );
    }

    [Test]
    public void Luts_pair_only_on_five_inputs_or_fewer([Values(5, 6)] int distinct)
    {
        var b = new NetlistBuilder("pair");
        Signal[] x = b.Input("x", distinct);
        b.Output("y", [b.And(x.AsSpan(..4)), b.Xor(x.AsSpan(^4..))]);
        Assert.That(
            Estimator.Estimate(b.Build(), Samples.Zynq, Samples.AsWritten).Packing.Luts,
            Is.EqualTo(distinct == 5 ? 1 : 2)
        );
    }

    [TestCase(2, 1)]
    [TestCase(3, 2)]
    public void A_device_can_ask_for_shared_inputs_before_luts_pair(int asked, int sites)
    {
        var b = new NetlistBuilder("pair");
        Signal[] x = b.Input("x", 4);
        b.Output("y", [b.And(x.AsSpan(..3)), b.Xor(x.AsSpan(^3..))]);
        FittedConstants fitted = Samples.Zynq.Fitted with
        {
            PairingSharedInputs = new() { Value = asked, FittedOn = "" },
        };
        Assert.That(
            Estimator.Estimate(b.Build(), Samples.Zynq with { Fitted = fitted }, Samples.AsWritten).Packing.Luts,
            Is.EqualTo(sites)
        );
    }

    [Test]
    public void Fewer_outputs_for_each_clb_take_more_clbs()
    {
        Assert.That(Clbs(0.3), Is.GreaterThan(1.2 * Clbs(1)));

        static int Clbs(double share) =>
            Estimator
                .Estimate(Tanner, Samples.Academic with { Clb = Samples.Academic.Clb with { TargetOutputShare = share } })
                .Packing.Clbs;
    }

    [Test]
    public void Half_the_fill_uses_half_the_sites_of_a_clb()
    {
        PackedDesign half = Estimator
            .Estimate(Tanner, Samples.Zynq, new EstimateOptions { Packing = new() { Fill = 0.5 } }.AsWritten())
            .Packing;
        Assert.That(half.Sites.CountBy(site => site.Clb).Max(clb => clb.Value), Is.EqualTo(4));
    }

    [Test]
    public void A_placement_is_much_shorter_than_a_shuffle_of_it()
    {
        PlacedDesign placement = Estimator.Estimate(Tanner, Samples.Zynq, Samples.AsWritten).Routing.Placement;
        Tile[] shuffled = [.. placement.Tiles];
        new SeededRandom(1).Shuffle(shuffled.AsSpan());
        Assert.That(
            Router.Route(placement).Wirelength,
            Is.LessThan(0.8 * Router.Route(new PlacedDesign(placement.Packing, placement.Grid, shuffled, 1)).Wirelength)
        );
    }

    [Test]
    public void A_fitted_factor_scales_the_reported_wirelength_and_not_the_routes()
    {
        FittedConstant twice = new() { Value = 2, FittedOn = "nothing" };
        Device longer = Samples.Zynq with { Fitted = Samples.Zynq.Fitted with { WirelengthFactor = twice } };
        long plain = Estimator.Estimate(Tanner, Samples.Zynq, Samples.AsWritten).Routing.CalibratedWirelength;
        RoutedDesign routing = Estimator.Estimate(Tanner, longer, Samples.AsWritten).Routing;
        Assert.That((routing.Wirelength, routing.CalibratedWirelength), Is.EqualTo((plain, 2 * plain)));
    }

    [Test]
    public void A_design_is_spread_out_where_its_channels_would_overflow()
    {
        Device narrow = Samples.Zynq with { Wires = Samples.Zynq.Wires[..4] };
        Estimate estimate = Estimator.Estimate(
            DecoderHardware.Build(CodeCatalog.Load("regular:n=400,dv=4,dc=8"), new()),
            narrow,
            Samples.AsWritten
        );
        Assert.That(estimate.Routing.Placement.Density, Is.LessThan(0.7));
        Assert.That(estimate.Verdict, Is.EqualTo(Verdict.Routed));
    }

    [Test]
    [Category(Outside.Slow)]
    public void A_design_is_spread_further_where_the_router_finds_the_estimate_wrong()
    {
        // Pins are scarce here, which an estimate of channel use does not see.
        Device scarce = Samples.Zynq with
        {
            Fitted = new()
            {
                TrackEfficiency = new() { Value = 0.5, FittedOn = "" },
            },
        };
        Estimate estimate = Estimator.Estimate(
            DecoderHardware.Build(CodeCatalog.Load("regular:n=400,dv=4,dc=8"), new()),
            scarce,
            Samples.AsWritten
        );
        PlacedDesign once = Placer.Place(estimate.Packing, new() { Tuning = new() { Attempts = 1 } });
        Assert.That(Router.Route(once).IsRouted, Is.False);
        Assert.That(estimate.Verdict, Is.EqualTo(Verdict.Routed));

        RoutedDesign chained = Router.Route(Placer.Place(estimate.Packing));
        Assert.That(chained.Placement.Density, Is.LessThan(once.Density));
        Assert.That(chained.Placement.Tiles, Is.EqualTo(estimate.Routing.Placement.Tiles));
        Assert.That(TimingAnalyzer.Analyze(chained).FmaxMhz, Is.EqualTo(estimate.Timing.FmaxMhz));
    }

    [Test]
    public void The_tuning_of_the_placer_and_of_the_router_is_passed_in()
    {
        EstimateOptions options = Samples.AsWritten;
        RoutedDesign usual = Estimator.Estimate(Tanner, Samples.Zynq, options).Routing;
        PlacedDesign hurried = Placer.Place(usual.Placement.Packing, new() { Tuning = new() { Temperatures = 1 } });
        Assert.That(hurried.ExpectedWirelength, Is.GreaterThan(usual.Placement.ExpectedWirelength));
        RoutedDesign confined = Router.Route(usual.Placement, new() { Tuning = new() { Margin = 1 } });
        Assert.That(confined.Area.Area, Is.LessThan(usual.Area.Area));
    }

    [Test]
    public void The_narrowest_channel_routes_and_the_next_does_not()
    {
        Estimate estimate = Estimator.Estimate(
            Tanner,
            Samples.Academic,
            new EstimateOptions
            {
                Packing = new() { OutOfContext = true },
                FindMinChannelWidth = true,
            }.AsWritten()
        );
        Assert.That((RoutesAt(estimate.MinChannelWidth), RoutesAt(estimate.MinChannelWidth - 2)), Is.EqualTo((true, false)));

        bool RoutesAt(int? width) =>
            Router.Route(estimate.Routing.Placement, new RoutingOptions { ChannelWidth = width }).IsRouted;
    }

    [Test]
    public void The_cost_of_a_swap_is_the_change_in_plain_half_perimeters() => Samples.ForSeeds(20, random =>
        {
            Tile[] tiles = [.. Enumerable.Range(0, 30).Select(_ => new Tile(random.Next(12), random.Next(12)))];
            int[][] nets =
            [
                .. Enumerable
                    .Range(0, 80)
                    .Select(_ => Enumerable.Range(0, 30).OrderBy(_ => random.Next()).Take(2 + random.Next(12)).ToArray()),
            ];
            (int X, int Y)[] weights = [.. nets.Select(_ => (random.Next(50), random.Next(50)))];
            var cost = new SpanCost();
            var weighted = new WeightedNets();
            int movable = random.Next(2) == 0 ? 30 : 18;
            foreach ((int[] net, (int x, int y)) in nets.Zip(weights))
            {
                weighted.Add(net, x, y);
            }

            cost.LayOut(weighted, [.. tiles], [.. tiles.Select((_, block) => block < movable ? block : -1)], tiles, movable);
            for (int swap = 0; swap < 50; swap++)
            {
                int a = random.Next(15);
                int b = 15 + random.Next(movable - 15);
                int before = Plain();
                int change = cost.ChangeOf(a, tiles[a], tiles[b]) + cost.ChangeOf(b, tiles[b], tiles[a]) + cost.SharedGain(a, b);
                (tiles[a], tiles[b]) = (tiles[b], tiles[a]);
                cost.Moved(a, tiles[b]);
                cost.Moved(b, tiles[a]);
                Assert.That(change, Is.EqualTo(Plain() - before));
            }

            int Plain() =>
                nets.Zip(weights, (net, weight) =>
                        (weight.X * (net.Max(block => tiles[block].X) - net.Min(block => tiles[block].X)))
                        + (weight.Y * (net.Max(block => tiles[block].Y) - net.Min(block => tiles[block].Y)))
                    )
                    .Sum();
        });
}
