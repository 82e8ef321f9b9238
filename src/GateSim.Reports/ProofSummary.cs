using GateSim.Formal;

namespace GateSim.Reports;

/// <summary>A proof for a person.</summary>
internal static class ProofSummary
{
    private const int MostNames = 6;
    private const int MostCycles = 8;

    public static void Write(ISummary summary, string title, ProofResult result)
    {
        summary.Heading(title);
        string reason = result.Reason is null ? "" : $": {result.Reason}";
        summary.Facts(result.Verdict == ProofVerdict.Proved, ("Verdict", Spelling.Kebab(result.Verdict) + reason));
        summary.Table(
            result.Obligations,
            ("Obligations", tally => tally.Kind),
            (">Count", tally => $"{tally.Count:N0}"),
            (">Proved", tally => $"{tally.Proved:N0}"),
            (result.Obligations.Any(tally => tally.Refuted > 0) ? ">Refuted" : "", tally => $"{tally.Refuted:N0}"),
            (">Open", tally => $"{tally.Open:N0}"),
            (">Z3 queries", tally => $"{tally.Queries:N0}"),
            (">Time, s", tally => $"{tally.Duration.TotalSeconds:F2}")
        );
        summary.Lines([
            "An obligation is one equality that the proof needs. "
                + "Those that the logic's own form does not settle go to the solver Z3.",
        ]);
        if (result.Counterexample is { } run)
        {
            summary.Heading($"This run shows it, and was replayed in the simulator. {OptionName.Json} lists all of it.");
            string actual = $"{run.Signal} is {(run.Actual ? 1 : 0)} in cycle {run.Inputs.Length - 1}";
            var lastCycles = run.Inputs.Index().TakeLast(MostCycles);
            summary.Facts([
                ("Unit", Wording.Module(run.Unit)),
                ("Differs", $"{actual}, and should be {(run.Expected ? 1 : 0)}"),
                ("First differs", run.FirstDifference is var (register, first) ? $"{register} in cycle {first}" : null),
                ("Starts from", run.FromReset ? "reset" : "a state that induction assumed, which may be unreachable"),
                ("Registers at 1", Abridged(run.State)),
                .. lastCycles.Select(cycle => ($"Inputs at 1 in cycle {cycle.Index}", (string?)Abridged(cycle.Item))),
            ]);
        }

        string[] claim = result.Verdict == ProofVerdict.Proved ? ["Proved:", $"- {result.Claim}"] : [];
        summary.Lines([.. claim, "Assumed:", .. result.Assumptions.Select(line => $"- {line}")]);
    }

    private static string Abridged(ImmutableArray<string> names) => names.IsEmpty ? "none" : Spelling.List(names, MostNames);
}
