using System.Text;

namespace GateSim.Support;

/// <summary>
/// A file that is replaced whole or not at all: written beside its destination, and renamed by <see cref="Commit"/>.
/// Opening it before the work reports an unwritable place before the work.
/// </summary>
internal sealed class OutputFile : IDisposable
{
    private readonly string path;
    private readonly string destination;
    private readonly string? draft;
    private readonly FileStream stream;

    public OutputFile(string path)
    {
        this.path = path;
        if (path.Length == 0 || Directory.Exists(path))
        {
            throw new InputException($"cannot write {Spelling.Quote(path)}: give a file's name, not a folder's.");
        }

        try
        {
            // A device or pipe such as /dev/stdout is written in place: a rename would replace it with a plain file.
            destination = Path.GetFullPath(path);
            if (File.Exists(destination) && IsSpecial(destination))
            {
                stream = new FileStream(destination, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            }
            else
            {
                destination = File.Exists(destination)
                    ? File.ResolveLinkTarget(destination, true)?.FullName ?? destination
                    : destination;
                draft = Path.Join(Path.GetDirectoryName(destination), $".gatesim-{Path.GetRandomFileName()}");
                stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write);
                AppDomain.CurrentDomain.ProcessExit += RemoveDraft;
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Unwritable(error);
        }

        Text = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16) { NewLine = "\n" };
    }

    public Stream Stream => stream;

    /// <summary>UTF-8 with line feeds, on every system.</summary>
    public StreamWriter Text { get; }

    public static void Write(string path, Action<StreamWriter> write)
    {
        using var file = new OutputFile(path);
        try
        {
            write(file.Text);
        }
        catch (IOException error)
        {
            throw file.Unwritable(error);
        }

        file.Commit();
    }

    /// <summary>Refuses one file under two of a command's paths, of which some may be absent.</summary>
    public static void RequireDistinct(params string?[] paths)
    {
        HashSet<string> seen = [];
        if (Array.Find(paths, path => path is { Length: > 0 } && !seen.Add(Path.GetFullPath(path))) is { } twice)
        {
            throw new InputException(twice, null, "one file is given for two purposes, and would be overwritten.");
        }
    }

    public void Commit()
    {
        try
        {
            Text.Flush();
            stream.Flush(flushToDisk: draft is not null);
            stream.Dispose();
            if (draft is not null)
            {
                if (!OperatingSystem.IsWindows() && File.Exists(destination))
                {
                    File.SetUnixFileMode(draft, File.GetUnixFileMode(destination));
                }

                File.Move(draft, destination, overwrite: true);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Unwritable(error);
        }
    }

    public void Dispose()
    {
        try
        {
            stream.Dispose();
        }
        catch (IOException)
        {
            // Closing flushes, and fails again on the full disk that is already being reported.
        }

        AppDomain.CurrentDomain.ProcessExit -= RemoveDraft;
        RemoveDraft(this, EventArgs.Empty);
    }

    private static bool IsSpecial(string fullPath) => Path.GetDirectoryName(fullPath) is "/dev" or "/dev/fd" or "/proc/self/fd";

    private void RemoveDraft(object? sender, EventArgs occasion)
    {
        if (File.Exists(draft))
        {
            File.Delete(draft);
        }
    }

    private InputException Unwritable(Exception error) =>
        new(
            path,
            null,
            error switch
            {
                DirectoryNotFoundException => "cannot write here: the folder does not exist.",
                UnauthorizedAccessException => "cannot write here: permission denied.",
                _ => $"cannot write here: {error.Message}",
            }
        );
}
