namespace GateSim.Support;

/// <summary>Commands for a POSIX shell, in which any text stays one word of text.</summary>
internal static class Shell
{
    public static string Quote(string word) =>
        word.Length > 0 && word.All(c => char.IsAsciiLetterOrDigit(c) || "-_./:,=+".Contains(c))
            ? word
            : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    public static string Command(params IEnumerable<string> words) => string.Join(' ', words.Select(Quote));
}
