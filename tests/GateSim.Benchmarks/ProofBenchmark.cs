namespace GateSim.Benchmarks;

/// <summary>How long proofs take: the decoders at each partition, and circuits against their mapping beside ABC.</summary>
internal static class ProofBenchmark
{
    private const string Limit = "30";

    private static readonly string[] Ways = ["0", "2", "4", "6", "8"];

    public static Command Command()
    {
        Argument<DataFolder> data = DataFolder.Argument;
        var decoders = new Command("verify", "Every decoder on the two large codes.") { data };
        var circuits = new Command("equiv", "Every circuit against its mapping, beside berkeley-abc, which must be on the path.")
        {
            data,
        };
        decoders.SetAction(parsed => Verify(parsed.GetValue(data)!));
        circuits.SetAction(parsed => Equiv(parsed.GetValue(data)!));
        return new Command("proofs", "The time that proofs take.") { decoders, circuits };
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

    private static void Equiv(DataFolder data)
    {
        using var scratch = new Scratch();
        Markdown.Header("Circuit", "GateSim, s", "ABC, s");
        string[] circuits =
        [
            .. Directory.GetFiles(Path.Join(data.Root, "netlists/mcnc"), "*.blif").Order(),
            .. Directory.GetFiles(Path.Join(data.Root, "netlists/epfl"), "*.aig").Order(),
        ];
        foreach (string circuit in circuits)
        {
            bool hasState = Measurement.OfTool("build", circuit, "--map", "-o", scratch["mapped.blif"])["flip_flops"] > 0;

            // Mapping removes redundant registers, which only dsec can follow. AIGER without symbols has no names to match by.
            string cec =
                $"{(hasState ? "dsec" : "cec")} {(circuit.EndsWith(".aig", StringComparison.Ordinal) ? "-n " : "")}{circuit} mapped.blif";
            var peer = Measurement.Of(scratch.Folder, "sh", "-c", $"timeout {Limit} berkeley-abc -c \"$0\" || true", cec);
            Markdown.Row(
                Path.GetFileNameWithoutExtension(circuit),
                Prove("equiv", circuit, scratch["mapped.blif"]),
                peer.Output.Contains("Networks are equivalent", StringComparison.Ordinal)
                    ? $"{peer.WallSeconds:F1}"
                    : $"none after {peer.WallSeconds:F0}"
            );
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
