using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using GateSim.Reports.Pages;

namespace GateSim.Reports;

/// <summary>
/// A folder that takes a report's page and files. It lists the checksums of what it wrote, and replaces or removes only a file
/// that still has its listed one. Opening it before the work reports a folder that will not do before the work.
/// </summary>
public sealed class ReportFolder : IDisposable
{
    private const string ListName = ".gatesim-report";
    private const string ListHeader = "format_version 1";

    private readonly string path;
    private readonly Regex reserved;
    private readonly bool isNew;

    /// <summary>Makes the folder if need be, and checks that a report can go into it.</summary>
    /// <param name="path">The folder.</param>
    /// <param name="kind">The <see cref="Report.Kind"/> of the report, which its files are named after.</param>
    /// <exception cref="InputException">The folder cannot be written, or a file of someone else's is in the way.</exception>
    public ReportFolder(string path, string kind)
    {
        this.path = path;
        reserved = new Regex(
            $@"^(index\.html|{Regex.Escape(kind)}(\.json|\.csv|-[a-z0-9-]+\.svg|-(units|critical-path|points)\.csv))$",
            RegexOptions.IgnoreCase
        );
        isNew = OutputFolder.Create(path);
        new OutputFile(Path.Join(path, ListName)).Dispose();
        Replaceable();
    }

    /// <summary>The page.</summary>
    public string PagePath => Path.Join(path, Page.Name);

    /// <summary>Whether the report may need a path for a file of its own.</summary>
    public bool Reserves(string file) =>
        Path.GetFullPath(file) == Path.GetFullPath(Path.Join(path, Path.GetFileName(file)))
        && reserved.IsMatch(Path.GetFileName(file));

    /// <summary>Writes a report, in place of an earlier one of its kind.</summary>
    /// <exception cref="InputException">A file cannot be written, or one of someone else's has come into the way.</exception>
    public void Write(Report report, int? threads = null, CancellationToken cancellation = default)
    {
        IReadOnlyDictionary<string, string> files = Render(report, threads ?? Environment.ProcessorCount, cancellation);
        if (!files.Keys.All(reserved.IsMatch))
        {
            throw new ArgumentException("The folder was opened for another kind of report.", nameof(report));
        }

        // While files are being replaced, the list vouches for the old and the new, so an interruption strands neither.
        string[] old = Replaceable();
        string[] listed = Listed();
        string[] fresh = [.. files.Select(file => Entry(file.Key, Encoding.UTF8.GetBytes(file.Value)))];
        WriteList([.. listed, .. fresh]);
        foreach ((string name, string text) in files)
        {
            OutputFile.Write(Path.Join(path, name), writer => writer.Write(text));
        }

        foreach (string stale in old.Except(files.Keys))
        {
            File.Delete(Path.Join(path, stale));
        }

        WriteList([.. listed.Where(entry => !reserved.IsMatch(entry.Split(' ')[^1])), .. fresh]);
    }

    /// <summary>Removes the folder again if it was made for a report that never came.</summary>
    public void Dispose() => OutputFolder.RemoveIfEmpty(isNew ? path : null);

    private static IReadOnlyDictionary<string, string> Render(Report report, int threads, CancellationToken cancellation)
    {
        CultureInfo culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            var page = new Page(report.Kind);
            report.Summarize(page);
            report.Illustrate(page, threads, cancellation);
            return page.Finish(report);
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }

    private static string Entry(string name, byte[] content) => $"{Convert.ToHexStringLower(SHA256.HashData(content))}  {name}";

    private static InputException InTheWay(string file) =>
        new(
            file,
            null,
            "the report would replace this file, which it did not write or which has changed since. Move it, or choose another folder."
        );

    private string[] Listed()
    {
        string list = Path.Join(path, ListName);
        return !Path.Exists(list) ? []
            : InputFile.ReadText(list).ReplaceLineEndings("\n").TrimEnd().Split('\n') is [ListHeader, .. var entries] ? entries
            : throw InTheWay(list);
    }

    private void WriteList(string[] entries) =>
        OutputFile.Write(Path.Join(path, ListName), writer => Array.ForEach([ListHeader, .. entries], writer.WriteLine));

    /// <summary>The files whose names the report needs. Each must be one that it wrote.</summary>
    private string[] Replaceable()
    {
        HashSet<string> listed = [.. Listed()];
        return
        [
            .. new DirectoryInfo(path)
                .EnumerateFileSystemInfos()
                .Where(file => reserved.IsMatch(file.Name))
                .Select(file =>
                    file is FileInfo { LinkTarget: null, Length: > 0 }
                    && listed.Contains(Entry(file.Name, File.ReadAllBytes(file.FullName)))
                        ? file.Name
                        : throw InTheWay(Path.Join(path, file.Name))
                ),
        ];
    }
}
