using GateSim.Ldpc.Codes;

namespace GateSim.Ldpc;

/// <summary>
/// Chooses the numbers of a soft decoder that its options leave open, from the rate and the column weights of its codes. Where
/// several codes share a core, each rule goes by the code that it could harm most.
/// </summary>
/// <remarks>
/// Fixed point fails in three ways. Coarse steps drown the weak ratios of a low rate, and a short range cuts off the strong ones
/// of a high rate: both move the waterfall. Replies that saturate too soon cannot outweigh a wrong bit that has only one or two
/// checks, which gives a floor, and one that rises with the signal if the channel saturates no sooner than they do.
/// </remarks>
internal sealed class SoftDefaults(DecoderOptions decoder, IReadOnlyList<LdpcCode> codes)
{
    /// <summary>
    /// The fewest with steps as fine as the usual offset, and replies up to a ratio of 15, which noise all but never outweighs.
    /// </summary>
    public const int MessageBits = 6;

    /// <summary>A posterior then holds four saturated replies.</summary>
    public const int PosteriorHeadroom = 2;

    /// <summary>The usual corrections, which suit regular codes of column weight 3 or 4.</summary>
    public const double Scale = 0.75,
        LlrOffset = 0.5;

    /// <summary>
    /// The column weight up to which that scale holds. With more checks, more overestimates add up in each variable.
    /// </summary>
    private const double WeightOfUsualScale = 4;

    /// <summary>
    /// A variable of two checks only passes a message on, so a chain of them takes the correction again at each link, and wants a
    /// milder one. A variable of one check never grows sure, so its check keeps overestimating, and wants a stronger one. The
    /// scale moves by this times the difference between their shares of the edges, which brings it to 1 where chains hold a
    /// little over half of them.
    /// </summary>
    private const double ScalePerShare = 0.45;

    /// <summary>A multiplier by sixteenths is a few adders, and finer ones gain nothing that can be measured.</summary>
    private const int ScaleSteps = 16;

    /// <summary>Above this share of the edges at variables of two checks, a code's chains decide its floor.</summary>
    private const double ChainShare = 0.2;

    /// <summary>
    /// Above this share, a link of a chain receives hardly more than the usual offset takes, so the offset is a third.
    /// </summary>
    private const double LongChainShare = 0.3,
        LongChainOffset = 0.33;

    /// <summary>
    /// The steps in one unit of ratio. The finer ones are for rates below 1/2, where most ratios are under 2, and for
    /// sum-product, whose correction is never more than ln 2.
    /// </summary>
    private const int CoarseGain = 2,
        FineGain = 3;

    private const double LowRate = 0.5;

    /// <summary>
    /// Finer steps gain a tenth of a decibel. That is not worth the floor of messages that end below this ratio.
    /// </summary>
    private const double LeastRangeOfFineSteps = 12;

    /// <summary>
    /// Sum-product takes the logarithm of their number from saturated messages, which is up to a third of a narrow one.
    /// </summary>
    private const double ShareThatSumProductKeeps = 2.0 / 3;

    /// <summary>
    /// The ratio up to which the channel must be told apart, as this plus that times the rate. It is one or two deviations above
    /// the mean ratio in a code's waterfall.
    /// </summary>
    private const double RangeAtRateZero = 2.5,
        RangePerRate = 5;

    /// <summary>
    /// Noise outweighs two replies of the first ratio at about one link in a billion. Long chains have so many more stretches
    /// that it could turn, and lose so much of a reply along them, that they need the second.
    /// </summary>
    private const double LeastChainReply = 9,
        LeastLongChainReply = 11.5;

    /// <summary>
    /// A received ratio saturates at this share of the strongest reply, so that a single check can always overturn it.
    /// </summary>
    private const double ChannelShareOfReply = 0.75;

    /// <summary>
    /// A gain that a range limits is a whole number of quarters, and at least 1, below which every step is a guess.
    /// </summary>
    private const double GainStep = 0.25;

    private readonly MinSumOptions given = decoder.MinSum;

    private double TwoCheckShare => codes.Max(code => EdgeShare(code, 2));

    private bool HasChains => TwoCheckShare > ChainShare;

    private bool HasLongChains => TwoCheckShare > LongChainShare;

    private bool IsSumProduct => decoder.Algorithm == DecoderAlgorithm.SumProduct;

    private bool HasOffset => decoder.Algorithm == DecoderAlgorithm.OffsetMinSum;

    /// <summary>All the numbers that the decoder reads.</summary>
    public MinSumOptions Choose()
    {
        MinSumOptions format = given with
        {
            Scale = given.GivenScale ?? (decoder.Algorithm == DecoderAlgorithm.NormalizedMinSum ? codes.Max(ScaleOf) : Scale),
            LlrOffset = given.GivenLlrOffset ?? (HasOffset ? codes.Min(OffsetOf) : LlrOffset),
        };
        if (decoder.Precision == Precision.FloatingPoint)
        {
            return format;
        }

        format = format with { MessageBits = given.GivenMessageBits ?? WidthOf(format) };
        format = format with { ChannelLimit = given.ChannelLimit ?? ChannelLimitOf(format) };
        double gain = given.LlrGain ?? GainOf(format);
        int offset = (int)Math.Min(format.LargestMessage - 1, Math.Round(format.LlrOffset * gain, MidpointRounding.AwayFromZero));
        return format with
        {
            ChannelBits = format.EffectiveChannelBits,
            PosteriorBits = given.GivenPosteriorBits ?? PosteriorBitsOf(format),
            LlrGain = gain,
            Offset = given.GivenOffset ?? offset,
        };
    }

