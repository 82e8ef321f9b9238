namespace GateSim.Ldpc;

/// <summary>
/// The numbers of the soft decoders. Those of fixed point count in its steps, and saturate alike on both sides of zero, so no
/// codeword is favoured. The defaults suit the binary symmetric channel, and <see cref="ForGaussianChannel"/> gives others.
/// </summary>
public sealed record MinSumOptions
{
    /// <summary>The kernels have lanes of 8 and of 16 bits.</summary>
    public const int MostBits = 16;

    /// <summary>A posterior has so many bits more than a message, unless it is told otherwise.</summary>
    private const int PosteriorHeadroom = 2;

    /// <summary>Finer steps gain nothing, and each one lengthens the table of sum-product.</summary>
    private const int MostLlrGain = 1024;

    /// <summary>The bits of a message, with its sign.</summary>
    public int MessageBits { get; init; } = 4;

    /// <summary>The bits of a posterior, with its sign.</summary>
    public int PosteriorBits { get; init; } = 6;

    /// <summary>The bits of a received log-likelihood ratio, with its sign. Null stands for those of a message.</summary>
    public int? ChannelBits { get; init; }

    /// <summary>For min-sum in fixed point, the magnitude of a bit from the binary symmetric channel.</summary>
    public int ChannelGain { get; init; } = 2;

    /// <summary>The steps in one unit of log-likelihood ratio. Null gives half of the channel's bits beyond three to fractions.</summary>
    public double? LlrGain { get; init; }

    /// <summary>What offset min-sum takes from the magnitude of each check's message in fixed point.</summary>
    public int Offset { get; init; } = 1;

    /// <summary>The same in floating point, as a log-likelihood ratio.</summary>
    public double LlrOffset { get; init; } = 0.5;

    /// <summary>What normalised min-sum multiplies that magnitude by. Fixed point takes the nearest 256th.</summary>
    public double Scale { get; init; } = 0.75;

    /// <summary>The bits of a received ratio that are in force.</summary>
    public int EffectiveChannelBits => ChannelBits ?? MessageBits;

    /// <summary>The steps in one unit that are in force.</summary>
    public double EffectiveLlrGain => LlrGain ?? (1 << (Math.Max(0, EffectiveChannelBits - 3) / 2));

    internal int LargestMessage => Largest(MessageBits);

    internal int LargestPosterior => Largest(PosteriorBits);

    internal int LargestReceived => Largest(EffectiveChannelBits);

    /// <summary>The usual format around a width of messages: wider posteriors, and the offset nearest to that of floating point.</summary>
    public static MinSumOptions ForGaussianChannel(int messageBits, int? channelBits = null, double? llrGain = null)
    {
        var format = new MinSumOptions
        {
            MessageBits = messageBits,
            ChannelBits = channelBits,
            LlrGain = llrGain,
            PosteriorBits = Math.Min(MostBits, Math.Max(messageBits, channelBits ?? 0) + PosteriorHeadroom),
        };
        return format with
        {
            Offset = Math.Max(1, Math.Min(format.LargestMessage, (int)(format.LlrOffset * format.EffectiveLlrGain))),
        };
    }

    internal void Validate()
    {
        Require.Between("message-bits", MessageBits, 2, MostBits);
        Require.Between("channel-bits", EffectiveChannelBits, 2, MostBits);
        Require.Between("posterior-bits", PosteriorBits, Math.Max(MessageBits, EffectiveChannelBits), MostBits);
        Require.Between("channel-gain", ChannelGain, 1, LargestPosterior);
        Require.That(LlrGain is null or (> 0 and <= MostLlrGain), "llr-gain", LlrGain, $"above 0 and at most {MostLlrGain}");
        Require.Between("offset", Offset, 0, LargestMessage);
        Require.That(LlrOffset is >= 0 and < float.MaxValue, "offset", LlrOffset, "at least 0");
        Require.That(Scale is > 0 and <= 1, "scale", Scale, "above 0 and at most 1");
    }

    private static int Largest(int bits) => (1 << (bits - 1)) - 1;
}
