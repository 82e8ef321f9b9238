using System.Globalization;
using System.Text.Json.Nodes;

namespace GateSim.Benchmarks;

/// <summary>The soft decoders beside AFF3CT: frames a second, and its published curves.</summary>
internal static class SoftRateBenchmark
{
    private const int Rounds = 3,
        Seconds = 2;
    private const string Code = "wimax-2304-r12",
        Iterations = "10";
    private const string Quantized = "--qnt-implem FAST --qnt-bits 6 --qnt-dec 1";
    private const string SameWidths = "--message-bits 6 --channel-bits 6 --posterior-bits 8 --llr-gain 2";

    /// <summary>Our options, and those of AFF3CT's decoders that match. The fastest of its forms that runs is taken.</summary>
    private static readonly (string Title, string Ours, string[] Theirs)[] Decoders =
    [
        (
            "Layered offset min-sum, 6 and 8 bits",
            $"oms --schedule layered {SameWidths} --offset 1",
            Layered("OMS --dec-off 1", $"8 {Quantized}", $"16 {Quantized}")
        ),
        (
            "Layered normalised min-sum, 6 and 8 bits",
            $"nms --schedule layered {SameWidths} --scale 0.75",
            Layered("NMS --dec-norm 0.75", $"8 {Quantized}", $"16 {Quantized}")
        ),
        ("Layered offset min-sum, floating point", "oms --schedule layered", Layered("OMS --dec-off 0.5", "32")),
        (
            "Flooding normalised min-sum, floating point",
            "nms --scale 0.75",
            ["BP_FLOODING --dec-simd INTER --dec-implem NMS --dec-norm 0.75", "BP_FLOODING --dec-implem NMS --dec-norm 0.75"]
        ),
        ("Layered sum-product", "spa --schedule layered", [.. Layered("SPA", "32"), "BP_HORIZONTAL_LAYERED --dec-implem SPA"]),
        (
            "Flooding sum-product",
            "spa",
            ["BP_FLOODING --dec-simd INTER --dec-implem SPA", "BP_FLOODING --dec-simd INTRA --dec-implem SPA"]
        ),
    ];

    public static IEnumerable<Command> Commands()
    {
        Argument<DataFolder> data = DataFolder.Argument;
        var program = new Argument<FileInfo>("AFF3CT") { Description = "That program" };
        var speed = new Command("soft", "Frames a second beside AFF3CT.") { program };
        var curves = new Command("curves", "Error rates beside AFF3CT's published ones.") { data };
        speed.SetAction(parsed => Speed(parsed.GetValue(program)!.FullName));
        curves.SetAction(parsed => Curves(parsed.GetValue(data)!));
        return [speed, curves];
    }

    private static string[] Layered(string rule, params string[] precisions) =>
        [
            .. from type in "BP_HORIZONTAL_LAYERED BP_HORIZONTAL_LAYERED_LEGACY".Split(' ')
            from bits in precisions
            select $"{type} --dec-simd INTER --dec-implem {rule} -p {bits}",
        ];

    private static void Speed(string program)
    {
        using var scratch = new Scratch();
        Measurement.OfTool("code", Code, "-o", scratch["code.alist"]);
        Markdown.Header("Decoder", "Eb/N0, dB", "Cores", "GateSim, frames/s", "AFF3CT, frames/s", "Ratio", "AFF3CT's fastest");
        foreach ((string title, string ours, string[] forms) in Decoders)
        {
            string fastest = forms.MaxBy(form => TheirsOrNone(form))!;

            // At 0.5 dB every frame takes all its iterations, so stopping early helps neither.
            foreach ((string ebN0, int threads) in new[] { ("0.5", 1), ("2.5", 1), ("2.5", 2) })
            {
                double pace = Theirs(fastest, ebN0, threads, 1);
                (double Ours, double Theirs)[] rounds =
                [
                    .. Enumerable
                        .Range(0, Rounds)
                        .Select(_ => (Ours(ours, ebN0, threads, 4 * Seconds * pace), Theirs(fastest, ebN0, threads, Seconds))),
                ];
                double our = Median(rounds.Select(round => round.Ours));
                double their = Median(rounds.Select(round => round.Theirs));
                Markdown.Row(title, ebN0, $"{threads}", $"{our:N0}", $"{their:N0}", $"{our / their:F1}", fastest);
            }
        }

        static double Median(IEnumerable<double> rates) => rates.Order().ElementAt(Rounds / 2);

        static double Ours(string decoder, string ebN0, int threads, double frames) =>
            (double)
                Point(
                    $"{Code} --decoder {decoder} --ebn0 {ebN0} --max-iterations {Iterations} --min-failures 0 "
                        + $"--max-frames {frames:F0} --threads {threads}"
                )["frames_per_second"]!;

        // Not every form exists in every build.
        double TheirsOrNone(string form)
        {
            try
            {
                return Theirs(form, "2.5", 1, 1);
            }
            catch (InvalidOperationException)
            {
                return 0;
            }
        }

        // Its table ends with the information bits a second and the time. It too sends the zero word, through its fastest noise.
        double Theirs(string form, string ebN0, int threads, int seconds)
        {
            string options =
                "-C LDPC --dec-h-path code.alist --src-type AZCW --enc-type AZCW --chn-implem FAST --mdm-implem FAST "
                + $"-i {Iterations} "
                + $"-m {ebN0} -M {ebN0} -t {threads} -e 1000000000 --sim-stop-time {seconds} --ter-freq 0 -D {form}";
            string row = Measurement
                .Of(scratch.Folder, program, options.Split(' '))
                .Output.Split('\n')
                .Last(line => line.Contains("||", StringComparison.Ordinal) && !line.StartsWith('#'));
            return 1e6 / 1152 * double.Parse(row.Split('|')[^2], CultureInfo.InvariantCulture);
        }
    }

    private static void Curves(DataFolder data)
    {
        Markdown.Header("Code", "Decoder", "Points", "Down to", "Ours over theirs, whole word", "Information bits");
        foreach (
            IGrouping<string, string[]> curve in File.ReadLines(Path.Join(data.Root, "reference/awgn.csv"))
                .Skip(1)
                .Select(line => line.Split(','))
                .GroupBy(row => row[0])
        )
        {
            string[] first = curve.First();
            string decoder =
                $"{first[5]} --schedule {first[4]}{(first[6] is "" ? "" : $" --scale {first[6]}")} --max-iterations {first[7]}";
            (JsonNode Ours, double Theirs)[] points =
            [
                .. curve.Select(row =>
                    (
                        Point($"{Path.Join(data.Root, "codes", row[1])} --decoder {decoder} --ebn0 {row[9]} --min-failures 200"),
                        double.Parse(row[^1], CultureInfo.InvariantCulture)
                    )
                ),
            ];
            Markdown.Row(
                first[1],
                decoder,
                $"{points.Length}",
                $"{points.Min(point => point.Theirs):0.0e0}",
                Ratios("failures"),
                Ratios("information_failures")
            );

            string Ratios(string key)
            {
                double[] ratios = Array.ConvertAll(points, point =>
                    (double)point.Ours[key]! / (double)point.Ours["frames"]! / point.Theirs
                );
                Console.Error.WriteLine($"{curve.Key}, {key}: {string.Join(' ', ratios.Select(ratio => $"{ratio:F2}"))}");
                return $"{ratios.Min():F2} to {ratios.Max():F2}";
            }
        }
    }

    private static JsonNode Point(string options) => Measurement.OfTool(["fer", .. options.Split(' ')]).Json["points"]![0]!;
}
