namespace GateSim.Netlists.Formats;

/// <summary>Settles which module of a design is the top one. It never guesses between two.</summary>
internal static class TopModule
{
    /// <summary>The module that the user has asked for, or else the only candidate, which is one that no other uses.</summary>
    public static string Choose(string? asked, string[] modules, string[] candidates, string path) =>
        (asked, candidates) switch
        {
            ({ } name, _) when modules.Contains(name) => name,
            ({ } name, _) => throw InputFile.Fault(
                path,
                $"there is no module {Spelling.Quote(name)}. {Spelling.Advice(name, modules)}"
            ),
            (_, [var only]) => only,
            _ when modules is [] => throw InputFile.Fault(path, "there is no module or entity here."),
            _ => throw InputFile.Fault(path, Choices(candidates is [] ? modules : candidates)),
        };

    private static string Choices(string[] modules) =>
        $"the top module is not clear. Choose one with {OptionName.Top}: {Spelling.List(modules, most: 40)}.";
}
