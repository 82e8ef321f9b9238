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

    /// <summary>Rows under headers. A leading &gt; aligns a header's column to the right, and an empty one drops it.</summary>
    void Table(string[] headers, IEnumerable<string[]> rows);
}

internal static class SummaryExtensions
{
    /// <summary>A row for each item. Each column is a header, as the plain form reads it, and what stands under it.</summary>
    public static void Table<T>(
        this ISummary summary,
        IEnumerable<T> items,
        params (string Header, Func<T, string> Cell)[] columns
    ) =>
        summary.Table(
            Array.ConvertAll(columns, column => column.Header),
            items.Select(item => Array.ConvertAll(columns, column => column.Cell(item)))
        );

    /// <summary>Paragraphs that belong together. One that is null is left out.</summary>
    public static void Paragraphs(this ISummary summary, params string?[] paragraphs) =>
        summary.Lines(paragraphs.OfType<string>());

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
