using GateSim.Fpga.Packing;

namespace GateSim.Reports.Comparisons;

/// <summary>The JSON result of an estimate, of this or an earlier release.</summary>
internal sealed class StoredEstimate
{
    private readonly JsonFields fields;
    private readonly ImmutableArray<Dictionary<string, double?>> seeds;

    /// <summary>Reads the file, or that of a report's folder.</summary>
    public StoredEstimate(string path)
    {
        string inReport = Path.Join(path, "estimate.json");
        File = System.IO.File.Exists(inReport) ? inReport : path;
        fields = JsonFields.Parse(InputFile.ReadText(File), File);
        string? command = fields.Has("command") ? fields.Text("command") : null;
        if (command != "estimate")
        {
            string what = command is null ? "no result of GateSim" : $"a result of {Spelling.Quote(command)}";
            throw new InputException(
                File,
                null,
                $"this is {what}. compare takes what 'gatesim estimate {OptionName.Json}' prints."
            );
        }

        int format = fields.Integer("format_version", 1, int.MaxValue);
        fields.Check(format <= JsonReport.FormatVersion, "format_version", "is that of a later release. Upgrade GateSim");
        Version = fields.Text("gatesim_version");
        Verdict = fields.Text("verdict");
        Options = fields.Object("options", options => options.Keys.ToDictionary(key => key, options.Literal));
        Units = fields.Objects("units", int.MaxValue, ReadUnit);
        seeds = fields.Has("seeds") ? fields.Objects("seeds", int.MaxValue, ReadSeed) : [];
    }

    public string File { get; }

    public string Version { get; }

    public string Verdict { get; }

    public bool IsRouted => Verdict == "routed";

    public Dictionary<string, string> Options { get; }

    public ImmutableArray<UnitUsage> Units { get; }

    /// <summary>A figure for each seed, if it follows one that was recorded for several. Empty if it is not known.</summary>
    public double[] SamplesOf(Metric metric)
    {
        double? value = fields.NumberIfKnown(metric.Key);
        IEnumerable<double?> samples =
            metric.Follows is { } key && seeds is [var first, ..] && first[key] is > 0 and double own
                ? seeds.Select(seed => value * seed[key] / own)
                : [value];
        return [.. samples.OfType<double>()];
    }

    private static UnitUsage ReadUnit(JsonFields unit)
    {
        unit.AllowOtherKeys();
        return new UnitUsage(unit.Text("name"), Count("luts"), Count("lut_functions"), Count("flip_flops"))
        {
            BlockRams = unit.NumberIfKnown("block_rams") ?? 0,
            Dsps = unit.Has("dsps") ? Count("dsps") : 0,
        };

        int Count(string key) => unit.Integer(key, 0, int.MaxValue);
    }

    private static Dictionary<string, double?> ReadSeed(JsonFields seed)
    {
        seed.AllowOtherKeys();
        IEnumerable<string> keys = Metric.All.Select(metric => metric.Follows).OfType<string>().Distinct();
        return keys.ToDictionary(key => key, seed.NumberIfKnown);
    }
}
