using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.ErrorRates;

namespace GateSim.Studies.ErrorRates;

/// <summary>The words that are sent.</summary>
public enum Codewords
{
    /// <summary>The zero word. Every decoder here treats 0 and 1 alike, so it stands for all.</summary>
    Zero,

    /// <summary>A random message for each frame, through the encoder.</summary>
    Random,
}

/// <summary>Error rates to measure: each decoder at each crossover probability.</summary>
public sealed record ErrorRatePlan
{
    /// <summary>The most points that one study may have.</summary>
    public const int MaxPoints = 10_000;

    /// <summary>The code.</summary>
    public required LdpcCode Code { get; init; }

    /// <summary>The decoders. A decoder's seed also seeds the channel, so those with the same seed get the same frames.</summary>
    public ImmutableArray<DecoderOptions> Decoders { get; init; } = [new()];

    /// <summary>The crossover probabilities of the binary symmetric channel.</summary>
    public required ImmutableArray<double> Alphas { get; init; }

    /// <summary>A point ends with this many failures. With 0, only <see cref="MaxFrames"/> ends it.</summary>
    public long MinFailures { get; init; } = 100;

    /// <summary>A point ends after this many frames at the latest. Null is no limit.</summary>
    public long? MaxFrames { get; init; }

    /// <summary>What decodes the frames.</summary>
    public EngineKind Engine { get; init; }

    /// <summary>The words that are sent.</summary>
    public Codewords Codewords { get; init; }

    internal void Validate()
    {
        Require.Between("the number of points", (long)Decoders.Length * Alphas.Length, 1, MaxPoints);
        Require.That(MaxFrames is null or > 0, "max-frames", MaxFrames, "at least 1");
        Require.That(
            MinFailures > 0 || (MinFailures == 0 && MaxFrames is not null),
            "min-failures",
            MinFailures,
            "at least 1, or 0 with max-frames"
        );
        foreach (double alpha in Alphas)
        {
            Channel.Validate(alpha);
        }

        foreach (DecoderOptions decoder in Decoders)
        {
            decoder.Validate();
            if (Engine == EngineKind.Netlist)
            {
                decoder.ValidateForSimulation();
            }
        }
    }
}

/// <summary>The error rates of one decoder at one crossover probability.</summary>
/// <param name="Decoder">The decoder.</param>
/// <param name="Alpha">The crossover probability.</param>
/// <param name="Tally">What became of the frames.</param>
/// <param name="Interval">The 95% interval of the frame error rate.</param>
/// <param name="BitErrorRate">The share of wrong bits among all N of each frame.</param>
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
    /// <summary>The share of frames that failed.</summary>
    public double FrameErrorRate => (double)Tally.Failures / Math.Max(1, Tally.Frames);

    /// <summary>The mean iterations of a frame, failed ones included.</summary>
    public double AverageIterations => (double)Tally.Iterations / Math.Max(1, Tally.Frames);
}
