using System.Text.RegularExpressions;

namespace GateSim.Reports;

/// <summary>Follows what a reader has been shown, to spell each abbreviation out where it first appears.</summary>
internal sealed partial class Glossary
{
    /// <summary>Each term with its meaning. Where the words before the comma have been shown, it needs no note.</summary>
    private static readonly Dictionary<string, string> Terms = new()
    {
        ["LUT"] = "look-up table",
        ["CLB"] = "configurable logic block, a tile of LUTs and flip-flops",
        ["DSP"] = "digital signal processing",
        ["Fmax"] = "the highest clock frequency",
        ["HDL"] = "hardware description language",
        ["LFSR"] = "linear-feedback shift register",
        ["LDPC"] = "low-density parity-check",
        ["VNU"] = "variable-node unit",
        ["CNU"] = "check-node unit",
        ["FER"] = "frame error rate",
        ["BER"] = "bit error rate",
        ["LLR"] = "log-likelihood ratio",
        ["BPSK"] = "binary phase-shift keying",
        ["Eb/N0"] = "the energy of an information bit over the noise density",
        ["alpha"] = "the chance that the channel flips a bit",
        ["dv"] = "the checks of each bit",
        ["dc"] = "the bits of each check",
        ["gab"] = "Gallager B",
        ["pgab"] = "probabilistic Gallager B",
        ["GDBF"] = "gradient-descent bit flipping",
        ["PGDBF"] = "probabilistic gradient-descent bit flipping",
        ["spa"] = "sum-product",
        ["ms"] = "min-sum",
        ["nms"] = "normalised min-sum",
        ["oms"] = "offset min-sum",
    };

    private static readonly Dictionary<string, string> Spellings = Terms.Keys.ToDictionary(
        term => term,
        StringComparer.OrdinalIgnoreCase
    );

    private readonly HashSet<string> known = [];
    private readonly List<string> waiting = [];

    public static IReadOnlyCollection<string> All => Terms.Keys;

    public void Read(params IEnumerable<string> texts)
    {
        string text = string.Join('\n', texts);

        foreach (ValueMatch match in Word().EnumerateMatches(text))
        {
            string word = text.Substring(match.Index, match.Length);
            string singular = word is [_, _, _, .., 's'] ? word[..^1] : word;
            string? term = Spellings.GetValueOrDefault(word) ?? Spellings.GetValueOrDefault(singular);
            if (term is not null && known.Add(term))
            {
                waiting.Add(term);
            }
        }

        string plain = WithoutArticles(text);
        foreach ((string term, string meaning) in Terms)
        {
            if (plain.Contains(WithoutArticles(meaning.Split(',')[0]), StringComparison.OrdinalIgnoreCase))
            {
                known.Add(term);
                waiting.Remove(term);
            }
        }

        static string WithoutArticles(string words) => words.Replace("the ", "", StringComparison.Ordinal);
    }

    /// <summary>A sentence for the terms that have been read since the last one, or null if there are none.</summary>
    public string? Explain()
    {
        string[] clauses = [.. waiting.Select((term, index) => $"{term} {(index == 0 ? "stands " : "")}for {Terms[term]}")];
        waiting.Clear();
        return clauses is [] ? null : $"Here {string.Join("; ", clauses)}.";
    }

    /// <summary>A word that is no part of a file's or an option's name.</summary>
    [GeneratedRegex(@"Eb/N0|(?<![\w./-])[A-Za-z]+(?![\w/-]|\.\w)")]
    private static partial Regex Word();
}
