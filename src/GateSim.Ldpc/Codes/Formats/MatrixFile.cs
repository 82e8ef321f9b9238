using GateSim.Ldpc.Codes.Formats.Arrays;
using GateSim.Ldpc.Codes.Formats.Tables;

namespace GateSim.Ldpc.Codes.Formats;

/// <summary>Reads and writes parity-check matrices: the text formats of <see cref="MatrixFormat"/>, and the files of MATLAB, NumPy, SciPy and Neal's programs.</summary>
public static class MatrixFile
{
    /// <summary>Reads a matrix. The format is taken from the file's name where that tells, and otherwise from its content.</summary>
    /// <param name="path">The file.</param>
    /// <param name="circulantSize">Z, if the file is a bare base matrix of shifts.</param>
    /// <exception cref="InputException">The file is missing or faulty, or has two readings.</exception>
    public static LdpcCode Read(string path, int? circulantSize = null) =>
        ReadWith(path, new MatrixOptions { CirculantSize = circulantSize });

    /// <summary>Reads a matrix, with what the file leaves open settled. What was taken for granted is in <see cref="LdpcCode.Warnings"/>.</summary>
    /// <exception cref="InputException">The file is missing or faulty, or still has two readings.</exception>
    public static LdpcCode ReadWith(string path, MatrixOptions options)
    {
        options.Validate();
        return Read(new MatrixSource(path, options), InputFile.ReadBytes(path));
    }

    /// <summary>Writes a matrix, whole or not at all, in the format that the name ends in.</summary>
    /// <param name="code">The code.</param>
    /// <param name="path">Ends in <c>.alist</c>, <c>.qc</c>, <c>.mtx</c>, <c>.csv</c>, <c>.txt</c> or <c>Dform</c>.</param>
    /// <exception cref="InputException">The format is unknown or cannot hold the code, or the file cannot be written.</exception>
    public static void Write(LdpcCode code, string path)
    {
        if (path.EndsWith("dform", StringComparison.OrdinalIgnoreCase))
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

    /// <summary>What of a code a file of this name cannot hold, as warnings.</summary>
    public static ImmutableArray<string> LossesIn(string path, LdpcCode code) =>
        [
            .. new[]
            {
                code.PuncturedCount > 0 && !path.EndsWith(".qc", StringComparison.OrdinalIgnoreCase)
                    ? $"the {code.PuncturedCount:N0} punctured bits. Only a .qc file can"
                    : null,
                code.Repeated.Length > 0 ? $"the {code.Repeated.Length:N0} repeated bits" : null,
            }
                .OfType<string>()
                .Select(loss => $"{Path.GetFileName(path)} does not mark {loss}."),
        ];

    private static LdpcCode Read(MatrixSource source, byte[] content)
    {
        LdpcCode code = ArrayFile.Read(source, content)
            ?? TableReader.Read(TableScanner.Scan(source, InputFile.Decode(content, source.Path)));
        if (code.EdgeCount == 0)
        {
            throw source.Fault(null, "the matrix is empty: it has no ones.");
        }

        if (source.Options.Transpose)
        {
            code =
                code.PuncturedCount == 0
                    ? code.Transposed()
                    : throw source.Fault(
                        null,
                        "the file marks columns as punctured, "
                            + $"so they are its variables and {OptionName.Transpose} does not apply."
                    );
        }

        if (code.CheckCount > code.Length)
        {
            source.Warn(
                $"there are more checks ({code.CheckCount:N0}) than variables ({code.Length:N0}). "
                    + "If rows and columns are swapped, "
                    + $"{(source.Options.Transpose ? "leave out" : "give")} {OptionName.Transpose}."
            );
        }

        int[] unused = [.. Enumerable.Range(0, code.Length).Where(variable => code.ChecksOf(variable).IsEmpty)];
        if (unused.Length > 0)
        {
            source.Warn(
                $"no check covers {(unused.Length == 1 ? "variable" : "the variables")} "
                    + $"{Spelling.List(unused, most: 4)}, so an error there cannot be corrected."
            );
        }

        return code.With(warnings: source.Warnings);
    }
}
