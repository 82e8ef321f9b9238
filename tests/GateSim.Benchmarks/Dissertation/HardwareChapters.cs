using System.Text.Json.Nodes;
using GateSim.Benchmarks.Estimates;
using static GateSim.Benchmarks.Dissertation.Chapter;

namespace GateSim.Benchmarks.Dissertation;

/// <summary>What the decoders and the testbed cost.</summary>
internal static class HardwareChapters
{
    public static void Resources(Chapter page)
    {
        page.Write(
            """
            ## Resources and speed

            The [accuracy page](../docs/accuracy.md#virtex-6) has our registers, LUTs and clocks on Virtex-6 beside those of
            Tables 4.1 to 4.3. It uses the dissertation's own matrix at rate 0.5. This is our throughput on the built-in codes, at
            2.5 iterations a frame.
            """
        );
        JsonNode[] rows = List(
            page.Run(
                "virtex6",
                "sweep tanner-155 qc-1296-r50 qc-1296-r75 array-2212 --decoder gab,pgab,gdbf,pgdbf --device xc6vlx240t"
            ),
            "rows"
        );
        var cells = VendorTables
            .Published("qc-1296-r50")
            .SelectMany(
                column => column.Cells,
                (column, cell) => (Ours: Row(rows, $"code={column.Code} decoder={cell.Decoder}"), Theirs: cell)
            )
            .ToList();
        page.Table(
            ["Code", "Decoder", "Mb/s", "Mb/s per LUT"],
            cells.Select(cell =>
                new[]
                {
                    $"{cell.Ours["code"]}",
                    cell.Theirs.Decoder,
                    $"{Number(cell.Ours, "throughput_mbps"):N0}",
                    $"{Number(cell.Ours, "throughput_mbps_per_lut"):F2}",
                }
            )
        );
        bool[] luts = [.. cells.Select(cell => IsNear(Number(cell.Ours, "luts"), cell.Theirs.Luts, 0.15))];
        bool[] speeds = [.. cells.Select(cell => IsNear(Number(cell.Ours, "fmax_mhz"), cell.Theirs.Fmax, 0.25))];
        page.Judge(
            "Tables 4.1 to 4.3",
            "LUTs and Fmax of 14 decoders",
            $"LUTs agree in {luts.Count(near => near)}, Fmax in {speeds.Count(near => near)}",
            [.. luts, .. speeds]
        );

        JsonNode[] seeds = List(
            page.Run("virtex6-seeds", "sweep qc-1296-r50 --decoder gab,pgab,gdbf --device xc6vlx240t --seeds 3"),
            "rows"
        );
        double registers = OverGab("pgab", "flip_flops").Average();
        double sites = OverGab("pgab", "luts").Average();
        double[] speed = OverGab("pgab", "fmax_mhz");
        double[] slower = OverGab("gdbf", "fmax_mhz");
        page.Judge(
            "Tables 4.2, 4.3",
            "PGaB takes 17% more registers and 24% more LUTs than GaB, at the same Fmax",
            $"{registers - 1:0%} and {sites - 1:0%} more, Fmax {OverSeeds(speed)}",
            IsNear(registers - 1, 0.17, 0.25),
            IsNear(sites - 1, 0.24, 0.25),
            IsNear(speed.Average(), 1, 0.25)
        );
        page.Judge(
            "Table 4.3",
            "GDBF is 70% slower than GaB",
            $"Fmax {OverSeeds(slower)}",
            IsNear(1 - slower.Average(), 0.7, 0.25)
        );

        JsonNode gdbf = page.Run("gdbf", "estimate qc-1296-r50 --decoder gdbf --device xc6vlx240t", "critical-path");
        double share = Number(Row(List(gdbf, "units"), "name=maximum"), "luts") / Number(gdbf, "luts");
        JsonNode[] path = List(gdbf, "critical_path");
        double inFinder = path.Zip(path.Skip(1), (from, to) =>
                (IsFinder(from) || IsFinder(to) ? Number(to, "routing_ps") : 0) + (IsFinder(to) ? Number(to, "logic_ps") : 0)
            )
            .Sum();
        double delay = inFinder / 1000 / Number(gdbf, "critical_path_ns");
        page.Write("GDBF's critical path runs into the maximum finder and out again.");
        page.Show(("gdbf-critical-path", "The floorplan of GDBF with its critical path"));
        page.Judge(
            "Sec. 4.1.2",
            "Without its maximum finder GDBF has 14.7% fewer LUTs, and 67% less delay",
            $"The finder is {share:0%} of the LUTs, and with its wires {delay:0%} of the critical path",
            IsNear(share, 0.147, 0.25),
            IsNear(delay, 0.67, 0.25)
        );

        double[] OverGab(string decoder, string key) => Ratios(seeds, $"decoder={decoder}", "decoder=gab", key);

        static bool IsFinder(JsonNode step) => $"{step["name"]}".StartsWith("maximum/", StringComparison.Ordinal);
    }

