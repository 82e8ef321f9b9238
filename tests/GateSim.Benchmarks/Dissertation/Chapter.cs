using System.Text;
using System.Text.Json.Nodes;
using GateSim.Reports.Drawing;

namespace GateSim.Benchmarks.Dissertation;

/// <summary>A part of the index as it is written: its text, the commands behind it, and the claims that it judges.</summary>
internal sealed class Chapter(string folder)
{
    private readonly StringBuilder text = new();
    private readonly List<string> commands = [];

    public List<string[]> Claims { get; } = [];

    public static double Number(JsonNode row, string key) => (double?)row[key] ?? double.NaN;

    public static bool IsNear(double ours, double theirs, double share) => Math.Abs((ours / theirs) - 1) <= share;

    /// <summary>The mean of a change, and how far it ranges over the seeds.</summary>
    public static string OverSeeds(double[] ratios) =>
        $"{Markdown.Change(ratios.Average(), 1)} ({Markdown.Change(ratios.Min(), 1)} to "
        + $"{Markdown.Change(ratios.Max(), 1)} over seeds)";

    /// <summary>One design's figure over another's, for each seed with which both have it.</summary>
    public static double[] Ratios(JsonNode[] rows, string design, string other, string key) =>
        [
            .. Rows(rows, design)
                .Zip(Rows(rows, other), (one, two) => Number(one, key) / Number(two, key))
                .Where(double.IsFinite)
                .DefaultIfEmpty(double.NaN),
        ];

    public static string WithDeviation(JsonNode point, string key, string format) =>
        point[$"{key}_mean"] is null
            ? ""
            : Number(point, $"{key}_mean").ToString(format, null)
                + (Number(point, $"{key}_deviation") is > 0 and double deviation ? $" ± {deviation.ToString(format, null)}" : "");

    /// <summary>The one row with some values, given as in <c>decoder=gab alpha=0.02</c>.</summary>
    public static JsonNode Row(JsonNode[] rows, string values) => Rows(rows, values).Single();

    public static JsonNode[] Rows(JsonNode[] rows, string values) =>
        Array.FindAll(rows, row =>
            values.Split(' ').Select(pair => pair.Split('=', 2)).All(pair => $"{row[pair[0]]}" == pair[1])
        );

    public static JsonNode[] List(JsonNode result, string key) => [.. result[key]!.AsArray().OfType<JsonNode>()];

    /// <summary>Runs a command with a report, and keeps its CSV and the chosen figures under a name.</summary>
    public JsonNode Run(string name, string command, params string[] figures)
    {
        Console.WriteLine($"gatesim {command}");
        using var scratch = new Scratch();
        string kind = command.Split(' ')[0];
        JsonObject result = Measurement.OfTool([.. command.Split(' '), "--report", scratch.Folder]).Json;
        File.Copy(scratch[$"{kind}.csv"], Path.Join(folder, $"{name}.csv"), overwrite: true);
        foreach (string figure in figures)
        {
            File.Copy(scratch[$"{kind}-{figure}.svg"], Path.Join(folder, $"{name}-{figure}.svg"), overwrite: true);
        }

        commands.Add($"- [{name}.csv]({name}.csv): `gatesim {command}`");
        return result;
    }

    /// <summary>Runs a command whose own CSV would be too large, and keeps one list of its result instead.</summary>
    public JsonNode RunForList(string name, string command, string key, Func<JsonNode, JsonObject> rowOf)
    {
        Console.WriteLine($"gatesim {command}");
        JsonObject result = Measurement.OfTool(command.Split(' ')).Json;
        using StreamWriter table = File.CreateText(Path.Join(folder, $"{name}.csv"));
        Reports.CsvTable.Write(table, Array.ConvertAll(List(result, key), row => rowOf(row)));
        commands.Add($"- [{name}.csv]({name}.csv): the `{key}` of `gatesim {command} --json`");
        return result;
    }

    public void Save(string name, Figure figure) => File.WriteAllText(Path.Join(folder, $"{name}.svg"), figure.Text);

    public void Write(string paragraph) => text.Append(paragraph).Append("\n\n");

    public void Show(params (string File, string Description)[] figures) =>
        Write(
            string.Join(
                '\n',
                figures.Select(figure =>
                    $"<img src=\"{figure.File}.svg\" alt=\"{figure.Description}\" title=\"{figure.Description}\" width=\"400\">"
                )
            )
        );

    public void Table(string[] headers, IEnumerable<string[]> rows) => Write(Markdown.Table(headers, rows));

    /// <summary>A claim is reproduced if all its conditions hold, and partly if some do.</summary>
    public void Judge(string source, string claim, string ours, params bool[] conditions) =>
        Claims.Add([
            source,
            claim,
            ours,
            conditions.All(holds => holds) ? "Reproduced"
            : conditions.Contains(true) ? "Partly reproduced"
            : "**Not reproduced**",
        ]);

    public override string ToString() =>
        $"{text}<details><summary>Data and commands</summary>\n\n{string.Join('\n', commands)}\n\n</details>\n";
}
