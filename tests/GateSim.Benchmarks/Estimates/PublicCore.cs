using System.Globalization;
using CsvHelper;

namespace GateSim.Benchmarks.Estimates;

/// <summary>A row of a list of public cores, with its sources as they were at the revision that it names.</summary>
internal sealed class PublicCore(Dictionary<string, string> row, DirectoryInfo clones, Scratch sources)
{
    public string Name => row["design"];

    public string Top => row["top"];

    public string[] Files => field ??= ExtractAll();

    /// <summary>What names it to <c>gatesim</c>.</summary>
    public string[] Arguments =>
        [.. Files, "--top", Top, .. Words("parameters").SelectMany(parameter => new[] { "--parameter", parameter })];

    public ImmutableArray<KeyValuePair<string, string>> Settings =>
        [
            .. Words("parameters")
                .Select(parameter => parameter.Split('=', 2))
                .Select(parts => KeyValuePair.Create(parts[0], parts[1])),
        ];

    /// <summary>The Yosys commands that set its parameters.</summary>
    public string Parameters =>
        string.Concat(Words("parameters").Select(parameter => $"chparam -set {parameter.Replace('=', ' ')} {Top}; "));

    public string? this[string column] => row.GetValueOrDefault(column) is { Length: > 0 } text ? text : null;

    /// <summary>Each repository is a clone in <c>OWNER/NAME</c> under <paramref name="clones"/>.</summary>
    public static PublicCore[] Read(string list, DirectoryInfo clones, Scratch sources)
    {
        using var table = new CsvReader(File.OpenText(list), CultureInfo.InvariantCulture);
        List<PublicCore> cores = [];
        for (table.Read(), table.ReadHeader(); table.Read(); )
        {
            cores.Add(
                new PublicCore(table.HeaderRecord!.ToDictionary(column => column, column => table[column]!), clones, sources)
            );
        }

        return [.. cores];
    }

    public static string OwnList(string name) => Path.Join(AppContext.BaseDirectory, $"Estimates/{name}.csv");

    public double? Number(string column) => this[column] is { } text ? double.Parse(text, CultureInfo.InvariantCulture) : null;

    private string[] Words(string column) => row[column].Split(' ', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Its headers are put beside its files, for them to include.</summary>
    private string[] ExtractAll()
    {
        Array.ForEach(
            Array.FindAll(Git("ls-tree", "-r", "--name-only", row["rev"]).Split('\n'), file =>
                file.EndsWith(".vh", StringComparison.Ordinal)
            ),
            header => Extract(header)
        );
        return [.. Words("files").Select(Extract)];
    }

    private string Extract(string file)
    {
        string path = sources[Path.Join(row["repo"], row["rev"], file)];
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllText(path, Git("show", $"{row["rev"]}:{file}"));
        return path;
    }

    private string Git(params string[] arguments) =>
        Measurement.Of(Path.Join(clones.FullName, row["repo"]), "git", arguments).Output;
}
