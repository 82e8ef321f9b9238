using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GateSim.Ldpc.ErrorRates;

/// <summary>Which bits of a word carry its message, and whether a frame fails only by those.</summary>
internal sealed record InformationBits(bool[] Holds, bool AloneCount);

/// <summary>
/// Numbered frames. Everything about a frame follows from its number alone, so it can be made again at any time, and
/// neither threads, shards nor the lane that it lands in can change what becomes of it.
/// </summary>
internal abstract class FrameSource
{
    /// <summary>Whether every word sent is the zero word.</summary>
    public virtual bool SendsZeros => true;

    /// <summary>The information bits, where failures among them are counted too.</summary>
    public InformationBits? Information { get; init; }

    /// <summary>The log-likelihood ratio of every received bit, or null if each has its own.</summary>
    public virtual float? BitLlr => 1;

    /// <summary>Marks each frame's errors in its lane of a matrix that is clear.</summary>
    public abstract void MarkErrors(ReadOnlySpan<long> frames, LaneMatrix errors);

    /// <summary>Marks the ones of each frame's word, as it was sent, in its lane of a matrix that is clear.</summary>
    public virtual void MarkSent(ReadOnlySpan<long> frames, LaneMatrix sent) { }

    /// <summary>The word sent in a frame.</summary>
    public bool[] SentIn(long frame, int length)
    {
        var word = new bool[length];
        MarkSent([frame], LaneMatrix.Of(word));
        return word;
    }

    /// <summary>
    /// Gives a soft decoder's inputs for the zero word, in a row for each variable with a lane for each frame. Those for another
    /// word are the same, negated where it has a 1. The frames are a multiple of four.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public virtual void Receive<T>(ReadOnlySpan<long> frames, Quantizer quantizer, Span<T> inputs)
        where T : unmanaged, INumber<T>
    {
        inputs.Clear();
        int size = Unsafe.SizeOf<T>();
        MarkErrors(frames, new LaneMatrix(MemoryMarshal.AsBytes(inputs), frames.Length * size, 8 * size));
        T right = T.CreateChecked(quantizer.BitMagnitude ?? quantizer.Apply(BitLlr!.Value));
        Vector<T> ifRight = new(right);
        Vector<T> ifWrong = new(-right);
        foreach (ref Vector<T> errors in MemoryMarshal.Cast<T, Vector<T>>(inputs))
        {
            errors = Vector.ConditionalSelect(Vector.Equals(errors, default), ifRight, ifWrong);
        }

        foreach (ref T error in inputs[^(inputs.Length % Vector<T>.Count)..])
        {
            error = T.IsZero(error) ? right : -right;
        }
    }

    /// <summary>
    /// A decoder takes a posterior of 0 for the bit 0, which is always right in the zero word and half the time in any other. So
    /// where the zero word stands for all, this fair coin says whether that bit is wrong.
    /// </summary>
    public static bool Coin(ulong decoderSeed, int variable) => (long)SeededRandom.At(~decoderSeed, (ulong)variable) < 0;

    /// <summary>The seed of the decoder's random bits for a frame.</summary>
    public virtual ulong DecoderSeedOf(long frame) => (ulong)frame;

    /// <summary>The seeds of the decoder's random bits for many frames at once.</summary>
    public virtual void FindDecoderSeeds(ReadOnlySpan<long> frames, Span<ulong> seeds)
    {
        for (int lane = 0; lane < frames.Length; lane++)
        {
            seeds[lane] = DecoderSeedOf(frames[lane]);
        }
    }
}
