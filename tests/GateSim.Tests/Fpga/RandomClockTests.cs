using GateSim.Fpga;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Inspection;
using GateSim.Fpga.Timing;

namespace GateSim.Tests.Fpga;

/// <summary>Tangles of latches and derived clocks, in which the timing's checker must agree with its search.</summary>
public class RandomClockTests
{
    private const int Registers = 24;

    [Test]
    public void The_period_is_the_shortest_that_the_checker_accepts([Values("xc7z020", "ice40-hx8k", "k6-frac-n10")] string name)
    {
        Device device = DeviceCatalog.Load(name);
        int borrowing = 0;
        Samples.ForSeeds(60, random =>
        {
            Estimate estimate = Estimator.Estimate(Tangle(random), device, Samples.AsWritten);
            TimingReport timing = estimate.Timing;
            foreach (ClockPath path in timing.Paths.Where(path => path.PeriodPs > 2))
            {
                ImmutableArray<ClockPath> tooFast = timing.Paths.Replace(path, path with { PeriodPs = path.PeriodPs - 2 });
                Assert.That(
                    () => TimingChecker.Check(estimate.Routing, new TimingReport(tooFast, timing.ConnectionDelays, [])),
                    Throws.TypeOf<CheckFailedException>().With.Message.Contains("takes more than")
                );
            }

            var view = new RoutedView(estimate.Routing, timing);
            Assert.That(view.Paths.Select(path => path.SlackPs), Has.None.Negative);
            Assert.That(view.Cells.Select(cell => cell.SlackPs ?? 0), Has.None.Negative);
            var graph = new TimingGraph(estimate.Packing.Timing, hurriesUntimed: false);
            graph.FindPeriods(timing.ConnectionDelays);
            if (graph.Periods.Any(limit => limit.Path?.Before is not null))
            {
                Interlocked.Increment(ref borrowing);
            }
        });
        Assert.That(borrowing, Is.Positive);
    }

    /// <summary>The placer and the router hurry what <see cref="BlockTiming"/> calls critical.</summary>
    [Test]
    public void A_long_path_is_critical_wherever_it_ends([Values("gated clock", "latch", "output")] string end)
    {
        var b = new NetlistBuilder("chain");
        Signal clock = b.Input("clk");
        Signal first = b.Register("first");
        b.Drive(first, !first);
        b.ClockWith(first, clock);
        Signal side = b.Input("side");
        Signal chain = Enumerable.Range(0, 20).Aggregate(first, (signal, level) => b.Keep(b.Xor(signal, side), $"level{level}"));
        chain = end == "latch" ? Store("held", chain, !clock, isLatch: true) : chain;
        b.Output("q", end == "output" ? chain : Store("last", chain, b.And(clock, b.Input("enable")), isLatch: false));

        Estimate estimate = Estimator.Estimate(b.Build(), Samples.Zynq, Samples.AsWritten);
        var timing = new BlockTiming(estimate.Packing);
        timing.Analyze(estimate.Routing.WireDelays);
        Assert.That(timing.Graph.Criticalities.Count(criticality => criticality > 0.99), Is.AtLeast(20));

        Signal Store(string name, Signal data, Signal edge, bool isLatch)
        {
            Signal state = b.Register(name);
            var plain = new Register(state.Net, data, Signal.True, Signal.False, false, false);
            b.Redefine(plain with { Clock = edge, IsLatch = isLatch });
            return state;
        }
    }

    /// <summary>Two phases of registers that read each other, of which a share get any clock and any data.</summary>
    private static Netlist Tangle(SeededRandom random)
    {
        var b = new NetlistBuilder("tangle");
        Signal clock = b.Input("clk");
        Signal[] inputs = [b.Input("other_clk"), b.Input("a"), b.Input("b")];
        Signal[] state = [.. Enumerable.Range(0, Registers).Select(bit => b.Register($"state{bit}"))];
        List<Signal>[] phases =
        [
            [inputs[1], .. state[..(Registers / 2)]],
            [inputs[2], .. state[(Registers / 2)..]],
        ];
        for (int gate = 0; gate < 3 * Registers; gate++)
        {
            List<Signal> phase = phases[random.Next(2)];
            Signal left = phase[^(1 + random.Next(8))];
            phase.Add(b.Keep(random.Next(2) == 0 ? b.Xor(left, Any(phase)) : b.And(!left, Any(phase)), $"gate{gate}"));
        }

        int oddTenths = random.Next(4);
        foreach ((int bit, Signal register) in state.Index())
        {
            bool isOdd = random.Next(10) < oddTenths;
            int phase = isOdd ? random.Next(2) : 2 * bit / Registers;
            Signal[] odd = [clock, Any(inputs), Any(state), b.And(clock, Any(state)), Any(phases[phase])];
            b.Redefine(
                new Register(register.Net, Any(phases[1 - phase]), Signal.True, Signal.False, false, false)
                {
                    Clock = (isOdd ? Any(odd) : clock).InvertIf(phase == 1),
                    IsLatch = !isOdd || random.Next(2) == 0,
                }
            );
            b.Output($"q{bit}", register);
        }

        return b.Build();

        Signal Any(IReadOnlyList<Signal> choices) => choices[random.Next(choices.Count)];
    }
}
