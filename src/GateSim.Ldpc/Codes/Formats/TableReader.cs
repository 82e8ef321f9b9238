using GateSim.Ldpc.Codes.Formats.Tables;

namespace GateSim.Ldpc.Codes.Formats;

/// <summary>
/// Chooses the format of a table of numbers. A name or a header that the rest bears out settles it. Without one, a table is
/// read only if a single format makes a plausible code of it.
/// </summary>
internal static class TableReader
{
    public static LdpcCode Read(NumberTable table)
    {
        MatrixFormat format = table.Options.Format ?? ByName(table) ?? ByHeader(table) ?? ByEntries(table);
        LdpcCode code = format switch
        {
            MatrixFormat.Alist => Alist.Read(table.Numbers()),
            MatrixFormat.Dense => DenseTable.Read(table),
            MatrixFormat.Rows => Dform.Read(table.Numbers()),
            MatrixFormat.Peg => RowLists.ReadWithHeader(table.Numbers()),
            MatrixFormat.Pairs => Pairs.Read(table.Numbers()),
            MatrixFormat.Mtx => MatrixMarket.Read(table.Numbers()),
            MatrixFormat.LiftingSets => LiftingTable.Read(table),
            MatrixFormat.Addresses => AddressTable.Read(table.Numbers()),
            _ => ShiftTable.Read(table),
        };
        if (
            code.CheckCount <= code.Length
            || table.Options is not { Format: null, Transpose: false }
            || StatesOrder(table, format)
        )
        {
            return code;
        }

        string swapped = $"a matrix of {code.Length} checks and {code.CheckCount} variables with rows and columns swapped";
        string asItStands = $"one of {code.CheckCount} checks and {code.Length} variables";
        string named = $"{OptionName.Format} {Spelling.Kebab(format)}";
        throw table.Source.Ambiguous(null, (swapped, OptionName.Transpose), (asItStands, named));
    }

    /// <summary>The two ways to read a table of 0 and 1 that comes with a circulant size.</summary>
    public static InputException DenseOrShifts(MatrixSource source) =>
        source.Ambiguous(
            null,
            ($"the whole matrix, which needs no {OptionName.Circulant}", $"{OptionName.Format} dense"),
            ("a base matrix whose shifts are all 0 or 1", $"{OptionName.Format} base")
        );

    /// <summary>Writers of lists disagree on whether rows or columns come first.</summary>
    private static bool StatesOrder(NumberTable table, MatrixFormat format) =>
        format switch
        {
            MatrixFormat.Alist => Alist.StatesOrder(table),
            MatrixFormat.Rows => Dform.IsNamedSo(table.Source),
            MatrixFormat.Pairs => Pairs.StatesOrder(table),
            _ => format != MatrixFormat.Peg,
        };

    private static MatrixFormat? ByName(NumberTable table) =>
        MatrixMarket.Recognises(table) || table.Source.NameEndsIn(".mtx") ? MatrixFormat.Mtx
        : table.Source.NameEndsIn(".alist") ? MatrixFormat.Alist
        : table.Source.NameEndsIn(".qc") || table.Source.NameEndsIn("_mat") ? MatrixFormat.Base
        : Dform.IsNamedSo(table.Source) ? MatrixFormat.Rows
        : null;

    private static MatrixFormat? ByHeader(NumberTable table) =>
        LiftingTable.Recognises(table) ? MatrixFormat.LiftingSets
        : Alist.Recognises(table.WithoutGaps()) ? MatrixFormat.Alist
        : ShiftTable.HasHeader(table) ? MatrixFormat.Base
        : null;

    private static MatrixFormat ByEntries(NumberTable table)
    {
        bool hasSize = table.Options.CirculantSize is not null;
        if (DenseTable.Recognises(table))
        {
            return hasSize ? throw DenseOrShifts(table.Source) : MatrixFormat.Dense;
        }

        if (ShiftTable.HasEmptyBlocksOrSums(table) || (table.HasGaps && (hasSize || table.HasDelimiters)))
        {
            return MatrixFormat.Base;
        }

        table = table.WithoutGaps();
        return table switch
        {
            _ when AddressTable.Recognises(table) => MatrixFormat.Addresses,
            _ when AddressTable.Resembles(table) && AddressTable.HasGivenGroup(table) => throw AddressTable.Doubt(table),
            { IsRectangular: true } when hasSize => MatrixFormat.Base,
            _ when Pairs.Recognises(table) => MatrixFormat.Pairs,
            _ when RowLists.HasHeader(table) && (!hasSize || table.Longest < table.Lines[0].Values.Min()) => MatrixFormat.Peg,
            _ => hasSize ? MatrixFormat.Base : AsLists(table),
        };
    }

    /// <summary>Lists of columns repeat none within a line, and between them use nearly every one.</summary>
    private static MatrixFormat AsLists(NumberTable table)
    {
        if (AddressTable.Resembles(table))
        {
            throw AddressTable.Doubt(table);
        }

        if (RowLists.SeemsToHaveHeader(table))
        {
            throw table.Source.Ambiguous(
                table.Place(table.Lines[0]),
                ("the size of a matrix that has other rows than it says", $"{OptionName.Format} peg"),
                ("its first row", $"{OptionName.Format} rows")
            );
        }

        int used = table.Lines.SelectMany(line => line.Values).Where(column => column != 0).Distinct().Count();
        bool repeats = table.Lines.Any(line =>
            line.Span.TrimEnd(0) is var entries && entries.ToArray().Distinct().Count() < entries.Length
        );
        return table.IsRectangular && (repeats || used < table.Largest) ? MatrixFormat.Base : MatrixFormat.Rows;
    }
}
