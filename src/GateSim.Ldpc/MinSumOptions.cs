using System.Text.Json.Serialization;

namespace GateSim.Ldpc;

/// <summary>
/// The numbers of the soft decoders. Those of fixed point count in its steps, and saturate alike on both sides of zero, so no
/// codeword is favoured. One that is not set is chosen to suit the code. Until <see cref="DecoderOptions.For"/> has done so, it
/// reads as a usual value.
/// </summary>
public sealed record MinSumOptions
{
    /// <summary>The kernels have lanes of 8 and of 16 bits.</summary>
    public const int MostBits = 16;

    /// <summary>Finer steps gain nothing, and each one lengthens the table of sum-product.</summary>
    private const int MostLlrGain = 1024;

    /// <summary>Where no channel is named, a bit is as sure as this log-likelihood ratio.</summary>
    private const int UsualBitLlr = 2;

    /// <summary>The bits of a message, with its sign.</summary>
    public int MessageBits
    {
        get => GivenMessageBits ?? SoftDefaults.MessageBits;
        init => GivenMessageBits = value;
    }

    /// <summary>The bits of a posterior, with its sign.</summary>
    public int PosteriorBits
    {
        get =>
            GivenPosteriorBits
            ?? Math.Min(MostBits, Math.Max(MessageBits, EffectiveChannelBits) + SoftDefaults.PosteriorHeadroom);
        init => GivenPosteriorBits = value;
    }

    /// <summary>
    /// The bits of a received log-likelihood ratio, with its sign. Null takes as many as <see cref="ChannelLimit"/> needs.
    /// </summary>
    public int? ChannelBits { get; init; }

    /// <summary>
    /// The step at which a received ratio saturates. Null is the most that <see cref="ChannelBits"/> hold, if those are set.
    /// </summary>
    public int? ChannelLimit { get; init; }

    /// <summary>
    /// For min-sum in fixed point, the magnitude of a bit from the binary symmetric channel. Unless it is set, such a bit has the
    /// channel's log-likelihood ratio, as in floating point.
    /// </summary>
    [JsonIgnore]
    public int ChannelGain
    {
        get => GivenChannelGain ?? UsualBitLlr;
        init => GivenChannelGain = value;
    }

    /// <summary>The steps in one unit of log-likelihood ratio.</summary>
    public double? LlrGain { get; init; }

    /// <summary>What offset min-sum takes from the magnitude of each check's message in fixed point.</summary>
    public int Offset
    {
        get => GivenOffset ?? 1;
        init => GivenOffset = value;
    }

    /// <summary>The offset in floating point, as a log-likelihood ratio.</summary>
    public double LlrOffset
    {
        get => GivenLlrOffset ?? SoftDefaults.LlrOffset;
        init => GivenLlrOffset = value;
    }

    /// <summary>What normalised min-sum multiplies that magnitude by. Fixed point takes the nearest 256th.</summary>
    public double Scale
    {
        get => GivenScale ?? SoftDefaults.Scale;
        init => GivenScale = value;
    }

    /// <summary>The bits of a received ratio that are in force.</summary>
    internal int EffectiveChannelBits => ChannelBits ?? (ChannelLimit is > 0 and int limit ? int.Log2(limit) + 2 : MessageBits);

    /// <summary>
    /// The steps in one unit that are in force. Unless they are set, half of the channel's bits beyond three are fractions.
    /// </summary>
    internal double EffectiveLlrGain => LlrGain ?? GainOfWidth(EffectiveChannelBits);

    internal int? GivenMessageBits { get; init; }

    internal int? GivenPosteriorBits { get; init; }

    [JsonInclude]
    [JsonPropertyName("channel_gain")]
    internal int? GivenChannelGain { get; init; }

    internal int? GivenOffset { get; init; }

    internal double? GivenLlrOffset { get; init; }

    internal double? GivenScale { get; init; }

    internal int LargestMessage => Largest(MessageBits);

    internal int LargestPosterior => Largest(PosteriorBits);

    internal int LargestReceived => ChannelLimit ?? Largest(EffectiveChannelBits);

    /// <summary>Whether received ratios saturate short of what their bits hold.</summary>
    internal bool IsChannelClipped => LargestReceived < Largest(EffectiveChannelBits);

    internal static int Largest(int bits) => (1 << (bits - 1)) - 1;

    internal static int GainOfWidth(int bits) => 1 << (Math.Max(0, bits - 3) / 2);

    /// <summary>These numbers, and those of others where these are not set.</summary>
    internal MinSumOptions Or(MinSumOptions others) =>
        new()
        {
            GivenMessageBits = GivenMessageBits ?? others.GivenMessageBits,
            GivenPosteriorBits = GivenPosteriorBits ?? others.GivenPosteriorBits,
            ChannelBits = ChannelBits ?? others.ChannelBits,
            ChannelLimit = ChannelLimit ?? others.ChannelLimit,
            GivenChannelGain = GivenChannelGain ?? others.GivenChannelGain,
            LlrGain = LlrGain ?? others.LlrGain,
            GivenOffset = GivenOffset ?? others.GivenOffset,
            GivenLlrOffset = GivenLlrOffset ?? others.GivenLlrOffset,
            GivenScale = GivenScale ?? others.GivenScale,
        };

    /// <summary>Checks the numbers that are set. One that is bounded by a width is held to it once that width is known.</summary>
    internal void Validate()
    {
        Require.Between("message-bits", MessageBits, 2, MostBits);
        Require.Between("channel-bits", ChannelBits ?? 2, 2, MostBits);
        Require.Between("channel-limit", ChannelLimit ?? 1, 1, Largest(ChannelBits ?? MostBits));
        int widest = Math.Max(GivenMessageBits ?? 2, (ChannelBits ?? ChannelLimit) is null ? 2 : EffectiveChannelBits);
        Require.Between("posterior-bits", PosteriorBits, widest, MostBits);
        Require.Between("channel-gain", GivenChannelGain ?? 1, 1, LargestPosterior);
        Require.That(LlrGain is null or (> 0 and <= MostLlrGain), "llr-gain", LlrGain, $"above 0 and at most {MostLlrGain}");
        Require.Between("offset", Offset, 0, LargestMessage);
        Require.That(LlrOffset is >= 0 and < float.MaxValue, "offset", LlrOffset, "at least 0");
        Require.That(Scale is > 0 and <= 1, "scale", Scale, "above 0 and at most 1");
    }
}
