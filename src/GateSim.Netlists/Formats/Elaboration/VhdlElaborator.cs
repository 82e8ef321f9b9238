using System.Globalization;
using System.Text.RegularExpressions;

namespace GateSim.Netlists.Formats.Elaboration;

/// <summary>Has GHDL elaborate VHDL into gates. As Verilog, that then goes the way of any other.</summary>
internal static partial class VhdlElaborator
{
    private static readonly OutsideProgram Program = new("GHDL", "ghdl", "Reading VHDL");

    public static Netlist Read(IReadOnlyList<string> paths, HdlOptions options, CancellationToken cancellation)
    {
        if (!options.Defines.IsEmpty || !options.IncludeFolders.IsEmpty)
        {
            throw new InputException(paths[0], null, "this is VHDL, and --define and --include apply only to Verilog.");
        }

        string[] texts = [.. paths.Select(InputFile.ReadText)];
        string code = Comment().Replace(string.Join('\n', texts), " ");
        string[] entities =
        [
            .. Declaration().Matches(code).Select(match => match.Groups[1].Value).Distinct(StringComparer.OrdinalIgnoreCase),
        ];
        string[] unused =
        [
            .. entities.Except(
                Instantiation().Matches(code).Select(match => match.Groups[1].Value),
                StringComparer.OrdinalIgnoreCase
            ),
        ];
        string top = TopModule.Choose(
            Array.Find(entities, entity => entity.Equals(options.Top, StringComparison.OrdinalIgnoreCase)) ?? options.Top,
            entities,
            unused,
            paths[0]
        );
        using var workspace = new Workspace();
        string[] copies =
        [
            .. paths.Select((path, index) => workspace.Alias(workspace.Write($"source{index}.vhd", texts[index]), path)),
        ];

        // Code for VHDL-93 may use words that VHDL-2008 reserves. If neither reads it, the newer one's error is the one to show.
        (bool succeeded, string gates, string messages) = Synthesize("08");
        if (!succeeded)
        {
            gates = Synthesize("93c") is (true, var older, _) ? older : throw Fault(messages, workspace, paths[0]);
        }

        (string module, string verilog) = Translate(gates, paths[0], options);
        return new VerilogElaborator(workspace, new HdlOptions { TimeLimit = options.TimeLimit }, cancellation).Elaborate(
            [$"read_verilog -defer -noblackbox {workspace.Write("translated.v", verilog)}"],
            module,
            paths[0]
        );

        (bool, string, string) Synthesize(string standard) =>
            Program.Run(
                [
                    "--synth",
                    $"--std={standard}",
                    "-fsynopsys",
                    "-frelaxed",
                    "--no-formal",
                    "--out=raw",
                    "--disp-noinline",
                    $"--workdir={workspace[""]}",
                    .. options.Parameters.Select(generic => $"-g{generic.Key}={generic.Value}"),
                    .. copies,
                    "-e",
                    top,
                ],
                options.TimeLimit,
                cancellation
            );
    }

    private static (string Top, string Verilog) Translate(string gates, string path, HdlOptions options)
    {
        try
        {
            return GhdlTranslator.Translate(gates);
        }
        catch (FormatException error)
        {
            throw new InputException(
                path,
                null,
                $"the netlist from {Program.Version("--version", options.TimeLimit)} cannot be read: {error.Message}."
            );
        }
    }

    private static InputException Fault(string messages, Workspace workspace, string path) =>
        Error().Match(messages) is { Success: true } error && workspace.SourceOf(error.Groups[1].Value) is { } file
            ? new InputException(
                file,
                int.Parse(error.Groups[2].ValueSpan, CultureInfo.InvariantCulture),
                workspace.Translate(error.Groups[3].Value.Trim())
            )
            : new InputException(
                path,
                null,
                $"GHDL cannot elaborate this: {workspace.Translate(messages.Split('\n').FirstOrDefault(line => line.Any(char.IsLetter) && !line.Contains(":warning:", StringComparison.Ordinal)) ?? "it gave no reason.").Trim()}"
            );

    [GeneratedRegex(@"--[^\n]*|/\*.*?\*/", RegexOptions.Singleline)]
    private static partial Regex Comment();

    [GeneratedRegex(@"\bentity\s+(\w+|\\[^\\]+\\)\s+is\b", RegexOptions.IgnoreCase)]
    private static partial Regex Declaration();

    [GeneratedRegex(
        @"(?::\s*entity\s+(?:\w+\.)?|:\s*(?:component\s+)?(?=\w+\s+(?:generic|port)\s+map))(\w+)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Instantiation();

    [GeneratedRegex(@"^(.+?):([0-9]{1,9}):[0-9]+:(?!warning|note)(?:error:)?(.*)", RegexOptions.Multiline)]
    private static partial Regex Error();
}
