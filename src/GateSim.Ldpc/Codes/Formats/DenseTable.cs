using GateSim.Ldpc.Codes.Formats.Tables;

namespace GateSim.Ldpc.Codes.Formats;

/// <summary>The whole matrix as a table of zeros and ones, with or without its size or its columns' numbers above it.</summary>
internal static class DenseTable
{
    private const long MostCells = InputFile.MaxBytes / 2;

    /// <summary>Whether a table has zeros and ones alone, or so many of them that the rest must be slips.</summary>
    public static bool Recognises(NumberTable table)
    {
        NumberLine[] rows = Split(table).Body.Lines;
        int others = rows.Sum(row => row.Values.Count(cell => cell is not (0 or 1 or TableCell.Blank)));
        bool repeatsOnes = Array.Exists(rows, row => row.Span.Count(1) > 1);
        return others == 0 || (repeatsOnes && 2 * others < rows.Length && table.Options.CirculantSize is null);
    }

    public static LdpcCode Read(NumberTable table)
    {
        (SizeHeader? header, NumberTable body) = Split(table);
        foreach (NumberLine line in body.Lines)
        {
            if (line.Span.IndexOfAnyExcept(0, 1, TableCell.Blank) is >= 0 and int column)
            {
                string cause = $"entry {column + 1} is {table.Describe(line.Values[column])}, in a table of 0 and 1.";
                throw table.Fault(line, $"{cause} If these are shifts, give the circulant size with {OptionName.Circulant} Z.");
            }
        }

        body = Grid.Filled(body, empty: 0, "0");
        int length = body.Lines[0].Count;
        if (length == 1)
        {
            throw table.Fault(body.Lines[0], "a matrix needs more than one column. Put a blank or a comma between the entries.");
        }

        if (header is not null)
        {
            int rows = header.Beside(length)
                ?? throw table.Fault(header.Line, $"the rows have {length} entries, which is not the size given here.");
            body.ExpectLines(rows, $"the {rows} rows that the header gives");
        }

        var ones = new Ones(table.Source, table.Place(body.Lines[0]), body.Lines.Length, length);
        foreach ((int row, NumberLine line) in body.Lines.Index())
        {
            for (int column = 0; column < length; column++)
            {
                ones.Add(table.Place(line), row, column, line.Values[column]);
            }
        }

        return ones.ToCode();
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
            foreach (int column in row)
            {
                cells[column] = 1;
            }

            writer.WriteLine(string.Join(separator, cells));
        }
    }

    private static (SizeHeader? Header, NumberTable Body) Split(NumberTable table)
    {
        table = Grid.WithoutIndex(table);
        if (table.Lines is [{ Count: > 2 } labels, var next, ..] && labels.Width == next.Width && Grid.Counts(labels.Values))
        {
            return (null, table.Skip(1));
        }

        return SizeHeader.Of(table) is { Numbers: [_, _] } header && header.Numbers.Max() > 1
            ? (header, header.Body)
            : (null, table);
    }
}
