using GateSim.Netlists.Simulation;

namespace GateSim.Tests.Netlists.Simulation;

public class SimulatorTests
{
    [Test]
    public void Every_vector_width_agrees_with_the_plain_simulator_on_every_net([Values(1, 2, 4, 8)] int words) =>
        Samples.ForSeeds(8, random =>
        {
            Netlist netlist = Samples.Netlist(random, gates: 150);
            var fast = new Simulator(netlist, new SimulatorOptions { Lanes = 600, VectorWords = words });
            (int Lane, PlainSimulator Plain)[] twins =
            [
                .. new[] { 0, 77, 300, 599 }.Select(lane => (lane, new PlainSimulator(netlist))),
            ];
            var stimulus = Stimulus.Random(netlist, 12, random.Next());
            for (; fast.Cycle < stimulus.Cycles; fast.Step())
            {
                stimulus.Apply(fast, fast.Cycle);
                foreach ((int lane, PlainSimulator plain) in twins)
                {
                    plain.Settle(netlist.Inputs.Select(port => fast.Get(port.Signal, lane)));
                    Assert.That(
                        netlist.Nets.Select(net => fast.Get(new Signal(net), lane)),
                        Is.EqualTo(netlist.Nets.Select(net => plain[new Signal(net)]))
                    );
                    plain.Step();
                }
            }
        });

    [Test]
    public void Cycles_that_nobody_looks_at_end_in_the_same_state([Values(1, 8)] int words) => Samples.ForSeeds(30, random =>
        {
            Netlist netlist = Samples.Netlist(random, registers: 20);
            var options = new SimulatorOptions { Lanes = 64, VectorWords = words };
            Simulator watched = new(netlist, options);
            Simulator alone = new(netlist, options);
            Stimulus stimulus = Stimulus.Random(netlist, 9, 1);
            for (; watched.Cycle < stimulus.Cycles; watched.Step(), alone.Step())
            {
                stimulus.Apply(watched, watched.Cycle);
                stimulus.Apply(alone, alone.Cycle);
                watched.Get(Signal.True);
            }

            Assert.That(
                netlist.Nets.Select(net => alone.GetWord(new Signal(net), 0)),
                Is.EqualTo(netlist.Nets.Select(net => watched.GetWord(new Signal(net), 0)))
            );
        });

    [Test]
    public void A_table_that_is_common_enough_for_its_own_kernel_is_right_in_every_row([Values(1, 2, 4, 8)] int words) =>
        Samples.ForSeeds(20, random =>
        {
            var b = new NetlistBuilder("t");
            Signal[] inputs = b.Input("x", 6);
            ulong table = random.Next();
            Signal[] copies = [.. Enumerable.Range(0, 32).Select(_ => b.Lut(inputs, table))];
            var simulator = new Simulator(b.Build(), new SimulatorOptions { Lanes = 64, VectorWords = words });
            foreach ((int pin, Signal input) in inputs.Index())
            {
                simulator.SetWord(input.Net, 0, TruthTable.Variable(pin));
            }

            Assert.That(copies.Select(copy => simulator.GetWord(copy, 0)), Is.All.EqualTo(table));
        });

    [Test]
    public void Toggles_are_summed_over_the_lanes_in_use()
    {
        var b = new NetlistBuilder("t");
        Signal low = b.Register("low");
        Signal high = b.Register("high");
        b.Drive(low, !low);
        b.Drive(high, !high, enable: low);
        var simulator = new Simulator(b.Build(), new SimulatorOptions { Lanes = 70, CountToggles = true });
        while (simulator.Cycle < 9)
        {
            simulator.Step();
        }

        Assert.That((simulator.TogglesOf(low.Net), simulator.TogglesOf(high.Net)), Is.EqualTo((8L * 70, 4L * 70)));
    }

    [Test]
    public void Random_lanes_differ_and_do_not_depend_on_their_number()
    {
        Netlist netlist = Samples.Netlist(new SeededRandom(1), inputs: 64);
        Assert.That(
            Inputs(lanes: 512, lane: 0),
            Is.EqualTo(Inputs(lanes: 1, lane: 0)).And.Not.EqualTo(Inputs(lanes: 512, lane: 64))
        );

        bool[] Inputs(int lanes, int lane)
        {
            var simulator = new Simulator(netlist, new SimulatorOptions { Lanes = lanes });
            Stimulus.Random(netlist, 10, seed: 9).Apply(simulator, 3);
            return [.. netlist.Inputs.Select(port => simulator.Get(port.Signal, lane))];
        }
    }
}
