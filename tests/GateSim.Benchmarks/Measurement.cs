using System.Diagnostics;
using System.Globalization;
using System.Reflection;
using System.Text.Json.Nodes;

namespace GateSim.Benchmarks;

/// <summary>One run of a whole process, as GNU time saw it.</summary>
internal sealed record Measurement(string Output, double WallSeconds, double CpuSeconds, double PeakMegabytes)
{
    private static readonly string Tool = typeof(Measurement)
        .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
        .Single(item => item.Key == "Tool")
        .Value!;

    public JsonObject Json => JsonNode.Parse(Output)!.AsObject();

    public double this[string key] => (double)Json[key]!;

    public static Measurement OfEstimate(params string[] arguments) => OfTool(["estimate", .. arguments]);

    public static Measurement OfTool(params string[] arguments) =>
        Of(Environment.CurrentDirectory, Tool, [.. arguments, "--json"]);

    /// <summary>The run of middle wall time among several.</summary>
    public static Measurement Median(int runs, Func<Measurement> run) => Medians(runs, run)[0];

    /// <summary>The same for several programs that take turns, so that a slow minute of the machine meets them all.</summary>
    public static Measurement[] Medians(int runs, params Func<Measurement>[] programs)
    {
        Measurement[][] turns = [.. Enumerable.Range(0, runs).Select(_ => Array.ConvertAll(programs, run => run()))];
        return
        [
            .. programs.Select(
                (_, index) => turns.Select(turn => turn[index]).OrderBy(run => run.WallSeconds).ElementAt(runs / 2)
            ),
        ];
    }

    public static Measurement Of(string folder, string program, params string[] arguments)
    {
        using Process process = Process.Start(
            new ProcessStartInfo("/usr/bin/time", ["--quiet", "--format=\\n%e %U %S %M", program, .. arguments])
            {
                WorkingDirectory = folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();

        // A bad or open verdict is a result like any other.
        if (process.ExitCode != 0 && !(program == Tool && process.ExitCode is 1 or 3))
        {
            throw new InvalidOperationException($"{program} failed: {errors.Result}");
        }

        double[] usage = Array.ConvertAll(errors.Result.TrimEnd().Split('\n')[^1].Split(' '), word =>
            double.Parse(word, CultureInfo.InvariantCulture)
        );
        return new Measurement(output, usage[0], usage[1] + usage[2], usage[3] / 1024);
    }
}
