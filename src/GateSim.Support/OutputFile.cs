using System.Text;

namespace GateSim.Support;

/// <summary>
/// A file that is replaced whole or not at all: written beside its destination, and renamed by <see cref="Commit"/>.
/// Opening it before the work reports an unwritable place before the work. A link is followed, and a pipe or a device is
/// written in place, since a rename would put a plain file there.
/// </summary>
internal sealed class OutputFile : IDisposable
{
    private const int BufferChars = 1 << 16;

    private readonly string path;
    private readonly string destination;
    private FileStream? stream;
    private Draft? draft;

    public OutputFile(string path)
    {
        this.path = path;
        if (path.Length == 0 || Directory.Exists(path))
        {
            throw new InputException($"cannot write {Spelling.Quote(path)}: give a file's name, not a folder's.");
        }

        destination = GuardedStream.Guard(path, () => RealPath.Of(path));
        stream = GuardedStream.Guard(path, OpenInPlace);
        if (stream is null)
        {
            // The draft itself waits for the first byte, so that a run which is killed before then leaves nothing.
            GuardedStream.Guard(path, () => Draft.Prepare(destination));
        }
    }

    /// <summary>UTF-8 with line feeds, on every system.</summary>
    public StreamWriter Text =>
        field ??= new(new GuardedStream(Open(), path), new UTF8Encoding(false), BufferChars) { NewLine = "\n" };

    public static void Write(string path, Action<StreamWriter> write)
    {
        using var file = new OutputFile(path);
        write(file.Text);
        file.Commit();
    }

    /// <summary>Refuses one file under two of a command's paths, of which some may be absent.</summary>
    public static void RequireDistinct(params string?[] paths)
    {
        HashSet<string> seen = [];
        string? twice = Array.Find(paths, path =>
            path is { Length: > 0 } && !RealPath.IsDevice(path) && !seen.Add(RealPath.Of(path))
        );
        if (twice is not null)
        {
            throw new InputException(
                twice,
                null,
                "one file is given for two purposes, and would be overwritten. Give each its own file."
            );
        }
    }

    /// <summary>Replaces several files, or none if there is no room for one of them.</summary>
    public static void CommitAll(params OutputFile?[] files)
    {
        foreach (OutputFile file in files.OfType<OutputFile>())
        {
            file.Text.Flush();
            GuardedStream.Guard(file.path, () => file.stream!.Flush(flushToDisk: file.draft is not null));
        }

        foreach (OutputFile file in files.OfType<OutputFile>())
        {
            GuardedStream.Guard(file.path, () => file.draft?.Replace(file.destination));
            file.stream!.Dispose();
        }
    }

    public void Commit() => CommitAll(this);

    public void Dispose()
    {
        stream?.Dispose();
        draft?.Dispose();
    }

    private FileStream Open()
    {
        if (stream is null)
        {
            draft = GuardedStream.Guard(path, () => new Draft(destination));
            stream = draft.Stream;
        }

        return stream;
    }

    /// <summary>Null for a plain file. A pipe or a device has no length, and all but some devices cannot seek.</summary>
    private FileStream? OpenInPlace()
    {
        bool isDevice = RealPath.IsDevice(path);
        if (!File.Exists(path) || !(isDevice || new FileInfo(destination) is { Exists: true, Length: 0 }))
        {
            return null;
        }

        var opened = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        if (isDevice || !opened.CanSeek)
        {
            return opened;
        }

        opened.Dispose();
        return null;
    }
}
