using GateSim.Ldpc.Codes.Formats.Tables;

namespace GateSim.Ldpc.Codes.Formats;

/// <summary>
/// MacKay's alist: the size, the largest weights, all weights, then the matrix twice, by column and by row, with
/// positions counted from 1 and optional zeros as padding. Messages count as the file does. Some writers leave out a half,
/// or the weights, or count from 0; what is left is still checked against the rest.
/// </summary>
internal static class Alist
{
    /// <summary>Most files with more rows than columns have their rows first. This comment says that one has not.</summary>
    private const string ColumnsFirst = "# The columns come first.";

    /// <summary>An alist has two pairs, and then the weights, or a list for each column, or nothing if it is cut off.</summary>
    public static bool Recognises(NumberTable table) =>
        table.Lines is [{ Values: [> 2 and int columns, > 0] }, { Values: [> 0, > 0] }, .. var rest]
        && (rest is [] or [{ Count: > 2 }] || rest[0].Count == columns || OmitsWeights(table) || WrapsWeights(table));

    public static bool StatesOrder(NumberTable table) =>
        table.Heading.Any(line => line.Contains(ColumnsFirst, StringComparison.Ordinal));

    public static LdpcCode Read(NumberTable table)
    {
        try
        {
            return Read(table, table.Options.IndexBase ?? 1);
        }
        catch (InputException fault) when (table.Options.IndexBase is null && !OmitsWeights(table))
        {
            try
            {
                return Read(table, 0);
            }
            catch (InputException)
            {
                throw fault;
            }
        }
    }

