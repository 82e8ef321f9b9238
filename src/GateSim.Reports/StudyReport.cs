using System.Text.Json.Nodes;
using GateSim.Studies;
using GateSim.Studies.ErrorRates;
using GateSim.Studies.Patterns;

namespace GateSim.Reports;

/// <summary>Describes a study of any kind.</summary>
public static class StudyReport
{
    /// <summary>The study's results.</summary>
    public static JsonObject ToJson(Study study) =>
        study switch
        {
            ErrorRateStudy rates => ErrorRateReport.ToJson(rates),
            _ => PatternReport.ToJson((PatternStudy)study),
        };

    /// <summary>Writes a row for each point, failing pattern or design.</summary>
    public static void WriteCsv(Study study, TextWriter output)
    {
        switch (study)
        {
            case ErrorRateStudy rates:
                ErrorRateReport.WriteCsv(rates, output);
                break;
            case PatternStudy patterns:
                PatternReport.WriteCsv(patterns, output);
                break;
        }
    }
}
