using System.Diagnostics;
using GateSim.Cli.Options;
using GateSim.Ldpc.Testbeds;

namespace GateSim.Cli.Commands;

/// <summary>The form of <c>simulate</c> that runs a code's testbed and reads its counters.</summary>
internal sealed class TestbedSimulation
{
    private readonly Option<double?> alpha = Numbers.Option<double>(
        OptionName.Alpha,
        "A",
        "The chance that the channel flips a bit"
    );
    private readonly Option<long?> minFailures = Numbers.Option<long>(
        "--min-failures",
        "COUNT",
        "Stop at this many failed frames [default: 100]"
    );
    private readonly Option<long?> maxFrames = Numbers.Option<long>(
        "--max-frames",
        "COUNT",
        "Stop after this many frames [default: no limit]"
    );

    public Option[] Options => [alpha, minFailures, maxFrames];

    /// <summary>Whether the testbed is to be run as a host would, and not by a stimulus of the user's.</summary>
    public bool IsAskedFor(Invocation call) => Options.Any(call.IsGiven);

    public Outcome Run(Invocation call, DecoderDesign design, FileOption vcd)
    {
        double chance = call.Read(alpha) ?? throw new InputException("a run of the testbed needs --alpha.");
        using OutputFile? wave = vcd.Create(call);
        long start = Stopwatch.GetTimestamp();
        var run = TestbedRun.Simulate(
            design.Code,
            design.Decoder,
            chance,
            call.Read(minFailures, 100),
            call.Read(maxFrames),
            wave?.Text,
            call.Cancellation
        );
        wave?.Commit();
        call.Wrote("the waveform", call.Peek(vcd));
        double rate = (double)run.Failures / run.Frames;
        double iterations = (double)run.Iterations / run.Frames;
        return new Outcome(
            () =>
                new JsonObject
                {
                    ["cycles"] = run.Cycles,
                    ["cycles_per_second"] = JsonReport.Rounded(run.Cycles / Stopwatch.GetElapsedTime(start).TotalSeconds, 1),
                    ["frames"] = run.Frames,
                    ["failures"] = run.Failures,
                    ["iterations"] = run.Iterations,
                    ["fer"] = rate,
                    ["fer_low"] = JsonReport.Significant(run.Interval.Low),
                    ["fer_high"] = JsonReport.Significant(run.Interval.High),
                    ["average_iterations"] = iterations,
                },
            summary =>
            {
                summary.Heading($"{design.Title}, at alpha {chance}");
                summary.Facts(
                    ("Cycles", $"{run.Cycles:N0}"),
                    ("Frames", $"{run.Frames:N0}"),
                    ("Failures", $"{run.Failures:N0}"),
                    ("Iterations", $"{run.Iterations:N0}, or {iterations:F2} a frame"),
                    (
                        "FER",
                        $"{Wording.Rate(rate)}; "
                            + $"the 95% interval is {Wording.Rate(run.Interval.Low)} to {Wording.Rate(run.Interval.High)}"
                    )
                );
            }
        );
    }
}
