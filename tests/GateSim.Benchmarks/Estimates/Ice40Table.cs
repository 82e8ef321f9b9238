using System.Text.Json.Nodes;

namespace GateSim.Benchmarks.Estimates;

/// <summary>Public cores through Yosys's <c>synth_ice40</c>, and the same netlist through nextpnr and through us.</summary>
internal static class Ice40Table
{
    /// <summary>nextpnr never gives up on a design that it cannot route. Those that it can take a minute at most.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private static readonly string[] DecoderCores =
    [
        "wifi-648-r12 --decoder nms --parallelism 3 --max-iterations 5",
        "tanner-155 --decoder oms --parallelism 1 --message-bits 5",
        "tanner-155 --decoder ms --parallelism 4 --message-bits 3",
        "ccsds-tc-128 --decoder nms --parallelism 2 --message-bits 6",
        "wifi-648-r56 --decoder oms --parallelism 3",
        "wimax-576-r12 --decoder oms --parallelism 2 --message-bits 6",
        "regular:n=56,dv=3,dc=7 --decoder gab --stream-width 8",
        "regular:n=56,dv=3,dc=7 --decoder gdbf --stream-width 8",
    ];

    public static void Print(DataFolder data, DirectoryInfo clones, PeerRuns peer)
    {
        using var sources = new Scratch();
        PublicCore[] cores =
        [
            .. PublicCore.Read(Path.Join(data.Root, "reference/ice40.csv"), clones, sources),
            .. PublicCore.Read(PublicCore.OwnList("Ice40Cores"), clones, sources),
        ];
        FmaxErrors errors = new();
        FmaxErrors ownErrors = new();
        List<double> cells = [];
        List<double> ownCells = [];
        int agreeing = 0;
        Markdown.Header(
            "Design",
            "Part",
            "Logic cells / nextpnr's",
            "Our interval, MHz",
            "Fmax / nextpnr's",
            "From HDL: cells, Fmax"
        );
        foreach ((int row, PublicCore core) in cores.Index())
        {
            string device = core["device"] ?? "ice40-hx8k";
            string netlist = $"{core.Name}.json";
            peer.Make(
                netlist,
                Timeout.InfiniteTimeSpan,
                "yosys",
                ["-q", "-p", $"{core.Parameters}synth_ice40 -top {core.Top} -json {netlist}", .. core.Files]
            );
            (int theirCells, double? fmax, string verdict) = PlaceAndRoute(core.Name, core.Top, device, peer);
            Measurement ours = Measurement.OfEstimate(peer[netlist], "--no-map", "--map-anyway", "--device", device);
            Measurement fromHdl = Measurement.OfEstimate([.. core.Arguments, "--map-anyway", "--device", device]);
            double? ownSpeed = (double?)fromHdl.Json["fmax_mhz"] / fmax;
            cells.Add(ours["logic_cells"] / theirCells);
            ownCells.Add(fromHdl["logic_cells"] / theirCells);
            ownErrors.Add(row, fromHdl, fmax);
            agreeing += $"{ours.Json["verdict"]}" == verdict ? 1 : 0;
            Markdown.Row([
                core.Name,
                device[^4..],
                $"{ours["logic_cells"]:N0} / {theirCells:N0}",
                .. errors.Add(row, ours, fmax),
                $"{Markdown.Change(fromHdl["logic_cells"], theirCells)}, "
                    + $"{(ownSpeed is { } ratio ? Markdown.Change(ratio, 1) : fromHdl.Json["verdict"])}",
            ]);
        }

        Markdown.Row(
            "Mean (worst)",
            "",
            Markdown.MeanAndWorstError([.. cells]),
            "",
            $"The same verdict on {agreeing} of {cores.Length}",
            Markdown.MeanAndWorstError([.. ownCells])
        );
        PrintDecoderCores(peer, ownErrors, cores.Length);
        errors.Print("Fmax, from the same netlist");
        ownErrors.Print("Fmax, with our own mapping");
    }

    /// <summary>The estimate that <c>build --core</c> gives, beside what becomes of the Verilog that it writes.</summary>
    private static void PrintDecoderCores(PeerRuns peer, FmaxErrors errors, int firstRow)
    {
        const string Device = "ice40-hx8k";
        Markdown.Header("Core", "Our interval, MHz", "Fmax / nextpnr's");
        foreach ((int index, string options) in DecoderCores.Index())
        {
            using var folder = new Scratch();
            var ours = Measurement.OfTool([
                "build",
                .. options.Split(' '),
                "--device",
                Device,
                "--name",
                "ldpc",
                "--core",
                folder.Folder,
            ]);
            string name = $"decoder{index}";
            peer.Make(
                $"{name}.json",
                Timeout.InfiniteTimeSpan,
                "yosys",
                [
                    "-q",
                    "-p",
                    $"synth_ice40 -top ldpc -json {name}.json",
                    .. File.ReadLines(folder["ldpc.f"]).Select(file => folder[file]),
                ]
            );
            Markdown.Row([$"`{options}`", .. errors.Add(firstRow + index, ours, PlaceAndRoute(name, "ldpc", Device, peer).Fmax)]);
        }
    }

    /// <summary>The median of three seeds. With more ports than the package has pins, only the clocks stay ports.</summary>
    private static (int Cells, double? Fmax, string Verdict) PlaceAndRoute(string name, string top, string device, PeerRuns peer)
    {
        (string package, int pins, int capacity) = device == "ice40-hx8k" ? ("ct256", 206, 7680) : ("sg48", 39, 5280);
        JsonNode netlist = JsonNode.Parse(File.ReadAllText(peer[$"{name}.json"]))!;
        JsonObject ports = netlist["modules"]![top]!["ports"]!.AsObject();
        bool hasPins = ports.Sum(port => port.Value!["bits"]!.AsArray().Count) <= pins;
        Array.ForEach(
            [.. ports.Select(port => port.Key).Where(port => !hasPins && !port.Contains("clk", StringComparison.Ordinal))],
            port => ports.Remove(port)
        );
        File.WriteAllText(peer["placed.json"], netlist.ToJsonString());

        int cells = NextpnrLog.LogicCells(Log(1));
        double[] speeds =
        [
            .. Enumerable
                .Range(1, 3)
                .Select(Log)
                .TakeWhile(log => log.Contains("Routing complete", StringComparison.Ordinal))
                .Select(NextpnrLog.FmaxMhz)
                .Order(),
        ];
        return speeds is [_, var median, _]
            ? (cells, median, "routed")
            : (cells, null, cells > capacity ? "does-not-fit" : "unroutable");

        string Log(int seed) =>
            peer.Make(
                $"{name}.{device}.{seed}.log",
                Patience,
                "nextpnr-ice40",
                $"--{device[^4..]}",
                "--package",
                package,
                "--json",
                "placed.json",
                "--seed",
                $"{seed}",
                "--timing-allow-fail",
                "-q",
                "-l",
                $"{name}.{device}.{seed}.log"
            );
    }
}
