using GateSim.Formal;
using static GateSim.Reports.JsonReport;

namespace GateSim.Reports;

/// <summary>Describes a proof.</summary>
internal static class ProofReport
{
    /// <summary>The verdict, the obligations by kind, and the counterexample if there is one.</summary>
    public static JsonObject ToJson(ProofResult result) =>
        new()
        {
            ["verdict"] = Spelling.Kebab(result.Verdict),
            ["reason"] = result.Reason,
            ["obligations"] = ListOf(result.Obligations, tally => new JsonObject
            {
                ["kind"] = tally.Kind,
                ["count"] = tally.Count,
                ["proved"] = tally.Proved,
                ["refuted"] = tally.Refuted,
                ["open"] = tally.Open,
                ["queries"] = tally.Queries,
                ["seconds"] = Rounded(tally.Duration.TotalSeconds, 3),
            }),
            ["counterexample"] = result.Counterexample is { } run ? ToJson(run) : null,
            ["claim"] = result.Claim,
            ["assumptions"] = ListOf(result.Assumptions),
        };

    private static JsonObject ToJson(Counterexample run) =>
        new()
        {
            ["unit"] = run.Unit,
            ["signal"] = run.Signal,
            ["cycle"] = run.Inputs.Length - 1,
            ["expected"] = run.Expected ? 1 : 0,
            ["actual"] = run.Actual ? 1 : 0,
            ["from_reset"] = run.FromReset,
            ["first_register"] = run.FirstDifference?.Register,
            ["first_cycle"] = run.FirstDifference?.Cycle,
            ["state"] = ListOf(run.State),
            ["inputs"] = ListOf(run.Inputs, cycle => ListOf(cycle)),
        };
}
