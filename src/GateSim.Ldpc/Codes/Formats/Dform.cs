using GateSim.Ldpc.Codes.Formats.Tables;

namespace GateSim.Ldpc.Codes.Formats;

/// <summary>
/// One row a line, as zero-based columns. The file states nothing that would show it to be cut off, so its
/// companions are checked where they exist: <c>_size</c> (M, N and Z) and <c>_RowDegree</c>.
/// </summary>
internal static class Dform
{
    public static bool IsNamedSo(MatrixSource source) => source.NameEndsIn("dform") || File.Exists(source.PlainPath + "_size");

    public static LdpcCode Read(NumberTable table)
    {
        SizeFile? size = SizeFile.ReadIfPresent(table.Source.PlainPath + "_size");
        NumberLine[] rows = size is null ? table.Lines : RowsOf(table, size);
        bool countsFromZero = table.Holds(0) ? IsNamedSo(table.Source) : table.Largest < size?.Columns;
        int first = countsFromZero ? table.Options.IndexBase ?? 0 : RowLists.FirstColumn(table, size?.Columns);
        LdpcCode code = RowLists.Read(table, rows, size?.Columns, first);
        CheckDegrees(table, rows);
        if (size is { CirculantSize: > 1 } && Circulants.FirstBreak(code, size.CirculantSize) is { } broken)
        {
            throw table.Fault(
                rows[broken],
                table.CutOffAt(rows[broken], rows[broken - 1].Count)
                    + $"row {broken} is not the row above shifted by one, "
                    + $"though {size.Name} gives a circulant size of {size.CirculantSize}."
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
        using var rows = new OutputFile(path);
        rows.Text.WriteLine(string.Join('\n', code.Rows().Select(row => string.Join(' ', row))));
        OutputFile.CommitAll(rows, size, degrees);
    }

    /// <summary>A blank line is an all-zero row only where the size file counts it as one.</summary>
    private static NumberLine[] RowsOf(NumberTable table, SizeFile size)
    {
        if (table.Lines.Length < size.Rows && table.LineCount == size.Rows)
        {
            Dictionary<int, NumberLine> byNumber = table.Lines.ToDictionary(line => line.Number);
            NumberLine LineAt(int number) => byNumber.GetValueOrDefault(number, new(number, ArraySegment<int>.Empty, 0));
            return [.. Enumerable.Range(1, size.Rows).Select(LineAt)];
        }

        table.ExpectLines(size.Rows, $"the {size.Rows} rows that {size.Name} gives");
        return table.Lines;
    }

    private static void CheckDegrees(NumberTable table, NumberLine[] rows)
    {
        if (NumberTable.ReadIfPresent(table.Source.PlainPath + "_RowDegree") is not { } companion)
        {
            return;
        }

        int[] degrees = [.. companion.Lines.SelectMany(line => line.Values)];
        string name = companion.Source.Name;
        foreach ((NumberLine row, int degree) in rows.Zip(degrees))
        {
            if (row.Count != degree)
            {
                throw table.Fault(
                    row,
                    $"{table.CutOffAt(row, degree)}the row has {row.Count} entries, but {name} gives {degree}."
                );
            }
        }

        if (degrees.Length != rows.Length)
        {
            throw table.Fault(rows[^1], $"the file has {rows.Length} rows, but {name} gives the weights of {degrees.Length}.");
        }
    }
}
