using System.Runtime.InteropServices;

namespace GateSim.Ldpc.ErrorRates;

/// <summary>Frames side by side: a row of bytes for each variable, and in it a lane of one bit or one byte for each frame.</summary>
internal readonly ref struct LaneMatrix(Span<byte> bytes, int rowBytes, int bitsPerLane)
{
    public Span<byte> Bytes { get; } = bytes;

    public int RowBytes => rowBytes;

    /// <summary>The matrix of a single frame.</summary>
    public static LaneMatrix Of(Span<bool> word) => new(MemoryMarshal.AsBytes(word), 1, 8);

    /// <summary>A lane's byte within each row, and its bit in that byte.</summary>
    public (int Offset, byte Bit) Locate(int lane) => (lane * bitsPerLane >> 3, (byte)(1 << (lane * bitsPerLane & 7)));

    public void Flip(int variable, int lane)
    {
        (int offset, byte bit) = Locate(lane);
        Bytes[(variable * rowBytes) + offset] ^= bit;
    }
}

/// <summary>
/// Numbered frames. Everything about a frame follows from its number alone, so it can be made again at any time, and
/// neither threads, shards nor the lane that it lands in can change what becomes of it.
/// </summary>
internal abstract class FrameSource
{
    /// <summary>Whether every word sent is the zero word.</summary>
    public virtual bool SendsZeros => true;

    /// <summary>Marks each frame's errors in its lane of a matrix that is clear.</summary>
    public abstract void MarkErrors(ReadOnlySpan<long> frames, LaneMatrix errors);

    /// <summary>Marks the ones of the word sent, in the same way.</summary>
    public virtual void MarkSent(ReadOnlySpan<long> frames, LaneMatrix sent) { }

    /// <summary>The seed of the decoder's random bits for a frame.</summary>
    public virtual ulong DecoderSeedOf(long frame) => (ulong)frame;
}
