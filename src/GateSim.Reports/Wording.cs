namespace GateSim.Reports;

/// <summary>Figures for people.</summary>
internal static class Wording
{
    /// <summary>Phrases with commas between them. One that is null or empty is left out.</summary>
    public static string Clauses(params IEnumerable<string?> phrases) =>
        string.Join(", ", phrases.Where(phrase => phrase?.Length > 0));

    public static string Module(string path) => path.Length > 0 ? path : "(top)";

    public static string Throughput(double? mbps) => mbps < 100 ? $"{mbps:G3}" : $"{mbps:N0}";

    public static string Rate(double rate) => rate == 0 ? "0" : $"{rate:0.00e0}";

    /// <summary>Rounds down, so that only all is 100%.</summary>
    public static string? Percent(double? share) => share is null ? null : $"{Math.Floor(share.Value * 10_000) / 100:0.##}%";

    /// <summary>Names come from users' files. They must not send a terminal commands, or hold what XML forbids.</summary>
    public static string Printable(string text) =>
        string.Concat(
            text.EnumerateRunes()
                .Select(rune => System.Text.Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? "?" : $"{rune}")
        );

    /// <summary>A time in the unit that suits it, from seconds to years.</summary>
    public static string Duration(double seconds) =>
        seconds switch
        {
            < 10 => $"{seconds:F1} s",
            < 120 => $"{seconds:F0} s",
            < 2 * 3600 => $"{seconds / 60:F0} min",
            < 2 * 86_400 => $"{seconds / 3600:F1} h",
            < 730 * 86_400 => $"{seconds / 86_400:F0} days",
            _ => $"{seconds / (365.25 * 86_400):N0} years",
        };
}
