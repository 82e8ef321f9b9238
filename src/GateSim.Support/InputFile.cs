using System.Buffers.Binary;
using System.IO.Compression;

namespace GateSim.Support;

/// <summary>The one place where users' files are opened and decoded.</summary>
internal static class InputFile
{
    /// <summary>Far above any real matrix or netlist, and below what one string can hold.</summary>
    public const int MaxBytes = 1_000_000_000;

    /// <summary>Stands for a byte that is not UTF-8. It does no harm in a comment, and a reader refuses it elsewhere.</summary>
    private const char Illegible = '\uFFFD';

    /// <summary>The file's content, unpacked if gzip packed it.</summary>
    public static byte[] ReadBytes(string path)
    {
        if (Directory.Exists(path))
        {
            throw Fault(path, "this is a folder, not a file.");
        }

        try
        {
            using FileStream file = File.OpenRead(path);
            byte[] content = ReadAll(file, path, file.CanSeek ? file.Length : 0);
            return content is [0x1F, 0x8B, ..] ? Unpack(content, path) : content;
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw Missing(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Fault(path, $"the file cannot be read: {error.Message}");
        }
    }

    /// <summary>The file's text, with line feeds alone between lines.</summary>
    public static string ReadText(string path) => Decode(ReadBytes(path), path);

    /// <inheritdoc cref="ReadText"/>
    public static string Decode(byte[] content, string path) =>
        TextOf(content) switch
        {
            var text when text.Contains('\0') => throw Fault(path, WhyNoText(content)),
            var text when string.IsNullOrWhiteSpace(text) => throw Fault(path, "the file is empty."),
            var text => text,
        };

    /// <summary>Any bytes as UTF-8, or as what their byte-order mark says, with line feeds alone between lines.</summary>
    public static string TextOf(byte[] content)
    {
        using var reader = new StreamReader(new MemoryStream(content));

        // ReplaceLineEndings would also end a line at a form feed, which no editor or compiler counts as one.
        return reader.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }

    /// <summary>Refuses a word that has lost a character in decoding, since two such names could be taken for one.</summary>
    public static void RequireLegible(ReadOnlySpan<char> word, string path, int line)
    {
        if (word.Contains(Illegible))
        {
            string cause = $"{Spelling.Quote(word.ToString())} has a character that is not UTF-8. Save the file as UTF-8.";
            throw new InputException(path, line, cause);
        }
    }

    /// <summary>The error for a file that does not exist, with a neighbour of a similar name if there is one.</summary>
    public static InputException Missing(string path)
    {
        string folder = Path.GetDirectoryName(path) ?? "";
        string listed = folder.Length == 0 ? "." : folder;
        var options = new EnumerationOptions { IgnoreInaccessible = true };
        FileInfo[] files = Directory.Exists(listed) ? new DirectoryInfo(listed).GetFiles("*", options) : [];
        string? closest = Spelling.Closest(Path.GetFileName(path), files.Select(file => file.Name).Order());
        string advice = closest is null ? "" : $" Did you mean '{Path.Join(folder, closest)}'?";
        return Fault(path, $"no such file.{advice}");
    }

    /// <summary>The name that a file had before gzip packed it.</summary>
    public static string Unpacked(string path) => path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path;

    public static InputException TooLarge(string path) =>
        Fault(path, $"the file is larger than the limit of {MaxBytes / 1_000_000} MB.");

    /// <summary>The error for a fault in a file as a whole, and in no one line of it.</summary>
    public static InputException Fault(string path, string cause) => new(path, null, cause);

    /// <summary>All of a stream, which may be one that unpacks a part of the file.</summary>
    public static byte[] ReadAll(Stream stream, string path, long expected = 0)
    {
        using var content = new MemoryStream(expected <= MaxBytes ? (int)expected : 0);
        var block = new byte[1 << 16];
        for (int count = stream.Read(block); count > 0; count = stream.Read(block))
        {
            if (Math.Max(content.Length + count, expected) > MaxBytes)
            {
                throw TooLarge(path);
            }

            content.Write(block, 0, count);
        }

        return content.Length == content.Capacity ? content.GetBuffer() : content.ToArray();
    }

    private static string WhyNoText(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] =>
                "this is a zip archive or a spreadsheet's own file. Unpack it, or save the sheet as CSV.",
            [(byte)'B', (byte)'Z', (byte)'h', ..] or [0xFD, (byte)'7', (byte)'z', ..] or [0x28, 0xB5, 0x2F, 0xFD, ..] =>
                "this is packed with bzip2, xz or zstd. Unpack it first, or pack it with gzip.",
            _ => "this is not a text file, or is UTF-16 without a byte-order mark. Save text as UTF-8.",
        };

    /// <summary>The library takes a stream that ends early for a whole one, so gzip's closing length is checked too.</summary>
    private static byte[] Unpack(byte[] packed, string path)
    {
        const int HeaderAndTrailer = 18;
        try
        {
            using var stream = new GZipStream(new MemoryStream(packed), CompressionMode.Decompress);
            byte[] content = ReadAll(stream, path);
            return
                packed.Length >= HeaderAndTrailer && BinaryPrimitives.ReadUInt32LittleEndian(packed.AsSpan(^4)) == content.Length
                ? content
                : throw new InvalidDataException();
        }
        catch (InvalidDataException)
        {
            throw Fault(path, "this gzip file is damaged, cut short, or several joined. Unpack it with gunzip first.");
        }
    }
}
