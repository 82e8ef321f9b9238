using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace GateSim.Reports;

/// <summary>Writes JSON objects as rows. A text that a spreadsheet would take for a formula gets an apostrophe.</summary>
internal static class CsvTable
{
    private static readonly CsvConfiguration Style = new(CultureInfo.InvariantCulture)
    {
        InjectionOptions = InjectionOptions.Escape,
        NewLine = "\n",
    };

    /// <summary>Has a column for each key with a plain value.</summary>
    public static void Write(TextWriter output, IReadOnlyCollection<JsonObject> rows, IEnumerable<string>? whenEmpty = null)
    {
        IEnumerable<string> keys = rows.SelectMany(row => row).Where(pair => pair.Value is JsonValue).Select(pair => pair.Key);
        Write(output, rows.Count == 0 ? [.. whenEmpty ?? []] : [.. keys.Distinct()], rows);
    }

    public static void Write(TextWriter output, string[] columns, IEnumerable<JsonObject> rows)
    {
        using var table = new CsvWriter(output, Style, leaveOpen: true);
        foreach (string[] row in rows.Select(row => Array.ConvertAll(columns, column => $"{row[column]}")).Prepend(columns))
        {
            foreach (string cell in row)
            {
                table.WriteField(cell);
            }

            table.NextRecord();
        }
    }
}
