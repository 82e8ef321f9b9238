using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.ErrorRates;

namespace GateSim.Studies.ErrorRates;

/// <summary>Measures a decoder's curve on the Gaussian channel down to a rate, without being told where the curve lies.</summary>
public static class Waterfall
{
    /// <summary>A point's 95% interval is then within a third of its rate, which in a waterfall is a few hundredths of a decibel.</summary>
    private const int Failures = 50;

    /// <summary>A waterfall narrows with the root of the code's length. This many decibels over that root are about half a decade of it.</summary>
    private const double StepTimesRootOfLength = 6;

    /// <summary>Steps are whole multiples of this, and no longer than ten times it.</summary>
    private const double FinestStepDb = 0.05;

    /// <summary>The first search takes so many steps at once, and ends at this rate.</summary>
    private const int CoarseSteps = 4;
    private const double CoarseRate = 0.5;

    /// <summary>A decoder that has not reached its rate so far above the Shannon limit has a floor, and is given up.</summary>
    private const double WidestGapDb = 16;

    /// <summary>The finished study, whose one crossing is the Eb/N0 that the rate needs.</summary>
    /// <param name="code">The code.</param>
    /// <param name="decoder">The decoder. A soft one computes in fixed point, as its hardware does.</param>
    /// <param name="targetFer">The frame error rate to reach.</param>
    /// <param name="threads">The most threads to use.</param>
    /// <param name="cancellation">Stops the study.</param>
    /// <exception cref="InputException">The rate is out of range, or the code carries no information.</exception>
    public static ErrorRateStudy Measure(
        LdpcCode code,
        DecoderOptions decoder,
        double targetFer,
        int threads,
        CancellationToken cancellation = default
    )
    {
        var plan = new ErrorRatePlan
        {
            Code = code,
            Decoders =
            [
                decoder with
                {
                    Precision = decoder.Algorithm.IsBeliefPropagation ? Precision.FixedPoint : null,
                    RandomSource = RandomSource.Lfsr,
                },
            ],
            MinFailures = Failures,
        };
        double step = FinestStepDb * Math.Clamp(Math.Round(StepTimesRootOfLength / Math.Sqrt(code.Length) / FinestStepDb), 1, 10);
        double limit = step * Math.Floor((Bpsk.ShannonLimitDb(new Link(plan).Rate) ?? 0) / step);
        ErrorRateStudy coarse = Run(limit, CoarseSteps * step, Math.Max(CoarseRate, targetFer));
        return Run(coarse.Points.SkipLast(1).LastOrDefault()?.EbN0Db ?? limit, step, targetFer);

        ErrorRateStudy Run(double from, double by, double target)
        {
            IEnumerable<double> levels = Enumerable
                .InfiniteSequence(0, 1)
                .Select(steps => Math.Round(from + (steps * by), 2))
                .TakeWhile(level => level <= limit + WidestGapDb);
            var study = new ErrorRateStudy(plan with { EbN0Db = [.. levels], TargetFer = target });
            study.Run(new RunOptions { Threads = threads }, cancellation: cancellation);
            return study;
        }
    }
}
