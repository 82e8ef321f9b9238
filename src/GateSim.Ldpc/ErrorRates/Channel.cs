using System.Runtime.CompilerServices;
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void MarkErrors(ReadOnlySpan<long> frames, LaneMatrix errors)
    {
        // The weights come first, so that a mispredicted end of the inner loop does not wait for them.
        Span<(ulong Key, int Weight)> drawn = stackalloc (ulong, int)[frames.Length];
        for (int lane = 0; lane < drawn.Length; lane++)
        {
            ulong key = KeyOf(frames[lane]);
            drawn[lane] = (key, weights.Draw(key));
        }

        (ulong variables, int rowBytes) = ((ulong)length, errors.RowBytes);
        Span<byte> bytes = errors.Bytes;
        for (int lane = 0; lane < drawn.Length; lane++)
        {
            (int offset, byte bit) = errors.Locate(lane);
            (ulong key, int left) = drawn[lane];
            for (ulong draw = 0; left > 0; draw++)
            {
                // Forty bits leave room for the product, and make positions even to a part in a million at any length.
                int position = (int)((SeededRandom.At(key, draw) >> 24) * variables >> 40);
                ref byte cell = ref bytes[(position * rowBytes) + offset];
                if ((cell & bit) == 0)
                {
                    cell |= bit;
                    left--;
                }
            }
        }
    }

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

    /// <summary>The number from which all of a frame's noise follows.</summary>
    protected ulong KeyOf(long frame) => SeededRandom.At(noiseSeed, (ulong)frame);
}
