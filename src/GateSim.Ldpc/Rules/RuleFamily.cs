using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Kernels;
using GateSim.Ldpc.Models;

namespace GateSim.Ldpc.Rules;

/// <summary>A decoder of one's own, with its rules as a program states them or as a checkpoint holds them.</summary>
/// <param name="defaultMaxIterations">The decoder's iteration limit.</param>
/// <param name="channelBits">The bits that a variable receives.</param>
/// <param name="rulesFor">The rules for a code and an iteration limit.</param>
/// <param name="fixedRandomBit">In the deterministic form of a probabilistic decoder, what every random bit is.</param>
internal sealed class RuleFamily(
    int defaultMaxIterations,
    int channelBits,
    Func<LdpcCode, int, RuleSet> rulesFor,
    int fixedRandomBit = 0
) : DecoderFamily.Batched(defaultMaxIterations)
{
    public int ChannelBits => channelBits;

    /// <summary>The rules that a checkpoint is to hold. Null until they are bound to its codes.</summary>
    public RuleSet[]? Bound { get; private init; }

    public static RuleFamily Of(int defaultMaxIterations, RuleSet[] sets, int fixedRandomBit = 0) =>
        new(
            defaultMaxIterations,
            sets[0].ChannelBits,
            (code, _) =>
                Array.Find(sets, set => set.Fits(code))
                ?? throw new InputException(
                    "these rules come from a checkpoint, which holds them only for the node degrees of its own codes. "
                        + $"To decode {code.Name}, make the decoder from its DecoderRules class."
                ),
            fixedRandomBit
        )
        {
            Bound = sets,
        };

    /// <summary>The options' format with the rules' own width, which alone limits a received ratio.</summary>
    public static MinSumOptions ChannelOf(DecoderOptions options) =>
        options.MinSum with
        {
            ChannelBits = options.ChannelBits,
            ChannelLimit = null,
        };

    public RuleFamily BoundTo(IEnumerable<LdpcCode> codes, int maxIterations) =>
        Of(DefaultMaxIterations, [.. codes.Select(code => rulesFor(code, maxIterations))], fixedRandomBit);

    public RuleFamily WithRandomBit(int bit) => new(DefaultMaxIterations, channelBits, rulesFor, bit);

    public override RuleSet RulesFor(LdpcCode code, DecoderOptions options) => rulesFor(code, options.MaxIterations);

    public override int ChannelBitsOf(DecoderOptions options) => channelBits;

    public override Quantizer QuantizerOf(DecoderOptions options)
    {
        MinSumOptions format = ChannelOf(options);
        return channelBits == 1
            ? Quantizer.None
            : new((float)format.EffectiveLlrGain, format.LargestReceived, Math.Min(format.ChannelGain, format.LargestReceived));
    }

    public override DecoderModel CreateModel(LdpcCode code, DecoderOptions options) =>
        new RuleModel(code, options, fixedRandomBit);

    public override Kernel<T> CreateKernel<T>(LdpcCode code, DecoderOptions options) =>
        new RuleKernel<T>(code, options, fixedRandomBit);
}
