using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Codes.Standards;

namespace GateSim.Reports;

/// <summary>Describes a code.</summary>
internal static class CodeReport
{
    /// <summary>The code's size and properties.</summary>
    public static JsonObject ToJson(LdpcCode code, CodeProperties properties) =>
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

    private static JsonArray Degrees(ImmutableSortedDictionary<int, int> counts) =>
        JsonReport.ListOf(counts, pair => new JsonObject { ["degree"] = pair.Key, ["count"] = pair.Value });
}
