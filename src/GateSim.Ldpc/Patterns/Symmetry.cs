using GateSim.Ldpc.Codes;
using GateSim.Ldpc.ErrorRates;

namespace GateSim.Ldpc.Patterns;

/// <summary>
/// A search tries one pattern of each orbit on the zero word. That stands for all only if the decoder treats 0 and 1 alike, and
/// the rows of a circulant too. The built-in decoders do. One's own is tried on noisy frames, which finds any but the rarest
/// exception.
/// </summary>
internal static class Symmetry
{
    private const int Frames = 512;

    /// <summary>From frames that any decoder corrects to frames that few do.</summary>
    private static readonly double[] Crossovers = [0.002, 0.01, 0.03, 0.1];

    /// <exception cref="InputException">The decoder lacks one of the two.</exception>
    public static void Require(LdpcCode code, DecoderOptions decoder, PatternSpace space)
    {
        var engine = Engine.Create(EngineKind.Fast, code, decoder);
        var encoder = new Encoder(code);
        foreach (double alpha in Crossovers)
        {
            var plain = new Channel(code.Length, alpha, decoder.Seed, null);
            FrameTally expected = Run(plain);
            string? unequal =
                Run(new Channel(code.Length, alpha, decoder.Seed, encoder)) != expected ? "0 and 1"
                : Run(new Rotated(plain, space, code.Length)) != expected ? "the edges of a node"
                : null;
            if (unequal is not null)
            {
                string cause = $"{decoder.Algorithm} treats {unequal} unequally, so one pattern does not stand for the others";
                throw new InputException($"{cause} that a search skips. Measure its error rates instead.");
            }
        }

        FrameTally Run(FrameSource source) => engine.Run(source, 0, Frames, default).Tally;
    }

    private sealed class Rotated(FrameSource source, PatternSpace space, int length) : FrameSource
    {
        public override void MarkErrors(ReadOnlySpan<long> frames, LaneMatrix errors)
        {
            for (int lane = 0; lane < frames.Length; lane++)
            {
                bool[] word = new bool[length];
                source.MarkErrors([frames[lane]], LaneMatrix.Of(word));
                for (int position = 0; position < length; position++)
                {
                    if (word[position])
                    {
                        errors.Flip(space.Rotate(position, (int)frames[lane]), lane);
                    }
                }
            }
        }
    }
}
