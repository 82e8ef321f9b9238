using GateSim.Fpga;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Mapping;
using GateSim.Fpga.Packing;
using GateSim.Fpga.Placement;
using GateSim.Fpga.Routing;
using GateSim.Fpga.Timing;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Hardware;
using GateSim.Netlists.Cells;

namespace GateSim.Tests.Fpga;

/// <summary>What is passed to the mapper and the packer, and what they hand on.</summary>
public class MappingOptionTests
{
    [Test]
    public void The_mappers_tuning_decides_what_gets_a_carry_chain([Values(8, 9)] int shortest)
    {
        var b = new NetlistBuilder("sum");
        b.Output("sum", b.Add(b.Input("x", 8), b.Input("y", 8)));
        var options = new EstimateOptions { Mapping = new() { Tuning = new() { ShortestCarryChain = shortest } } };
        Assert.That(Estimator.Estimate(b.Build(), Samples.Zynq, options).Packing.CarryCells, Is.EqualTo(shortest == 8 ? 2 : 0));
    }

    [Test]
    public void The_mappers_tuning_reaches_its_optimiser()
    {
        Netlist netlist = Hdl.Bench.Of("dividers").Netlist;
        LutNetlist hurried = Mapper.Map(
            netlist,
            Samples.Zynq,
            new()
            {
                Tuning = new() { RewritingBudget = 0, WindowInputs = 14 },
            }
        );
        hurried.Check();
        Assert.That(hurried.LutFunctions, Is.Not.EqualTo(Mapper.Map(netlist, Samples.Zynq).LutFunctions));
    }

    [Test]
    public void A_tuning_that_the_mapper_has_no_room_for_is_refused() =>
        Assert.That(
            () => Mapper.Map(Samples.Netlist(new SeededRandom(1)), Samples.Zynq, new() { Tuning = new() { WindowInputs = 4 } }),
            Throws.TypeOf<InputException>().With.Message.Contains("WindowInputs must be from 11")
        );

    [Test]
    public void The_packers_tuning_decides_which_nets_attract()
    {
        Netlist decoder = DecoderHardware.Build(CodeCatalog.Load("regular:n=48,dv=3,dc=8"), new());
        LutNetlist mapped = Mapper.Map(decoder, Samples.Zynq, MappingOptions.AsWritten);
        PackedDesign blind = Packer.Pack(
            mapped,
            new()
            {
                Tuning = new() { LargeNet = 1, SmallNet = 1 },
            }
        );
        PackingChecker.Check(blind);
        Assert.That(blind.Connections, Is.GreaterThan(Packer.Pack(mapped).Connections));
    }

    [Test]
    public void The_chain_of_stages_gives_the_estimate_of_a_design_with_bidirectional_pads()
    {
        var b = new NetlistBuilder("bus");
        b.Clock("clk");
        Signal state = b.Register("state");
        Signal drives = b.Register("drives");
        Signal pad = b.Apply(PadReadBack.Inward, [drives], [state], [b.Input("pad")])[0];
        b.Drive(state, pad);
        b.Drive(drives, b.Input("turn"));
        b.Output("pad_o", b.Apply(PadReadBack.Outward, [drives], [state], [Signal.False])[0]);
        b.Output("pad_oe", drives);
        Netlist netlist = b.Build();

        Estimate estimate = Estimator.Estimate(netlist, Samples.Academic);
        LutNetlist mapped = Mapper.Map(netlist, Samples.Academic);
        PackedDesign packing = Packer.Pack(mapped);
        TimingReport timing = TimingAnalyzer.Analyze(Router.Route(Placer.Place(packing)));
        Assert.That((packing.Luts, timing.FmaxMhz), Is.EqualTo((estimate.Packing.Luts, estimate.Timing.FmaxMhz)));
        Assert.That(
            (mapped.LutFunctions, packing.Mapped.LutFunctions),
            Is.EqualTo((2, 0)),
            "the mapped netlist keeps the pads' logic"
        );
    }

    [Test]
    public void Everything_that_mapping_makes_keeps_a_line_of_the_source(
        [Values("xc7z020", "ice40-up5k", "k6-frac-n10")] string device
    )
    {
        var b = new NetlistBuilder("lines");
        b.Clock("clk");
        Signal[] x = b.Input("x", 16);
        Func<Signal[]>[] statements =
        [
            () => b.Add(x.AsSpan(0, 8), x.AsSpan(8, 8)),
            () => b.Multiply(x.AsSpan(0, 6), x.AsSpan(8, 6), 12),
            () => b.Select(x.AsSpan(0, 4), [.. b.Input("words", 16).Chunk(1)]),
            () => [b.Xor(x), !b.And(x)],
        ];
        foreach ((int line, Func<Signal[]> statement) in statements.Index())
        {
            b.Origin = new Origin("", new SourceLine("lines.v", line + 1));
            foreach ((int bit, Signal value) in statement().Index())
            {
                Signal state = b.Register($"state{line}[{bit}]");
                b.Drive(state, value, reset: x[line]);
                b.Output($"y{line}[{bit}]", state);
            }
        }

        Netlist mapped = Mapper.Map(b.Build(), DeviceCatalog.Load(device)).Netlist;
        IEnumerable<NetId> made = mapped.Nets.Where(net => mapped.KindOf(net) is NetKind.Lut or NetKind.Register or NetKind.Cell);
        Assert.That(made.Select(net => mapped.OriginOf(net).Source?.Line).Distinct(), Is.EquivalentTo([1, 2, 3, 4]));
        foreach (Port output in mapped.Outputs)
        {
            Assert.That(mapped.OriginOf(output.Signal.Net).Source?.Line, Is.EqualTo(output.Name[1] - '0' + 1), output.Name);
        }
    }
}
