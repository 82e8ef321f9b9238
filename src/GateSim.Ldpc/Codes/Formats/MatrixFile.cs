namespace GateSim.Ldpc.Codes.Formats;

/// <summary>Reads and writes parity-check matrices: alist, Dform, <c>.qc</c>, bare base matrices, dense tables and Matrix Market.</summary>
public static class MatrixFile
{
    /// <summary>Reads a matrix. The format is taken from the file's name where that tells, and otherwise from its content.</summary>
    /// <param name="path">The file.</param>
    /// <param name="circulantSize">Z, if the file is a bare base matrix of shifts.</param>
    /// <exception cref="InputException">The file is missing or faulty.</exception>
    public static LdpcCode Read(string path, int? circulantSize = null)
    {
        string text = InputFile.ReadText(path);
        var table = new NumberTable(path, text);
        LdpcCode code =
            MatrixMarket.Recognises(text) || EndsWith(path, ".mtx") ? MatrixMarket.Read(table, text)
            : EndsWith(path, ".alist") ? Alist.Read(table)
            : EndsWith(path, ".qc") && (circulantSize is null || ShiftTable.HasHeader(table)) ? ShiftTable.ReadWithHeader(table)
            : EndsWith(path, "dform") ? Dform.Read(table)
            : ReadByContent(table, circulantSize);
        return code.EdgeCount > 0 ? code : throw table.Fault(table.Lines[0], "the matrix is empty: it has no ones.");
    }

    /// <summary>Writes a matrix, whole or not at all, in the format that the name ends in.</summary>
    /// <param name="code">The code.</param>
    /// <param name="path">Ends in <c>.alist</c>, <c>.qc</c>, <c>.mtx</c>, <c>.csv</c>, <c>.txt</c> or <c>Dform</c>.</param>
    /// <exception cref="InputException">The format is unknown or cannot hold the code, or the file cannot be written.</exception>
    public static void Write(LdpcCode code, string path)
    {
        if (EndsWith(path, "dform"))
        {
            Dform.Write(code, path);
            return;
        }

        OutputFile.Write(
            path,
            Path.GetExtension(path).ToLowerInvariant() switch
            {
                ".alist" => writer => Alist.Write(code, writer),
                ".qc" => writer => ShiftTable.Write(code, writer),
                ".mtx" => writer => MatrixMarket.Write(code, writer),
                ".csv" => writer => DenseTable.Write(code, writer, ','),
                ".txt" => writer => DenseTable.Write(code, writer, ' '),
                _ => throw new InputException(
                    path,
                    null,
                    "unknown matrix format. End the name in .alist, .qc, .mtx, .csv, .txt or Dform."
                ),
            }
        );
    }

    private static LdpcCode ReadByContent(NumberTable table, int? circulantSize) =>
        Alist.Recognises(table) ? Alist.Read(table)
        : ShiftTable.HasHeader(table) ? ShiftTable.ReadWithHeader(table)
        : circulantSize is not null || EndsWith(table.Path, "_mat") ? ShiftTable.ReadBare(table, circulantSize)
        : DenseTable.Recognises(table) ? DenseTable.Read(table)
        : Dform.Recognises(table) ? Dform.Read(table)
        : ShiftTable.ReadBare(table, null);

    private static bool EndsWith(string path, string ending) => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase);
}
