using System.Globalization;

namespace GateSim.Netlists.Formats.Elaboration.Rtlil;

/// <summary>
/// The file that a block RAM names in <c>INIT_FILE</c>. As in the vendors' simulation models, its words are as wide as the widest
/// port, with the parity bits on top. They go into the parameters that hold contents, so the netlist needs the file no more.
/// </summary>
internal sealed class InitFile(RtlilCell cell, Workspace workspace, YosysProgram yosys)
{
    private const int RowBits = 256;
    private const int Ice40Words = 256;
    private const int Ice40Width = 16;
    private const int HalfBlockBits = 16384;

    public void PutIntoParameters()
    {
        if (!cell.Parameters.Remove("\\INIT_FILE", out RtlilParameter parameter) || NameIn(parameter.Value) is "" or "NONE")
        {
            return;
        }

        MemoryFile file = Open(NameIn(parameter.Value));
        if (cell.Type.StartsWith("\\SB_", StringComparison.Ordinal))
        {
            SetRows("INIT", "X", file.Fill(Ice40Words, Ice40Width));
            return;
        }

        string[] widths = ["\\READ_WIDTH_A", "\\READ_WIDTH_B", "\\WRITE_WIDTH_A", "\\WRITE_WIDTH_B"];
        int width = Math.Max(1, widths.Max(NumberOf));
        int dataBits = width - (width / 9);
        int words = (cell.Type == "\\RAMB36E1" ? 2 : 1) * HalfBlockBits / dataBits;
        bool[][] contents = [.. file.Fill(words, width).Chunk(width)];
        SetRows("INIT", "X2", contents.SelectMany(word => word[..dataBits]));
        SetRows("INITP", "X2", contents.SelectMany(word => word[dataBits..]));
    }

    /// <summary>A name that was computed is no string to Yosys, but the bits of its characters.</summary>
    private static string NameIn(string value)
    {
        string? text = RtlilText.Unquoted(value);
        IEnumerable<char[]> codes = text is null ? RtlilText.DigitsOf(value).Replace('x', '0').Chunk(8) : [];
        return (text ?? string.Concat(codes.Select(code => (char)Convert.ToByte(new string(code), 2)))).Trim('\0');
    }

    private int NumberOf(string parameter) =>
        cell.Parameters.TryGetValue(parameter, out RtlilParameter given)
            ? RtlilText.DigitsOf(given.Value).Aggregate(0, (number, digit) => ((2 * number) + (digit == '1' ? 1 : 0)) % RowBits)
            : 0;

    /// <summary>As for <c>$readmemh</c>, the file is looked for in the working folder, and then beside the source.</summary>
    private MemoryFile Open(string name)
    {
        string beside = Path.Combine(Path.GetDirectoryName(workspace.SourceOf(cell.Source?.Split('|')[0] ?? "")) ?? "", name);
        string path = Array.Find([name, beside], File.Exists)
            ?? throw yosys.Fault(
                cell.Source,
                $"there is no file {Spelling.Quote(name)} for INIT_FILE, here or beside the source."
            );
        return new MemoryFile(path, path);
    }

    private void SetRows(string stem, string numbering, IEnumerable<bool> bits)
    {
        foreach ((int row, char[] digits) in bits.Select(bit => bit ? '1' : '0').Chunk(RowBits).Index())
        {
            string name = $"\\{stem}_{row.ToString(numbering, CultureInfo.InvariantCulture)}";
            cell.Parameters[name] = new RtlilParameter(RtlilText.Constant(digits));
        }
    }
}
