namespace GateSim.Ldpc;

/// <summary>The number formats of min-sum. Values saturate alike on both sides of zero, so no codeword is favoured.</summary>
public sealed record MinSumOptions
{
    /// <summary>The sum of two such numbers still fits a byte.</summary>
    private const int MostBits = 7;

    /// <summary>The bits of a message, with its sign.</summary>
    public int MessageBits { get; init; } = 4;

    /// <summary>The bits of a posterior, with its sign.</summary>
    public int PosteriorBits { get; init; } = 6;

    /// <summary>The magnitude of a received bit.</summary>
    public int ChannelGain { get; init; } = 2;

    /// <summary>What offset min-sum takes from the magnitude of each check's message.</summary>
    public int Offset { get; init; } = 1;

    internal int LargestMessage => (1 << (MessageBits - 1)) - 1;

    internal int LargestPosterior => (1 << (PosteriorBits - 1)) - 1;

    internal void Validate()
    {
        Require.Between("message-bits", MessageBits, 2, MostBits);
        Require.Between("posterior-bits", PosteriorBits, MessageBits, MostBits);
        Require.Between("channel-gain", ChannelGain, 1, LargestPosterior);
        Require.Between("offset", Offset, 0, LargestMessage);
    }
}
