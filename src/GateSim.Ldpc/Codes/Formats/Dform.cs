namespace GateSim.Ldpc.Codes.Formats;

/// <summary>
/// One row a line, as zero-based columns. The file states nothing that would show it to be cut off, so its
/// companions are checked where they exist: <c>_size</c> (M, N and Z) and <c>_RowDegree</c>.
/// </summary>
internal static class Dform
{
    /// <summary>A base matrix looks much the same, but repeats values in a row or leaves most "columns" unused.</summary>
    public static bool Recognises(NumberTable table)
    {
        if (File.Exists(table.Path + "_size"))
        {
            return true;
        }

        HashSet<int> used = [.. table.Lines.SelectMany(line => line.Values)];
        return !used.Contains(BaseMatrix.Empty)
            && (
                !table.IsRectangular
                || (
                    used.Count == used.Max() + 1L
                    && table.Lines.TrueForAll(line => line.Values.Distinct().Count() == line.Values.Length)
                )
            );
    }

    public static LdpcCode Read(NumberTable table)
    {
        SizeFile? size = SizeFile.ReadIfPresent(table.Path + "_size");
        List<NumberLine> rows = size is null ? table.Lines : RowsOf(table, size);
        NumberLine widest = table.Lines.MaxBy(line => line.Values.Max());
        long length = size?.Columns ?? (Math.Max(0, widest.Values.Max()) + 1L);
        table.CheckSize(widest, rows.Count, length, rows.Sum(row => (long)row.Values.Length));
        foreach (NumberLine row in rows)
        {
            table.CheckPositions(row, row.Values, "column", 0, (int)length - 1);
        }

        CheckDegrees(table, rows);
        var code = new LdpcCode(table.Name, (int)length, rows.Select(row => row.Values));
        if (size is { CirculantSize: > 1 } && Circulants.FirstBreak(code, size.CirculantSize) is { } broken)
        {
            throw table.Fault(
                rows[broken],
                table.CutOffAt(rows[broken], rows[broken - 1].Values.Length)
                    + $"row {broken} is not the row above shifted by one, though {size.Name} gives a circulant size of {size.CirculantSize}."
            );
        }

        return code;
    }

    public static void Write(LdpcCode code, string path)
    {
        using var size = new OutputFile(path + "_size");
        size.Text.WriteLine($"{code.CheckCount}\t{code.Length}\t{Circulants.LargestSize(code)}");
        using var degrees = new OutputFile(path + "_RowDegree");
        degrees.Text.WriteLine(string.Join('\n', code.Rows().Select(row => row.Length)));
        OutputFile.Write(path, writer => writer.WriteLine(string.Join('\n', code.Rows().Select(row => string.Join(' ', row)))));
        size.Commit();
        degrees.Commit();
    }

    /// <summary>A blank line is an all-zero row only where the size file counts it as one.</summary>
    private static List<NumberLine> RowsOf(NumberTable table, SizeFile size)
    {
        if (table.Lines.Count < size.Rows && table.LineCount == size.Rows)
        {
            Dictionary<int, NumberLine> byNumber = table.Lines.ToDictionary(line => line.Number);
            return
            [
                .. Enumerable
                    .Range(1, size.Rows)
                    .Select(number => byNumber.GetValueOrDefault(number, new NumberLine(number, []))),
            ];
        }

        table.Expect(size.Rows - 1, $"the last of the {size.Rows} rows that {size.Name} gives, after {table.Lines.Count}");
        table.ExpectEnd(size.Rows, $"the {size.Rows} rows that {size.Name} gives");
        return table.Lines;
    }

    private static void CheckDegrees(NumberTable table, List<NumberLine> rows)
    {
        if (NumberTable.ReadIfPresent(table.Path + "_RowDegree") is not { } companion)
        {
            return;
        }

        int[] degrees = [.. companion.Lines.SelectMany(line => line.Values)];
        foreach ((NumberLine row, int degree) in rows.Zip(degrees).Where(pair => pair.First.Values.Length != pair.Second))
        {
            throw table.Fault(
                row,
                $"{table.CutOffAt(row, degree)}the row has {row.Values.Length} entries, but {companion.Name} gives {degree}."
            );
        }

        if (degrees.Length != rows.Count)
        {
            throw table.Fault(
                rows[^1],
                $"the file has {rows.Count} rows, but {companion.Name} gives the weights of {degrees.Length}."
            );
        }
    }
}