    public static void Write(LdpcCode code, TextWriter writer)
    {
        int[][][] halves = [code.Columns().ToArray(), code.Rows().ToArray()];
        int[] largest = [.. halves.Select(lists => lists.Max(list => list.Length))];
        if (code.CheckCount > code.Length)
        {
            writer.WriteLine(ColumnsFirst);
        }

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

    private static bool OmitsWeights(NumberTable table) =>
        table.Lines
            is [{ Values: [int columns, int rows] }, { Values: [> 0 and int columnWeight, int rowWeight] }, var first, ..] lines
        && (lines.Length == 2L + columns || lines.Length == 2L + columns + rows)
        && first.Count <= columnWeight
        && columnWeight < columns
        && table.Skip(2).Longest <= Math.Max(columnWeight, rowWeight);

    /// <summary>Weights repeat, which the positions in a list do not.</summary>
    private static bool WrapsWeights(NumberTable table) =>
        table.Lines[2].Count > table.Lines[1].Values[0]
        && table.Lines[2].Values.All(weight => weight <= table.Lines[1].Values[0])
        && table.Lines[2].Values.Distinct().Count() < table.Lines[2].Count
        && table.Lines.Length > table.Lines[0].Values[0];

    private static LdpcCode Read(NumberTable table, int first)
    {
        NumberLine size = table.Expect(0, "the numbers of columns and rows", 2);
        int length = size.Values[0];
        int checkCount = size.Values[1];
        table.Source.CheckSize(size.Number, checkCount, length);
        NumberLine largest = table.Expect(1, "the largest column and row weights", 2);
        Half columns = new("column", "row", length, largest.Values[0]);
        Half rows = new("row", "column", checkCount, largest.Values[1]);
        int next = 2;
        if (!OmitsWeights(table))
        {
            columns = ReadWeights(table, ref next, columns);
            rows = ReadWeights(table, ref next, rows);
            table.Source.CheckSize(size.Number, checkCount, length, columns.Total);
            if (columns.Total != rows.Total)
            {
                string cause = $"the row weights add up to {rows.Total}, but the column weights to {columns.Total}.";
                throw table.Fault(table.Lines[next - 1], cause);
            }
        }

        bool hasRowsAlone = length != checkCount && IsAllOf(table.Lines.AsSpan(next), rows, first);
        (Half stated, Half other) = hasRowsAlone ? (rows, columns) : (columns, rows);
        (LdpcCode code, NumberLine[] lists) = ReadLists(stated);
        if (next == table.Lines.Length)
        {
            CheckWeights(table, largest, code, other, first);
            table.Source.Warn($"the file lists only the {stated.Kind}s. They agree with the {other.Kind} weights that it gives.");
            return code;
        }

        (LdpcCode byRow, NumberLine[] rowLists) = ReadLists(rows);
        table.ExpectLines(next, "the last row");
        for (int column = 0; column < length; column++)
        {
            if (!code.ChecksOf(column).SequenceEqual(byRow.ChecksOf(column)))
            {
                int[] here = [.. code.ChecksOf(column)];
                int[] there = [.. byRow.ChecksOf(column)];
                int row = here.Except(there).Concat(there.Except(here)).First();
                (string claim, string denial) = here.Contains(row) ? ("lists", "does not list") : ("does not list", "lists");
                string contrary = $"that row, on line {rowLists[row].Number}, {denial} it";
                throw table.Fault(lists[column], $"column {column + first} {claim} row {row + first}, but {contrary}.");
            }
        }

        return code;

        (LdpcCode, NumberLine[]) ReadLists(Half half)
        {
            var ones = new Ones(table.Source, size.Number, checkCount, length, first);
            var lines = new NumberLine[half.Count];
            for (int index = 0; index < half.Count; index++)
            {
                lines[index] = NextList(table, ref next, half, index, first);
                foreach (int position in lines[index].Values)
                {
                    (int row, int column) = half.IsRows ? (index + first, position) : (position, index + first);
                    ones.Add(lines[index].Number, row, column);
                }
            }

            return (ones.ToCode(), lines);
        }
    }

    private static bool IsAllOf(ReadOnlySpan<NumberLine> lines, Half half, int first) =>
        lines.Length == half.Count
        && half.Weights is { } weights
        && lines.ToArray().Select(line => line.Values.Count(value => value >= first)).SequenceEqual(weights);

    /// <summary>Some writers wrap these long lines, so they are read until there are enough.</summary>
    private static Half ReadWeights(NumberTable table, ref int next, Half half)
    {
        NumberLine first = table.Expect(next, $"the {half.Kind} weights");
        List<int> weights = [];
        while (weights.Count < half.Count)
        {
            weights.AddRange(table.Expect(next, $"the last of the {half.Count} {half.Kind} weights").Values);
            next++;
        }

        if (weights.Count > half.Count)
        {
            string expected = $"expected {half.Count} {half.Kind} weights, as the first line says";
            throw table.Fault(first, $"{expected}, but found {first.Count}.");
        }

        int faulty = weights.FindIndex(weight => weight < 0 || weight > half.Largest);
        if (faulty >= 0)
        {
            string weight = $"{half.Kind} {faulty + 1} has weight {weights[faulty]}";
            throw table.Fault(first, $"{weight}, but the largest is given as {half.Largest}.");
        }

        return half with
        {
            Weights = [.. weights],
        };
    }

    private static NumberLine NextList(NumberTable table, ref int next, Half half, int index, int first)
    {
        // Without padding, an empty list is a blank line, which is no line of the table.
        int? weight = half.Weights?[index];
        if (weight == 0 && (next == table.Lines.Length || table.Lines[next].Span.ContainsAnyExcept(0, -1)))
        {
            return table.Lines[next - 1].With(ArraySegment<int>.Empty);
        }

        NumberLine line =
            next < table.Lines.Length
                ? table.Lines[next]
                : table.Expect(next, $"the list of {half.Kind} {index + first} of {half.Count}");
        next++;

        // Where 0 is a position, only the weight tells it from padding.
        int filled = line.Span.LastIndexOfAnyExcept(0, -1) + 1;
        int length = first == 0 ? Math.Max(filled, Math.Min(weight ?? line.Count, line.Span.TrimEnd(-1).Length)) : filled;
        line = line.With(line.Values[..length]);
        line = first == 1 && line.Span.Contains(0) ? line.With(line.Values.Where(value => value != 0).ToArray()) : line;
        if (weight is null || line.Count == weight)
        {
            return line;
        }

        string found = $"{half.Kind} {index + first} lists {line.Count} {half.Entry}s";
        throw table.Fault(line, $"{table.CutOffAt(line, weight.Value)}{found}, but its weight is given as {weight}.");
    }

    /// <summary>Checks a matrix from one half against what the file says of the other.</summary>
    private static void CheckWeights(NumberTable table, NumberLine largest, LdpcCode code, Half half, int first)
    {
        for (int index = 0; index < half.Count; index++)
        {
            int weight = (half.IsRows ? code.VariablesOf(index) : code.ChecksOf(index)).Length;
            if (weight > half.Largest || weight != (half.Weights?[index] ?? weight))
            {
                string found = $"the {half.Entry} lists give {half.Kind} {index + first} a weight of {weight}";
                throw table.Fault(largest, $"{found}, but the file states {half.Weights?[index] ?? half.Largest}.");
            }
        }
    }

    /// <summary>What the header says of the columns, or of the rows.</summary>
    private sealed record Half(string Kind, string Entry, int Count, int Largest, int[]? Weights = null)
    {
        public bool IsRows { get; } = Kind == "row";

        public long Total => Weights?.Sum(weight => (long)weight) ?? 0;
    }
}
