using GateSim.Fpga;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Timing;

namespace GateSim.Tests.Fpga;

/// <summary>What is said of a design's speed, and how sure it is.</summary>
public class ClockTests
{
    private const string Toggle = ".model t\n.inputs clk\n.outputs q\n.names q d\n0 1\n.latch d q re clk 0\n.end\n";
    private const string Gate = ".model g\n.inputs a b\n.outputs y\n.names a b y\n11 1\n.end\n";

    [TestCase("1", 464)]
    [TestCase("-2", 628)]
    public void A_toggling_flip_flop_is_no_faster_than_the_clock_buffer(string grade, double limit)
    {
        Tool run = Estimate(Toggle, $"--speed-grade {grade}");
        Assert.That(
            (run.Get<double>("fmax_mhz"), run.Get<double>("fmax_high_mhz"), run.Get<string>("fmax_limited_by")),
            Is.EqualTo((limit, limit, "clock buffer"))
        );
        Assert.That(run.Get<double>("critical_path_ns"), Is.LessThan(1000 / limit));
        Assert.That(Estimate(Toggle, $"--speed-grade {grade} --target-mhz {limit + 1}").Exit, Is.EqualTo(1));
    }

    [Test]
    public void A_faster_grade_is_faster_and_a_missing_one_is_refused()
    {
        Assert.That(
            "123".Select(grade => Tool.Run($"estimate tanner-155 --json --speed-grade {grade}").Get<double>("fmax_mhz")),
            Is.Ordered.And.Unique
        );
        Tool.Run("estimate tanner-155 --speed-grade 4").AssertRefused("It has 1, 2, 3");
        Tool.Run("estimate tanner-155 --speed-grade 2 --device ice40-hx8k").AssertRefused("only one speed");
    }

    [Test]
    public void A_target_gives_slack_and_fails_when_it_is_missed()
    {
        Tool plain = Tool.Run("estimate tanner-155 --json");
        double low = plain.Get<double>("fmax_low_mhz");
        double fmax = plain.Get<double>("fmax_mhz");
        double high = plain.Get<double>("fmax_high_mhz");
        Assert.That(new[] { low, fmax, high }, Is.Ordered.And.Unique);
        foreach (
            (double target, int exit, bool isInDoubt) in new[]
            {
                (low - 1, 0, false),
                (fmax - 1, 0, true),
                (fmax + 1, 1, true),
                (high + 1, 1, false),
            }
        )
        {
            Tool run = Tool.Run($"estimate tanner-155 --json --target-mhz {(int)target}");
            Assert.That((run.Exit, run.Json["warnings"].AsArray().Count > 0), Is.EqualTo((exit, isInDoubt)));
            Assert.That(
                run.Get<double>("slack_ns"),
                Is.EqualTo((1000.0 / (int)target) - plain.Get<double>("critical_path_ns")).Within(0.002)
            );
        }

        Tool.Run("estimate tanner-155 --target-mhz 0").AssertRefused("target-mhz");
    }

    [Test]
    public void A_target_without_a_timed_path_is_undecided() =>
        Assert.That(
            Estimate(".model r\n.inputs clk d\n.outputs q\n.latch d q re clk 0\n.end\n", "--target-mhz 100").Exit,
            Is.EqualTo(3)
        );

    [Test]
    public void A_design_without_registers_is_timed_from_input_to_output(
        [ValueSource(typeof(DeviceCatalog), nameof(DeviceCatalog.Names))] string device
    )
    {
        Tool run = Estimate(Gate, $"--device {device}");
        Assert.That(1000 * run.Get<double>("critical_path_ns"), Is.GreaterThan(DeviceCatalog.Load(device).Delays.Lut));
        Assert.That($"{run.Json["critical_path"].AsArray()[^1]["name"]}", Is.EqualTo("y"));
    }

    [Test]
    public void The_latest_input_of_a_lut_gets_its_fastest_pin()
    {
        var b = new NetlistBuilder("pins");
        b.Clock("clk");
        Signal[] state = [.. Enumerable.Range(0, 6).Select(bit => b.Register($"state{bit}"))];
        Signal late = Enumerable
            .Range(0, 3)
            .Aggregate(state[0], (signal, level) => b.Keep(b.Xor(signal, state[1]), $"level{level}"));
        foreach ((Signal bit, Signal next) in state.Zip(state.Prepend(b.And([.. state[1..], late]))))
        {
            b.Drive(bit, next);
        }

        b.Output("q", state[5]);
        Device slowPins = Samples.Zynq with
        {
            Delays = Samples.Zynq.Delays with { LutPins = [0, 1, 9000, 9000, 9000, 9000] },
            Clb = Samples.Zynq.Clb with { PairedLutInputs = 0 },
        };
        TimingReport timing = Estimator.Estimate(b.Build(), slowPins, Samples.AsWritten).Timing;

        // The worst path is then one of the early inputs on a slow pin, and not the long chain on one.
        Assert.That(timing.CriticalPath, Has.Length.EqualTo(3));
    }

    [Test]
    public void A_pipelined_syndrome_is_off_the_critical_path_and_costs_no_cycle_an_iteration()
    {
        Tool run = Tool.Run("estimate tanner-155 --pipeline-syndrome --json");
        Assert.That(run.Get<double>("fmax_mhz"), Is.GreaterThan(Tool.Run("estimate tanner-155 --json").Get<double>("fmax_mhz")));
        Assert.That(run.Get<double>("throughput_mbps"), Is.EqualTo(155 * run.Get<double>("fmax_mhz") / 5).Within(0.1));
    }

    private static Tool Estimate(string blif, string options)
    {
        using var scratch = new Scratch();
        return Tool.Run($"estimate {options} --json", scratch.Write("design.blif", blif));
    }
}
