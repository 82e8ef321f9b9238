using GateSim.Fpga;
using GateSim.Fpga.Mapping;
using GateSim.Fpga.Packing;

namespace GateSim.Tests.Fpga;

/// <summary>What the mapper saves on a design that it may restructure.</summary>
public class OptimizationTests
{
    private static readonly MappingOptions Optimizing = new() { Optimize = true };

    [Test]
    public void Saving_a_few_functions_does_not_cost_many_sites()
    {
        int optimized = Tool.Run("estimate tanner-155 --core --json").Get<int>("luts");
        Assert.That(optimized, Is.AtMost(1.02 * Tool.Run("estimate tanner-155 --core --no-optimize --json").Get<int>("luts")));
    }

    [Test]
    public void A_wide_xor_is_found_in_plain_gates()
    {
        using var scratch = new Scratch();
        var run = Tool.Run("build --map --json", Outside.Ordinary("xor36.aag"), "-o", scratch["out.blif"]);
        Assert.That((run.Get<int>("lut_functions"), run.Get<int>("depth")), Is.EqualTo((7, 2)));
    }

    [Test]
    public void Random_netlists_keep_their_behaviour() => Samples.ForSeeds(40, random =>
        {
            Netlist netlist = Samples.Netlist(random, gates: random.Next(300), registers: random.Next(30));
            LutNetlist mapped = Mapper.Map(netlist, random.Next(2) == 0 ? Samples.Zynq : Samples.Academic, Optimizing);
            mapped.Check();
            PlainSimulator.AssertSameBehaviour(netlist, mapped.Netlist);
        });

    [Test]
    public void Constant_and_duplicate_registers_go()
    {
        var b = new NetlistBuilder("t");
        Signal d = b.Input("d");
        Signal stuck = b.Register("stuck");
        Signal first = b.Register("first");
        Signal twin = b.Register("twin");
        Signal startsHigh = b.Register("starts_high", true);
        b.Drive(stuck, b.And(stuck, d));
        foreach (Signal register in (Signal[])[first, twin, startsHigh])
        {
            b.Drive(register, d);
        }
        b.Output("y", [stuck, first, twin, startsHigh]);
        Netlist netlist = b.Build();
        Netlist mapped = Mapper.Map(netlist, Samples.Zynq, Optimizing).Netlist;
        Assert.That(
            mapped.Registers.Select(register => mapped.NameOf(register.Output)),
            Is.EquivalentTo(["first", "starts_high"])
        );
        Assert.That(Mapper.Map(netlist, Samples.Zynq, new() { Optimize = false }).Netlist.Registers, Has.Length.EqualTo(4));
    }

    [Test]
    public void Registers_with_a_reset_each_share_slices()
    {
        var b = new NetlistBuilder("t");
        Signal common = b.Input("common");
        for (int bit = 0; bit < 16; bit++)
        {
            Signal state = b.Register($"q{bit}");
            b.Drive(state, b.Xor(common, b.Input($"d{bit}")), reset: b.Input($"reset{bit}"));
            b.Output($"y{bit}", state);
        }

        Netlist netlist = b.Build();
        Assert.That(Packer.Pack(Mapper.Map(netlist, Samples.Zynq, new() { Optimize = false })).Slices, Is.EqualTo(16));
        Assert.That(Packer.Pack(Mapper.Map(netlist, Samples.Zynq, Optimizing)).Slices, Is.AtMost(4));
    }

    [Test]
    public void Lone_flip_flops_share_clbs()
    {
        var b = new NetlistBuilder("t");
        for (int bit = 0; bit < 40; bit++)
        {
            Signal state = b.Register($"q{bit}");
            b.Drive(state, b.Input($"d{bit}"));
            b.Output($"y{bit}", state);
        }

        // A site has one bypass pin, and a CLB has eight sites.
        PackedDesign packing = Estimator.Estimate(b.Build(), Samples.Zynq).Packing;
        Assert.That((packing.Clbs, packing.Luts), Is.EqualTo((5, 0)));
    }
}
