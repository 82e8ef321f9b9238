using System.Runtime.InteropServices;

namespace GateSim.Ldpc.ErrorRates;

/// <summary>Frames side by side: a row of bytes for each variable, and in it a lane of one bit or of some bytes for each frame.</summary>
internal readonly ref struct LaneMatrix(Span<byte> bytes, int rowBytes, int bitsPerLane)
{
    public Span<byte> Bytes { get; } = bytes;

    public int RowBytes => rowBytes;

    public int BitsPerLane => bitsPerLane;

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
