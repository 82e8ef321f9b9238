namespace GateSim.Benchmarks;

/// <summary>The four decoders on the dissertation's codes and part, to hold against its Tables 4.1 to 4.3.</summary>
internal static class DecoderTable
{
    public static Command Command()
    {
        var data = new Argument<DirectoryInfo>("DATA") { Description = "The folder of real inputs" };
        var command = new Command("decoders", "Registers, LUTs and Fmax of every decoder on Virtex-6.") { data };
        command.SetAction(parsed => Run(parsed.GetValue(data)!.FullName));
        return command;
    }

    private static void Run(string data)
    {
        Markdown.Header("Code", "Decoder", "Registers", "LUTs", "Fmax, MHz", "Verdict");
        foreach (
            string code in new[]
            {
                "tanner-155",
                Path.Join(data, "codes/IRISC_dv4_R050_L54_N1296_Dform"),
                "qc-1296-r75",
                "array-2212",
            }
        )
        {
            foreach (string decoder in new[] { "gab", "pgab", "gdbf", "pgdbf" })
            {
                var run = Measurement.OfTool("estimate", code, "--decoder", decoder, "--device", "xc6vlx240t");
                Markdown.Row(
                    Path.GetFileName(code),
                    decoder,
                    $"{run["flip_flops"]:N0}",
                    $"{run["luts"]:N0}",
                    run.Json["fmax_mhz"] is null ? "" : $"{run["fmax_mhz"]:F0}",
                    $"{run.Json["verdict"]}"
                );
            }
        }
    }
}
