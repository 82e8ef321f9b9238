namespace GateSim.Benchmarks.Estimates;

/// <summary>Our figures beside the vendor's, as published in B. Unal's dissertation (University of Arizona, 2019).</summary>
internal static class VendorTables
{
    /// <summary>Tables 4.1 to 4.3, with a code for each column.</summary>
    public static (string Title, string Code, (string Decoder, int Registers, int Luts, double Fmax)[] Cells)[] Published(
        string mainCode
    ) =>
        [
            ("Tanner, N = 155", "tanner-155", [("gdbf", 502, 1630, 137.5), ("pgdbf", 687, 1802, 138.2)]),
            (
                "N = 1296, dc = 8",
                mainCode,
                [("gab", 7812, 11784, 147), ("pgab", 9141, 14605, 146), ("gdbf", 3923, 14822, 44), ("pgdbf", 5251, 16091, 45)]
            ),
            (
                "N = 1296, dc = 16",
                "qc-1296-r75",
                [("gab", 4596, 6097, 114), ("pgab", 5601, 7133, 113), ("gdbf", 3923, 12024, 43), ("pgdbf", 5251, 15224, 41)]
            ),
            (
                "N = 2212, dc = 28",
                "array-2212",
                [("gab", 13308, 23292, 59), ("pgab", 15552, 28895, 59), ("gdbf", 6871, 25037, 32), ("pgdbf", 8915, 29613, 32)]
            ),
        ];

    public static void Virtex(DataFolder data)
    {
        Markdown.Header("Code", "Decoder", "Registers", "LUT sites", "Fmax, MHz");
        foreach ((string title, string code, var cells) in Published(data.MainCode))
        {
            foreach ((string decoder, int registers, int luts, double fmax) in cells)
            {
                var run = Measurement.OfEstimate(code, "--decoder", decoder, "--device", "xc6vlx240t");
                Markdown.Row(title, decoder, Beside("flip_flops", registers), Beside("luts", luts), Beside("fmax_mhz", fmax));

                string Beside(string key, double theirs) =>
                    run.Json[key] is null
                        ? $"{run.Json["verdict"]} / {theirs}"
                        : $"{run[key]:N0} / {theirs:#,0.#} ({Markdown.Change(run[key], theirs)})";
            }
        }
    }

    /// <summary>The designs that chapter 5 makes its statements about. Its codes are unpublished, so these are generated.</summary>
    public static void Zynq()
    {
        int[] lengths = [553, 830, 1106, 1383, 1659, 1936];
        Markdown.Header(["ns at N =", .. lengths.Select(length => $"{length}")]);
        foreach ((int degree, int ways) in new[] { (28, 0), (28, 2), (8, 0), (8, 2) })
        {
            Markdown.Row([$"dc = {degree}, {ways} ways", .. lengths.Select(length => Delay(Run(length, degree, ways)))]);
        }

        Markdown.Header("Ways at N = 1106, dc = 28", "LUT sites", "Dual-output", "ns", "LUTs x ns");
        foreach (int ways in new[] { 0, 2, 4, 6, 8 })
        {
            Measurement run = Run(1106, 28, ways);
            Markdown.Row(
                $"{ways}",
                $"{run["luts"]:N0}",
                $"{run["dual_output_luts"]:N0}",
                Delay(run),
                $"{run["luts"] * (double?)run.Json["critical_path_ns"]:N0}"
            );
        }

        static Measurement Run(int length, int degree, int ways) =>
            Measurement.OfEstimate($"regular:n={length},dv=4,dc={degree}", "--ways", $"{ways}");

        static string Delay(Measurement run) =>
            run.Json["critical_path_ns"] is { } delay ? $"{(double)delay:F2}" : $"{run.Json["verdict"]}";
    }
}
