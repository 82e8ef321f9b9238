using GateSim.Ldpc.Codes.Formats.Tables;

namespace GateSim.Ldpc.Codes.Formats.Arrays;

/// <summary>The binary files that hold matrices, told apart by their first bytes.</summary>
internal static class ArrayFile
{
    /// <summary>An array of other numbers than 0 and 1 holds shifts or positions, and those are far smaller than this.</summary>
    private const long MostTableCells = 1 << 24;

    /// <summary>The matrix, or null if the file is none of these.</summary>
    public static LdpcCode? Read(MatrixSource source, byte[] content)
    {
        (string Kind, Func<MatrixSource, byte[], IEnumerable<StoredArray>> Arrays)? format = content switch
        {
            _ when NumPyFile.IsArray(content) => ("NumPy", NumPyFile.ReadArray),
            _ when NumPyFile.IsArchive(content) => ("NumPy", NumPyFile.ReadArchive),
            _ when Hdf5MatFile.Recognises(content) => ("MATLAB", Hdf5MatFile.Read),
            _ when MatFile.Recognises(content) => ("MATLAB", MatFile.Read),
            _ when PchkFile.Recognises(content) => (".pchk", (_, bytes) => PchkFile.Read(bytes)),
            _ => null,
        };
        if (format is not var (kind, arrays))
        {
            if (source.Options.Variable is not null)
            {
                source.Warn($"this is no binary file of MATLAB or NumPy, so {OptionName.Variable} is not used.");
            }

            return source.NameEndsIn(".mat") && content.AsSpan().IndexOf([(byte)0, (byte)0]) >= 0
                ? throw source.Fault("this is no MATLAB file of version 5 or later. Save it again with -v7.")
                : null;
        }

        try
        {
            return ToCode(source, Choose(source, [.. arrays(source, content)]));
        }
        catch (InvalidDataException)
        {
            throw source.Fault($"this {kind} file is damaged or cut off.");
        }
    }

    private static StoredArray Choose(MatrixSource source, StoredArray[] arrays)
    {
        if (source.Options.Variable is { } name)
        {
            string advice = Spelling.Advice(name, arrays.Select(array => array.Name));
            return Array.Find(arrays, array => array.Name == name)
                ?? throw source.Fault($"there is no matrix {Spelling.Quote(name)}. {advice}");
        }

        // Numbers and vectors are saved beside a matrix, such as its Z or a codeword.
        StoredArray[] matrices =
            arrays.Length == 1 ? arrays : Array.FindAll(arrays, array => array is { Rows: > 1, Columns: > 1 });
        if (matrices.Length <= 1)
        {
            return matrices.FirstOrDefault() ?? throw source.Fault("the file holds no two-dimensional array of real numbers.");
        }

        string choice = $"the file holds the matrices {Spelling.List([.. matrices.Select(array => Spelling.Quote(array.Name))])}";
        StoredArray usual = Array.Find(matrices, array => array.Name == "H")
            ?? throw source.Fault($"{choice}. Choose one with {OptionName.Variable} NAME.");
        source.Warn($"{choice}, of which 'H' is taken. {OptionName.Variable} NAME chooses another.");
        return usual;
    }

    private static LdpcCode ToCode(MatrixSource source, StoredArray array)
    {
        var ones = new Ones(source, null, array.Rows, array.Columns);
        bool isWhole =
            array.IsSparse
            || source.Options.Format == MatrixFormat.Dense
            || (source.Options.Format is null && array.Entries.All(entry => entry.Value is 0 or 1));
        if (!isWhole && array.Rows * array.Columns <= MostTableCells)
        {
            return TableReader.Read(ToTable(source, array));
        }

        if (!array.IsSparse && source.Options is { Format: null, CirculantSize: not null })
        {
            throw TableReader.DenseOrShifts(source);
        }

        foreach ((long row, long column, double value) in array.Entries)
        {
            ones.Add(null, row, column, value);
        }

        return ones.ToCode();
    }

    private static NumberTable ToTable(MatrixSource source, StoredArray array)
    {
        var cells = new int[array.Rows * array.Columns];
        foreach ((long row, long column, double value) in array.Entries)
        {
            cells[(row * array.Columns) + column] = TableCell.Of(value)
                ?? throw source.Fault($"{value} in row {row}, column {column} is not a whole number.");
        }

        IEnumerable<int[]> rows = cells.Chunk((int)array.Columns);
        return new NumberTable(source, [.. rows.Select((row, index) => new NumberLine(index, row, row.Length))]);
    }
}
