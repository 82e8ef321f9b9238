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
        summary.Heading(code.Name);
        summary.Facts(
            ("Length N", $"{code.Length:N0} bits"),
            ("Checks M", $"{code.CheckCount:N0}, of which {properties.Rank:N0} are independent"),
            ("Dimension K", $"{properties.Dimension:N0} bits of information"),
            ("Rate", $"{properties.Rate:0.####}"),
            ("Edges", $"{code.EdgeCount:N0} ones in the parity-check matrix"),
            ("Checks of each bit, dv", Describe(properties.VariableDegrees)),
            ("Bits of each check, dc", Describe(properties.CheckDegrees)),
            (
                "Girth",
                properties.Girth is { } girth
                    ? $"{girth} edges in the shortest cycle of bits and checks"
                    : "none: the graph has no cycle"
            ),
            (
                "Circulant size Z",
                properties.CirculantSize > 1
                    ? $"{properties.CirculantSize}, the side of the matrix's cyclic blocks"
                    : "1: not quasi-cyclic"
            ),
            ("Punctured", code.PuncturedCount > 0 ? $"{code.PuncturedCount:N0} bits, which are not sent" : null),
            ("Repeated", code.Repeated.Length > 0 ? $"{code.Repeated.Length:N0} bits" : null),
            (
                "Transmitted",
                code.TransmittedCount != code.Length
                    ? $"{code.TransmittedCount:N0} bits, at the rate {properties.TransmittedRate:0.####}"
                    : null
            )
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
    public static JsonObject Catalog() =>
        new()
        {
            ["codes"] = JsonReport.ListOf(
                CodeCatalog
                    .Names.Select(name => (Name: name, Standard: (string?)null))
                    .Concat(
                        StandardFamily.All.SelectMany(
                            family => family.Names,
                            (family, name) => (Name: name, Standard: (string?)family.Title)
                        )
                    ),
                code => new JsonObject { ["name"] = code.Name, ["standard"] = code.Standard }
            ),
        };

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
