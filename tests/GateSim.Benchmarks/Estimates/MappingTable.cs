namespace GateSim.Benchmarks.Estimates;

/// <summary>Our mapping of the EPFL circuits beside that of ABC's <c>if -K 6</c>.</summary>
internal static class MappingTable
{
    private static readonly string[] Keys = ["lut_functions", "depth"];

    public static void Print(DataFolder data)
    {
        using var scratch = new Scratch();
        List<double[]> ratios = [];
        Markdown.Header("Circuit", "LUTs, ours / ABC", "Depth, ours / ABC");
        foreach ((string circuit, Dictionary<string, double> theirs) in data.Reference("abc"))
        {
            var ours = Measurement.OfTool("build", data.Netlist(circuit), "--map", "-o", scratch["mapped.blif"]);
            Markdown.Row([circuit, .. Keys.Select(key => $"{ours[key]:N0} / {theirs[key]:N0}")]);
            ratios.Add([.. Keys.Select(key => ours[key] / theirs[key])]);
        }

        Markdown.Row(["Geometric mean", .. Keys.Select((_, key) => $"{Math.Exp(ratios.Average(row => Math.Log(row[key]))):F4}")]);
    }
}
