using GateSim.Fpga;

namespace GateSim.Cli.Output;

/// <summary>Tells how long an estimate will take: once it proves long, and again each time it has run twice as long.</summary>
internal sealed class ForecastLines(TextWriter output, RunForecast forecast, Func<TimeSpan> elapsed) : IProgress<StageProgress>
{
    /// <summary>No one needs to be told of a shorter wait.</summary>
    private const double LongSeconds = 10;

    private double nextSeconds = LongSeconds / 4;

    public void Report(StageProgress value)
    {
        TimeSpan now = elapsed();
        if (forecast.SecondsLeft(value, now) is >= LongSeconds and double left && now.TotalSeconds >= nextSeconds)
        {
            output.WriteLine($"gatesim: about {Wording.Duration(left)} to go, or more if the design is congested.");
            nextSeconds = Math.Max(2 * now.TotalSeconds, now.TotalSeconds + LongSeconds);
        }
    }
}
