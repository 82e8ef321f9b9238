using GateSim.Fpga;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Mapping;
using GateSim.Fpga.Packing;
using GateSim.Fpga.Placement;
using GateSim.Fpga.Routing;
using GateSim.Fpga.Timing;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Hardware;

namespace GateSim.Tests.Fpga;

/// <summary>Each checker must reject a result that was broken on purpose.</summary>
public class CheckerTests
{
    private static readonly Estimate Good = Estimator.Estimate(
        DecoderHardware.Build(CodeCatalog.Load("regular:n=48,dv=3,dc=8"), new()),
        Samples.Zynq,
        Samples.AsWritten
    );

    private static PackedDesign Packing => Good.Packing;

    private static PlacedDesign Placement => Good.Routing.Placement;

    [Test]
    public void A_flipped_bit_in_any_lut_is_rejected() => Samples.ForSeeds(30, random =>
        {
            NetId[] luts = [.. Packing.Mapped.Netlist.Nets.Where(net => Packing.Mapped.Netlist.KindOf(net) == NetKind.Lut)];
            NetId victim = luts[random.Next(luts.Length)];
            MappingStep last = Packing.Mapped.Steps[^1];
            Netlist broken = Mutations.FlipBit(last.Target, victim, random.Next(1 << last.Target.FaninsOf(victim).Length));
            AssertRejected(
                new LutNetlist(Samples.Zynq, [.. Packing.Mapped.Steps[..^1], last with { Target = broken }]).Check,
                "differs"
            );
        });

    [Test]
    public void A_regrouped_gate_that_lost_a_term_is_rejected([Values(NetKind.Xor, NetKind.And)] NetKind kind)
    {
        MappingStep step = Packing.Mapped.Steps[1];
        NetId victim = step
            .Target.Nets.Where(net => step.Target.KindOf(net) == kind)
            .MaxBy(net => step.Target.FaninsOf(net).Length);
        Netlist broken = Mutations.Rewire(step.Target, (victim, 0, Signal.Constant(kind == NetKind.And)));
        AssertRejected(
            new LutNetlist(Samples.Zynq, [Packing.Mapped.Steps[0], step with { Target = broken }]).Check,
            "the logic differs"
        );
    }

    [Test]
    public void A_lut_wider_than_the_device_is_rejected() =>
        AssertRejected(
            new LutNetlist(Samples.Zynq with { Clb = Samples.Zynq.Clb with { LutInputs = 4 } }, Packing.Mapped.Steps).Check,
            "wider"
        );

    [Test]
    public void Broken_packings_are_rejected()
    {
        ImmutableArray<Site> sites = Packing.Sites;
        Site[] wide =
        [
            .. sites.Where(site =>
                site is { Lut.Exists: true, SecondLut.Exists: false, FlipFlop.Atom.Exists: false }
                && Packing.Atoms.Inputs[site.Lut].Length == 6
            ),
        ];
        Site fed = sites.First(site => site.FlipFlop is { Atom.Exists: true, Feed: Feed.Direct });
        Site bypassed = sites.First(site => site.FlipFlop is { Atom.Exists: true, Feed: Feed.Bypass });

        Check(sites.Remove(fed), "packed 0 times");
        Check(sites.Remove(wide[1]).Replace(wide[0], wide[0] with { SecondLut = wide[1].Lut }), "too many inputs");
        Check([.. sites.Select(site => site with { Slice = 0 })], "overfull slice");
        Check(sites, "too many sites", fill: 0.5);
        Check(
            sites.Replace(bypassed, bypassed with { FlipFlop = bypassed.FlipFlop with { Feed = Feed.Direct } }),
            "that its LUT does not feed"
        );

        static void Check(ImmutableArray<Site> broken, string fault, double fill = 1) =>
            AssertRejected(
                () =>
                    PackingChecker.Check(
                        new PackedDesign(
                            Packing.Mapped,
                            new PackingOptions { Fill = fill },
                            Packing.Timing,
                            Packing.Layout with
                            {
                                Sites = broken,
                            }
                        )
                    ),
                fault
            );
    }

