namespace GateSim.Ldpc.Patterns;

/// <summary>
/// Numbers a small Tanner graph's variables in a way that does not depend on how they came, by colour refinement and
/// individualisation (McKay, "Practical graph isomorphism", 1981). Of all the ways, the one with the least text wins.
/// Two choices whose first ways read alike, with the chosen variables in the same places, are symmetric, so one will do.
/// </summary>
internal sealed class CanonicalForm
{
    private readonly int[] degrees;
    private readonly int[][] checks;
    private readonly Adjacency checksOf;

    public CanonicalForm(int[] degrees, int[][] checks)
    {
        this.degrees = degrees;
        this.checks = checks;
        checksOf = Adjacency.Of(checks).Transpose(degrees.Length);
        Text = Search(Refine(Ranks(degrees.Select(degree => $"{degree}"))), []);
    }

    public string Text { get; }

    private static string Sorted(IEnumerable<int> colours) => string.Join(',', colours.Order());

    private static int[] Ranks(IEnumerable<string> descriptions)
    {
        string[] all = [.. descriptions];
        string[] distinct = [.. all.Distinct().Order(StringComparer.Ordinal)];
        return Array.ConvertAll(all, text => Array.BinarySearch(distinct, text, StringComparer.Ordinal));
    }

    /// <summary>The variables of the first colour that several have, or none.</summary>
    private static int[] Tied(int[] colours)
    {
        IEnumerable<IGrouping<int, int>> cells = Enumerable.Range(0, colours.Length).GroupBy(variable => colours[variable]);
        return cells.Where(cell => cell.Count() > 1).MinBy(cell => cell.Key)?.ToArray() ?? [];
    }

    private string Search(int[] colours, int[] chosen) =>
        Tied(colours)
            .Select(variable => (Colours: SingleOut(colours, variable), Chosen: (int[])[.. chosen, variable]))
            .DistinctBy(choice => FirstWay(choice.Colours, choice.Chosen))
            .Select(choice => Search(choice.Colours, choice.Chosen))
            .Min(StringComparer.Ordinal)
        ?? TextOf(colours);

    private (string Text, string Places) FirstWay(int[] colours, int[] chosen) =>
        Tied(colours) is [var first, ..]
            ? FirstWay(SingleOut(colours, first), chosen)
            : (TextOf(colours), string.Join(',', chosen.Select(variable => colours[variable])));

    private int[] SingleOut(int[] colours, int chosen) =>
        Refine([.. colours.Select((colour, variable) => variable == chosen ? colours.Length : colour)]);

    private string TextOf(int[] colours) =>
        $"{string.Join(',', degrees.Zip(colours).OrderBy(pair => pair.Second).Select(pair => pair.First))}: "
        + string.Join(' ', Describe(colours).Order(StringComparer.Ordinal));

    private IEnumerable<string> Describe(int[] colours) =>
        checks.Select(check => Sorted(check.Select(variable => colours[variable])));

    /// <summary>Splits each colour by the colours around it, until none splits.</summary>
    private int[] Refine(int[] colours)
    {
        int[] ofChecks = Ranks(Describe(colours));
        string Around(int variable) => Sorted(checksOf[variable].ToArray().Select(check => ofChecks[check]));
        int[] finer = Ranks(colours.Select((colour, variable) => $"{colour};{Around(variable)}"));
        return finer.Distinct().Count() == colours.Distinct().Count() ? finer : Refine(finer);
    }
}
