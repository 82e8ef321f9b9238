using GateSim.Fpga;
using GateSim.Fpga.Routing;
using GateSim.Fpga.Timing;

namespace GateSim.Tests.Fpga;

public class ConstraintTests
{
    private static readonly RoutedDesign TwoClocks = Estimator.Estimate(BuildTwoClocks(), Samples.Zynq).Routing;

    [Test]
    public void Each_clock_is_held_to_its_own_frequency_and_a_crossing_to_the_shorter_period()
    {
        TimingReport timing = Analyze(new() { ClockMhz = Clocks(("slow", 10), ("fast", 200)) });
        Assert.That(Group(timing, "slow", "slow").RequiredNs, Is.EqualTo(100));
        Assert.That(Group(timing, "fast", "fast").RequiredNs, Is.EqualTo(5));
        Assert.That(Group(timing, "slow", "fast").RequiredNs, Is.EqualTo(5));
        Assert.That(timing.Groups.Any(group => group is { From: "fast", To: "slow" }), Is.False);

        // The product sets the slow clock's Fmax far below 200 MHz, which is no miss, since only 10 are asked of it.
        Assert.That(timing.FmaxMhz, Is.LessThan(200));
        Assert.That(Group(timing, "slow", "slow").SlackNs, Is.EqualTo(100 - timing.CriticalPathNs.Value).Within(1e-9));
        Assert.That(timing.SlackNs, Is.Positive.And.EqualTo(timing.Groups.Min(group => group.SlackNs)));
        Assert.That(Analyze(new() { TargetMhz = 200 }).SlackNs, Is.Negative);
    }

    [Test]
    public void A_pair_of_clocks_takes_a_requirement_of_its_own()
    {
        var constraints = new TimingConstraints { TargetMhz = 10 };
        double path = Group(Analyze(constraints), "slow", "fast").PathNs;
        Assert.That(Analyze(Within(path / 2)).SlackNs, Is.EqualTo(-path / 2).Within(1e-9));
        Assert.That(Analyze(Within(double.PositiveInfinity)).SlackNs, Is.EqualTo(Analyze(constraints).SlackNs));

        TimingConstraints Within(double ns) =>
            constraints with
            {
                CrossingNs = new Dictionary<(string, string), double> { [("slow", "fast")] = ns },
            };
    }

    [Test]
    public void What_no_constraint_covers_is_listed_with_its_delay_and_has_no_slack()
    {
        TimingReport timing = Analyze(new() { ClockMhz = Clocks(("fast", 200)) });
        Assert.That(Group(timing, "slow", "slow").PathNs, Is.EqualTo(timing.CriticalPathNs));
        Assert.That(Group(timing, "slow", "slow").SlackNs, Is.Null);
        Assert.That(Analyze(new()).SlackNs, Is.Null);
    }

    [Test]
    public void A_constraint_on_a_clock_that_is_not_there_is_refused() =>
        Assert.That(
            () => Analyze(new() { ClockMhz = Clocks(("fats", 200)) }),
            Throws.TypeOf<InputException>().With.Message.Contains("no clock 'fats'")
        );

    private static Dictionary<string, double> Clocks(params (string Name, double Mhz)[] clocks) => clocks.ToDictionary();

    private static PathGroup Group(TimingReport timing, string from, string to) =>
        timing.Groups.Single(group => group.From == from && group.To == to);

    private static TimingReport Analyze(TimingConstraints constraints)
    {
        TimingReport timing = TimingAnalyzer.Analyze(TwoClocks, constraints);
        TimingChecker.Check(TwoClocks, timing);
        return timing;
    }

    /// <summary>A product in logic on one clock, whose top bit toggles a flip-flop on another.</summary>
    private static Netlist BuildTwoClocks()
    {
        var b = new NetlistBuilder("two");
        Signal slow = b.Input("slow");
        Signal[] state = [.. Enumerable.Range(0, 16).Select(bit => b.Register($"state[{bit}]", initialValue: true))];
        Signal[] next = b.Multiply(state.AsSpan(0, 8), state.AsSpan(8), 16, resource: GateSim.Netlists.Cells.Resource.Logic);
        foreach ((Signal register, Signal data) in state.Zip(next))
        {
            b.Drive(register, !data);
            b.ClockWith(register, slow);
        }

        Signal toggle = b.Register("toggle");
        b.Drive(toggle, b.Xor(toggle, state[^1]));
        b.ClockWith(toggle, b.Input("fast"));
        b.Output("q", toggle);
        return b.Build();
    }
}