    [Test]
    public void Two_control_sets_in_a_slice_are_rejected()
    {
        var b = new NetlistBuilder("t");
        foreach (string name in new[] { "p", "q" })
        {
            Signal state = b.Register(name);
            b.Drive(state, b.Input($"{name}_data"), b.Input($"{name}_enable"));
            b.Output($"{name}_out", state);
        }

        PackedDesign packing = Packer.Pack(Mapper.Map(b.Build(), Samples.Zynq, MappingOptions.AsWritten));
        ImmutableArray<Site> together =
        [
            .. packing.Sites.Select((site, position) => site with { Clb = new BlockId(0), Slice = 0, Position = position }),
        ];
        AssertRejected(
            () =>
                PackingChecker.Check(
                    new PackedDesign(packing.Mapped, packing.Options, packing.Timing, packing.Layout with { Sites = together })
                ),
            "two control sets"
        );
    }

    [Test]
    public void Broken_placements_are_rejected()
    {
        Check(Placement.Tiles[1], "too many blocks");
        Check(new Tile(0, 0), "no tile of its kind");
        Check(new Tile(3, 100), "no tile of its kind");

        static void Check(Tile first, string fault) =>
            AssertRejected(
                () => PlacementChecker.Check(new PlacedDesign(Packing, Placement.Grid, [first, .. Placement.Tiles[1..]], 1)),
                fault
            );
    }

    [Test]
    public void Broken_routings_are_rejected()
    {
        int net = Array.FindIndex(Good.Routing.Trees.Wires, wires => wires.Length > 1);
        int sink = Packing.Nets.Blocks.StartOf(net) + 1;
        RoutedWire[] wires = Good.Routing.Trees.Wires[net];
        Check(trees => trees.Wires[net] = wires[..^1], "does not reach a sink");
        Check(trees => trees.Wires[net] = [wires[0] with { Bundle = 0 }, .. wires[1..]], "nothing drives");
        Check(trees => trees.Wires[net] = [.. wires, .. Enumerable.Repeat(wires[0], 100)], "beyond capacity");
        Check(trees => trees.Delays[sink]--, "a delay that its wires do not");

        static void Check(Action<RouteTrees> damage, string fault)
        {
            RouteTrees trees = Good.Routing.Trees.Copy();
            damage(trees);
            AssertRejected(() => RoutingChecker.Check(new RoutedDesign(Placement, Good.Routing.Graph, trees, [0])), fault);
        }
    }

    [Test]
    public void Broken_timing_reports_are_rejected()
    {
        TimingReport timing = Good.Timing;
        ClockPath path = timing.Paths.Single();
        Check(
            new TimingReport([path with { PeriodPs = path.PeriodPs - 1 }], timing.ConnectionDelays, []),
            "the longest path takes"
        );
        Check(new TimingReport([path with { Steps = path.Steps[1..] }], timing.ConnectionDelays, []), "do not add up");
        Check(new TimingReport([path], new int[timing.ConnectionDelays.Length], []), "faster than its wires");
        Check(new TimingReport([path with { PeriodPs = path.PeriodPs + 1 }], timing.ConnectionDelays, []), "takes less than");
        Check(new TimingReport([path], timing.ConnectionDelays, []), "untimed paths");
        Check(
            new TimingReport([path], timing.ConnectionDelays, [])
            {
                Untimed = [.. timing.Untimed.Select(paths => paths with { LongestNs = paths.LongestNs - 0.001 })],
            },
            "untimed paths"
        );

        static void Check(TimingReport broken, string fault) =>
            AssertRejected(() => TimingChecker.Check(Good.Routing, broken), fault);
    }

    private static void AssertRejected(Action check, string fault) =>
        Assert.That(Assert.Throws<CheckFailedException>(() => check()).Message, Does.Contain(fault));
}
