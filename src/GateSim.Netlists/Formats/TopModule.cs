namespace GateSim.Netlists.Formats;

/// <summary>Settles which module of a design is the top one. It never guesses between two.</summary>
internal static class TopModule
{
    /// <param name="asked">The one that the user has named, if any.</param>
    /// <param name="modules">All of them.</param>
    /// <param name="candidates">Those that no other uses.</param>
    /// <param name="path">The file to name in an error.</param>
    public static string Choose(string? asked, string[] modules, string[] candidates, string path) =>
        asked is not null
            ? modules.Contains(asked)
                ? asked
                : throw new InputException(
                    path,
                    null,
                    $"there is no module {Spelling.Quote(asked)}. {Spelling.Advice(asked, modules)}"
                )
            : candidates is [var only]
                ? only
                : throw new InputException(
                    path,
                    null,
                    modules is []
                        ? "there is no module or entity here."
                        : $"the top module is not clear. Choose one with {OptionName.Top}: "
                            + $"{Spelling.List(candidates is [] ? modules : candidates, most: 40)}."
                );
}
