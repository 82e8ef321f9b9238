namespace GateSim.Ldpc.Codes.Formats;

/// <summary>
/// MacKay's alist: the size, the largest weights, all weights, then the matrix twice, by column and by row, with
/// positions counted from 1 and optional zeros as padding. Messages count from 1 too, as the file does.
/// </summary>
internal static class Alist
{
    /// <summary>Two pairs, then a longer line or, in a file that is cut off, nothing.</summary>
    public static bool Recognises(NumberTable table) =>
        table.Lines is [{ Values: [> 2 and int columns, > 0] }, { Values.Length: 2 }, ..] lines
        && (lines.Count == 2 || (lines[2].Values.Length == columns) || (lines.Count == 3 && lines[2].Values.Length > 2));

    public static LdpcCode Read(NumberTable table)
    {
        NumberLine size = table.Expect(0, "the numbers of columns and rows", 2);
        (int length, int checkCount) = (size.Values[0], size.Values[1]);
        table.CheckSize(size, checkCount, length);
        NumberLine largest = table.Expect(1, "the largest column and row weights", 2);

        int next = 2;
        int[] columnWeights = ReadWeights(table, ref next, "column", length, largest.Values[0]);
        int[] rowWeights = ReadWeights(table, ref next, "row", checkCount, largest.Values[1]);
        (long byColumn, long byRow) = (columnWeights.Sum(weight => (long)weight), rowWeights.Sum(weight => (long)weight));
        table.CheckSize(size, checkCount, length, byColumn);
        if (byColumn != byRow)
        {
            throw table.Fault(table.Lines[next - 1], $"the row weights add up to {byRow}, but the column weights to {byColumn}.");
        }

        NumberLine[] columns = ReadLists(table, ref next, columnWeights, "column", "row", checkCount);
        NumberLine[] rows = ReadLists(table, ref next, rowWeights, "row", "column", length);
        table.ExpectEnd(next, "the last row");

        // The halves hold equally many ones, so if one is within the other they are the same.
        var code = new LdpcCode(table.Name, length, rows.Select(row => row.Values.Select(column => column - 1)));
        foreach ((int column, NumberLine line) in columns.Index())
        {
            foreach (int row in line.Values.Where(row => code.ChecksOf(column).BinarySearch(row - 1) < 0))
            {
                throw table.Fault(
                    line,
                    $"column {column + 1} lists row {row}, but that row, on line {rows[row - 1].Number}, does not list it."
                );
            }
        }

        return code;
    }

    public static void Write(LdpcCode code, TextWriter writer)
    {
        int[][][] halves =
        [
            [.. code.Columns()],
            [.. code.Rows()],
        ];
        int[] largest = [.. halves.Select(lists => lists.Max(list => list.Length))];
        writer.WriteLine($"{code.Length} {code.CheckCount}");
        writer.WriteLine(string.Join(' ', largest));
        foreach (int[][] lists in halves)
        {
            writer.WriteLine(string.Join(' ', lists.Select(list => list.Length)));
        }

        foreach ((int[][] lists, int width) in halves.Zip(largest))
        {
            foreach (int[] list in lists)
            {
                writer.WriteLine(string.Join(' ', list.Select(position => position + 1).Concat(new int[width - list.Length])));
            }
        }
    }

    /// <summary>Some writers wrap these long lines, so they are read until there are enough.</summary>
    private static int[] ReadWeights(NumberTable table, ref int next, string kind, int count, int largest)
    {
        NumberLine first = table.Expect(next, $"the {kind} weights");
        List<int> weights = [];
        while (weights.Count < count)
        {
            weights.AddRange(table.Expect(next++, $"the last of the {count} {kind} weights").Values);
        }

        if (weights.Count > count)
        {
            throw table.Fault(
                first,
                $"expected {count} {kind} weights, as the first line says, but found {first.Values.Length}."
            );
        }

        int faulty = weights.FindIndex(weight => weight < 0 || weight > largest);
        return faulty < 0
            ? [.. weights]
            : throw table.Fault(
                first,
                $"{kind} {faulty + 1} has weight {weights[faulty]}, but the largest is given as {largest}."
            );
    }

    private static NumberLine[] ReadLists(NumberTable table, ref int next, int[] weights, string kind, string entry, int last)
    {
        var lists = new NumberLine[weights.Length];
        for (int index = 0; index < weights.Length; index++)
        {
            // Without padding, an empty list is a blank line, which is no line of the table.
            if (weights[index] == 0 && (next == table.Lines.Count || table.Lines[next].Values.Any(value => value != 0)))
            {
                lists[index] = new NumberLine(table.Lines[next - 1].Number, []);
                continue;
            }

            NumberLine line = table.Expect(next++, $"the list of {kind} {index + 1} of {weights.Length}");
            line = lists[index] = line with { Values = Array.FindAll(line.Values, value => value != 0) };
            if (line.Values.Length != weights[index])
            {
                throw table.Fault(
                    line,
                    table.CutOffAt(line, weights[index])
                        + $"{kind} {index + 1} lists {line.Values.Length} {entry}s, but its weight is given as {weights[index]}."
                );
            }

            table.CheckPositions(line, line.Values, entry, 1, last);
        }

        return lists;
    }
}
