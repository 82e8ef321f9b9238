using System.Text.RegularExpressions;
using GateSim.Reports.Pages;

namespace GateSim.Reports;

/// <summary>
/// A folder that takes a report's page and files. It lists the checksums of what it wrote, and replaces or removes only a file
/// that still has its listed one. Open it before the work, to learn in time of a folder that will not do.
/// </summary>
public sealed class ReportFolder : IDisposable
{
    private readonly string path;
    private readonly OwnedFolder folder;

    /// <summary>Makes the folder if need be, and checks that a report can go into it.</summary>
    /// <param name="path">The folder.</param>
    /// <param name="kind">The <see cref="Report.Kind"/> of the report, which its files are named after.</param>
    /// <exception cref="InputException">The folder cannot be written, or a file of someone else's is in the way.</exception>
    public ReportFolder(string path, string kind)
    {
        this.path = path;
        const string Endings = @"\.json|\.csv|-[a-z0-9-]+\.(svg|data\.csv)|-(units|critical-path|points)\.csv";
        folder = new(path, "report", $@"index\.html|{Regex.Escape(kind)}({Endings})");
    }

    /// <summary>The page.</summary>
    public string PagePath => Path.Join(path, Page.Name);

    /// <summary>Whether the report may need a path for a file of its own.</summary>
    internal bool Reserves(string file) =>
        Path.GetFullPath(file) == Path.GetFullPath(Path.Join(path, Path.GetFileName(file)))
        && folder.Reserves(Path.GetFileName(file));

    /// <summary>Writes a report, in place of an earlier one of its kind.</summary>
    /// <exception cref="InputException">A file cannot be written, or one of someone else's has come into the way.</exception>
    public void Write(Report report, int? threads = null, CancellationToken cancellation = default)
    {
        using var culture = new InvariantCulture();
        var page = new Page(report.Kind);
        report.Introduce(page);
        report.Illustrate(page, threads ?? Environment.ProcessorCount, cancellation);
        IReadOnlyDictionary<string, string> files = page.Finish(report);
        if (!files.Keys.All(folder.Reserves))
        {
            throw new ArgumentException("The folder was opened for another kind of report.", nameof(report));
        }

        folder.Write(files);
    }

    /// <summary>Removes the folder again if it was made for a report that never came.</summary>
    public void Dispose() => folder.Dispose();
}
