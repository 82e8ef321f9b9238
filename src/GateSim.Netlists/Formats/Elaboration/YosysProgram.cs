using System.Globalization;
using System.Text.RegularExpressions;

namespace GateSim.Netlists.Formats.Elaboration;

/// <summary>Runs Yosys, and puts its messages in terms of the user's files. The path is blamed where it names none.</summary>
internal sealed partial class YosysProgram(Workspace workspace, string path, HdlOptions options, CancellationToken cancellation)
{
    private readonly OutsideProgram program = new("Yosys", "yosys", "Reading HDL") { ChosenFile = options.Yosys };

    public string Version => field ??= program.Version("-V", options.Allowance);

    /// <summary>Whether it finds no match for a constant among the labels of a casez or a casex that have wildcards.</summary>
    public bool MisfoldsWildcards => IsBefore(0, 33);

    /// <summary>Whether it lets an assignment within an <c>if</c> win over a later one that follows it.</summary>
    public bool LosesLaterAssignments => !IsBefore(0, 64);

    /// <summary>The files that the last script has read and written.</summary>
    public IEnumerable<string> OpenedFiles =>
        ListedFile()
            .Matches(File.ReadAllText(workspace["opened.txt"]).Split(": ", 2)[^1])
            .Select(file => file.Value.Replace("\\ ", " ", StringComparison.Ordinal));

    /// <summary>Runs some commands, and returns those of their warnings that can mean other logic than the author's.</summary>
    /// <exception cref="InputException">One of them fails.</exception>
    public string[] Run(params IEnumerable<string> commands)
    {
        const string Mark = "Warning: ";
        string script = workspace.Write("script.ys", string.Join('\n', commands));
        ProgramRun run = program.Run(["-q", "-E", workspace["opened.txt"], "-s", script], options.Allowance, cancellation);
        if (!run.Succeeded)
        {
            throw Fault(run.Errors);
        }

        IEnumerable<string> warnings = run.Errors.Split('\n').Where(line => line.Contains(Mark, StringComparison.Ordinal));
        return [.. from line in warnings where !Harmless().IsMatch(line) select $"Yosys: {InPlainWords(line.Replace(Mark, ""))}"];
    }

    /// <summary>The error for something that a <c>src</c> attribute places.</summary>
    public InputException Fault(string? source, string cause)
    {
        Match place = SourceLine().Match(source ?? "");
        string? file = place.Success ? workspace.SourceOf(place.Groups["file"].Value) : null;
        int line = file is null ? 0 : int.Parse(place.Groups["line"].ValueSpan, CultureInfo.InvariantCulture);
        return new InputException(file ?? path, line > 0 ? line : null, cause);
    }

    private bool IsBefore(int major, int minor) =>
        System.Version.TryParse(Version.Split(' ')[^1], out Version? number) && number < new Version(major, minor);

    private string InPlainWords(string message) =>
        workspace.Translate(message.Trim()).Replace("`\\", "'", StringComparison.Ordinal).Replace('`', '\'');

    private InputException Fault(string messages)
    {
        if (Error().Match(messages) is not { Success: true } error)
        {
            string last = workspace.Translate(messages.Trim().Split('\n')[^1]);
            return Fault(null, $"{Version} failed without saying why. {last}".Trim());
        }

        string cause = InPlainWords(error.Groups["cause"].Value);
        Match unknown = UnknownParameter().Match(cause);
        return Fault(
            error.Groups["place"].Value,
            unknown.Success ? $"there is no parameter '{unknown.Groups[1]}' to set." : cause
        );
    }

    [GeneratedRegex(@"^((?<place>.+?:[0-9]{1,9}[0-9.-]*): )?ERROR: (?<cause>.*)", RegexOptions.Multiline)]
    private static partial Regex Error();

    [GeneratedRegex(@"^(?<file>[^|]+):(?<line>[0-9]{1,9})")]
    private static partial Regex SourceLine();

    [GeneratedRegex(@"Can't find object for defparam '(\S+?)'")]
    private static partial Regex UnknownParameter();

    [GeneratedRegex(@"(\\ |\S)+")]
    private static partial Regex ListedFile();

    /// <summary>The warnings about style, and about what GateSim handles by itself.</summary>
    [GeneratedRegex(
        "support for tri-state|Replacing memory|Replacing floating point|Encountered `|Ignoring call to system|System task|"
            + "Complex async reset|Async reset value|is assigned in a continuous assignment|converting real "
            + "value|experimental|Selection .* did not match|partially selected"
    )]
    private static partial Regex Harmless();
}
