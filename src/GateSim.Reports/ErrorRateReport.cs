using System.Text.Json.Nodes;
using GateSim.Ldpc;
using GateSim.Studies.ErrorRates;

namespace GateSim.Reports;

/// <summary>Describes error rates.</summary>
public static class ErrorRateReport
{
    /// <summary>A decoder's name, with the settings in which it differs from another of the same algorithm in the plan.</summary>
    public static string LabelOf(DecoderOptions decoder, ErrorRatePlan plan)
    {
        DecoderOptions[] kin = [.. plan.Decoders.Where(other => other.Algorithm == decoder.Algorithm)];
        return decoder.Algorithm.Name
            + (
                kin.Any(other => other.EffectiveProbability != decoder.EffectiveProbability)
                    ? FormattableString.Invariant($", p = {decoder.EffectiveProbability}")
                    : ""
            )
            + (
                kin.Any(other => other.SwitchIteration != decoder.SwitchIteration)
                    ? $", from iteration {decoder.SwitchIteration}"
                    : ""
            );
    }

    internal static JsonObject ToJson(ErrorRateStudy study) =>
        new()
        {
            ["code"] = study.Plan.Code.Name,
            ["n"] = study.Plan.Code.Length,
            ["points"] = JsonReport.ListOf(study.Points, ToJson),
        };

    internal static void WriteCsv(ErrorRateStudy study, TextWriter output) =>
        CsvTable.Write(output, [.. study.Points.Select(ToJson)]);

    private static JsonObject ToJson(ErrorRatePoint point) =>
        new()
        {
            ["decoder"] = point.Decoder.Algorithm.Name,
            ["alpha"] = point.Alpha,
            ["frames"] = point.Tally.Frames,
            ["failures"] = point.Tally.Failures,
            ["undetected"] = point.Tally.Undetected,
            ["bit_errors"] = point.Tally.BitErrors,
            ["fer"] = point.FrameErrorRate,
            ["fer_low"] = JsonReport.Significant(point.Interval.Low),
            ["fer_high"] = JsonReport.Significant(point.Interval.High),
            ["ber"] = point.BitErrorRate,
            ["average_iterations"] = point.AverageIterations,
            ["max_iterations"] = point.Decoder.MaxIterations,
            ["probability"] = point.Decoder.EffectiveProbability,
            ["switch_iteration"] =
                point.Decoder.Algorithm == DecoderAlgorithm.ProbabilisticGallagerB ? point.Decoder.SwitchIteration : null,
            ["frames_per_second"] = point.Seconds > 0 ? Math.Round(point.Tally.Frames / point.Seconds) : 0,
        };
}
