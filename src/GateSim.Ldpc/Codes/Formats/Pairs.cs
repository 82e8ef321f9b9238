using System.Globalization;
using GateSim.Ldpc.Codes.Formats.Tables;

namespace GateSim.Ldpc.Codes.Formats;

/// <summary>
/// A line for each one: its row, its column and perhaps its value. The size stands in a first line, or in words as libldpc
/// and Octave write it, or nowhere.
/// </summary>
internal static class Pairs
{
    /// <summary>As rows of a matrix, so many short lines would be more checks than there are variables.</summary>
    public static bool Recognises(NumberTable table)
    {
        (Size size, NumberTable body) = Split(table);
        return body.Lines.Take(Math.Max(1, body.Lines.Length - 1))
                .All(line => line.Values is [>= 0, >= 0] or [>= 0, >= 0, 0 or 1])
            && (size.Entries is not null || body.Lines.Length > Math.Max(2, body.Largest + 1));
    }

    public static LdpcCode Read(NumberTable table)
    {
        (Size size, NumberTable body) = Split(table);
        if (size.Entries is { } entries)
        {
            body.ExpectLines(entries, $"the {entries} entries that the header gives");
        }

        int width = body.Lines[0].Count == 3 ? 3 : 2;
        for (int index = 0; index < body.Lines.Length; index++)
        {
            body.Expect(index, width == 2 ? "a row and a column" : "a row, a column and a value", width);
        }

        int lastRow = body.Lines.Max(line => line.Values[0]);
        int lastColumn = body.Lines.Max(line => line.Values[1]);
        int first = table.Options.IndexBase ?? (body.Lines.Any(line => line.Span[..2].Contains(0)) ? 0 : 1);

        // A header may give the columns first, and so may the lines.
        bool isSwapped =
            (lastRow - first >= size.Rows || lastColumn - first >= size.Columns)
            && lastRow - first < size.Columns
            && lastColumn - first < size.Rows;
        (int? rows, int? columns) = isSwapped && !size.IsInWords ? (size.Columns, size.Rows) : (size.Rows, size.Columns);
        (int rowAt, int columnAt) = isSwapped && size.IsInWords ? (1, 0) : (0, 1);
        if (rows is null || columns is null)
        {
            table.Source.Warn(
                $"the lines are taken as rows and columns counted from {first}, and the size from the largest of them. "
                    + $"If they count from {1 - first}, give {OptionName.IndexBase} {1 - first}."
            );
        }

        long rowCount = rows ?? (lastRow + 1L - first);
        var ones = new Ones(table.Source, table.Place(table.Lines[0]), rowCount, columns ?? (lastColumn + 1L - first), first);
        foreach (NumberLine line in body.Lines)
        {
            ones.Add(table.Place(line), line.Values[rowAt], line.Values[columnAt], width == 2 ? 1 : line.Values[2]);
        }

        LdpcCode code = ones.ToCode();
        return Shortened(table, code.With(punctured: [.. Listed(table, "puncture", code.Length)]));
    }

    /// <summary>Whether the header tells the rows from the columns.</summary>
    public static bool StatesOrder(NumberTable table) => Split(table).Size.IsInWords;

    private static (Size Size, NumberTable Body) Split(NumberTable table)
    {
        if ((table.Stated("mc", "m", "rows"), table.Stated("nc", "n", "columns", "cols")) is (int rows, int columns))
        {
            return (new Size(rows, columns, table.Stated("nnz", "edges", "entries"), IsInWords: true), table);
        }

        SizeHeader? header = SizeHeader.Of(table);
        return header?.Numbers switch
        {
            [int m, int n, > 1 and int entries] when entries >= Math.Min(m, n) => (new Size(m, n, entries), header.Body),
            [int m, int n] when Math.Max(m, n) >= header.Body.Largest && Bounds(header) => (new Size(m, n, null), header.Body),
            _ => (new Size(null, null, null), table),
        };

        // The first of some pairs in order is never the far corner.
        static bool Bounds(SizeHeader header) =>
            header.Body.Lines.All(line => line.Count > 1 && line.Span[..2].ToArray().Min() <= header.Numbers.Min())
            && header.Body.Lines[0].Values.Sum(cell => (long)cell) < header.Numbers.Sum(cell => (long)cell) - 1;
    }

    /// <summary>A shortened bit is known to be 0 and is not sent, so the code is that of the other columns.</summary>
    private static LdpcCode Shortened(NumberTable table, LdpcCode code)
    {
        int[] known = Listed(table, "shorten", code.Length);
        if (known is [])
        {
            return code;
        }

        int[] kept = [.. Enumerable.Range(0, code.Length).Except(known)];
        table.Source.CheckSize(null, code.CheckCount, kept.Length);
        table.Source.Warn($"the shortened columns that the header lists are left out, so the later ones move up.");
        int[] sends = code.Sends();
        return code.Submatrix(code.CheckCount, kept).WithSends(Array.ConvertAll(kept, column => sends[column]));
    }

    /// <summary>The columns that libldpc lists under a key, as in "puncture [2]: 0 1", ascending.</summary>
    private static int[] Listed(NumberTable table, string key, int length)
    {
        string? line = table.Heading.FirstOrDefault(line => line.StartsWith(key, StringComparison.Ordinal));
        string[] words = line?.Split(':', 2) is [_, var list]
            ? list.Split([' ', '\t', ','], StringSplitOptions.RemoveEmptyEntries)
            : [];
        return [.. words.Select(Column).Distinct().Order()];

        int Column(string word) =>
            int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int column) && column < length
                ? column
                : throw table.Source.Fault($"the position {Spelling.Quote(word)} to {key} is no column of the matrix.");
    }

    private readonly record struct Size(int? Rows, int? Columns, int? Entries, bool IsInWords = false);
}
