using GateSim.Netlists.Formats.Elaboration.Checking;

namespace GateSim.Netlists.Formats.Elaboration.Verilog;

/// <summary>
/// Reads Verilog. Yosys first only expands the macros and includes, so that the text that is searched, repaired and simulated is
/// the one that it then elaborates.
/// </summary>
internal sealed class VerilogElaborator(Workspace workspace, string[] paths, HdlOptions options, CancellationToken cancellation)
{
    private const string DumpStart = "-- Verilog code after preprocessor --\n";
    private const string DumpEnd = "-- END OF DUMP --\n";

    private readonly YosysProgram yosys = new(workspace, paths[0], options, cancellation);

    /// <summary>For the name by which the design asks for a memory file, a copy that has nothing but its entries.</summary>
    private readonly Dictionary<string, string> memoryFiles = [];

    public HdlDesign Read()
    {
        string[] texts = [.. paths.Select(InputFile.ReadText)];
        SourceText[] sources = [.. Preprocess(texts).Select(VerilogSyntax.Tokenize)];
        string[] modules = [.. sources.SelectMany(source => source.Modules()).Select(module => module.Name).Distinct()];
        HashSet<string> used = [.. sources.SelectMany(source => source.Instantiated())];
        string top = TopModule.Choose(options.Top, modules, Candidates(modules, used, texts), paths[0]);
        SourceText home = sources.First(source => source.Modules().Any(module => module.Name == top));
        Range tokens = home.Modules().First(module => module.Name == top).Tokens;
        RequirePlainPorts(home, tokens, sources);
        string instance = $"\\{top} {VerilogParameters.Overrides(options.Parameters, home, tokens)}";
        string vendorCells = workspace.Write("vendor.v", VendorCells.Declare(used.Except(modules)));
        var elaborator = new YosysElaborator(workspace, yosys, paths[0]);

        // The first run shows which memory files are opened. If Yosys would misread one, a second run reads our copies.
        Unroll();
        bool wereAllPlain = CopyMemoryFiles();
        if (!wereAllPlain)
        {
            Unroll();
        }

        Netlist netlist = elaborator.Finish(options.Parameters.Select(parameter => parameter.Key), []);
        var bench = new IcarusBench(workspace, yosys, options, cancellation)
        {
            Sources = sources,
            IsSystemVerilog = paths.Any(IsSystemVerilog),
            Instance = instance,
            RedirectMemoryFiles = RedirectMemoryFiles,
        };
        return new HdlDesign(workspace, paths[0], netlist, elaborator, bench);

        void Unroll() =>
            elaborator.Unroll(
                [.. sources.Select(ReadRepaired), $"read_verilog -lib {vendorCells}"],
                instance,
                sources.Any(source => source.Find("casez", "casex").Any())
            );
    }

    private static bool IsSystemVerilog(string path) => NetlistFile.ExtensionOf(path) is ".sv" or ".svh";

    private static string DialectOf(string path) => IsSystemVerilog(path) ? "-sv" : "";

    /// <summary>The modules that no other uses. Among several, one that only an ifdef leaves unused does not count.</summary>
    private static string[] Candidates(string[] modules, HashSet<string> used, string[] texts) =>
        modules.Except(used).ToArray() is var unused && unused.Length > 1
            ? [.. unused.Except(texts.SelectMany(text => VerilogSyntax.Tokenize(text).Instantiated()))]
            : unused;

    private static string ExistingFolder(string folder) =>
        Directory.Exists(folder)
            ? folder
            : throw InputFile.Fault(folder, $"no such folder to include from. Check the path given to {OptionName.Include}.");

    private static string MacroText(string text) =>
        !text.Any(char.IsControl) && !text.EndsWith('\\')
            ? text
            : throw new InputException($"the text of a {OptionName.Define} must be one line, not {Spelling.Quote(text)}.");

