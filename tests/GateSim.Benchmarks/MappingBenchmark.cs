using System.Globalization;
using System.Text.RegularExpressions;

namespace GateSim.Benchmarks;

/// <summary>Our mapping of circuits beside that of ABC's <c>if -K 6</c>, and our proof of it beside ABC's.</summary>
internal static partial class MappingBenchmark
{
    private const int LimitSeconds = 60;

    public static Command Command()
    {
        var circuits = new Argument<FileInfo[]>("CIRCUIT") { Description = "BLIF or AIGER files" };
        var command = new Command("mapping", "LUTs, depth and proofs beside berkeley-abc, which must be on the path.")
        {
            circuits,
        };
        command.SetAction(parsed =>
        {
            Markdown.Header("Circuit", "LUTs, ours / ABC", "Depth, ours / ABC", "Proof, s", "ABC's proof, s");
            Outcome[] outcomes = [.. parsed.GetValue(circuits)!.Select(Run)];
            Markdown.Row(
                "Geometric mean, and total",
                $"{Math.Exp(outcomes.Average(outcome => Math.Log(outcome.LutRatio))):F3}",
                $"{Math.Exp(outcomes.Average(outcome => Math.Log(outcome.DepthRatio))):F3}",
                $"{outcomes.Sum(outcome => outcome.Seconds):F0}",
                $"{outcomes.Sum(outcome => outcome.PeerSeconds):F0}"
            );
        });
        return command;
    }

    private static Outcome Run(FileInfo circuit)
    {
        using var scratch = new Scratch();
        var ours = Measurement.OfTool("build", circuit.FullName, "--map", "-o", scratch["mapped.blif"]);
        Match theirs = Statistics().Match(Abc($"read {circuit.FullName}; strash; if -K 6; print_stats").Output);
        int luts = Count(1);
        int depth = Count(2);

        // Mapping removes redundant registers, which only dsec can follow. AIGER without symbols has no names to match by.
        var proof = Measurement.OfTool("equiv", circuit.FullName, scratch["mapped.blif"], "--timeout", $"{LimitSeconds}");
        Measurement peer = Abc(
            $"{(ours["flip_flops"] > 0 ? "dsec" : "cec")} "
                + $"{(circuit.Extension == ".aig" ? "-n " : "")}{circuit.FullName} mapped.blif"
        );
        Markdown.Row(
            Path.GetFileNameWithoutExtension(circuit.Name),
            $"{ours["lut_functions"]:N0} / {luts:N0}",
            $"{ours["depth"]:N0} / {depth:N0}",
            Time(proof, (string?)proof.Json["verdict"] == "proved"),
            Time(peer, peer.Output.Contains("Networks are equivalent", StringComparison.Ordinal))
        );
        return new Outcome(ours["lut_functions"] / luts, ours["depth"] / depth, proof.WallSeconds, peer.WallSeconds);

        int Count(int group) => int.Parse(theirs.Groups[group].Value, CultureInfo.InvariantCulture);

        Measurement Abc(string script) =>
            Measurement.Of(scratch.Folder, "sh", "-c", $"timeout {LimitSeconds} berkeley-abc -c \"$0\" || true", script);

        static string Time(Measurement run, bool isProved) =>
            isProved ? $"{run.WallSeconds:F1}" : $"none after {run.WallSeconds:F0}";
    }

    [GeneratedRegex(@"nd = *(\d+).*lev = *(\d+)")]
    private static partial Regex Statistics();

    private sealed record Outcome(double LutRatio, double DepthRatio, double Seconds, double PeerSeconds);
}
