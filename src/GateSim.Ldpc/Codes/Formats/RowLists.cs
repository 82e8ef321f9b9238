using GateSim.Ldpc.Codes.Formats.Tables;

namespace GateSim.Ldpc.Codes.Formats;

/// <summary>
/// One row a line, as the columns of its ones: bare, or below the size as the PEG program of Hu, Eleftheriou and Arnold writes
/// it.
/// </summary>
internal static class RowLists
{
    /// <summary>The PEG program's header with a generator matrix: N, K, M, that matrix's lines, and the top row weight.</summary>
    private const int NumbersWithGenerator = 5;

    /// <summary>A size in lines of its own, or one that gives the number of lists and leaves room for their entries.</summary>
    public static bool HasHeader(NumberTable table) =>
        SizeHeader.Of(table) is { } header
        && (header.IsStacked || header.Beside(header.Body.Lines.Length) >= header.Body.Largest);

    /// <summary>Whether the first line looks like a size, though the lists below do not bear it out.</summary>
    public static bool SeemsToHaveHeader(NumberTable table) =>
        SizeHeader.Of(table) is { Body.Lines.Length: > 2 } header
        && header.Numbers[..2].Max() >= header.Body.Largest
        && Array.TrueForAll(header.Body.Lines, line => line.Count > header.Numbers.Length);

    public static LdpcCode ReadWithHeader(NumberTable table)
    {
        SizeHeader header = SizeHeader.Of(table)
            ?? throw table.Fault(table.Lines[0], "expected the numbers of columns and rows.");
        NumberTable body = header.Body;
        int rows;
        int length;
        if (header.Numbers.Length == NumbersWithGenerator)
        {
            // The generator matrix stands above the lists, and the order of the columns in a line below them.
            length = header.Numbers[0];
            rows = header.Numbers[2];
            int above = header.Numbers[3];
            body.ExpectLines(1L + above + rows, $"the generator matrix and the {rows} rows that the header gives");
            body = body with { Lines = body.Lines[above..^1] };
        }
        else
        {
            (length, rows) = header.Beside(body.Lines.Length) is { } other
                ? (other, body.Lines.Length)
                : (header.Numbers[..2].Max(), header.Numbers[..2].Min());
            body.ExpectLines(rows, $"the {rows} rows that the header gives");
        }

        // The PEG program pads every list to the length in its header, so a shorter last one is cut off.
        if (
            header.Numbers is [_, _, .., int padded]
            && body.Lines is [_, _, ..]
            && body.Lines[..^1].All(row => row.Count == padded)
        )
        {
            body.Expect(rows - 1, "a row, as long as the others", padded);
        }

        return Read(body, body.Lines, length, FirstColumn(body, length));
    }

    /// <summary>Reads lists whose width is known from elsewhere, or else from their largest entry.</summary>
    public static LdpcCode Read(NumberTable table, NumberLine[] rows, int? length, int first)
    {
        NumberLine widest = table.Lines.MaxBy(line => line.Values.Max());
        long columns = length ?? (Math.Max(first, widest.Values.Max()) + 1L - first);
        var ones = new Ones(table.Source, table.Place(widest), rows.Length, columns, first);
        foreach ((int row, NumberLine line) in rows.Index())
        {
            foreach (int column in line.Span.TrimEnd(first - 1))
            {
                ones.Add(table.Place(line), row + first, column);
            }
        }

        return ones.ToCode();
    }

    /// <summary>Whether the lists count from 0 or from 1. Those that count from 1 may be filled up with zeros.</summary>
    public static int FirstColumn(NumberTable table, int? length)
    {
        if (table.Options.IndexBase is { } given)
        {
            return given;
        }

        bool zerosTrail = Array.TrueForAll(table.Lines, line => !line.Span.TrimEnd(0).Contains(0));
        if (!zerosTrail || (table.Holds(0) && !table.IsRectangular && table.Largest != length))
        {
            return 0;
        }

        string fromOne = $"rows that count their columns from 1{(table.Holds(0) ? " and are filled up with 0" : "")}";
        string fromZero = $"rows that count from 0{(table.Holds(0) ? "" : " and leave column 0 empty")}";
        return table.Largest == length || Array.Exists(table.Lines, line => line.Span.Count(0) > 1)
            ? 1
            : throw table.Source.Ambiguous(null, (fromOne, $"{OptionName.IndexBase} 1"), (fromZero, $"{OptionName.IndexBase} 0"));
    }
}
