namespace GateSim.Cli.Options;

/// <summary>The option that asks for a page.</summary>
internal sealed class ReportOption : Option<string?>
{
    public ReportOption()
        : base("--report")
    {
        Description = "Write a page with pictures, index.html, and its CSV, JSON and SVG files into this folder";
        HelpName = "DIR";
    }

    /// <summary>Opens the folder if it is given, so that one which will not do is reported before the work.</summary>
    public ReportFolder? Open(Invocation call, string kind) => call.Peek(this) is { } path ? new ReportFolder(path, kind) : null;
}
