using Fastenshtein;

namespace GateSim.Support;

/// <summary>Helps with a mistyped name.</summary>
internal static class Spelling
{
    private const int MostListed = 12;
    private const int MostNames = 6;
    private const int MostCounted = 8;
    private const int LongestQuote = 60;

    /// <summary>The known name that was most likely meant, or null if none is close.</summary>
    public static string? Closest(string typed, IEnumerable<string> known)
    {
        string lower = typed.ToLowerInvariant();
        var distance = new Levenshtein(lower);
        return known
            .Select(name => (Name: name, Edits: distance.DistanceFrom(name.ToLowerInvariant())))
            .Where(match =>
                match.Edits <= (match.Name.Length + 2) / 3
                || (lower.Length >= 3 && match.Name.StartsWith(lower, StringComparison.OrdinalIgnoreCase))
            )
            .OrderBy(match => match.Edits)
            .Select(match => match.Name)
            .FirstOrDefault();
    }

    /// <summary>A sentence that offers the closest name, or else lists the choices.</summary>
    public static string Advice(string typed, IEnumerable<string> known)
    {
        string[] names = [.. known];
        return Closest(typed, names) is { } closest ? $"Did you mean '{closest}'?"
            : names.Length == 0 ? "There are none to choose from."
            : $"Choose from {List(names)}.";
    }

    /// <summary>A value of an enumeration as the command line spells it.</summary>
    public static string Kebab<T>(T value)
        where T : struct, Enum => System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    /// <summary>The first few of some items, and how many more there are.</summary>
    public static string List<T>(IReadOnlyCollection<T> items, int most = MostListed) =>
        string.Join(", ", items.Take(most)) + (items.Count > most ? $" and {items.Count - most} more" : "");

    /// <summary>The first few of some names, in quotes, and how many more there are.</summary>
    public static string Names(IReadOnlyCollection<string> names) =>
        List([.. names.Select((name, index) => index < MostNames ? Quote(name) : "")], MostNames);

    /// <summary>The first few of some names, each with how often it was found.</summary>
    public static string Counted(IEnumerable<(string Name, int Count)> names) =>
        List([.. names.Select(found => $"{Quote(found.Name)} ({found.Count})")], MostCounted);

    /// <summary>A user's text in quotes, cut short and without control characters, fit for a one-line message.</summary>
    public static string Quote(string text)
    {
        string shown = string.Concat(text.Take(LongestQuote).Select(c => char.IsControl(c) ? '?' : c));
        return text.Length > LongestQuote ? $"'{shown}...'" : $"'{shown}'";
    }
}
