using GateSim.Ldpc.Codes.Formats.Tables;

namespace GateSim.Ldpc.Codes.Formats;

/// <summary>The companion of a Dform file or a base matrix: its rows, its columns and the circulant size.</summary>
internal sealed record SizeFile(string Name, int Rows, int Columns, int CirculantSize)
{
    public static SizeFile? ReadIfPresent(string path)
    {
        if (NumberTable.ReadIfPresent(path) is not { } table)
        {
            return null;
        }

        int[] values = [.. table.Lines.SelectMany(line => line.Values)];
        if (values is not ([_, _] or [_, _, >= 0]))
        {
            throw table.Fault(table.Lines[0], "expected three numbers: rows, columns and circulant size.");
        }

        table.Source.CheckSize(table.Lines[0].Number, values[0], values[1]);
        return new SizeFile(table.Source.Name, values[0], values[1], values.ElementAtOrDefault(2));
    }
}
