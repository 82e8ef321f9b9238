namespace GateSim.Benchmarks.Estimates;

/// <summary>Every table about estimates: how right they are, and how fast.</summary>
internal static class EstimateBenchmark
{
    public static Command Command()
    {
        var vpr = new Option<FileInfo?>("--vpr") { Description = "The VPR program, to time beside ours; needs --architecture" };
        var architecture = new Option<FileInfo?>("--architecture") { Description = "VTR's k6_frac_N10_40nm.xml" };
        var cores = new Option<DirectoryInfo?>("--cores")
        {
            Description = "A folder with the public cores' sources, each in OWNER/NAME",
        };
        var only = new Option<string[]>("--only")
        {
            Description = "Print just these tables",
            AllowMultipleArgumentsPerToken = true,
        };
        OrderedDictionary<string, Action<DataFolder, ParseResult>> tables = new()
        {
            ["accuracy"] = (data, _) => VprTables.Accuracy(data),
            ["partition"] = (data, _) => VprTables.Partition(data),
            ["mapping"] = (data, _) => MappingTable.Print(data),
            ["cores"] = (data, parsed) => CoreTable.Print(data, parsed.GetValue(cores)),
            ["virtex"] = (data, _) => VendorTables.Virtex(data),
            ["zynq"] = (_, _) => VendorTables.Zynq(),
            ["speed"] = (data, parsed) => SpeedTable.Print(data, parsed.GetValue(vpr), parsed.GetValue(architecture)),
            ["growth"] = (_, _) => GrowthTable.Print(),
        };
        only.AcceptOnlyFromAmong([.. tables.Keys]);
        var command = new Command("estimates", "Estimates beside VPR, ABC and the vendor's figures.")
        {
            DataFolder.Argument,
            vpr,
            architecture,
            cores,
            only,
        };
        command.SetAction(parsed =>
        {
            foreach (string name in parsed.GetValue(only) is [_, ..] chosen ? chosen : [.. tables.Keys])
            {
                tables[name](parsed.GetValue(DataFolder.Argument)!, parsed);
            }
        });
        return command;
    }
}
