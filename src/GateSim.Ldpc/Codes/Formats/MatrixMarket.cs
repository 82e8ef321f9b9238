namespace GateSim.Ldpc.Codes.Formats;

/// <summary>NIST's Matrix Market exchange format, as coordinates counted from 1 or as an array in column order.</summary>
internal static class MatrixMarket
{
    private const string Banner = "%%MatrixMarket";

    public static bool Recognises(string text) =>
        text.AsSpan().TrimStart().StartsWith(Banner, StringComparison.OrdinalIgnoreCase);

    public static LdpcCode Read(NumberTable table, string text)
    {
        string[] banner = text.TrimStart()
            .Split('\n', 2)[0]
            .ToLowerInvariant()
            .Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
        if (
            !Recognises(text) || banner is not [_, "matrix", "coordinate" or "array", "pattern" or "integer" or "real", "general"]
        )
        {
            throw new InputException(
                table.Path,
                1,
                $"expected '{Banner} matrix coordinate pattern general', or the same with array, integer or real."
            );
        }

        bool isArray = banner[2] == "array";
        NumberLine size = table.Expect(0, isArray ? "rows and columns" : "rows, columns and entries", isArray ? 2 : 3);
        (int rows, int columns) = (size.Values[0], size.Values[1]);
        long entries = isArray ? (long)rows * columns : Math.Max(0, size.Values[2]);
        table.CheckSize(size, rows, columns, isArray ? 0 : entries);

        HashSet<(int Row, int Column)> ones = [];
        for (int entry = 0; entry < entries; entry++)
        {
            NumberLine line = table.Expect(
                entry + 1,
                $"entry {entry + 1} of {entries}",
                isArray ? 1
                    : banner[3] == "pattern" ? 2
                    : 3
            );
            (int row, int column) = isArray ? ((entry % rows) + 1, (entry / rows) + 1) : (line.Values[0], line.Values[1]);
            table.CheckPositions(line, [row], "row", 1, rows);
            table.CheckPositions(line, [column], "column", 1, columns);
            int value = line.Values.Length == 2 ? 1 : line.Values[^1];
            if (value != 0 && (value != 1 || !ones.Add((row - 1, column - 1))))
            {
                throw table.Fault(
                    line,
                    value == 1 ? $"row {row}, column {column} is listed twice." : $"{value} is neither 0 nor 1."
                );
            }
        }

        table.ExpectEnd((int)entries + 1, $"the {entries} entries that the header gives");
        ILookup<int, int> byRow = ones.ToLookup(one => one.Row, one => one.Column);
        return new LdpcCode(table.Name, columns, Enumerable.Range(0, rows).Select(row => byRow[row]));
    }

    public static void Write(LdpcCode code, TextWriter writer)
    {
        writer.WriteLine($"{Banner} matrix coordinate pattern general");
        writer.WriteLine($"{code.CheckCount} {code.Length} {code.EdgeCount}");
        foreach ((int row, int[] columns) in code.Rows().Index())
        {
            Array.ForEach(columns, column => writer.WriteLine($"{row + 1} {column + 1}"));
        }
    }
}
