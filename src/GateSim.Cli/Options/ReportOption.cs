namespace GateSim.Cli.Options;

/// <summary>The option that asks for a page.</summary>
internal sealed class ReportOption : Option<string?>
{
    private const string Help =
        "Write a page to explore, index.html, into this folder, with its pictures and data as files beside it";

    public ReportOption(Syntax syntax)
        : base("--report") => syntax.Add(this, "DIR", Help);

    public static void Write(Invocation call, ReportFolder? folder, Report report)
    {
        folder?.Write(report, call.Threads, call.Cancellation);
        call.Wrote("the report", folder?.PagePath);
    }

    /// <summary>Refuses another output that has a name of the report's, and then gives the folder up.</summary>
    public static void RequireApart(ReportFolder? folder, params string?[] files)
    {
        if (Array.Find(files, file => file is { Length: > 0 } && folder?.Reserves(file) == true) is { } taken)
        {
            folder!.Dispose();
            throw new InputException(taken, null, "the report has a file of this name. Give it another.");
        }
    }

    /// <summary>Opens the folder if it is given, so that one which will not do is reported before the work.</summary>
    public ReportFolder? Open(Invocation call, string kind) => call.Peek(this) is { } path ? new ReportFolder(path, kind) : null;
}
