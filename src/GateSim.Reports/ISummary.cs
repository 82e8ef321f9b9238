namespace GateSim.Reports;

/// <summary>Takes a result for a person, block by block, for a terminal or a page. No text is markup.</summary>
internal interface ISummary
{
    void Heading(string text);

    /// <summary>Paragraphs that belong together. One that begins with a dash or a star is an item of a list.</summary>
    void Lines(IEnumerable<string> lines);

    /// <summary>A command or a path to copy, which is never broken, after the words that lead to it.</summary>
    void Literal(string lead, string text);

    /// <summary>Labels and values, of which the first is a good or bad verdict. A fact without a value is left out.</summary>
    void Facts(bool? isGood, params (string Label, string? Value)[] facts);

    /// <summary>
    /// Rows under headers. A header that begins with &gt; aligns its column to the right, and an empty one drops it.
    /// </summary>
    void Table(string[] headers, IEnumerable<string[]> rows);
}

internal static class SummaryExtensions
{
    public static void Facts(this ISummary summary, params (string Label, string? Value)[] facts) => summary.Facts(null, facts);

    public static void Warnings(this ISummary summary, IEnumerable<string> warnings)
    {
        if (warnings.ToArray() is [_, ..] some)
        {
            summary.Lines(some.Select(warning => $"Warning: {warning}"));
        }
    }

    /// <summary>The cells of a row whose columns have headers.</summary>
    public static IEnumerable<(string Text, bool IsRight)> Under(this string[] row, string[] headers) =>
        headers
            .Zip(row)
            .Where(cell => cell.First.Length > 0)
            .Select(cell => (row == headers ? cell.Second.TrimStart('>') : cell.Second, cell.First.StartsWith('>')));
}
