using System.Diagnostics;
using GateSim.Cli.Options;
using GateSim.Ldpc.Testbeds;

namespace GateSim.Cli.Commands;

/// <summary>The form of <c>simulate</c> that runs a code's testbed and reads its counters.</summary>
internal sealed class TestbedSimulation(Syntax syntax)
{
    private readonly Option<double?> alpha = syntax.Number<double>(
        OptionName.Alpha,
        "A",
        "The chance that the channel flips a bit"
    );
    private readonly Option<long?> minFailures = syntax.Number<long>(
        "--min-failures",
        "COUNT",
        "Stop at this many failed frames [default: 100]"
    );
    private readonly Option<long?> maxFrames = syntax.Number<long>(
        "--max-frames",
        "COUNT",
        "Stop after this many frames [default: no limit]"
    );

    /// <summary>Whether the testbed is to be run as a host would, and not by a stimulus of the user's.</summary>
    public bool IsAskedFor(Invocation call) => call.IsGiven(alpha) || call.IsGiven(minFailures) || call.IsGiven(maxFrames);

    public Outcome Run(Invocation call, DecoderDesign design, FileOption vcd)
    {
        double chance = call.Read(alpha) ?? throw new InputException("a run of the testbed needs --alpha.");
        using OutputFile? wave = vcd.Create(call);
        long start = Stopwatch.GetTimestamp();
        long failures = call.Read(minFailures, 100);
        long? frames = call.Read(maxFrames);
        var run = TestbedRun.Simulate(design.Code, design.Decoder, chance, failures, frames, wave?.Text, call.Cancellation);
        wave?.Commit();
        call.Wrote("the waveform", call.Peek(vcd));
        double rate = (double)run.Failures / run.Frames;
        double iterations = (double)run.Iterations / run.Frames;
        return new Outcome(ToJson, Summarize);

        JsonObject ToJson() =>
            new()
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
            };

        void Summarize(ISummary summary)
        {
            string interval = $"{Wording.Rate(run.Interval.Low)} to {Wording.Rate(run.Interval.High)}";
            summary.Heading($"{design.Title}, at alpha {chance}");
            summary.Facts(
                ("Cycles", $"{run.Cycles:N0}"),
                ("Frames", $"{run.Frames:N0}"),
                ("Failures", $"{run.Failures:N0}"),
                ("Iterations", $"{run.Iterations:N0}, or {iterations:F2} a frame"),
                ("FER", $"{Wording.Rate(rate)}; the 95% interval is {interval}")
            );
        }
    }
}
