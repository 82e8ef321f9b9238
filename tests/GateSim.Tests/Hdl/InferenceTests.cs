using GateSim.Fpga;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Mapping;
using GateSim.Netlists.Cells;

namespace GateSim.Tests.Hdl;

/// <summary>What the mapper makes of memories and operators. The counts follow from UG473, UG474 and UG479.</summary>
public class InferenceTests
{
    private static string[] Designs => Bench.All;

    [Test]
    public void Every_design_routes_and_passes_the_checkers(
        [ValueSource(nameof(Designs))] string top,
        [Values("xc7z020", "xc6vlx240t")] string device
    )
    {
        Estimate estimate = Estimator.Estimate(
            Bench.Of(top).Netlist,
            DeviceCatalog.Load(device),
            new() { Packing = new() { Fill = device == "xc7z020" ? 1 : 0.4 } }
        );
        Assert.That(estimate.Verdict, Is.EqualTo(Verdict.Routed));
    }

    [TestCase("simple_dual_port", "block_rams 0.5, luts 0, flip_flops 0")]
    [TestCase("byte_lanes", "block_rams 0.5, luts 0, flip_flops 0")]
    [TestCase("write_first", "block_rams 0.5, flip_flops 0")]
    [TestCase("registered_address", "block_rams 0.5, luts 0, flip_flops 0")]
    [TestCase("true_dual_port", "block_rams 0.5, flip_flops 0")]
    [TestCase("register_file", "block_rams 0, memory_luts 16, flip_flops 0")]
    [TestCase("styles", "block_rams 0.5, memory_luts 36, flip_flops 90")]
    [TestCase("roms", "block_rams 0.5, luts 16, wide_muxes 12")]
    [TestCase("delay_lines", "memory_luts 5, flip_flops 2")]
    [TestCase("counter", "carry_cells 8, luts 1, flip_flops 32")]
    [TestCase("accumulator", "dsps 1, luts 0, flip_flops 0")]
    [TestCase("wide_product", "dsps 6, luts 0")]
    [TestCase("dsp_wishes", "dsps 3")]
    [TestCase("wide_select", "luts 16, wide_muxes 12")]
    [TestCase("two_clock_fifo", "block_rams 0.5, flip_flops 70")]
    public void It_takes_what_the_guides_say(string top, string figures)
    {
        var run = Tool.Run($"estimate --top {top} --json", Bench.Of(top).File);
        Assert.That(
            string.Join(", ", figures.Split(", ").Select(figure => figure.Split(' ')[0]).Select(key => $"{key} {run.Json[key]}")),
            Is.EqualTo(figures)
        );
    }

    [TestCase(512, 36, 0.5)]
    [TestCase(512, 72, 1)]
    [TestCase(1024, 19, 1)]
    [TestCase(2048, 36, 2)]
    [TestCase(4096, 13, 1.5)]
    [TestCase(32768, 3, 3)]
    [TestCase(98304, 2, 6)]
    public void A_memory_takes_the_fewest_blocks_of_its_depth(int words, int width, double blocks)
    {
        LutNetlist mapped = Mapper.Map(Ram(words, width), Samples.Zynq);
        mapped.Check();
        Assert.That(mapped.BlockRams, Is.EqualTo(blocks));
    }

    [Test]
    public void Too_much_memory_does_not_fit()
    {
        Estimate estimate = Estimator.Estimate(Ram(32768, 141), Samples.Zynq, new() { Routing = new() { Threads = 2 } });
        Assert.That(
            (estimate.Verdict, estimate.Packing.Shortages.Single()),
            Is.EqualTo((Verdict.DoesNotFit, "1 more block RAMs"))
        );
    }

    [Test]
    public void Multipliers_beyond_the_last_block_become_logic_with_a_warning()
    {
        var b = new NetlistBuilder("products");
        Signal[] x = b.Input("x", 16);
        for (int shift = 0; shift < 3; shift++)
        {
            b.Output($"y{shift}", b.Multiply(x.AsSpan(shift, 6), x.AsSpan(8, 6), 12));
        }

        Device small = Samples.Zynq with
        {
            Grid = new() { Columns = "CCCDCCC", Rows = 9 },
            LutMemory = null,
            BlockRam = null,
        };
        Estimate estimate = Estimator.Estimate(b.Build(), small);
        Assert.That((estimate.Verdict, estimate.Packing.Mapped.Dsps), Is.EqualTo((Verdict.Routed, 2)));
        Assert.That(estimate.Warnings.Single(), Does.Contain("no DSP blocks left, so 1 multiplier of 12 bits"));
    }

    [TestCase("styles", "no block RAM, so 1 memory of 144 bits")]
    [TestCase("styles", "no LUT RAM, so 1 memory of 2,304 bits")]
    [TestCase("accumulator", "no DSP blocks, so 1 multiplier of 32 bits")]
    [TestCase("counter", "no carry chains, so 1 adder of 31 bits")]
    [TestCase("asynchronous", "a synchronous one and a gate (9 in all)")]
    public void What_a_device_lacks_is_told(string top, string warning) =>
        Assert.That(Mapper.Map(Bench.Of(top).Netlist, Samples.Academic).Warnings, Has.One.Contains(warning));

    private static Netlist Ram(int words, int width)
    {
        var b = new NetlistBuilder("ram");
        var shape = new MemoryShape(words, width, ReadPorts: 1, WritePorts: 1);
        Signal clock = b.Clock("clk");
        CellId memory = b.Memory("mem", shape);
        b.Write(
            memory,
            0,
            new WritePort(
                clock,
                [.. b.Input("write", shape.AddressBits)],
                [.. b.Input("d", width)],
                [.. Enumerable.Repeat(b.Input("we"), width)]
            )
        );
        foreach ((int bit, Signal read) in b.Read(memory, 0, b.Input("read", shape.AddressBits)).Index())
        {
            Signal state = b.Register($"held[{bit}]");
            b.Drive(state, read);
            b.Output($"q[{bit}]", state);
        }

        return b.Build();
    }
}
