namespace GateSim.Ldpc.Codes.Formats.Arrays;

internal enum NumberKind
{
    Signed,
    Unsigned,
    Real,
}

/// <summary>Numbers of one machine type, as they lie in a file.</summary>
internal readonly record struct NumberBuffer(ReadOnlyMemory<byte> Bytes, NumberKind Kind, int Size, bool IsBigEndian = false)
{
    public int Count => Bytes.Length / Size;

    public double this[int index]
    {
        get
        {
            ReadOnlySpan<byte> bytes =
                index >= 0 && index < Count ? Bytes.Span.Slice(index * Size, Size) : throw new InvalidDataException();
            ulong bits = 0;
            for (int place = 0; place < Size; place++)
            {
                bits = (bits << 8) | bytes[IsBigEndian ? place : Size - 1 - place];
            }

            int unused = 64 - (8 * Size);
            return (Kind, Size) switch
            {
                (NumberKind.Unsigned, _) => bits,
                (NumberKind.Signed, _) => (long)(bits << unused) >> unused,
                (_, 2) => (double)BitConverter.UInt16BitsToHalf((ushort)bits),
                (_, 4) => BitConverter.UInt32BitsToSingle((uint)bits),
                _ => BitConverter.UInt64BitsToDouble(bits),
            };
        }
    }
}
