using GateSim.Ldpc.Codes.Formats.Tables;

namespace GateSim.Ldpc.Codes.Formats;

/// <summary>
/// A base matrix of shifts. An empty block is -1, a dash, NaN or blank, and a sum of circulants is 0+7. A <c>.qc</c> file has
/// a header (block columns, block rows, Z) and may end with a puncturing pattern; a bare table gets its Z from the user or
/// from a size file.
/// </summary>
internal static class ShiftTable
{
    /// <summary>The circulant size that the shifts of IEEE 802.16e are stated for.</summary>
    private const int ScaledFrom = 96;

    private const string FromOne = $"{OptionName.IndexBase} 1";

    public static bool HasHeader(NumberTable table) => HeaderOf(table) is { Size: not null };

    /// <summary>Whether a table has what no list of positions has.</summary>
    public static bool HasEmptyBlocksOrSums(NumberTable table) =>
        table.Sums.Count > 0 || table.Holds(BaseMatrix.Empty) || table.Holds(TableCell.Dash) || table.Holds(TableCell.NaN);

    public static LdpcCode Read(NumberTable table)
    {
        table = Grid.WithoutIndex(table);
        Header? header = HeaderOf(table) ?? SizeFileOf(table) ?? RequiredHeader(table);
        int size = header?.Size
            ?? table.Options.CirculantSize
            ?? throw table.Source.Fault(
                table.Place(table.Lines[0]),
                $"this looks like a base matrix of shifts. Give its circulant size with {OptionName.Circulant} Z. "
                    + $"If each line lists the columns of a row, give {OptionName.Format} rows, "
                    + $"and for a DVB-S2 address table {OptionName.Format} addresses."
            );
        if (size < 1)
        {
            throw table.Fault(table.Lines[0], $"the circulant size must be at least 1, not {size}.");
        }

        if (table.Options.CirculantSize is { } given && given != size)
        {
            table.Source.Warn($"the file gives a circulant size of {size}, so {OptionName.Circulant} {given} is not used.");
        }

        (NumberTable shifts, NumberLine? pattern) = header is null ? (table, null) : Split(table, header, size);
        shifts = Grid.Filled(shifts, BaseMatrix.Empty, "empty blocks");
        shifts.Expect(0, "the shifts of a block row", header?.Columns ?? shifts.Lines[0].Count);
        LdpcCode code = table.Source.Lift(Blocks(shifts, size), shifts.Lines.Length, shifts.Lines[0].Count, size);
        return pattern is { Values: var sent }
            ? code.With(punctured: [.. Enumerable.Range(0, code.Length).Where(variable => sent[variable / size] == 0)])
            : code;
    }

    public static void Write(LdpcCode code, TextWriter writer)
    {
        // The pattern marks whole blocks, which may take a smaller Z than the matrix alone would.
        int size = Circulants.LargestSize(code, fits: size =>
            code.Punctured.CountBy(variable => variable / size).All(block => block.Value == size)
        );
        string kind = code.PuncturedCount > 0 ? "single circulants that are punctured whole" : "single circulants";
        BaseMatrix matrix = (size > 1 ? BaseMatrix.Of(code, size) : null)
            ?? throw new InputException($"{code.Name} is not made of {kind}, so a .qc file cannot hold it. Write .alist.");
        writer.WriteLine($"{code.Length / size} {code.CheckCount / size} {size}");
        writer.WriteLine();
        foreach (int[] row in matrix.Shifts)
        {
            writer.WriteLine(string.Join(' ', row.Select(shift => shift == BaseMatrix.Empty ? "-1" : $"{shift}")));
        }

        if (code.PuncturedCount > 0)
        {
            writer.WriteLine();
            IEnumerable<int> blocks = Enumerable.Range(0, code.Length / size);
            writer.WriteLine(string.Join(' ', blocks.Select(block => code.Punctured.BinarySearch(block * size) < 0 ? 1 : 0)));
        }
    }

    /// <summary>The rows tell which of a header's numbers is which, and whether it counts blocks or bits.</summary>
    private static Header? HeaderOf(NumberTable table)
    {
        if (SizeHeader.Of(table) is not { Numbers.Length: <= 3 } header)
        {
            return null;
        }

        int? size = header.Numbers is [_, _, int stated] ? stated : null;
        NumberTable body = header.Body;
        foreach (int columns in new[] { body.Longest, body.WithoutGaps().Longest })
        {
            int? rows = header.Beside(columns)
                ?? (header.Beside((long)columns * size ?? 0) is { } bits && bits % size == 0 ? bits / size : null);

            // A line as long as the rows is one of them, unless it counts them too.
            bool standsOut =
                header.IsStacked || (header.Line.Count < columns && (body.HasGaps || body.Lines[0].Count == columns));
            bool fitsRows = body.Lines.Length - rows is 0 or 1;
            if (rows is { } count && (fitsRows ? standsOut || size is not null : standsOut && HasEmptyBlocksOrSums(body)))
            {
                return new Header(count, columns, size, body, "the header");
            }
        }

        return null;
    }

