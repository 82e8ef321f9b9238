namespace GateSim.Netlists.Formats;

/// <summary>Hands out distinct names that a format can hold. The first to ask for one gets it unchanged.</summary>
/// <param name="isLegal">Whether the format can hold a character. Others become underscores.</param>
/// <param name="comparer">Which names the format takes for the same.</param>
internal sealed class UniqueNames(Func<char, bool> isLegal, StringComparer comparer)
{
    private readonly Dictionary<string, int> uses = new(comparer);

    public string Claim(string wanted)
    {
        string legal = wanted.All(isLegal) ? wanted : string.Concat(wanted.Select(c => isLegal(c) ? c : '_'));
        string stem = legal.Length == 0 ? "_" : legal;
        string name = stem;
        while (!uses.TryAdd(name, 1))
        {
            uses[stem]++;
            name = $"{stem}_{uses[stem]}";
        }

        return name;
    }
}
