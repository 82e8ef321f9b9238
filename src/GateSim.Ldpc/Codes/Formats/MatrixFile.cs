using GateSim.Ldpc.Codes.Formats.Arrays;
using GateSim.Ldpc.Codes.Formats.Tables;

namespace GateSim.Ldpc.Codes.Formats;

/// <summary>Reads and writes parity-check matrices, in each <see cref="MatrixFormat"/> and in several binary files.</summary>
public static class MatrixFile
{
    /// <summary>Reads a matrix. The format is taken from the file's name where that tells, or else from its content.</summary>
    /// <exception cref="InputException">The file is missing or faulty, or has two readings.</exception>
    public static LdpcCode Read(string path) => ReadWith(path, new MatrixOptions());

    /// <summary>Reads a matrix with options for what the file leaves open. Doubts go into the code's warnings.</summary>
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
                _ => throw InputFile.Fault(
                    path,
                    "unknown matrix format. End the name in .alist, .qc, .mtx, .csv, .txt or Dform."
                ),
            }
        );
    }

    /// <summary>What of a code a file of this name cannot hold, as warnings.</summary>
    public static IEnumerable<string> LossesIn(string path, LdpcCode code)
    {
        string name = Path.GetFileName(path);
        if (code.PuncturedCount > 0 && !path.EndsWith(".qc", StringComparison.OrdinalIgnoreCase))
        {
            yield return $"{name} does not mark the {code.PuncturedCount:N0} punctured bits. Only a .qc file can.";
        }

        if (code.Repeated.Length > 0)
        {
            yield return $"{name} does not mark the {code.Repeated.Length:N0} repeated bits.";
        }
    }

    private static LdpcCode Read(MatrixSource source, byte[] content)
    {
        LdpcCode code = ArrayFile.Read(source, content)
            ?? TableReader.Read(TableScanner.Scan(source, InputFile.Decode(content, source.Path)));
        if (code.EdgeCount == 0)
        {
            throw source.Fault("the matrix is empty: it has no ones.");
        }

        if (source.Options.Transpose && code.PuncturedCount > 0)
        {
            const string Cause = "the file marks columns as punctured, so they are its variables";
            throw source.Fault($"{Cause} and {OptionName.Transpose} does not apply.");
        }

        code = source.Options.Transpose ? code.Transposed() : code;

        if (code.CheckCount > code.Length)
        {
            string advice =
                $"If rows and columns are swapped, {(source.Options.Transpose ? "leave out" : "give")} {OptionName.Transpose}.";
            source.Warn($"there are more checks ({code.CheckCount:N0}) than variables ({code.Length:N0}). {advice}");
        }

        int[] unused = [.. Enumerable.Range(0, code.Length).Where(variable => code.ChecksOf(variable).IsEmpty)];
        if (unused.Length > 0)
        {
            string variables = $"{(unused.Length == 1 ? "variable" : "the variables")} {Spelling.List(unused, most: 4)}";
            source.Warn($"no check covers {variables}, so an error there cannot be corrected.");
        }

        return code.With(warnings: source.Warnings);
    }
}
