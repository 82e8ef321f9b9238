using System.Globalization;
using System.Text.RegularExpressions;

namespace GateSim.Netlists.Formats.Elaboration.Vhdl;

/// <summary>GHDL, and its errors and warnings in terms of the user's files. The path is blamed where it names none.</summary>
internal sealed partial class GhdlProgram(Workspace workspace, string path, HdlOptions options)
{
    public const string NewerRelease = "GHDL 6.0";

    public static OutsideProgram Program { get; } = new("GHDL", "ghdl", "Reading VHDL");

    public string Version => field ??= Program.Version("--version", options.Allowance);

    /// <summary>Whether it is a release with the faults that 3.0 has mended.</summary>
    public bool IsOld => Version.Split(' ')[^1] is ['0' or '1' or '2', '.', ..];

    /// <summary>What to say of a construct that it may have misread.</summary>
    public string Advice => IsOld ? $"{NewerRelease} reads more of VHDL right." : "Write that logic in another way.";

    /// <summary>The advice together with the faults that this release is known to have, and that no repair reaches.</summary>
    public string KnownFaults =>
        IsOld
            ? "It misreads a constant vector of which a function or a variable changes only a part, and a computed constant "
                + $"of 64, 96 or more bits that is 0 below its top 32. {NewerRelease} reads both right."
            : Advice;

    /// <summary>The options that analyse a source by one edition of the standard, as leniently as vendors' tools do.</summary>
    public string[] Dialect(string standard) => [$"--std={standard}", "-fsynopsys", "-frelaxed", $"--workdir={workspace[""]}"];

    /// <summary>The warnings in GHDL's messages that can mean other logic than the author's.</summary>
    public IEnumerable<string> WarningsIn(string messages) =>
        from warning in Warning().Matches(messages)
        let parts = warning.Groups
        where workspace.SourceOf(parts["file"].Value) is not null && !Harmless().IsMatch(warning.Value)
        select workspace.Translate($"GHDL: {parts["file"]}:{parts["line"]}: {parts["cause"].Value.Trim()}");

    /// <summary>The line of the first error, if that lies in a file. Otherwise 0.</summary>
    public static int LineOfErrorIn(string file, string messages) =>
        Error().Match(messages) is { Success: true } error && error.Groups["file"].Value == file
            ? int.Parse(error.Groups["line"].ValueSpan, CultureInfo.InvariantCulture)
            : 0;

    public InputException Fault(string messages)
    {
        if (Error().Match(messages) is { Success: true } error && workspace.SourceOf(error.Groups["file"].Value) is { } file)
        {
            int line = int.Parse(error.Groups["line"].ValueSpan, CultureInfo.InvariantCulture);
            return new InputException(file, line, workspace.Translate(error.Groups["cause"].Value.Trim()));
        }

        string? first = Chatter().Replace(messages, "").Split('\n').FirstOrDefault(line => line.Any(char.IsLetter));
        string cause = workspace.Translate(first ?? "it gave no reason.").Trim();
        if (Crash().Match(messages) is not { Success: true } crash)
        {
            return InputFile.Fault(path, $"{Version} cannot elaborate this: {cause}");
        }

        bool isExplained = first?.Contains("Bug occurred", StringComparison.Ordinal) == false;
        return InputFile.Fault(
            path,
            $"{Version} crashes on this design ({(isExplained ? cause : crash.Groups[1].Value)}). {Advice}"
        );
    }

    [GeneratedRegex(@"^(?<file>.+?):(?<line>[0-9]{1,9}):[0-9]+:(?!warning|note)(?:error:)?(?<cause>.*)", RegexOptions.Multiline)]
    private static partial Regex Error();

    [GeneratedRegex(@"^(?<file>.+?):(?<line>[0-9]{1,9}):[0-9]+:warning:(?<cause>.*?)(?: \[-W[\w-]+\])?$", RegexOptions.Multiline)]
    private static partial Regex Warning();

    [GeneratedRegex(@"GHDL Bug occurred.*?\nraised ([^\n]*)", RegexOptions.Singleline)]
    private static partial Regex Crash();

    /// <summary>Warnings and notes, and the lines of the source that are printed below them.</summary>
    [GeneratedRegex(@"^.*:(warning|note):.*(\n.*\n *\^)?", RegexOptions.Multiline)]
    private static partial Regex Chatter();

    /// <summary>The warnings about style, and about what GateSim handles by itself.</summary>
    [GeneratedRegex(
        @"-W(hide|shared|binding|specs|unhandled-attribute|pragma|pure|library|universal|others|static|useless|unused)\]"
            + @"|unhandled attribute|shared variable|:warning: ?\(|gatesim_|NUMERIC_STD"
    )]
    private static partial Regex Harmless();
}
