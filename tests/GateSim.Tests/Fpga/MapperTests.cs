using GateSim.Fpga.Devices;
using GateSim.Fpga.Mapping;
using GateSim.Ldpc.Hardware;

namespace GateSim.Tests.Fpga;

public class MapperTests
{
    [Test]
    public void Mapping_keeps_behaviour_and_passes_its_checker([Values(3, 4, 6)] int lutInputs, [Values] bool hasControlPins) =>
        Samples.ForSeeds(150, random =>
        {
            Netlist netlist = Samples.Netlist(random, gates: 10 + random.Next(80), inputs: 2 + random.Next(20));
            Device device = Samples.Zynq with
            {
                Clb = Samples.Zynq.Clb with { LutInputs = lutInputs, HasControlPins = hasControlPins },
            };
            LutNetlist mapped = Mapper.Map(netlist, device, MappingOptions.AsWritten);
            mapped.Check();
            PlainSimulator.AssertSameBehaviour(netlist, mapped.Netlist, cycles: 12);
            Assert.That(mapped.Netlist.Count(NetKind.Keep), Is.EqualTo(netlist.Count(NetKind.Keep)));
        });

    [Test]
    public void A_product_that_denies_a_part_of_itself_is_zero_and_passes_the_checker()
    {
        var b = new NetlistBuilder("denied");
        Signal[] x = b.Input("x", 4);
        Signal[] factors = [!b.And(x[0], x[1]), !b.And(x[2], x[3])];
        b.Output("y", b.And(factors[0], factors[1], !b.And(factors)));
        LutNetlist mapped = Mapper.Map(b.Build(), Samples.Zynq, MappingOptions.AsWritten);
        mapped.Check();
        Assert.That(mapped.Netlist.Outputs[0].Signal, Is.EqualTo(Signal.False));
    }

    [TestCase(28, 39, 2)]
    [TestCase(16, 22, 2)]
    [TestCase(8, 11, 2)]
    [TestCase(6, 7, 1)]
    public void A_regular_check_node_shares_its_partial_sums(int degree, int mostLuts, int depth)
    {
        var b = new NetlistBuilder("cnu");
        b.Output("reply", new CheckNode(b, null).Replies(b.Input("message", degree)));
        b.Output("parity", b.Xor(b.Input("decision", degree)));
        LutNetlist mapped = Mapper.Map(b.Build(), Samples.Zynq, MappingOptions.AsWritten);
        Assert.That(mapped.LutFunctions, Is.AtMost(mostLuts));
        Assert.That(mapped.Depth, Is.EqualTo(depth));
    }

    [Test]
    public void Sharing_is_found_where_the_netlist_shows_none()
    {
        var b = new NetlistBuilder("cnu");
        Signal[] inputs = b.Input("message", 28);
        b.Output("reply", [.. inputs.Select(own => b.Xor([.. inputs.Where(other => other != own)]))]);
        LutNetlist mapped = Mapper.Map(b.Build(), Samples.Zynq, MappingOptions.AsWritten);
        mapped.Check();
        Assert.That(mapped.LutFunctions, Is.AtMost(28 + 5));
    }

    [Test]
    public void A_chain_of_xors_becomes_a_six_way_tree()
    {
        var b = new NetlistBuilder("chain");
        b.Output("parity", b.Input("x", 216).Aggregate((sum, term) => b.Xor(sum, term)));
        LutNetlist mapped = Mapper.Map(b.Build(), Samples.Zynq, MappingOptions.AsWritten);
        Assert.That((mapped.LutFunctions, mapped.Depth), Is.EqualTo((36 + 6 + 1, 3)));
    }

    [Test]
    public void No_lut_looks_through_a_kept_net()
    {
        var b = new NetlistBuilder("cnu");
        b.Output("reply", new CheckNode(b, ParityTree.InWays(2, 4)).Replies(b.Input("message", 4)));
        LutNetlist mapped = Mapper.Map(b.Build(), Samples.Zynq, MappingOptions.AsWritten);
        Assert.That((mapped.LutFunctions, mapped.Depth), Is.EqualTo((2 + 1 + 4, 3)));
    }

    [Test]
    public void Controls_go_into_the_flip_flop_only_where_it_has_the_pins()
    {
        var b = new NetlistBuilder("t");
        Signal state = b.Register("q");
        b.Drive(state, b.Input("d"), b.Input("enable"), b.Input("reset"));
        b.Output("y", state);
        Assert.That(
            (
                Mapper.Map(b.Build(), Samples.Zynq, MappingOptions.AsWritten).LutFunctions,
                Mapper.Map(b.Build(), Samples.Academic, MappingOptions.AsWritten).LutFunctions
            ),
            Is.EqualTo((0, 1))
        );
    }

    [Test]
    public void Kept_luts_lose_only_buffers_and_unused_logic()
    {
        var b = new NetlistBuilder("t");
        Signal[] x = b.Input("x", 3);
        b.Lut(x, 0b1110_1000);
        b.Output("y", b.Lut([b.Lut([b.Lut(x.AsSpan(0, 2), 0b1000)], 0b10), x[2]], 0b0110));
        Assert.That(Mapper.Map(b.Build(), Samples.Academic, new MappingOptions { KeepLuts = true }).LutFunctions, Is.EqualTo(2));
    }
}
