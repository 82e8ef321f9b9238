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
            byte[] content = ReadAll(file, file.CanSeek ? file.Length : 0, path);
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
    public static string Decode(ReadOnlySpan<byte> bytes, string path)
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
        if (text.Contains('\0'))
        {
            throw new InputException(path, null, "this is not a text file.");
        }

        if (string.IsNullOrWhiteSpace(text))
        {
            throw new InputException(path, null, "the file is empty.");
        }

        return text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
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

    private static byte[] ReadAll(Stream stream, long expected, string path)
    {
        using var content = new MemoryStream(expected <= MaxBytes ? (int)expected : 0);
        var block = new byte[1 << 16];
        for (int count; (count = stream.Read(block)) > 0;)
        {
            if (Math.Max(content.Length + count, expected) > MaxBytes)
            {
                throw new InputException(path, null, $"the file is larger than the limit of {MaxBytes / 1_000_000} MB.");
            }

            content.Write(block, 0, count);
        }

        return content.Length == content.Capacity ? content.GetBuffer() : content.ToArray();
    }

    /// <summary>The library takes a stream that ends early for a whole one, so the length that gzip writes last is checked too.</summary>
    private static byte[] Unpack(byte[] packed, string path)
    {
        const int HeaderAndTrailer = 18;
        try
        {
            using var stream = new GZipStream(new MemoryStream(packed), CompressionMode.Decompress);
            byte[] content = ReadAll(stream, 0, path);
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
