using System.Collections;
using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Hardware;
using GateSim.Netlists.Cells;
using GateSim.Netlists.Simulation;

namespace GateSim.Tests.Netlists.Simulation;

/// <summary>The engines for one stimulus against the first of many lanes, which is held against the plain simulator.</summary>
public class SingleLaneTests
{
    [Test]
    public void Gates_agree_on_every_net([Values] bool compiles) =>
        Samples.ForSeeds(20, random =>
            AssertSameAsLanes(Samples.Netlist(random, gates: 120), new() { Compiles = compiles }, 20, 1)
        );

    [Test]
    public void Bundles_of_like_gates_agree_with_the_plain_simulator([Values(1, 64)] int lanes)
    {
        Netlist mapped = GateSim
            .Fpga.Mapping.Mapper.Map(DecoderHardware.Build(CodeCatalog.Load("tanner-155"), new DecoderOptions()), Samples.Zynq)
            .Netlist;
        Assert.That(
            Bundle
                .LevelsOf(new GateSim.Netlists.Simulation.GateSchedule(mapped))
                .SelectMany(level => level)
                .Count(bundle => bundle.Gates.Count > 1),
            Is.GreaterThan(100)
        );
        var fast = new Simulator(mapped, new SimulatorOptions { Lanes = lanes, Compiles = false });
        var plain = new PlainSimulator(mapped);
        var random = new SeededRandom(3);
        for (; fast.Cycle < 30; fast.Step(), plain.Step())
        {
            bool[] inputs =
            [
                .. mapped.Inputs.Select(port =>
                    port.Signal.Net != mapped.Clock && random.Next(port.Name == "reset" ? 20 : 4) == 0
                ),
            ];
            foreach ((Port input, bool value) in mapped.Inputs.Zip(inputs))
            {
                fast.Set(input.Signal.Net, value);
            }

            plain.Settle(inputs);
            if (fast.Cycle % 3 == 2)
            {
                Assert.That(mapped.Nets.Where(net => fast.Get(new Signal(net)) != plain[new Signal(net)]), Is.Empty);
            }
        }
    }

    [Test]
    [Category(Outside.Slow)]
    public void Words_and_memories_agree_on_every_net([Values] bool asynchronous) =>
        Samples.ForSeeds(40, random =>
            Assert.That(AssertSameAsLanes(Datapath(random, asynchronous), new(), 24, 2).Compiled, Is.Not.Null)
        );

    [Test]
    [Category(Outside.Slow)]
    public void Variants_for_the_states_of_controllers_agree()
    {
        int variants = 0;
        Samples.ForSeeds(12, random =>
            variants += AssertSameAsLanes(Datapath(random, false), new() { SampleSpacing = 1 }, 3000, 101).Compiled.VariantCount
        );
        Assert.That(variants, Is.GreaterThan(50));
    }

    [Test]
    public void A_memory_too_large_for_gates_is_an_array()
    {
        var b = new NetlistBuilder("ram");
        Signal clock = b.Clock("clk");
        Signal write = b.Input("write");
        Signal[] address = b.Input("address", 20);
        Signal[] data = b.Input("data", 72);
        CellId ram = b.Memory("ram", new MemoryShape(1_000_000, 72, 1, 1));
        b.Write(ram, 0, new WritePort(clock, [.. address], [.. data], [.. Enumerable.Repeat(write, 72)]));
        Signal[] read = b.Read(ram, 0, address);
        var simulator = new Simulator(b.Build());
        simulator.Set(write.Net, true);
        simulator.Set(data[70].Net, true);
        simulator.Step();
        Assert.That(read.Index().Where(bit => simulator.Get(bit.Item)).Select(bit => bit.Index), Is.EqualTo([70]));

        // The last address lies beyond the words.
        foreach (Signal bit in address)
        {
            simulator.Set(bit.Net, true);
        }

        simulator.Step();
        Assert.That(read.Any(bit => simulator.Get(bit)), Is.False);
    }

    [Test]
    public void A_chain_deeper_than_the_stack_is_simulated()
    {
        var b = new NetlistBuilder("chain");
        Signal first = b.Input("first");
        Signal[] others = b.Input("other", 2);
        b.Output("last", Enumerable.Range(0, 200_000).Aggregate(first, (last, index) => b.Xor(last, others[index % 2])));
        Netlist netlist = b.Build();
        var simulator = new Simulator(netlist);
        simulator.Set(first.Net, true);
        simulator.Set(others[0].Net, true);
        Assert.That(simulator.Get(netlist.Outputs[0].Signal), Is.True);
    }

    private static Simulator AssertSameAsLanes(Netlist netlist, SimulatorOptions options, int cycles, int lookEvery)
    {
        Simulator single = new(netlist, options);
        Simulator lanes = new(netlist, new SimulatorOptions { Lanes = 1, VectorWords = 1 });
        var stimulus = Stimulus.Random(netlist, cycles, 5);
        for (; single.Cycle < cycles; single.Step(), lanes.Step())
        {
            stimulus.Apply(single, single.Cycle);
            stimulus.Apply(lanes, lanes.Cycle);
            if (single.Cycle % lookEvery == 0)
            {
                Signal[] seen = [.. netlist.Outputs.Select(port => port.Signal), .. netlist.Nets.Select(net => new Signal(net))];
                Assert.That(seen.Where(signal => single.Get(signal) != lanes.Get(signal)), Is.Empty, $"cycle {single.Cycle}");
            }
        }

        return single;
    }

