namespace GateSim.Benchmarks;

/// <summary>How long proofs take of the decoders at each partition.</summary>
internal static class ProofBenchmark
{
    private const string Limit = "30";

    private static readonly string[] Ways = ["0", "2", "4", "6", "8"];

    public static Command Command()
    {
        Argument<DataFolder> data = DataFolder.Argument;
        var decoders = new Command("proofs", "The time to prove every hard-decision decoder on the two large codes.") { data };
        decoders.SetAction(parsed => Verify(parsed.GetValue(data)!));
        return decoders;
    }

    private static void Verify(DataFolder data)
    {
        Markdown.Header(["Code", "Decoder", .. Ways.Select(ways => $"{ways} ways, s")]);
        foreach (string code in new[] { data.MainCode, "array-2212" })
        {
            foreach (string decoder in new[] { "gab", "pgab", "gdbf", "pgdbf" })
            {
                Markdown.Row([
                    Path.GetFileName(code),
                    decoder,
                    .. Ways.Select(ways => Prove("verify", code, "--decoder", decoder, "--ways", ways)),
                ]);
            }
        }
    }

    private static string Prove(params string[] arguments)
    {
        var run = Measurement.OfTool([.. arguments, "--timeout", Limit]);
        return (string?)run.Json["verdict"] == "proved"
            ? $"{run.WallSeconds:F1}"
            : $"{run.Json["verdict"]} after {run.WallSeconds:F0}";
    }
}
