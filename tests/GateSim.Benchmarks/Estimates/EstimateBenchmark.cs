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
            Description = "A folder with clones of the public cores, each in OWNER/NAME",
        };
        var ice40 = new Option<FileInfo?>("--ice40")
        {
            Description = "A JSON netlist from Yosys's synth_ice40 that fits an HX8K",
        };
        var keep = new Option<DirectoryInfo?>("--keep")
        {
            Description = "A folder in which slow runs of peers are kept for the next time",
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
            ["own-partition"] = (_, parsed) =>
                With(parsed, vpr, program =>
                    With(parsed, architecture, file => WithPeer(parsed, peer => OwnPartitionTable.Print(program, file, peer)))
                ),
            ["cores"] = (data, parsed) => With(parsed, cores, clones => CoreTable.Print(data, clones)),
            ["ice40"] = (data, parsed) =>
                With(parsed, cores, clones => WithPeer(parsed, peer => Ice40Table.Print(data, clones, peer))),
            ["xc7-routed"] = (data, _) => SevenSeriesTables.Routed(data),
            ["xc7-published"] = (data, parsed) => With(parsed, cores, clones => SevenSeriesTables.Published(data, clones)),
            ["virtex"] = (data, _) => VendorTables.Virtex(data),
            ["open-cores"] = (_, _) => OpenCoreTable.Print(),
            ["speed"] = (data, parsed) => SpeedTable.Print(data, parsed.GetValue(vpr), parsed.GetValue(architecture)),
            ["ice40-speed"] = (_, parsed) => With(parsed, ice40, SpeedTable.BesideNextpnr),
            ["growth"] = (_, _) => GrowthTable.Print(),
        };
        only.AcceptOnlyFromAmong([.. tables.Keys]);
        var command = new Command("estimates", "Estimates beside VPR, nextpnr, ABC and the vendor's figures.")
        {
            DataFolder.Argument,
            vpr,
            architecture,
            cores,
            ice40,
            keep,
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

        void WithPeer(ParseResult parsed, Action<PeerRuns> print)
        {
            using var peer = new PeerRuns(parsed.GetValue(keep));
            print(peer);
        }
    }

    private static void With<T>(ParseResult parsed, Option<T?> option, Action<T> print)
    {
        if (parsed.GetValue(option) is { } value)
        {
            print(value);
        }
        else
        {
            Console.WriteLine($"\nA table is left out, since it needs {option.Name}.");
        }
    }
}
