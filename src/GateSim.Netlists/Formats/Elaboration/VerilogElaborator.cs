using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using GateSim.Netlists.Formats.Yosys;

namespace GateSim.Netlists.Formats.Elaboration;

/// <summary>
/// Has Yosys elaborate Verilog: unroll it, turn its processes into multiplexers and registers, fold its constants, and find
/// each register's enable and reset. Words stay words, modules stay apart, and nothing is mapped.
/// </summary>
internal sealed partial class VerilogElaborator(Workspace workspace, HdlOptions options, CancellationToken cancellation)
{
    /// <summary>A module of ours that instantiates the top one, so that its name and parameters are Verilog and not script.</summary>
    private const string Wrapper = "gatesim_wrapper";

    private const string Passes =
        $"hierarchy -top {Wrapper}; proc; tribuf; opt -nodffe -nosdff -mux_undef; opt -mux_undef; wreduce; opt_clean; memory_collect";
    private const string AsSynthesised =
        "HDL means what Yosys makes of it. As in synthesis, an x, a missing initial value or an index out of range may be given whichever value is simplest.";
    private const int MostWarnings = 5;

    private static readonly OutsideProgram Program = new("Yosys", "yosys", "Reading HDL");

    public static Netlist Read(IReadOnlyList<string> paths, HdlOptions options, CancellationToken cancellation)
    {
        string[] texts = [.. paths.Select(InputFile.ReadText)];
        string code = Comment().Replace(string.Join('\n', texts), " ");
        string[] modules = [.. Declaration().Matches(code).Select(match => match.Groups[1].Value.TrimStart('\\')).Distinct()];
        string[] unused =
        [
            .. modules.Except(
                Instantiation().Matches(Declaration().Replace(code, ";")).Select(match => match.Groups[1].Value.TrimStart('\\'))
            ),
        ];

        // A module may be declared in an included file, so a name that is not among these is left for Yosys to find.
        string top =
            options.Top is { } asked && code.Contains("`include", StringComparison.Ordinal)
                ? asked
                : TopModule.Choose(options.Top, modules, unused, paths[0]);
        using var workspace = new Workspace();
        List<string> reads = [];
        string includes = string.Concat(
            paths
                .Select(path => Path.GetDirectoryName(path) ?? "")
                .Concat(options.IncludeFolders.Select(ExistingFolder))
                .Distinct()
                .Select(folder => $" -I{workspace.Link(folder)}")
        );
        foreach ((int index, string path) in paths.Index())
        {
            // The directive makes $readmemh look beside the original.
            string alias = workspace.Alias($"{workspace.Link(Path.GetDirectoryName(path) ?? "")}/gatesim-source{index}.v", path);
            string copy = workspace.Write($"source{index}.v", $"`line 1 \"{alias}\" 0\n{Silenced(texts[index])}\n");
            reads.Add(
                $"read_verilog -defer -noblackbox{(NetlistFile.ExtensionOf(path) == ".sv" ? " -sv" : "")}{includes} {workspace.Alias(copy, path)}"
            );
        }

        if (code.Contains(Ice40Pad.Type, StringComparison.Ordinal) && !modules.Contains(Ice40Pad.Type))
        {
            reads.Add($"read_verilog -lib {workspace.Write("pad.v", Ice40Pad.Declaration)}");
        }

        return new VerilogElaborator(workspace, options, cancellation).Elaborate(reads, top, paths[0]);
    }

    /// <summary>Runs some commands that read Verilog, and makes a netlist of the design under one of its modules.</summary>
    public Netlist Elaborate(IEnumerable<string> reads, string top, string path)
    {
        string defines = workspace.Write(
            "defines.v",
            string.Concat(
                options.Defines.Select(define => $"`define {Identifier(define.Key, "define")} {MacroText(define.Value)}\n")
            )
        );
        string parameters = string.Join(
            ", ",
            options.Parameters.Select(parameter => $".{Identifier(parameter.Key, "parameter")}({Literal(parameter.Value)})")
        );
        Require.That(PlainName().IsMatch(top), "top", Spelling.Quote(top), "a module's name");
        string wrapper = workspace.Write(
            "wrapper.v",
            $"module {Wrapper}; (* keep *) \\{top} {(parameters.Length > 0 ? $"#({parameters})" : "")} top(); endmodule\n"
        );
        string script = workspace.Write(
            "script.ys",
            string.Join(
                '\n',
                [$"read_verilog {defines}", .. reads, $"read_verilog {wrapper}", Passes, $"write_json {workspace["design.json"]}"]
            )
        );
        (bool succeeded, _, string messages) = Program.Run(["-q", "-s", script], options.TimeLimit, cancellation);
        if (!succeeded)
        {
            throw Fault(messages, path);
        }

        // Without the workspace's random name, the same sources always give the same text.
        string json = File.ReadAllText(workspace["design.json"]).Replace(workspace[""], "", StringComparison.Ordinal),
            module = "";
        Netlist netlist = YosysJsonReader.Read(
            json,
            path,
            modules => modules[module = TopOf(modules, top, path).Name],
            file => workspace.SourceOf(workspace[file])
        );
        string[] warnings =
        [
            .. messages
                .Split('\n')
                .Where(line => Worrying().IsMatch(line))
                .Select(line => $"Yosys: {workspace.Translate(line.Replace("Warning: ", "", StringComparison.Ordinal)).Trim()}")
                .Distinct(),
        ];
        return netlist.With(
            netlist.Provenance.Assuming(AsSynthesised) with
            {
                Source = new SourceFile("design.json", Encoding.UTF8.GetBytes(json), module),
                Warnings =
                [
                    .. warnings.Take(MostWarnings),
                    .. warnings.Length > MostWarnings
                        ? [$"Yosys has {warnings.Length - MostWarnings} more such warnings."]
                        : Array.Empty<string>(),
                    .. netlist.Warnings,
                ],
            }
        );
    }

