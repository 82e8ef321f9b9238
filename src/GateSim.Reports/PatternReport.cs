using System.Text.Json.Nodes;
using GateSim.Studies.Patterns;
using static GateSim.Reports.JsonReport;

namespace GateSim.Reports;

/// <summary>Describes failing patterns.</summary>
internal static class PatternReport
{
    public static JsonObject ToJson(PatternStudy study) =>
        new()
        {
            ["code"] = study.Plan.Code.Name,
            ["decoder"] = study.Plan.Decoder.Algorithm.Name,
            ["weight"] = study.Plan.Weight,
            ["exhaustive"] = study.Enumerated == study.Plan.Decoder.Algorithm,
            ["enumerated_decoder"] = study.Enumerated.Name,
            ["total_patterns"] = study.TotalPatterns,
            ["failing_patterns"] = study.FailingCount,
            ["listed_patterns"] = study.ListedCount,
            ["corrected_share"] = study.CorrectedShare,
            ["circulant_size"] = study.CirculantSize,
            ["classes"] = ListOf(study.Classes, kind => new JsonObject
            {
                ["a"] = kind.Example.Variables.Length,
                ["b"] = kind.Example.OddChecks,
                ["count"] = kind.Count,
                ["example"] = ListOf(kind.Example.Variables, position => position),
                ["corrected_share"] = kind.CorrectedShare,
            }),
            ["error_floor"] = ListOf(study.Plan.Alphas, alpha => new JsonObject
            {
                ["alpha"] = alpha,
                ["fer"] = Significant(study.ErrorFloor(alpha)),
            }),
            ["seconds"] = Rounded(study.Seconds, 3),
        };

    public static void WriteCsv(PatternStudy study, TextWriter output)
    {
        int[] oddChecks = [.. study.Classes.Select(kind => kind.Example.OddChecks)];
        CsvTable.Write(
            output,
            ["class", "a", "b", "errors"],
            study
                .FailingPatterns()
                .Select(pattern => new JsonObject
                {
                    ["class"] = pattern.Class,
                    ["a"] = pattern.Errors.Length,
                    ["b"] = oddChecks[pattern.Class],
                    ["errors"] = string.Join(' ', pattern.Errors),
                })
        );
    }
}