    private string[] Preprocess(string[] texts)
    {
        IEnumerable<string> defines = options.Defines.Select(define =>
            $"`define {VerilogParameters.Identifier(define.Key, OptionName.Define)} {MacroText(define.Value)}\n"
        );
        IEnumerable<string> folders = paths.Select(FolderOf).Concat(options.IncludeFolders.Select(ExistingFolder)).Distinct();
        string includes = string.Concat(folders.Select(folder => $" -I{workspace.Link(folder)}"));
        List<string> commands = [$"read_verilog {workspace.Write("defines.v", string.Concat(defines))}"];
        foreach ((int index, string path) in paths.Index())
        {
            // The directive makes $readmemh look beside the original. Yosys 0.23 leaves no trace of a `resetall.
            string alias = workspace.Alias($"{workspace.Link(FolderOf(path))}/gatesim-source{index}.v", path);
            string text = texts[index].Replace("`resetall", "`default_nettype wire ", StringComparison.Ordinal);

            // Verilog counts a form feed as a blank, but Yosys 0.23 refuses it.
            string spaced = text.Replace('\f', ' ');
            string copy = workspace.Alias(workspace.Write($"source{index}.v", $"`line 1 \"{alias}\" 0\n{spaced}\n"), path);
            commands.Add($"tee -q -o {DumpOf(index)} read_verilog -defer -ppdump {DialectOf(path)}{includes} {copy}");
        }

        yosys.Run(commands);
        return [.. paths.Select((_, index) => File.ReadAllText(DumpOf(index)).Split(DumpStart, 2)[1].Split(DumpEnd)[0])];

        static string FolderOf(string path) => Path.GetDirectoryName(path) ?? "";

        string DumpOf(int index) => workspace[$"preprocessed{index}.txt"];
    }

    private string ReadRepaired(SourceText source, int index)
    {
        string text = source.With(tokens =>
        {
            RedirectMemoryFiles(tokens);
            VerilogRepairs.Apply(tokens, yosys);
        });
        return $"read_verilog -defer -nopp {DialectOf(paths[index])} {workspace.Write($"repaired{index}.v", text)}";
    }

    /// <summary>Yosys knows an interface's signals only from the instance connected to it, and the top has none.</summary>
    private void RequirePlainPorts(SourceText home, Range top, SourceText[] sources)
    {
        HashSet<string> interfaces = [.. sources.SelectMany(file => file.Find("interface"), (file, token) => file[token + 1])];
        IEnumerable<string> named =
            from token in SourceText.Positions(top.Start..home.Next(top.Start.Value, ";"))
            where home[token - 1] is "(" or "," && (interfaces.Contains(home[token]) || home[token] == "interface")
            select home[token + 1] == "." ? home[token + 3] : home[token + 1];
        string[] ports = [.. named.Where(VerilogSyntax.IsName)];
        if (ports is not [])
        {
            string cause = $"the top module has the interface ports {Spelling.Names(ports)}, which Yosys cannot read there.";
            throw yosys.Fault(null, $"{cause} Put a module with plain ports round it.");
        }
    }

    /// <summary>Copies the memory files that Yosys has opened, and returns whether all were so plain that it read them.</summary>
    private bool CopyMemoryFiles()
    {
        bool arePlain = true;
        foreach (string opened in yosys.OpenedFiles.Where(file => workspace.SourceOf(file) is not null))
        {
            var file = new MemoryFile(opened, workspace.Translate(opened));
            memoryFiles[workspace.NameWithinLink(opened)] = workspace.Write($"memory{memoryFiles.Count}.txt", file.PlainText);
            arePlain &= file.IsPlain;
        }

        return arePlain;
    }

    /// <summary>A file's name may be any constant expression, so the choice of its copy is one too.</summary>
    private void RedirectMemoryFiles(SourceText source)
    {
        foreach (Range name in source.Find("$readmemh", "$readmemb").SelectMany(task => source.ItemsIn(task + 1, ",").Take(1)))
        {
            string asked = source.TextOf(name);
            IEnumerable<string> choices = memoryFiles.Select(file =>
                $"({asked}) == {VerilogSyntax.Quoted(file.Key)} ? {VerilogSyntax.Quoted(file.Value)} :"
            );
            source.InsertBefore(name.Start.Value, string.Concat(choices));
        }
    }
}
