using GateSim.Ldpc;
using GateSim.Ldpc.ErrorRates;

namespace GateSim.Studies.ErrorRates;

/// <summary>The error rates of one decoder on one channel.</summary>
/// <param name="Decoder">The decoder.</param>
/// <param name="Alpha">The crossover probability. On the Gaussian channel it is the chance of a wrong sign.</param>
/// <param name="Tally">What became of the frames.</param>
/// <param name="Interval">The 95% interval of the frame error rate.</param>
/// <param name="BitErrorRate">The share of wrong bits among those that are counted.</param>
/// <param name="Seconds">The time taken, summed over shards.</param>
public sealed record ErrorRatePoint(
    DecoderOptions Decoder,
    double Alpha,
    FrameTally Tally,
    ConfidenceInterval Interval,
    double BitErrorRate,
    double Seconds
)
{
    /// <summary>Eb/N0 in dB, or null on the binary symmetric channel.</summary>
    public double? EbN0Db { get; init; }

    /// <summary>The share of frames that failed.</summary>
    public double FrameErrorRate => (double)Tally.Failures / Math.Max(1, Tally.Frames);

    /// <summary>The mean iterations of a frame, failed ones included.</summary>
    public double AverageIterations => (double)Tally.Iterations / Math.Max(1, Tally.Frames);
}
