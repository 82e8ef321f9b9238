using GateSim.Ldpc.Codes;

namespace GateSim.Ldpc.ErrorRates;

/// <summary>
/// A binary symmetric channel. A frame draws its number of errors and then as many distinct positions, which has the same
/// distribution as a draw for each bit, at a cost that follows the errors and not the length.
/// </summary>
internal class Channel(int length, double alpha, ulong seed, Encoder? encoder) : FrameSource
{
    private readonly BinomialTable weights = new(length, alpha);
    private readonly ulong noiseSeed = SeededRandom.At(seed, 0);
    private readonly ulong decoderSeed = SeededRandom.At(seed, 1);
    private readonly ulong messageSeed = SeededRandom.At(seed, 2);

    public override bool SendsZeros => encoder is null;

    public override float? BitLlr { get; } = (float)Math.Log((1 - alpha) / alpha);

    public static void Validate(double alpha) => Require.That(alpha is > 0 and < 0.5, "alpha", alpha, "above 0 and below 0.5");

    public override void MarkErrors(ReadOnlySpan<long> frames, LaneMatrix errors) =>
        ErrorScatter.OfThread.Mark(noiseSeed, frames, weights, length, errors);

    public override void MarkSent(ReadOnlySpan<long> frames, LaneMatrix sent)
    {
        for (int lane = 0; lane < frames.Length && encoder is not null; lane++)
        {
            bool[] word = encoder.Encode(new SeededRandom(SeededRandom.At(messageSeed, (ulong)frames[lane])));
            for (int variable = 0; variable < word.Length; variable++)
            {
                if (word[variable])
                {
                    sent.Flip(variable, lane);
                }
            }
        }
    }

    public override ulong DecoderSeedOf(long frame) => SeededRandom.At(decoderSeed, (ulong)frame);

    public override void FindDecoderSeeds(ReadOnlySpan<long> frames, Span<ulong> seeds) =>
        SeededRandom.At(decoderSeed, frames, seeds);

    /// <summary>The number from which all of a frame's noise follows.</summary>
    protected ulong KeyOf(long frame) => SeededRandom.At(noiseSeed, (ulong)frame);
}