    private static double EdgeShare(LdpcCode code, int weight) =>
        (double)weight * Weights(code).Count(other => other == weight) / Math.Max(1, code.EdgeCount);

    private static IEnumerable<int> Weights(LdpcCode code) =>
        Enumerable.Range(0, code.Length).Select(variable => code.ChecksOf(variable).Length);

    private static double ScaleOf(LdpcCode code)
    {
        double scale = Scale + (ScalePerShare * (EdgeShare(code, 2) - EdgeShare(code, 1)));
        scale *= Math.Sqrt(WeightOfUsualScale / Math.Max(WeightOfUsualScale, Weights(code).Min()));
        return Math.Clamp(Math.Round(scale * ScaleSteps), 1, ScaleSteps) / ScaleSteps;
    }

    /// <summary>Chains so long that they want no scale below 1 want no offset either.</summary>
    private static double OffsetOf(LdpcCode code) =>
        ScaleOf(code) == 1 ? 0
        : EdgeShare(code, 2) > LongChainShare ? LongChainOffset
        : LlrOffset;

    private static double RateOf(LdpcCode code) => Math.Min(1, code.TransmittedRate);

    /// <summary>
    /// Fine steps take one more bit for the same range. A given channel or posterior keeps its place beside the messages.
    /// </summary>
    private int WidthOf(MinSumOptions format)
    {
        int bits = NeedsFineSteps(format) ? MessageBits + 1 : MessageBits;
        if ((given.ChannelBits ?? given.ChannelLimit) is not null)
        {
            bits = Math.Max(bits, given.EffectiveChannelBits + 1);
        }

        return Math.Clamp(Math.Min(bits, (given.GivenPosteriorBits - PosteriorHeadroom) ?? bits), 2, MinSumOptions.MostBits);
    }

    /// <summary>
    /// From the usual width on, the channel has a bit less than a message. Narrower messages cannot spare a whole one.
    /// </summary>
    private int ChannelLimitOf(MinSumOptions format)
    {
        if (given.ChannelBits is { } bits)
        {
            return MinSumOptions.Largest(bits);
        }

        int limit = format.MessageBits >= MessageBits ? format.LargestMessage / 2 : format.LargestMessage;
        if (codes.Any(code => Weights(code).Min() <= 2))
        {
            limit = Math.Min(limit, (int)(ChannelShareOfReply * StrongestReply(format)));
        }

        return Math.Clamp(given.GivenChannelGain ?? 1, Math.Max(1, limit), format.LargestMessage);
    }

    /// <summary>The wanted gain, or as much of it as leaves the channel and the replies their range.</summary>
    private double GainOf(MinSumOptions format)
    {
        int wanted = NeedsFineSteps(format) || IsSumProduct ? FineGain : CoarseGain;
        double gain = wanted * Math.Max(1, MinSumOptions.GainOfWidth(format.MessageBits) / wanted);
        gain = Math.Min(gain, Math.Max(CoarseGain, format.LargestMessage / LeastRangeOfFineSteps));
        double range = RangeAtRateZero + (RangePerRate * codes.Max(RateOf));
        gain = Math.Min(gain, Math.Min(format.LargestReceived, format.LargestMessage) / range);
        if (HasChains)
        {
            double replyAfterALink = StrongestReply(format) * ScaleInForce(format);
            gain = Math.Min(gain, replyAfterALink / (HasLongChains ? LeastLongChainReply : LeastChainReply));
        }

        return Math.Max(1, GainStep * Math.Floor(gain / GainStep));
    }

    /// <summary>An offset must be whole steps, so it sets the step itself.</summary>
    private bool NeedsFineSteps(MinSumOptions format) => HasOffset ? format.LlrOffset < LlrOffset : codes.Min(RateOf) < LowRate;

    private double ScaleInForce(MinSumOptions format) =>
        decoder.Algorithm == DecoderAlgorithm.NormalizedMinSum ? format.Scale : 1;

    /// <summary>In steps. An offset that is yet to be chosen counts as one.</summary>
    private double StrongestReply(MinSumOptions format)
    {
        double share = IsSumProduct ? ShareThatSumProductKeeps : ScaleInForce(format);
        return Math.Round(format.LargestMessage * share) - (HasOffset ? Math.Max(1, format.Offset) : 0);
    }

    /// <summary>
    /// A layered decoder takes old replies from its posterior, and so never gets back what that lost by saturating. It needs one
    /// more bit where a variable has more replies than the headroom holds.
    /// </summary>
    private int PosteriorBitsOf(MinSumOptions format)
    {
        bool needsMore = decoder.Schedule == Schedule.Layered && codes.Any(code => Weights(code).Max() > 1 << PosteriorHeadroom);
        return Math.Min(MinSumOptions.MostBits, format.PosteriorBits + (needsMore ? 1 : 0));
    }
}
