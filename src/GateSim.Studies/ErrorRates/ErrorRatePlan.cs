using System.Text.Json.Serialization;
using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.ErrorRates;

namespace GateSim.Studies.ErrorRates;

/// <summary>The words that are sent.</summary>
public enum Codewords
{
    /// <summary>
    /// The zero word, standing for all: the built-in decoders treat 0 and 1 alike but for a tie, which a fair coin settles. A
    /// decoder of one's own, and a soft netlist on the Gaussian channel, are sent random words all the same.
    /// </summary>
    Zero,

    /// <summary>A random message for each frame, through the encoder.</summary>
    Random,
}

/// <summary>The bits that must be right for a frame not to fail.</summary>
public enum CountedBits
{
    /// <summary>All of the codeword.</summary>
    Word,

    /// <summary>Those that carry the message.</summary>
    Information,
}

/// <summary>Error rates to measure: each decoder at each crossover probability, or at each Eb/N0.</summary>
public sealed record ErrorRatePlan
{
    /// <summary>The most points that one study may have.</summary>
    private const int MaxPoints = 10_000;

    /// <summary>The code.</summary>
    public required LdpcCode Code { get; init; }

    /// <summary>The decoders. A decoder's seed also seeds the channel, so those with the same seed get the same frames.</summary>
    public ImmutableArray<DecoderOptions> Decoders { get; init; } = [new()];

    /// <summary>The crossover probabilities of the binary symmetric channel.</summary>
    public ImmutableArray<double> Alphas { get; init; } = [];

    /// <summary>In place of <see cref="Alphas"/>, the values of Eb/N0 in dB on the Gaussian channel with BPSK.</summary>
    [JsonPropertyName("ebn0_db")]
    public ImmutableArray<double> EbN0Db { get; init; } = [];

    /// <summary>A decoder's points are taken from the noisiest on, up to the first at or below this frame error rate.</summary>
    public double? TargetFer { get; init; }

    /// <summary>The bits that failures and bit errors are counted in.</summary>
    public CountedBits Counted { get; init; }

    /// <summary>A point ends with this many failures. With 0, only <see cref="MaxFrames"/> ends it.</summary>
    public long MinFailures { get; init; } = 100;

    /// <summary>A point ends after this many frames at the latest. Null is no limit.</summary>
    public long? MaxFrames { get; init; }

    /// <summary>What decodes the frames.</summary>
    public EngineKind Engine { get; init; }

    /// <summary>The words that are sent.</summary>
    public Codewords Codewords { get; init; }

    /// <summary>In a checkpoint, how often each of the code's bits is sent. Only the Gaussian channel asks.</summary>
    [JsonInclude]
    internal int[]? Sends { get; init; }

    internal void Validate()
    {
        if (Alphas.IsEmpty == EbN0Db.IsEmpty)
        {
            throw new InputException(
                $"error rates need one channel: give either {OptionName.Alpha} or {OptionName.EbN0}. "
                    + "The first is the chance that a bit is flipped, and the second is Eb/N0 in dB for Gaussian noise."
            );
        }

        Require.Between("the number of points", (long)Decoders.Length * (Alphas.Length + EbN0Db.Length), 1, MaxPoints);
        Require.That(TargetFer is null or (> 0 and < 1), "target-fer", TargetFer, "above 0 and below 1");
        Require.That(MaxFrames is null or > 0, "max-frames", MaxFrames, "at least 1");
        bool hasEnd = MinFailures > 0 || (MinFailures == 0 && MaxFrames is not null);
        Require.That(hasEnd, "min-failures", MinFailures, "at least 1, or 0 with max-frames");
        foreach (double alpha in Alphas)
        {
            Channel.Validate(alpha);
        }

        foreach (double ebN0Db in EbN0Db)
        {
            Bpsk.Validate(ebN0Db);
        }

        DecoderOptions.RequireDistinctNames(Decoders);
        foreach (DecoderOptions decoder in Decoders)
        {
            decoder.Validate();
        }
    }
}
