using System.Globalization;
using System.Text.Json.Nodes;

namespace GateSim.Benchmarks;

/// <summary>Frames a second beside a bit-sliced C loop, the pattern search, and our rates beside published ones.</summary>
internal static class ErrorRateBenchmark
{
    private const int Rounds = 5;

    public static Command Command()
    {
        Argument<DataFolder> data = DataFolder.Argument;
        var baseline = new Argument<FileInfo>("BASELINE") { Description = "The C source of the loop, for gcc" };
        var speed = new Command("speed", "Frames and patterns a second.") { data, baseline };
        var agreement = new Command("agreement", "Error rates and iterations at the published points.") { data };
        speed.SetAction(parsed => Speed(parsed.GetValue(data)!.MainCode, parsed.GetValue(baseline)!.FullName));
        agreement.SetAction(parsed => Agreement(parsed.GetValue(data)!));
        var rates = new Command("rates", "Error rates and error patterns.") { speed, agreement };
        SoftRateBenchmark.Commands().ToList().ForEach(rates.Add);
        return rates;
    }

    private static void Speed(string code, string source)
    {
        using var scratch = new Scratch();
        Measurement.Of(scratch.Folder, "gcc", "-O3", "-march=native", source, "-o", "loop", "-lm");
        Markdown.Header("Decoder", "One core, million/s", "Times the C loop", "Two cores, million/s", "Times the C loop");
        foreach (
            (string decoder, string frames) in new[]
            {
                ("gab", "6e7"),
                ("pgab", "6e7"),
                ("gdbf", "3e7"),
                ("pgdbf", "1e7"),
                ("ms", "3e6"),
                ("oms", "3e6"),
            }
        )
        {
            // The three take turns, so that a slow minute of the machine meets them all.
            double[][] rounds =
            [
                .. Enumerable
                    .Range(0, Rounds)
                    .Select(_ => new[] { Loop(), Ours(decoder, frames, "1"), Ours(decoder, frames, "2") }),
            ];
            double[] rates =
            [
                .. Enumerable.Range(0, 3).Select(column => rounds.Select(round => round[column]).Order().ElementAt(Rounds / 2)),
            ];
            Markdown.Row([decoder, .. rates[1..].SelectMany(rate => new[] { $"{rate / 1e6:F1}", $"{rate / rates[0]:F2}" })]);
        }

        Markdown.Header("Job", "Wall, s", "Peak, MB");
        Job("10 million frames", Frames("gab", "1e7", "2"));
        Job("1,000 million frames", Frames("gab", "1e9", "2"));
        Job("All patterns of weight 4", Measurement.OfTool("patterns", code, "--weight", "4"));

        double Loop() =>
            double.Parse(
                Measurement.Of(scratch.Folder, scratch["loop"], code, "1296", "648", "0.005", "3e7").Output.Split(' ')[^2],
                CultureInfo.InvariantCulture
            );

        double Ours(string decoder, string frames, string threads) =>
            (double)Frames(decoder, frames, threads).Json["points"]![0]!["frames_per_second"]!;

        Measurement Frames(string decoder, string frames, string threads) =>
            Measurement.OfTool(
                "fer",
                code,
                "--decoder",
                decoder,
                "--alpha",
                "0.005",
                "--min-failures",
                "0",
                "--max-frames",
                frames,
                "--threads",
                threads
            );

        static void Job(string name, Measurement run) => Markdown.Row(name, $"{run.WallSeconds:F1}", $"{run.PeakMegabytes:F0}");
    }

    private static void Agreement(DataFolder data)
    {
        Markdown.Header("Code", "Decoder", "Alpha", "Failures", "FER", "95% interval", "Iterations");
        Points(data.MainCode, "--decoder gab,pgab,gdbf,pgdbf --alpha 0.04,0.03,0.02,0.01");
        Points(Path.Join(data.Root, "codes/MACKAY_504_1008.alist"), "--alpha 0.0298 --max-iterations 200");
        Points("array-2212", "--decoder gab,pgab,gdbf,pgdbf --alpha 0.001");

        static void Points(string code, string options)
        {
            foreach (
                JsonNode point in Measurement
                    .OfTool(["fer", code, .. $"{options} --min-failures 2000 --max-frames 3e7".Split(' ')])
                    .Json["points"]!
                    .AsArray()
                    .OfType<JsonNode>()
            )
            {
                Markdown.Row(
                    Path.GetFileName(code),
                    $"{point["decoder"]}",
                    $"{point["alpha"]}",
                    $"{point["failures"]}",
                    Rate("fer"),
                    $"{Rate("fer_low")} to {Rate("fer_high")}",
                    $"{(double)point["average_iterations"]!:F2}"
                );

                string Rate(string key) => $"{(double)point[key]!:0.00e0}";
            }
        }
    }
}
