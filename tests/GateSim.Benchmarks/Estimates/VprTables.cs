namespace GateSim.Benchmarks.Estimates;

/// <summary>Our figures beside those that VPR gave for the same netlists on the same architecture.</summary>
internal static class VprTables
{
    private const int Seeds = 5;

    private static readonly string[] Keys = ["clbs", "critical_path_ns", "wirelength", "min_channel_width"];
    private static readonly string[] Titles = ["CLBs", "Critical path", "Wirelength", "Minimum width"];

    /// <summary>The first, third and so on of the reference's rows are the half that the device was fitted on.</summary>
    public static void Accuracy(DataFolder data)
    {
        List<Comparison> all = [];
        Markdown.Header(["Netlist", .. Titles]);
        foreach ((string netlist, Dictionary<string, double> theirs) in data.Reference("vpr"))
        {
            Measurement[] runs = AtEverySeed(data, netlist, theirs["channel_width"]);
            all.Add(new Comparison(data.Netlist(netlist).Contains("decoders", StringComparison.Ordinal), theirs, runs));
            Markdown.Row([
                netlist,
                .. Keys.Select(key => $"{runs[0][key]:#,0.##} ({Markdown.Change(runs[0][key], theirs[key])})"),
            ]);
        }

        Markdown.Header(["Mean absolute error (worst)", .. Titles]);
        Summarize("All", all);
        Summarize("The half that was fitted on", all.Where((_, row) => row % 2 == 0));
        Summarize("The other half", all.Where((_, row) => row % 2 == 1));
        Summarize("Decoders", all.Where(row => row.IsDecoder));
        Markdown.Row([
            $"Our own range over {Seeds} seeds",
            .. Keys.Select(key => MeanAndWorst(all.Select(row => row.Spread(key)))),
        ]);

        var errors = new FmaxErrors();
        foreach ((int row, Comparison netlist) in all.Index())
        {
            errors.Add(row, netlist.Runs[0], 1000 / netlist.Theirs["critical_path_ns"]);
        }

        errors.Print();
    }

    /// <summary>What a 4-way check node saves in tracks, and what a narrowing channel costs in delay.</summary>
    public static void Partition(DataFolder data)
    {
        double[] slack = [1.1, 1.04, 1];
        Markdown.Header([
            $"Mean of {Seeds} seeds",
            "Minimum width",
            "VPR's",
            "ns at 300 tracks",
            .. slack.Select(factor => $"at {factor} x minimum"),
        ]);
        foreach (
            (string netlist, Dictionary<string, double> theirs) in data.Reference("vpr")
                .Where(row => row.Netlist.Contains("ways", StringComparison.Ordinal))
        )
        {
            Measurement[] wide = AtEverySeed(data, netlist, 300);
            IEnumerable<Measurement[]> narrow = slack.Select(factor =>
                wide.Select(
                        (run, index) =>
                            Run(data, netlist, 2 * Math.Round(run["min_channel_width"] * factor / 2), "--seed", $"{index + 1}")
                    )
                    .ToArray()
            );
            Markdown.Row([
                netlist,
                $"{wide.Average(run => run["min_channel_width"]):F0}",
                $"{theirs["min_channel_width"]}",
                .. narrow.Prepend(wide).Select(runs => $"{runs.Average(run => (double?)run.Json["critical_path_ns"]):F2}"),
            ]);
        }
    }

    public static Measurement Run(DataFolder data, string netlist, double width, params string[] more) =>
        Measurement.OfEstimate([
            data.Netlist(netlist),
            "--no-map",
            "--device",
            "k6-frac-n10",
            "--channel-width",
            $"{width}",
            .. more,
        ]);

    private static Measurement[] AtEverySeed(DataFolder data, string netlist, double width) =>
        [.. Enumerable.Range(1, Seeds).Select(seed => Run(data, netlist, width, "--min-channel-width", "--seed", $"{seed}"))];

    private static void Summarize(string title, IEnumerable<Comparison> rows) =>
        Markdown.Row([title, .. Keys.Select(key => MeanAndWorst(rows.Select(row => row.Error(key))))]);

    private static string MeanAndWorst(IEnumerable<double> shares) => $"{100 * shares.Average():F1}% ({100 * shares.Max():F0}%)";

    private sealed record Comparison(bool IsDecoder, Dictionary<string, double> Theirs, Measurement[] Runs)
    {
        public double Error(string key) => Math.Abs((Runs[0][key] / Theirs[key]) - 1);

        public double Spread(string key) =>
            (Runs.Max(run => run[key]) - Runs.Min(run => run[key])) / Runs.Average(run => run[key]);
    }
}
