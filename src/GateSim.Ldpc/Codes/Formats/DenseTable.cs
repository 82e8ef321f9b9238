namespace GateSim.Ldpc.Codes.Formats;

/// <summary>The whole matrix as a table of zeros and ones.</summary>
internal static class DenseTable
{
    private const long MostCells = InputFile.MaxBytes / 2;

    /// <summary>Zeros and ones alone, or a first row of them that is too long to be anything else.</summary>
    public static bool Recognises(NumberTable table) =>
        table.Lines.TrueForAll(IsBinary)
        || (
            IsBinary(table.Lines[0]) && table.Lines[0].Values.Count(value => value == 1) > 1 && table.Lines[0].Values.Contains(0)
        );

    public static LdpcCode Read(NumberTable table)
    {
        int length = table.Lines[0].Values.Length;
        if (length == 1)
        {
            throw table.Fault(table.Lines[0], "a matrix needs more than one column. Put a blank or a comma between the entries.");
        }

        table.CheckSize(
            table.Lines[0],
            table.Lines.Count,
            length,
            table.Lines.Sum(line => (long)line.Values.Count(value => value == 1))
        );
        for (int row = 0; row < table.Lines.Count; row++)
        {
            NumberLine line = table.Expect(row, $"row {row}, as long as the first", length);
            if (!IsBinary(line))
            {
                throw table.Fault(
                    line,
                    "an entry is neither 0 nor 1. If these are shifts, give the circulant size with --circulant Z."
                );
            }
        }

        return new LdpcCode(
            table.Name,
            length,
            table.Lines.Select(line => Enumerable.Range(0, length).Where(column => line.Values[column] == 1))
        );
    }

    public static void Write(LdpcCode code, TextWriter writer, char separator)
    {
        if ((long)code.Length * code.CheckCount > MostCells)
        {
            throw new InputException($"{code.Name} is too large for a dense table. Write .alist or .mtx.");
        }

        foreach (int[] row in code.Rows())
        {
            var cells = new int[code.Length];
            Array.ForEach(row, column => cells[column] = 1);
            writer.WriteLine(string.Join(separator, cells));
        }
    }

    private static bool IsBinary(NumberLine line) => !line.Values.AsSpan().ContainsAnyExcept(0, 1);
}
