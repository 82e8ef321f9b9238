namespace GateSim.Cli.Options;

/// <summary>An option that names a file.</summary>
internal sealed class FileOption : Option<string?>
{
    public FileOption(Syntax syntax, string name, string description)
        : base(name, name == OptionName.Output ? ["-o"] : []) => syntax.Add(this, "FILE", description);

    /// <summary>Whether the command only reads it.</summary>
    public bool IsInput { get; init; }

    /// <summary>Opens the file for writing if it is given, so that an unwritable place is reported before the work.</summary>
    public OutputFile? Create(Invocation call, bool record = true) =>
        (record ? call.Read(this) : call.Peek(this)) is { } path ? new OutputFile(path) : null;
}
