using System.Globalization;
using CsvHelper;

namespace GateSim.Benchmarks;

/// <summary>The folder of real inputs and reference results.</summary>
internal sealed record DataFolder(string Root)
{
    public static Argument<DataFolder> Argument { get; } =
        new("DATA")
        {
            Description = "The folder of real inputs",
            CustomParser = result => new DataFolder(Path.GetFullPath(result.Tokens[0].Value)),
        };

    /// <summary>The dissertation's 1296-bit code of rate 0.5.</summary>
    public string MainCode => Path.Join(Root, "codes/IRISC_dv4_R050_L54_N1296_Dform");

    public string Netlist(string name) =>
        Directory.GetFiles(Path.Join(Root, "netlists"), $"{name}.*", SearchOption.AllDirectories).Single();

    /// <summary>A peer's results: for each netlist in the file's order, its figures by column.</summary>
    public (string Netlist, Dictionary<string, double> Figures)[] Reference(string peer)
    {
        using var table = new CsvReader(File.OpenText(Path.Join(Root, $"reference/{peer}.csv")), CultureInfo.InvariantCulture);
        List<(string, Dictionary<string, double>)> rows = [];
        for (table.Read(), table.ReadHeader(); table.Read(); )
        {
            rows.Add(
                (table[0]!, table.HeaderRecord![1..].ToDictionary(column => column, column => table.GetField<double>(column)))
            );
        }

        return [.. rows];
    }
}
