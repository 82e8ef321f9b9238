using System.Buffers.Binary;
using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace GateSim.Ldpc.Codes.Formats.Arrays;

/// <summary>NumPy's <c>.npy</c> (numpy.lib.format) and its zip archive <c>.npz</c>, which may hold a matrix of SciPy's.</summary>
internal static partial class NumPyFile
{
    private const string Ending = ".npy";

    public static bool IsArray(ReadOnlySpan<byte> content) => content is [0x93, .. var rest] && rest.StartsWith("NUMPY"u8);

    public static bool IsArchive(ReadOnlySpan<byte> content) =>
        content.StartsWith("PK\x03\x04"u8) && content.IndexOf(".npy"u8) >= 0;

    public static IEnumerable<StoredArray> ReadArray(MatrixSource source, byte[] content) =>
        Parse(content) is { Type: [_, 'O', ..] }
            ? throw source.Fault(
                "the file holds pickled Python objects. Save one array, or a sparse one with scipy.sparse.save_npz."
            )
            : Matrices(new() { [Path.GetFileNameWithoutExtension(source.PlainPath)] = Parse(content) });

    public static IEnumerable<StoredArray> ReadArchive(MatrixSource source, byte[] content)
    {
        Dictionary<string, Npy> arrays = Unzip(source, content);
        if (!arrays.TryGetValue("format", out Npy? format) || !arrays.ContainsKey("shape"))
        {
            return Matrices(arrays);
        }

        string layout = Encoding.Latin1.GetString(format.Data.Span).Replace("\0", "", StringComparison.Ordinal);
        IEnumerable<Entry> entries = layout switch
        {
            "csr" or "csc" => StoredArray.Compressed(Part("indptr"), Part("indices"), Part("data"), byColumn: layout == "csc"),
            "coo" => Coordinates(Part("row"), Part("col"), Part("data")),
            _ => throw source.Fault($"SciPy's layout {Spelling.Quote(layout)} cannot be read. Save matrix.tocsr()."),
        };
        return [new StoredArray("H", (long)Part("shape")[0], (long)Part("shape")[1], entries, IsSparse: true)];

        NumberBuffer Part(string name) => arrays.GetValueOrDefault(name)?.Numbers ?? throw new InvalidDataException();
    }

    private static IEnumerable<Entry> Coordinates(NumberBuffer rows, NumberBuffer columns, NumberBuffer values) =>
        Enumerable.Range(0, rows.Count).Select(index => new Entry((long)rows[index], (long)columns[index], values[index]));

    private static IEnumerable<StoredArray> Matrices(Dictionary<string, Npy> arrays) =>
        from array in arrays
        let npy = array.Value
        where npy is { Shape.Length: 2, Numbers: not null }
        select StoredArray.Dense(array.Key, npy.Shape[0], npy.Shape[1], npy.ByColumn, npy.Numbers!.Value);

    /// <summary>The zip library does not check an entry against its checksum, so that is done here.</summary>
    private static Dictionary<string, Npy> Unzip(MatrixSource source, byte[] content)
    {
        Dictionary<string, Npy> arrays = [];
        try
        {
            using var archive = new ZipArchive(new MemoryStream(content));
            foreach (ZipArchiveEntry entry in archive.Entries.Where(file => file.Name.EndsWith(Ending, StringComparison.Ordinal)))
            {
                using Stream stream = entry.Open();
                byte[] bytes = InputFile.ReadAll(stream, source.Path);
                arrays[entry.Name[..^Ending.Length]] =
                    System.IO.Hashing.Crc32.HashToUInt32(bytes) == entry.Crc32 ? Parse(bytes) : throw new InvalidDataException();
            }
        }
        catch (Exception error) when (error is IOException or ArgumentException or NotSupportedException)
        {
            throw new InvalidDataException();
        }

        return arrays;
    }

    private static Npy Parse(byte[] content)
    {
        // After the six bytes of magic come the version, and the header's length: two bytes in version 1, and then four.
        const int Version = 6;
        const int Length = 8;
        if (!IsArray(content) || content.Length < Length + 4)
        {
            throw new InvalidDataException();
        }

        (int start, long length) =
            content[Version] == 1
                ? (Length + 2, BinaryPrimitives.ReadUInt16LittleEndian(content.AsSpan(Length)))
                : (Length + 4, (long)BinaryPrimitives.ReadUInt32LittleEndian(content.AsSpan(Length)));
        string header =
            start + length <= content.Length
                ? Encoding.Latin1.GetString(content, start, (int)length)
                : throw new InvalidDataException();
        Match shape = ShapeKey().Match(header);
        Match order = OrderKey().Match(header);
        return shape.Success && order.Success
            ? new Npy(
                TypeKey().Match(header).Groups[1].Value,
                [.. shape.Groups[1].Captures.Select(size => long.Parse(size.Value, CultureInfo.InvariantCulture))],
                order.Groups[1].Value == "True",
                content.AsMemory(start + (int)length)
            )
            : throw new InvalidDataException();
    }

    [GeneratedRegex(@"'descr': *'([^']*)'")]
    private static partial Regex TypeKey();

    [GeneratedRegex(@"'fortran_order': *(True|False)")]
    private static partial Regex OrderKey();

    [GeneratedRegex(@"'shape': *\((?:(?>([0-9]{1,18}))L?(?:, *|(?=\))))*\)")]
    private static partial Regex ShapeKey();

    private sealed record Npy(string Type, long[] Shape, bool ByColumn, ReadOnlyMemory<byte> Data)
    {
        public NumberBuffer? Numbers =>
            Type switch
            {
                [_, 'i', '1' or '2' or '4' or '8'] => Of(NumberKind.Signed),
                [_, 'f', '1' or '2' or '4' or '8'] => Of(NumberKind.Real),
                [_, 'b' or 'u', '1' or '2' or '4' or '8'] => Of(NumberKind.Unsigned),
                _ => null,
            };

        private NumberBuffer Of(NumberKind kind) => new(Data, kind, Type[2] - '0', IsBigEndian: Type[0] == '>');
    }
}
