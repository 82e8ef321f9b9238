using GateSim.Ldpc.Codes;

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
            ["transmitted"] = code.Length - code.PuncturedCount,
            ["variable_degrees"] = Degrees(properties.VariableDegrees),
            ["check_degrees"] = Degrees(properties.CheckDegrees),
        };

    private static JsonArray Degrees(ImmutableSortedDictionary<int, int> counts) =>
        JsonReport.ListOf(counts, pair => new JsonObject { ["degree"] = pair.Key, ["count"] = pair.Value });
}
