namespace GateSim.Ldpc.Codes.Formats;

/// <summary>
/// A base matrix of shifts, with -1 for an empty block. A <c>.qc</c> file has a header (block columns, block rows, Z)
/// and may end with a puncturing pattern; a bare table gets its Z from the user or from a size file.
/// </summary>
internal static class ShiftTable
{
    public static bool HasHeader(NumberTable table) =>
        table.Lines is [{ Values: [> 0 and int columns, > 0 and int rows, > 0] }, var first, ..]
        && first.Values.Length == columns
        && (table.Lines.Count - rows is 1 or 2 || first.Values.Contains(BaseMatrix.Empty));

    public static LdpcCode ReadWithHeader(NumberTable table)
    {
        NumberLine header = table.Expect(0, "block columns, block rows and circulant size", 3);
        (int columns, int rows, int size) = (header.Values[0], header.Values[1], header.Values[2]);
        BaseMatrix matrix = ReadShifts(table, 1, rows, columns, size);
        int[] pattern = table.Lines.Count > rows + 1 ? table.Expect(rows + 1, "the puncturing pattern", columns).Values : [];
        table.ExpectEnd(
            pattern.All(value => value is 0 or 1) ? rows + 2 : rows + 1,
            $"the {rows} block rows that the header gives"
        );
        return new LdpcCode(table.Name, matrix.Length, matrix.Rows())
        {
            PuncturedCount = pattern.Count(value => value == 0) * size,
        };
    }

    public static LdpcCode ReadBare(NumberTable table, int? circulantSize)
    {
        SizeFile? size = table.Path.EndsWith("_mat", StringComparison.OrdinalIgnoreCase)
            ? SizeFile.ReadIfPresent(table.Path[..^3] + "size")
            : null;
        int z = circulantSize
            ?? size?.CirculantSize
            ?? throw table.Fault(
                table.Lines[0],
                "this looks like a base matrix of shifts. Give its circulant size with --circulant Z, or end its name in Dform if it is one."
            );
        int rows = size?.Rows ?? table.Lines.Count;
        BaseMatrix matrix = ReadShifts(table, 0, rows, size?.Columns ?? table.Lines[0].Values.Length, z);
        table.ExpectEnd(rows, $"the {rows} block rows that {size?.Name} gives");
        return new LdpcCode(table.Name, matrix.Length, matrix.Rows());
    }

    public static void Write(LdpcCode code, TextWriter writer)
    {
        int size = Circulants.LargestSize(code);
        BaseMatrix matrix = (size > 1 ? BaseMatrix.Of(code, size) : null)
            ?? throw new InputException(
                $"{code.Name} is not made of single circulants, so a .qc file cannot hold it. Write .alist."
            );
        writer.WriteLine($"{code.Length / size} {code.CheckCount / size} {size}");
        writer.WriteLine();
        foreach (int[] row in matrix.Shifts)
        {
            writer.WriteLine(string.Join(' ', row.Select(shift => shift == BaseMatrix.Empty ? "-1" : $"{shift}")));
        }
    }

    private static BaseMatrix ReadShifts(NumberTable table, int first, int rows, int columns, int size)
    {
        if (size < 1)
        {
            throw table.Fault(table.Lines[0], $"the circulant size must be at least 1, not {size}.");
        }

        table.CheckSize(table.Lines[0], (long)rows * size, (long)columns * size);
        var shifts = new int[rows][];
        for (int row = 0; row < rows; row++)
        {
            NumberLine line = table.Expect(first + row, $"the shifts of block row {row}", columns);
            foreach (int shift in line.Values.Where(shift => shift < BaseMatrix.Empty || shift >= size))
            {
                throw table.Fault(line, $"shift {shift} is outside -1 to {size - 1}, the range for a circulant size of {size}.");
            }

            shifts[row] = line.Values;
        }

        table.CheckSize(table.Lines[0], rows, columns, shifts.Sum(row => (long)row.Count(shift => shift >= 0)) * size);
        return new BaseMatrix(shifts, size);
    }
}
