namespace GateSim.Ldpc.Codes.Formats.Tables;

/// <summary>The tables in which a cell's place is its meaning, as spreadsheets and pandas save them.</summary>
internal static class Grid
{
    /// <summary>
    /// The table with as many cells in each line. Blank cells stand for <paramref name="empty"/> only in a table that never
    /// writes that value; in any other a blank cell is an entry that is missing.
    /// </summary>
    public static NumberTable Filled(NumberTable table, int empty, string meaning)
    {
        bool writesEmpty = table.Holds(empty) || table.Holds(TableCell.Dash) || table.Holds(TableCell.NaN);
        table = writesEmpty && !table.HasDelimiters && table.WithoutGaps() is { IsRectangular: true } aligned ? aligned : table;
        int longest = table.Longest;
        int width = table.Lines[0].Width;
        bool hasBlanks = table.HasGaps || (!table.IsRectangular && Array.TrueForAll(table.Lines, line => line.Width == width));
        foreach (NumberLine line in table.Lines)
        {
            (int wanted, int found) = hasBlanks ? (width, line.Width) : (table.Lines[0].Count, line.Count);
            int blank = line.Span.IndexOf(TableCell.Blank) is >= 0 and int gap ? gap : line.Count;
            if (hasBlanks && writesEmpty && blank < Math.Min(longest, line.Width))
            {
                throw table.Fault(line, $"entry {blank + 1} is blank, though the table writes {meaning} out elsewhere.");
            }

            if (found != wanted)
            {
                string cutOff = table.CutOffAt(line, wanted);
                throw table.Fault(line, $"{cutOff}expected {wanted} entries, as in the first row, but found {found}.");
            }
        }

        if (!hasBlanks)
        {
            if (table.HasDelimiters && (width > longest || table.HadSpacerColumns))
            {
                table.Source.Warn("a column that is blank in every row is left out.");
            }

            return table;
        }

        int margin = table.Lines.Min(line => line.Span.IndexOfAnyExcept(TableCell.Blank));
        string edges = margin > 0 || longest < width ? ", but for the blank columns at the edge, which are left out" : "";
        table.Source.Warn($"blank cells are taken as {meaning}{edges}.");
        return table with { Lines = Array.ConvertAll(table.Lines, FilledIn) };

        NumberLine FilledIn(NumberLine line)
        {
            IEnumerable<int> cells = line.Values.Concat(Enumerable.Repeat(TableCell.Blank, longest - line.Count)).Skip(margin);
            return line.With(cells.Select(cell => cell == TableCell.Blank ? empty : cell).ToArray());
        }
    }

    /// <summary>The table without a line that numbers its columns and a column that numbers its rows, if it has both.</summary>
    public static NumberTable WithoutIndex(NumberTable table)
    {
        NumberLine[] body = table.Lines[1..];
        bool hasLabels = table.Lines is [{ Values: [TableCell.Blank, .. var labels] }, _, _, ..] && Counts(labels);
        return hasLabels && Counts([.. body.Select(line => line.Values[0])]) && table.Lines.All(line => line.Count > 1)
            ? table with
            {
                Lines = [.. body.Select(line => new NumberLine(line.Number, line.Values[1..], line.Width - 1))],
            }
            : table;
    }

    /// <summary>Whether some values count up from 0 or from 1.</summary>
    public static bool Counts(IReadOnlyList<int> values) =>
        values is [0 or 1, _, ..] && values.SequenceEqual(Enumerable.Range(values[0], values.Count));
}