    public static void Energy(Chapter page)
    {
        page.Write(
            """
            ## Energy

            At rate 0.5 on Virtex-6, with the limit of 300 iterations that Figure 3.3 has. PGaB's disturbed iterations toggle
            far more nets than those of a GaB decoder that is stuck, so iterations are a poor guide to energy.
            """
        );
        JsonNode[] rows = List(
            page.Run(
                "energy",
                "sweep qc-1296-r50 --decoder gab,pgab --device xc6vlx240t --alpha 0.01:0.04:0.005 --max-iterations "
                    + "300 --frames 16384",
                "energy-by-alpha"
            ),
            "rows"
        );
        (JsonNode Gab, JsonNode Pgab)[] pairs = [.. Rows(rows, "decoder=gab").Zip(Rows(rows, "decoder=pgab"))];
        page.Table(
            ["Alpha", .. pairs.Select(pair => $"{pair.Gab["alpha"]}")],
            [Changes("PGaB's iterations", "average_iterations"), Changes("PGaB's energy", "energy_per_frame_nj")]
        );
        page.Show(("energy-energy-by-alpha", "Energy a bit against alpha"));
        double[] ratios = Array.ConvertAll(pairs, pair =>
            Number(pair.Pgab, "energy_per_frame_nj") / Number(pair.Gab, "energy_per_frame_nj")
        );
        page.Judge(
            "Ch. 3",
            "By its iterations, PGaB needs about 40% less energy than GaB",
            $"From {ratios.Min() - 1:+0%;-0%} to {ratios.Max() - 1:+0%;-0%} across alpha",
            [.. ratios.Select(ratio => IsNear(1 - ratio, 0.4, 0.25))]
        );

        string[] Changes(string name, string key) =>
            [name, .. pairs.Select(pair => Markdown.Change(Number(pair.Pgab, key), Number(pair.Gab, key)))];
    }

    public static void Testbed(Chapter page)
    {
        JsonNode whole = page.Run("testbed", "estimate qc-1296-r50 --testbed");
        JsonNode alone = page.Run("zynq", "estimate qc-1296-r50");
        (string Name, string Key, int Published)[] rows =
        [
            ("LUT sites", "luts", 11_884),
            ("Registers", "flip_flops", 19_731),
            ("Slices", "slices", 3086),
        ];
        page.Write(
            """
            ## The testbed

            Table 6.2, on Zynq: the testbed less the decoder alone. Ours makes its codewords from five bits of state, and stores
            none.
            """
        );
        page.Table(
            ["", "Ours", "Published"],
            rows.Select(row => new[] { row.Name, $"{Cost(row.Key):N0}", $"{row.Published:N0}" })
        );
        page.Judge(
            "Table 6.2",
            "The testbed's LUTs, registers and slices",
            string.Join(", ", rows.Select(row => Markdown.Change(Cost(row.Key), row.Published))),
            [.. rows.Select(row => IsNear(Cost(row.Key), row.Published, row.Key == "luts" ? 0.15 : 0.25))]
        );

        double Cost(string key) => Number(whole, key) - Number(alone, key);
    }
}
