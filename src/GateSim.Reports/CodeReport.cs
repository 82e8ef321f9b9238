using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Codes.Standards;
using GateSim.Reports.Drawing;
using GateSim.Reports.Pages;

namespace GateSim.Reports;

/// <summary>Describes a code.</summary>
internal sealed class CodeReport(LdpcCode code, JsonObject request) : Report("code", request)
{
    private const int MostDegrees = 6;

    private readonly CodeProperties properties = CodeProperties.Of(code);

    public static void AddMatrix(Page page, LdpcCode code, int circulant)
    {
        var drawing = new MatrixDrawing(code, circulant);
        page.Heading("The code");
        page.Figure("matrix", drawing.Caption, drawing.Draw());
    }

    public override void WriteCsv(TextWriter output) => CsvTable.Write(output, [Results()]);

    internal override void Summarize(ISummary summary)
    {
        string? girth = properties.Girth is { } edges ? $"{edges} edges in the shortest cycle of bits and checks" : null;
        int circulant = properties.CirculantSize;
        string transmitted = $"{code.TransmittedCount:N0} bits, at the rate {properties.TransmittedRate:0.####}";
        summary.Heading(code.Name);
        summary.Facts(
            ("Length N", $"{code.Length:N0} bits"),
            ("Checks M", $"{code.CheckCount:N0}, of which {properties.Rank:N0} are independent"),
            ("Dimension K", $"{properties.Dimension:N0} bits of information"),
            ("Rate", $"{properties.Rate:0.####}"),
            ("Edges", $"{code.EdgeCount:N0} ones in the parity-check matrix"),
            ("Checks of each bit, dv", Describe(properties.VariableDegrees)),
            ("Bits of each check, dc", Describe(properties.CheckDegrees)),
            ("Girth", girth ?? "none: the graph has no cycle"),
            ("Circulant size Z", circulant > 1 ? $"{circulant}, the side of the matrix's cyclic blocks" : "1: not quasi-cyclic"),
            ("Punctured", code.PuncturedCount > 0 ? $"{code.PuncturedCount:N0} bits, which are not sent" : null),
            ("Repeated", code.Repeated.Length > 0 ? $"{code.Repeated.Length:N0} bits" : null),
            ("Transmitted", code.TransmittedCount != code.Length ? transmitted : null)
        );
    }

    internal override void Illustrate(Page page, int threads, CancellationToken cancellation) =>
        AddMatrix(page, code, properties.CirculantSize);

    internal override JsonObject Results() =>
        new()
        {
            ["name"] = code.Name,
            ["n"] = code.Length,
            ["m"] = code.CheckCount,
            ["edges"] = code.EdgeCount,
            ["rank"] = properties.Rank,
            ["k"] = properties.Dimension,
            ["rate"] = properties.Rate,
            ["girth"] = properties.Girth,
            ["circulant_size"] = properties.CirculantSize,
            ["punctured"] = code.PuncturedCount,
            ["transmitted"] = code.TransmittedCount,
            ["transmitted_rate"] = properties.TransmittedRate,
            ["variable_degrees"] = Degrees(properties.VariableDegrees),
            ["check_degrees"] = Degrees(properties.CheckDegrees),
        };

    /// <summary>Every built-in code's name, with its standard if it has one.</summary>
    public static JsonObject Catalog()
    {
        IEnumerable<JsonObject> own = CodeCatalog.Names.Select(name => Entry(name, null));
        IEnumerable<JsonObject> standard = StandardFamily.All.SelectMany(family =>
            family.Names.Select(name => Entry(name, family.Title))
        );
        return new() { ["codes"] = new JsonArray([.. own, .. standard]) };

        static JsonObject Entry(string name, string? standard) => new() { ["name"] = name, ["standard"] = standard };
    }

    public static void SummarizeCatalog(ISummary summary)
    {
        summary.Heading("Built-in codes");
        summary.Paragraphs(
            string.Join(", ", CodeCatalog.Names),
            "regular:n=N,dv=DV,dc=DC[,seed=S] and qc:z=Z,n=N,dv=DV,dc=DC[,seed=S] generate others."
        );
        summary.Table(
            StandardFamily.All,
            ("Standard", family => family.Title),
            (">Codes", family => $"{family.Names.Length}"),
            ("Such as", family => family.Names[0]),
            ("Names", family => family.Choices is "" ? "" : $"{family.Pattern}. {family.Choices}")
        );
        summary.Paragraphs($"{OptionName.Json} gives every name.");
    }

    private static string Describe(ImmutableSortedDictionary<int, int> degrees) =>
        degrees.Count switch
        {
            1 => $"{degrees.Keys.Single()}",
            <= MostDegrees => string.Join(", ", degrees.Select(pair => $"{pair.Key} (x{pair.Value:N0})")),
            _ => $"{degrees.Keys.Min()} to {degrees.Keys.Max()}",
        };

    private static JsonArray Degrees(ImmutableSortedDictionary<int, int> counts) =>
        JsonReport.ListOf(counts, pair => new JsonObject { ["degree"] = pair.Key, ["count"] = pair.Value });
}
