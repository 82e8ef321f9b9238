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
        FmaxErrors errors = new();
        List<double> luts = [];
        Markdown.Header("Code", "Decoder", "Registers", "LUT sites", "Our interval, MHz", "Fmax, MHz");
        foreach ((string title, string code, var cells) in Published(data.MainCode))
        {
            foreach ((string decoder, int registers, int sites, double fmax) in cells)
            {
                var run = Measurement.OfEstimate(code, "--decoder", decoder, "--device", "xc6vlx240t");
                Markdown.Row([
                    title,
                    decoder,
                    Beside("flip_flops", registers),
                    Beside("luts", sites),
                    .. errors.Add(luts.Count, run, fmax),
                ]);
                luts.Add(run["luts"] / sites);

                string Beside(string key, double theirs) => $"{run[key]:N0} / {theirs:N0} ({Markdown.Change(run[key], theirs)})";
            }
        }

        Markdown.Row("Mean (worst)", "", "", Markdown.MeanAndWorstError([.. luts]), "", "");
        errors.Print();
    }
}
