using GateSim.Ldpc.Codes.Formats.Tables;

namespace GateSim.Ldpc.Codes.Formats;

/// <summary>
/// NIST's Matrix Market exchange format, as coordinates counted from 1 or as an array in column order. A symmetric matrix
/// lists one triangle.
/// </summary>
internal static class MatrixMarket
{
    private const string Banner = "%%MatrixMarket";

    public static bool Recognises(NumberTable table) => BannerOf(table) is not null;

    public static LdpcCode Read(NumberTable table)
    {
        string[]? banner = BannerOf(table);
        if (banner is not [_, "matrix", var layout, var field, var symmetry] || !IsKnown(layout, field, symmetry))
        {
            const string Expected = $"expected '{Banner} matrix coordinate pattern general'";
            string found = banner is [_, .. var words] ? $", not {Spelling.Quote(string.Join(' ', words))}" : "";
            throw table.Source.Fault(1, $"{Expected}, or the same with array, integer, real or symmetric{found}.");
        }

        bool isArray = layout == "array";
        bool isSymmetric = symmetry == "symmetric";
        int first = table.Options.IndexBase ?? 1;
        NumberLine size = table.Expect(0, isArray ? "rows and columns" : "rows, columns and entries", isArray ? 2 : 3);
        long rows = size.Values[0];
        long columns = size.Values[1];
        var ones = new Ones(table.Source, size.Number, rows, columns, first);
        if (isSymmetric && rows != columns)
        {
            throw table.Fault(size, $"a symmetric matrix is square, and this one has {rows} rows and {columns} columns.");
        }

        long cells = isSymmetric ? rows * (rows + 1) / 2 : rows * columns;
        long entries = isArray ? cells : Math.Max(0, size.Values[2]);
        table.ExpectLines(entries + 1, $"the {entries} entries that the header gives");
        (string parts, int width) =
            isArray ? ("a value", 1)
            : field == "pattern" ? ("a row and a column", 2)
            : ("a row, a column and a value", 3);
        int row = first;
        int column = first;
        for (int entry = 1; entry <= entries; entry++)
        {
            NumberLine line = table.Expect(entry, parts, width);
            (row, column) = isArray ? (row, column) : (line.Values[0], line.Values[1]);
            int value = width == 2 ? 1 : line.Values[^1];
            ones.Add(line.Number, row, column, value);
            ones.Add(line.Number, column, row, isSymmetric && row != column ? value : 0);
            (row, column) = row + 1L < first + rows ? (row + 1, column) : (isSymmetric ? column + 1 : first, column + 1);
        }

        return ones.ToCode();
    }

    public static void Write(LdpcCode code, TextWriter writer)
    {
        writer.WriteLine($"{Banner} matrix coordinate pattern general");
        writer.WriteLine($"{code.CheckCount} {code.Length} {code.EdgeCount}");
        foreach ((int row, int[] columns) in code.Rows().Index())
        {
            foreach (int column in columns)
            {
                writer.WriteLine($"{row + 1} {column + 1}");
            }
        }
    }

    private static bool IsKnown(string layout, string field, string symmetry) =>
        layout is "coordinate" or "array"
        && field is "pattern" or "integer" or "unsigned-integer" or "real" or "double"
        && symmetry is "general" or "symmetric";

    private static string[]? BannerOf(NumberTable table) =>
        table
            .Heading.Select(line =>
                line.ToLowerInvariant().Split([' ', '\t', ',', ';', '"', '\u00A0'], StringSplitOptions.RemoveEmptyEntries)
            )
            .FirstOrDefault(words => words is [var word, ..] && word.TrimStart('%') == "matrixmarket");
}
