namespace GateSim.Benchmarks;

/// <summary>Prints tables that go into the manual as they are.</summary>
internal static class Markdown
{
    public static void Header(params string[] cells)
    {
        Console.WriteLine();
        Row(cells);
        Row(Array.ConvertAll(cells, _ => "---"));
    }

    public static string Change(double ours, double theirs) => $"{(100 * ours / theirs) - 100:+0;-0;0}%";

    /// <summary>Of ratios that should be 1.</summary>
    public static string MeanAndWorstError(double[] ratios) =>
        $"{100 * ratios.Average(ratio => Math.Abs(ratio - 1)):F1}% ({100 * ratios.Max(ratio => Math.Abs(ratio - 1)):F0}%)";

    public static void Row(params string[] cells) => Console.WriteLine(Line(cells));

    public static string Table(string[] headers, IEnumerable<string[]> rows) =>
        string.Join('\n', rows.Prepend(Array.ConvertAll(headers, _ => "---")).Prepend(headers).Select(Line));

    private static string Line(string[] cells) => $"| {string.Join(" | ", cells)} |";
}
