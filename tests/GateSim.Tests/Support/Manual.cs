using System.Text.RegularExpressions;

namespace GateSim.Tests.Support;

/// <summary>The examples in the repository's own pages.</summary>
internal static class Manual
{
    /// <summary>For each release, a folder with the programs and commands of its manual. These must never change.</summary>
    public static string[] Releases =>
        Directory.GetDirectories(Path.Join(Outside.Repository, "tests/GateSim.Tests/Cli/Released"));

    public static string Text(string page) => File.ReadAllText(Path.Combine(Outside.Repository, page));

    public static string[] Blocks(string page, string language) =>
        [
            .. Regex
                .Matches(Text(page), $"^```{language}\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)
                .Select(block => block.Groups[1].Value),
        ];

    /// <summary>The words after <c>gatesim</c> of each command.</summary>
    public static string[][] Commands(string page) =>
        [
            .. Blocks(page, "sh")
                .SelectMany(block => block.Split('\n'))
                .Where(line => line.StartsWith("gatesim ", StringComparison.Ordinal))
                .Select(line => line.Split('#')[0].Split(' ', StringSplitOptions.RemoveEmptyEntries)[1..]),
        ];
}