    /// <summary>Words of all widths, cut, joined and spoilt in single bits, under a few small control registers.</summary>
    private static Netlist Datapath(SeededRandom random, bool asynchronous)
    {
        var b = new NetlistBuilder("datapath");
        Signal clock = b.Clock("clk");
        Signal[][] states =
        [
            .. new[] { 1, 1, 2, 3, 8, 33, 64, 70 }.Select(
                (width, index) =>
                    Enumerable.Range(0, width).Select(bit => b.Register($"q{index}[{bit}]", random.Next(2) == 1)).ToArray()
            ),
        ];
        List<Signal[]> words = [b.Input("a", 16), b.Input("b", 66), .. states];
        List<Signal> flags = [b.Input("go"), .. states[..4].SelectMany(state => state)];
        var shape = new MemoryShape(5 + random.Next(4), random.Next(2) == 0 ? 9 : 67, 2, 2);
        CellId ram = b.Memory(
            "ram",
            shape with
            {
                Contents = new BitArray([.. Enumerable.Range(0, shape.Words * shape.Width).Select(_ => random.Next(2) == 1)]),
            }
        );
        for (int step = 0; step < 40; step++)
        {
            int width = 1 + random.Next(random.Next(3) == 0 ? 70 : 16);
            Signal flag = Flag();
            ulong table = random.Next();
            words.Add(
                step is 10 or 20
                    ? b.Read(ram, (step / 10) - 1, Pick(3))
                    : random.Next(9) switch
                    {
                        0 => b.Add(Pick(width), Pick(width), flag),
                        1 => b.Multiply(Pick(Math.Min(width, 9)), Pick(5), width, withSigns: random.Next(2) == 0),
                        2 => b.Select([flag, Flag()], [Pick(width), Pick(width), Pick(width), Pick(width)]),
                        3 =>
                        [
                            .. Pick(width)
                                .Zip(Pick(width), Pick(width))
                                .Select(bits => b.Or(b.And(flag, bits.First), bits.Second, !bits.Third)),
                        ],
                        4 =>
                        [
                            .. Pick(width)
                                .Zip(Pick(width), Pick(width))
                                .Select(bits => b.Xor(bits.First, bits.Second, bits.Third)),
                        ],
                        5 =>
                        [
                            .. Pick(width)
                                .Zip(Pick(width), Pick(width))
                                .Select(bits => b.Lut([bits.First, bits.Second, bits.Third], table)),
                        ],
                        6 => [.. Pick(width).Zip(Pick(width), (left, right) => b.Keep(b.And(left, right), $"kept{step}"))],
                        _ => b.Select([flag], [Pick(width), Pick(width)]),
                    }
            );
            flags.Add(
                random.Next(5) switch
                {
                    0 => b.LessThan(Pick(width), Pick(width), withSigns: random.Next(2) == 0),
                    1 => b.AreEqual(Pick(1 + (width % 5)), Pick(1 + (width % 5))),
                    2 => b.Xor(Pick(width)),
                    3 => b.Or(Pick(1 + (width % 10))),
                    _ => b.And(flag, Flag()),
                }
            );
        }

        for (int port = 0; port < 2; port++)
        {
            Signal low = Flag();
            Signal high = Flag();
            b.Write(
                ram,
                port,
                new WritePort(
                    clock,
                    [.. Pick(3)],
                    [.. Pick(shape.Width)],
                    [.. Enumerable.Range(0, shape.Width).Select(bit => bit < 4 ? low : high)]
                )
            );
        }

        foreach (Signal[] state in states)
        {
            Signal enable = random.Next(3) == 0 ? Signal.True : Flag();
            Signal reset = random.Next(2) == 0 ? default : b.And(Flag(), Flag());
            Signal forced = asynchronous && random.Next(2) == 0 ? b.And(flags[0], Flag()) : default;
            foreach ((Signal bit, Signal data) in state.Zip(Pick(state.Length)))
            {
                bool value = random.Next(2) == 0;
                b.Drive(bit, data, random.Next(20) == 0 ? Flag() : enable, reset, value);
                b.ResetAsynchronously(bit, value ? default : forced, value ? forced : default);
            }
        }

        b.Output("out", Pick(40));
        return b.Build();

        Signal Flag() => flags[random.Next(random.Next(2) == 0 ? 8 : flags.Count)].InvertIf(random.Next(2) == 0);

        Signal[] Pick(int width)
        {
            Signal[] word = words[^(1 + random.Next(random.Next(2) == 0 ? 4 : words.Count))];
            word = word[(random.Next(2) * random.Next(word.Length))..];
            word = random.Next(3) == 0 ? [.. word, .. words[random.Next(words.Count)]] : word;
            bool inverts = random.Next(4) == 0;
            return
            [
                .. Word.Extend(word, width, signed: random.Next(2) == 0)
                    .Select(bit => random.Next(30) == 0 ? Flag() : bit.InvertIf(inverts)),
            ];
        }
    }
}
