using System.IO.Compression;
using System.Text;

namespace GateSim.Ldpc.Codes.Formats.Arrays;

/// <summary>
/// MATLAB's files of level 5, which -v6, -v7, Octave and SciPy write (MathWorks, "MAT-File Format"). After a header, the file
/// is a row of elements, each a type, a length and bytes. A variable is an element made of elements.
/// </summary>
internal static class MatFile
{
    private const int HeaderLength = 128;
    private const int MatrixType = 14;
    private const int CompressedType = 15;
    private const int StructureClass = 2;
    private const int SparseClass = 5;
    private const int LastNumericClass = 15;
    private const int ComplexFlag = 0x800;
    private const int LogicalFlag = 0x200;

    public static bool Recognises(ReadOnlySpan<byte> content) => content.StartsWith("MATLAB 5.0 MAT-file"u8);

    public static IEnumerable<StoredArray> Read(MatrixSource source, byte[] content)
    {
        bool isBigEndian = content.Length >= HeaderLength ? content[HeaderLength - 2] == 'M' : throw new InvalidDataException();
        return Elements(content.AsMemory(HeaderLength), isBigEndian)
            .SelectMany(element => element.Type == CompressedType ? Elements(Inflate(source, element), isBigEndian) : [element])
            .SelectMany(element => Variables(element, owner: null));
    }

    /// <summary>The matrix that an element is, or those that are the fields of a structure.</summary>
    private static IEnumerable<StoredArray> Variables(MatElement variable, string? owner)
    {
        MatElement[] parts = variable.Type == MatrixType ? [.. Elements(variable.Bytes, variable.IsBigEndian)] : [];
        if (parts is not [var flags, var dimensions, var label, _, ..])
        {
            return [];
        }

        int bits = (int)flags.Numbers[0];
        string name = owner ?? Encoding.Latin1.GetString(label.Bytes.Span);
        bool isKnown = (bits & 0xFF) is StructureClass or (>= SparseClass and <= LastNumericClass);
        if (!isKnown || (bits & ComplexFlag) != 0 || dimensions.Numbers.Count != 2)
        {
            return [];
        }

        long rows = (long)dimensions.Numbers[0];
        long columns = (long)dimensions.Numbers[1];
        return (bits & 0xFF, parts[3..]) switch
        {
            (StructureClass, [var length, var names, .. var fields])
                when owner is null && rows * columns == 1 && length.Numbers[0] >= 1 => names
                .Bytes.ToArray()
                .Chunk((int)Math.Min(length.Numbers[0], 256))
                .Zip(fields, (field, value) => Variables(value, $"{name}.{Encoding.Latin1.GetString(field).Split('\0')[0]}"))
                .SelectMany(found => found),
            (StructureClass, _) => [],

            // Octave gives a logical sparse matrix the class of bytes, so the parts decide.
            (_, [var positions, var starts, var values]) when starts.Numbers.Count == columns + 1 =>
            [
                Sparse(positions, starts, values),
            ],
            (not SparseClass, [var values]) => [StoredArray.Dense(name, rows, columns, byColumn: true, values.Numbers)],
            _ => throw new InvalidDataException(),
        };

        // MATLAB stores a logical sparse matrix a byte an entry, though it tags them as doubles.
        StoredArray Sparse(MatElement positions, MatElement starts, MatElement values)
        {
            bool isInBytes = (bits & LogicalFlag) != 0 && values.Numbers.Count < starts.Numbers[(int)columns];
            NumberBuffer numbers = isInBytes ? new NumberBuffer(values.Bytes, NumberKind.Unsigned, 1) : values.Numbers;
            IEnumerable<Entry> entries = StoredArray.Compressed(starts.Numbers, positions.Numbers, numbers, byColumn: true);
            return new StoredArray(name, rows, columns, entries, IsSparse: true);
        }
    }

    private static IEnumerable<MatElement> Elements(ReadOnlyMemory<byte> bytes, bool isBigEndian)
    {
        while (bytes.Length > 0)
        {
            // An element of up to four bytes has its length in the upper half of its type.
            var tag = new NumberBuffer(bytes, NumberKind.Unsigned, 4, isBigEndian);
            long word = (long)tag[0];
            (int start, long length) = word >> 16 > 0 ? (4, word >> 16) : (8, (long)tag[1]);
            int type = (int)(word & 0xFFFF);
            yield return start + length <= bytes.Length
                ? new MatElement(type, bytes.Slice(start, (int)length), isBigEndian)
                : throw new InvalidDataException();
            long end = type == CompressedType ? start + length : (start + length + 7) & ~7;
            bytes = bytes[(int)Math.Min(end, bytes.Length)..];
        }
    }

    private static byte[] Inflate(MatrixSource source, MatElement element)
    {
        using var stream = new ZLibStream(new MemoryStream(element.Bytes.ToArray()), CompressionMode.Decompress);
        return InputFile.ReadAll(stream, source.Path);
    }

    private readonly record struct MatElement(int Type, ReadOnlyMemory<byte> Bytes, bool IsBigEndian)
    {
        public NumberBuffer Numbers =>
            Type switch
            {
                // The odd types are signed, and each pair is twice as wide as the one before.
                >= 1 and <= 6 => Of(Type % 2 == 1 ? NumberKind.Signed : NumberKind.Unsigned, 1 << ((Type - 1) / 2)),
                7 => Of(NumberKind.Real, 4),
                9 => Of(NumberKind.Real, 8),
                12 => Of(NumberKind.Signed, 8),
                13 => Of(NumberKind.Unsigned, 8),
                _ => throw new InvalidDataException(),
            };

        private NumberBuffer Of(NumberKind kind, int size) => new(Bytes, kind, size, IsBigEndian);
    }
}
