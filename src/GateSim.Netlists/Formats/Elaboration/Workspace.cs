using System.Text.RegularExpressions;

namespace GateSim.Netlists.Formats.Elaboration;

/// <summary>
/// A temporary folder in which the user's files and folders stand under names of our own. Yosys reads file names as
/// script text and as patterns, so it never sees theirs.
/// </summary>
internal sealed partial class Workspace : IDisposable
{
    private readonly Dictionary<string, string> realNames = [];
    private readonly Dictionary<string, string> links = [];
    private readonly string folder;

    public Workspace()
    {
        folder = GuardedStream.Guard(Path.GetTempPath(), () => Directory.CreateTempSubdirectory("gatesim-").FullName);
        AppDomain.CurrentDomain.ProcessExit += Remove;
        if (!PlainPath().IsMatch(folder))
        {
            Dispose();
            throw new InputException(
                $"Yosys cannot work in the temporary folder {Spelling.Quote(Path.GetTempPath())}. "
                    + "Set TMPDIR to one whose path has only letters, digits and dashes."
            );
        }
    }

    public string this[string name] => $"{folder}/{name}";

    public string Write(string name, string text)
    {
        GuardedStream.Guard(this[name], () => File.WriteAllText(this[name], text));
        return this[name];
    }

    /// <summary>A path without the linked folder that it begins with, if it begins with one.</summary>
    public string NameWithinLink(string path) =>
        links.Values.FirstOrDefault(link => path.StartsWith($"{link}/", StringComparison.Ordinal)) is { } start
            ? path[(start.Length + 1)..]
            : path;

    /// <summary>Our name for one of the user's folders.</summary>
    public string Link(string userFolder)
    {
        if (!links.TryGetValue(userFolder, out string? link))
        {
            link = this[$"folder{links.Count}"];
            links[userFolder] = link;
            Directory.CreateSymbolicLink(link, Path.GetFullPath(userFolder.Length == 0 ? "." : userFolder));
            realNames[$"{link}/"] =
                userFolder.Length == 0 ? "" : Path.TrimEndingDirectorySeparator(userFolder) + Path.DirectorySeparatorChar;
        }

        return link;
    }

    /// <summary>Notes that one of our names stands for the user's.</summary>
    public string Alias(string ours, string theirs)
    {
        realNames[ours] = theirs;
        return ours;
    }

    /// <summary>A program's message, with the user's names in place of ours.</summary>
    public string Translate(string message) =>
        realNames
            .OrderByDescending(name => name.Key.Length)
            .Aggregate(message, (text, name) => text.Replace(name.Key, name.Value, StringComparison.Ordinal));

    /// <summary>The user's name for a file, or null if it is one of our own.</summary>
    public string? SourceOf(string file) =>
        Translate(file) is var name && name.StartsWith(folder, StringComparison.Ordinal) ? null : name;

    public void Dispose()
    {
        AppDomain.CurrentDomain.ProcessExit -= Remove;
        Remove(this, EventArgs.Empty);
    }

    [GeneratedRegex(@"^[\w/\\:.~+-]+$")]
    private static partial Regex PlainPath();

    private void Remove(object? sender, EventArgs occasion) => Directory.Delete(folder, recursive: true);
}
