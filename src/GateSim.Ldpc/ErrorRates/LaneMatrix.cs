using System.Runtime.InteropServices;

namespace GateSim.Ldpc.ErrorRates;

/// <summary>Frames side by side: a row of bytes for each variable, with a lane of a bit or some bytes for each frame.</summary>
internal readonly ref struct LaneMatrix(Span<byte> bytes, int rowBytes, int bitsPerLane)
{
    public Span<byte> Bytes { get; } = bytes;

    public int RowBytes => rowBytes;

    public int BitsPerLane => bitsPerLane;

    /// <summary>The matrix of a single frame.</summary>
    public static LaneMatrix Of(Span<bool> word) => new(MemoryMarshal.AsBytes(word), 1, 8);

    public void Flip(int variable, int lane) =>
        Bytes[(variable * rowBytes) + (lane * bitsPerLane >> 3)] ^= (byte)(1 << (lane * bitsPerLane & 7));
}