    /// <summary>Yosys stops at a format that it cannot print, and passes over <c>$monitor</c>. Neither makes any logic.</summary>
    private static string Silenced(string text) => Printing().Replace(text, "$$monitor");

    private static string ExistingFolder(string folder) =>
        Directory.Exists(folder)
            ? folder
            : throw new InputException(folder, null, "no such folder to include from. Check the path given to --include.");

    private static string Identifier(string name, string option) =>
        SimpleName().IsMatch(name)
            ? name
            : throw new InputException($"--{option} needs NAME=VALUE, and {Spelling.Quote(name)} is not a name.");

    private static string MacroText(string text) =>
        !text.Any(char.IsControl) && !text.EndsWith('\\')
            ? text
            : throw new InputException($"the text of a --define must be one line, not {Spelling.Quote(text)}.");

    /// <summary>A number as it is, and anything else as a string in which no character means more than itself.</summary>
    private static string Literal(string value) =>
        Number().IsMatch(value)
            ? value
            : $"\"{string.Concat(Encoding.UTF8.GetBytes(value is ['"', .., '"'] ? value[1..^1] : value).Select(code => $"\\{code >> 6}{code >> 3 & 7}{code & 7}"))}\"";

    private YosysModule TopOf(IReadOnlyDictionary<string, YosysModule> modules, string top, string path)
    {
        YosysModule module =
            modules.GetValueOrDefault(YosysModule.TypeOf(modules[Wrapper].Cells.Single()))
            ?? throw new InputException(path, null, $"there is no module {Spelling.Quote(top)}, or it is a black box.");
        string[] known = [.. Settings.Of(module.Json, "parameter_default_values").Names];
        return options.Parameters.Select(parameter => parameter.Key).Except(known).FirstOrDefault() is { } stray
            ? throw new InputException(
                path,
                null,
                $"module {Spelling.Quote(top)} has no parameter {Spelling.Quote(stray)}. {Spelling.Advice(stray, known)}"
            )
            : module;
    }

    private InputException Fault(string messages, string path)
    {
        if (Error().Match(messages) is not { Success: true } error)
        {
            return new InputException(
                path,
                null,
                $"{Program.Version("-V", options.TimeLimit)} failed without saying why. {workspace.Translate(messages.Trim().Split('\n')[^1])}".Trim()
            );
        }

        string cause = workspace
            .Translate(error.Groups["cause"].Value.Trim())
            .Replace("`\\", "'", StringComparison.Ordinal)
            .Replace('`', '\'');
        cause = UnknownParameter().Match(cause) is { Success: true } unknown
            ? $"there is no parameter '{unknown.Groups[1].Value}' to set."
            : cause;
        return error.Groups["file"].Success && workspace.SourceOf(error.Groups["file"].Value) is { } file
            ? new InputException(
                file,
                int.Parse(error.Groups["line"].ValueSpan, CultureInfo.InvariantCulture) is > 0 and int line ? line : null,
                cause
            )
            : new InputException(path, null, cause);
    }

    [GeneratedRegex(@"//[^\n]*|/\*.*?\*/|""(\\.|[^""\\\n])*""", RegexOptions.Singleline)]
    private static partial Regex Comment();

    [GeneratedRegex(@"(?<![\w$\\])(?:macro)?module\s+(?:automatic\s+|static\s+)?(\\\S+|[A-Za-z_][\w$]*)")]
    private static partial Regex Declaration();

    [GeneratedRegex(@"(?<![\w$.]|endmodule\s*:\s*)(\\\S+|[A-Za-z_][\w$]*)(?=\s*#|\s+(\\\S+|[A-Za-z_][\w$]*)\s*[(\[])")]
    private static partial Regex Instantiation();

    [GeneratedRegex(@"(?<![\w$])\$(display|write)[boh]?(?![\w$])")]
    private static partial Regex Printing();

    [GeneratedRegex(@"\A[A-Za-z_][A-Za-z0-9_$]*\z")]
    private static partial Regex SimpleName();

    [GeneratedRegex(@"\A[!#-)+-_a-~]+\z")]
    private static partial Regex PlainName();

    [GeneratedRegex(@"\A-?([0-9][0-9_]*(\.[0-9]+)?(e-?[0-9]+)?|[0-9]*'s?[bodh][0-9a-fxz_]+)\z", RegexOptions.IgnoreCase)]
    private static partial Regex Number();

    [GeneratedRegex(@"^((?<file>.+?):(?<line>[0-9]{1,9})[0-9.-]*: )?ERROR: (?<cause>.*)", RegexOptions.Multiline)]
    private static partial Regex Error();

    [GeneratedRegex(@"Can't find object for defparam '(\S+?)'")]
    private static partial Regex UnknownParameter();

    /// <summary>The warnings that tell of logic which may not be what its author meant.</summary>
    [GeneratedRegex(
        "Warning: .*(implicitly declared|out of bounds|Resizing cell port|conflict|assigned in a block|Async reset value)"
    )]
    private static partial Regex Worrying();
}
