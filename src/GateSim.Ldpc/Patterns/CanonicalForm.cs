namespace GateSim.Ldpc.Patterns;

/// <summary>
/// Numbers a small Tanner graph's variables in a way that does not depend on how they came, by colour refinement and
/// individualisation (McKay, "Practical graph isomorphism", 1981). Of all the ways, the one with the least text wins.
/// The only symmetry that it exploits is that of variables with the very same checks.
/// </summary>
internal sealed class CanonicalForm
{
    private readonly int[] degrees;
    private readonly int[][] checks;
    private readonly Adjacency checksOf;

    public CanonicalForm(int[] degrees, int[][] checks)
    {
        (this.degrees, this.checks) = (degrees, checks);
        checksOf = Adjacency.Of(checks).Transpose(degrees.Length);
        Text = Search(Ranks(degrees.Select(degree => $"{degree}")));
    }

    public string Text { get; }

    private static string Sorted(IEnumerable<int> colours) => string.Join(',', colours.Order());

    private static int[] Ranks(IEnumerable<string> descriptions)
    {
        string[] all = [.. descriptions];
        string[] distinct = [.. all.Distinct().Order(StringComparer.Ordinal)];
        return Array.ConvertAll(all, text => Array.BinarySearch(distinct, text, StringComparer.Ordinal));
    }

    private string Search(int[] colours)
    {
        colours = Refine(colours);
        if (
            colours.Index().GroupBy(item => item.Item, item => item.Index).Where(cell => cell.Count() > 1).MinBy(cell => cell.Key)
            is not { } tied
        )
        {
            return $"{string.Join(',', degrees.Zip(colours).OrderBy(pair => pair.Second).Select(pair => pair.First))}: "
                + string.Join(' ', Describe(colours).Order(StringComparer.Ordinal));
        }

        return tied.DistinctBy(variable => Sorted(checksOf[variable].ToArray()))
            .Select(chosen => Search([.. colours.Select((colour, variable) => variable == chosen ? colours.Length : colour)]))
            .Min(StringComparer.Ordinal)!;
    }

    private IEnumerable<string> Describe(int[] colours) =>
        checks.Select(check => Sorted(check.Select(variable => colours[variable])));

    /// <summary>Splits each colour by the colours around it, until none splits.</summary>
    private int[] Refine(int[] colours)
    {
        int[] ofChecks = Ranks(Describe(colours));
        int[] finer = Ranks(
            colours.Select(
                (colour, variable) => $"{colour};{Sorted(checksOf[variable].ToArray().Select(check => ofChecks[check]))}"
            )
        );
        return finer.Distinct().Count() == colours.Distinct().Count() ? finer : Refine(finer);
    }
}
