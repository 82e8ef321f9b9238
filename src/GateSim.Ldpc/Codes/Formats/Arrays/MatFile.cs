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
    private static IEnumerable<StoredArray> Variables(Element variable, string? owner)
    {
        Element[] parts = variable.Type == MatrixType ? [.. Elements(variable.Bytes, variable.IsBigEndian)] : [];
        if (parts is not [var flags, var dimensions, var label, _, ..])
        {
            return [];
        }

        int bits = (int)flags.Numbers[0];
        string name = owner ?? Encoding.Latin1.GetString(label.Bytes.Span);
        if (
            (bits & 0xFF) is not (StructureClass or (>= SparseClass and <= LastNumericClass))
            || (bits & ComplexFlag) != 0
            || dimensions.Numbers.Count != 2
        )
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
                new StoredArray(
                    name,
                    rows,
                    columns,
                    StoredArray.Compressed(starts.Numbers, positions.Numbers, SparseValues(values, starts), byColumn: true),
                    IsSparse: true
                ),
            ],
            (not SparseClass, [var values]) => [StoredArray.Dense(name, rows, columns, byColumn: true, values.Numbers)],
            _ => throw new InvalidDataException(),
        };

        // MATLAB stores a logical sparse matrix a byte an entry, though it tags them as doubles.
        NumberBuffer SparseValues(Element values, Element starts) =>
            (bits & LogicalFlag) != 0 && values.Numbers.Count < starts.Numbers[(int)columns]
                ? new NumberBuffer(values.Bytes, NumberKind.Unsigned, 1)
                : values.Numbers;
    }

    private static IEnumerable<Element> Elements(ReadOnlyMemory<byte> bytes, bool isBigEndian)
    {
        while (bytes.Length > 0)
        {
            // An element of up to four bytes has its length in the upper half of its type.
            var tag = new NumberBuffer(bytes, NumberKind.Unsigned, 4, isBigEndian);
            long word = (long)tag[0];
            (int start, long length) = word >> 16 > 0 ? (4, word >> 16) : (8, (long)tag[1]);
            int type = (int)(word & 0xFFFF);
            yield return start + length <= bytes.Length
                ? new Element(type, bytes.Slice(start, (int)length), isBigEndian)
                : throw new InvalidDataException();
            long end = type == CompressedType ? start + length : (start + length + 7) & ~7;
            bytes = bytes[(int)Math.Min(end, bytes.Length)..];
        }
    }

    private static byte[] Inflate(MatrixSource source, Element element)
    {
        using var stream = new ZLibStream(new MemoryStream(element.Bytes.ToArray()), CompressionMode.Decompress);
        return InputFile.ReadAll(stream, source.Path);
    }

    private readonly record struct Element(int Type, ReadOnlyMemory<byte> Bytes, bool IsBigEndian)
    {
        public NumberBuffer Numbers
        {
            get
            {
                (NumberKind kind, int size) = Type switch
                {
                    1 => (NumberKind.Signed, 1),
                    2 => (NumberKind.Unsigned, 1),
                    3 => (NumberKind.Signed, 2),
                    4 => (NumberKind.Unsigned, 2),
                    5 => (NumberKind.Signed, 4),
                    6 => (NumberKind.Unsigned, 4),
                    7 => (NumberKind.Real, 4),
                    9 => (NumberKind.Real, 8),
                    12 => (NumberKind.Signed, 8),
                    13 => (NumberKind.Unsigned, 8),
                    _ => throw new InvalidDataException(),
                };
                return new NumberBuffer(Bytes, kind, size, IsBigEndian);
            }
        }
    }
}