    private static Header? SizeFileOf(NumberTable table) =>
        table.Source.NameEndsIn("_mat") && SizeFile.ReadIfPresent(table.Source.PlainPath[..^3] + "size") is { } file
            ? new Header(file.Rows, file.Columns, table.Options.CirculantSize ?? file.CirculantSize, table, file.Name)
            : null;

    /// <summary>A <c>.qc</c> file whose header the rows do not bear out is read by that header, to find what is wrong.</summary>
    private static Header? RequiredHeader(NumberTable table)
    {
        if (!table.Source.NameEndsIn(".qc") || table.Options.CirculantSize is not null)
        {
            return null;
        }

        NumberTable top = table with { Lines = table.Lines[..1] };
        ArraySegment<int> numbers = top.Numbers().Expect(0, "block columns, block rows and circulant size", 3).Values;
        table.Source.CheckSize(table.Lines[0].Number, numbers[1], numbers[0]);
        table.Expect(1, "the shifts");
        return new Header(numbers[1], numbers[0], numbers[2], table.Skip(1), "the header");
    }

    private static (NumberTable Shifts, NumberLine? Pattern) Split(NumberTable table, Header header, int size)
    {
        table.Source.CheckSize(table.Place(table.Lines[0]), (long)header.Rows * size, (long)header.Columns * size);
        NumberTable body = header.Body;
        bool hasPattern = body != table && body.Lines.Length == header.Rows + 1 && !body.Lines[^1].Span.ContainsAnyExcept(0, 1);
        NumberLine? pattern = hasPattern ? body.Expect(header.Rows, "the puncturing pattern", header.Columns) : null;
        body = hasPattern ? body with { Lines = body.Lines[..^1] } : body;
        body.ExpectLines(header.Rows, $"the {header.Rows} block rows that {header.Origin} gives");
        return (body, pattern);
    }

    private static List<(int?, Circulant)> Blocks(NumberTable table, int size)
    {
        int first = table.Options.IndexBase ?? 0;
        NumberLine damaged = Array.Find(table.Lines, line => line.Span.Contains(TableCell.NaN));
        if (damaged.Count > 0 && table.Holds(BaseMatrix.Empty))
        {
            int entry = damaged.Span.IndexOf(TableCell.NaN) + 1;
            throw table.Fault(damaged, $"entry {entry} is NaN, though the table writes an empty block as -1.");
        }

        WarnOfOtherConventions(table);
        return
        [
            .. from row in table.Lines.Index()
            from cell in row.Item.Values.Index()
            where cell.Item is not (BaseMatrix.Empty or TableCell.Dash or TableCell.NaN) && cell.Item != first - 1
            from shift in TableCell.IsSum(cell.Item) ? table.Sums[cell.Item - TableCell.FirstSum] : [cell.Item]
            select (table.Place(row.Item), new Circulant(row.Index, cell.Index, Reduced(row.Item, shift - first))),
        ];

        string Outside(int shift) =>
            $"shift {shift + first} is outside -1 to {size - 1 + first}, the range for a circulant size of {size}.";

        int Reduced(NumberLine line, int shift) =>
            (table.Options.Format, shift) switch
            {
                (_, < 0) => throw table.Fault(line, Outside(shift)),
                (MatrixFormat.BaseModulo, _) => shift % size,
                (MatrixFormat.BaseScaled, < ScaledFrom) => (int)((long)shift * size / ScaledFrom),
                (MatrixFormat.BaseScaled, _) => throw table.Fault(
                    line,
                    $"shift {shift + first} is too large for a table that is stated for Z = {ScaledFrom}."
                ),
                _ when shift < size => shift,
                _ => throw table.Fault(line, $"{Outside(shift)} {AdviceOnLargeShifts(table, size)}"),
            };
    }

    private static string AdviceOnLargeShifts(NumberTable table, int size) =>
        $"Give {OptionName.Format} base-modulo to take the shifts modulo Z, as 5G does, "
        + $"or {OptionName.Format} base-scaled to scale them from Z = {ScaledFrom}, as WiMAX does"
        + (
            table.Largest == size && !HasEmptyBlocksOrSums(table)
                ? $", or {FromOne} if they count from 1 and 0 is an empty block."
                : "."
        );

    private static void WarnOfOtherConventions(NumberTable table)
    {
        bool hasEmpty = HasEmptyBlocksOrSums(table);
        int rows = table.Lines.Length;
        int columns = table.Lines[0].Count;

        // An array code has zeros in its first row and column alone.
        bool isMostlyZero = table.Lines.Sum(line => line.Span.Count(0)) > Math.Max(rows + columns, rows * columns / 2);
        if (!hasEmpty && table.Options.IndexBase is null && isMostlyZero)
        {
            const string Doubt = "most shifts are 0, which is taken as the identity.";
            table.Source.Warn($"{Doubt} If 0 is an empty block and shifts count from 1, give {FromOne}.");
        }

        if (hasEmpty && columns > 3 && Grid.Counts(table.Lines[0].Values))
        {
            table.Source.Warn("the first line is taken as a row of shifts. If it numbers the columns, remove it.");
        }
    }

    private sealed record Header(int Rows, int Columns, int? Size, NumberTable Body, string Origin);
}
