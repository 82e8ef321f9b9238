using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;

namespace GateSim.Support;

/// <summary>The one place where users' files are opened and decoded, whatever editor or system saved them.</summary>
internal static class InputFile
{
    /// <summary>Far above any real matrix or netlist, and below what one string can hold.</summary>
    public const int MaxBytes = 1_000_000_000;

    /// <summary>The file's content, unpacked if gzip packed it.</summary>
    public static byte[] ReadBytes(string path)
    {
        if (Directory.Exists(path))
        {
            throw new InputException(path, null, "this is a folder, not a file.");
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
            throw new InputException(path, null, $"the file cannot be read: {error.Message}");
        }
    }

    /// <summary>The file's text, with line feeds alone between lines.</summary>
    public static string ReadText(string path) => Decode(ReadBytes(path), path);

    /// <inheritdoc cref="ReadText"/>
    public static string Decode(ReadOnlySpan<byte> bytes, string path) =>
        AsText(bytes) switch
        {
            null => throw new InputException(path, null, WhyNoText(bytes)),
            var text when string.IsNullOrWhiteSpace(text) => throw new InputException(path, null, "the file is empty."),
            var text => text,
        };

    /// <summary>The same, or null for content that is no text.</summary>
    public static string? AsText(ReadOnlySpan<byte> bytes)
    {
        Encoding encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, > 0, 0, > 0, ..] => Encoding.BigEndianUnicode,

            // Every format here is ASCII but for names and comments, so a legacy code page can only cost an accent.
            _ => System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1,
        };
        string text = encoding.GetString(bytes).TrimStart('\uFEFF').TrimEnd('\u001A');
        return text.Contains('\0')
            ? null
            : WithoutFence(text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n'));
    }

    /// <summary>The error for a file that does not exist, with a neighbour of a similar name if there is one.</summary>
    public static InputException Missing(string path)
    {
        string folder = Path.GetDirectoryName(path) ?? "";
        string listed = folder.Length == 0 ? "." : folder;
        var options = new EnumerationOptions { IgnoreInaccessible = true };
        string? closest = Directory.Exists(listed)
            ? Spelling.Closest(
                Path.GetFileName(path),
                new DirectoryInfo(listed).EnumerateFiles("*", options).Select(file => file.Name).Order()
            )
            : null;
        return new InputException(
            path,
            null,
            closest is null ? "no such file." : $"no such file. Did you mean '{Path.Join(folder, closest)}'?"
        );
    }

    /// <summary>The name that a file had before gzip packed it.</summary>
    public static string Unpacked(string path) => path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path;

    public static InputException TooLarge(string path) =>
        new(path, null, $"the file is larger than the limit of {MaxBytes / 1_000_000} MB.");

    /// <summary>All of a stream, which may be one that unpacks a part of the file.</summary>
    public static byte[] ReadAll(Stream stream, string path, long expected = 0)
    {
        using var content = new MemoryStream(expected <= MaxBytes ? (int)expected : 0);
        var block = new byte[1 << 16];
        for (int count; (count = stream.Read(block)) > 0; )
        {
            if (Math.Max(content.Length + count, expected) > MaxBytes)
            {
                throw TooLarge(path);
            }

            content.Write(block, 0, count);
        }

        return content.Length == content.Capacity ? content.GetBuffer() : content.ToArray();
    }

    /// <summary>Text that was copied from Markdown may come with the marks around it. The lines keep their numbers.</summary>
    private static string WithoutFence(string text) =>
        text.StartsWith("```", StringComparison.Ordinal) && text.AsSpan().TrimEnd().EndsWith("\n```")
            ? text[text.IndexOf('\n', StringComparison.Ordinal)..text.LastIndexOf("```", StringComparison.Ordinal)]
            : text;

    private static string WhyNoText(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] =>
                "this is a zip archive or a spreadsheet's own file. Unpack it, or save the sheet as CSV.",
            [(byte)'B', (byte)'Z', (byte)'h', ..] or [0xFD, (byte)'7', (byte)'z', ..] or [0x28, 0xB5, 0x2F, 0xFD, ..] =>
                "this is packed with bzip2, xz or zstd. Unpack it first, or pack it with gzip.",
            _ => "this is not a text file.",
        };

    /// <summary>The library takes a stream that ends early for a whole one, so the length that gzip writes last is checked too.</summary>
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
            throw new InputException(
                path,
                null,
                "this gzip file is damaged, cut short, or several joined. Unpack it with gunzip first."
            );
        }
    }
}
