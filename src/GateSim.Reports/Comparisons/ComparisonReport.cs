using GateSim.Fpga.Packing;
using static GateSim.Reports.JsonReport;

namespace GateSim.Reports.Comparisons;

/// <summary>A comparison for scripts and for people.</summary>
internal sealed class ComparisonReport(EstimateComparison comparison)
{
    private const int MostModules = 20;

    private static readonly (string Key, string Title, Func<UnitUsage, double> Of)[] Resources =
    [
        ("luts", "LUTs", unit => unit.Luts),
        ("lut_functions", "Functions", unit => unit.LutFunctions),
        ("flip_flops", "Flip-flops", unit => unit.FlipFlops),
        ("block_rams", "Block RAMs", unit => unit.BlockRams),
        ("dsps", "DSP blocks", unit => unit.Dsps),
    ];

    private IEnumerable<Change> Known => comparison.Changes.Where(change => (change.Before ?? change.After) is not null);

    public JsonObject Results() =>
        new()
        {
            ["verdict_before"] = comparison.Before.Verdict,
            ["verdict_after"] = comparison.After.Verdict,
            ["figures"] = ListOf(Known, change => new JsonObject
            {
                ["name"] = change.Metric.Key,
                ["before"] = Rounded(change.Before, 3),
                ["after"] = Rounded(change.After, 3),
                ["change_percent"] = change.Percent is { } percent && double.IsFinite(percent) ? Rounded(percent, 3) : null,
                ["spread_percent"] = Rounded(change.SpreadPercent, 3),
                ["spread_measured"] = change.SpreadPercent is null ? null : change.IsSpreadMeasured,
                ["beyond_spread"] = change.IsBeyondSpread,
                ["limit_percent"] = comparison.LimitOf(change),
            }),
            ["modules"] = ListOf(comparison.Modules, module => new JsonObject([
                new("name", module.Name),
                new("status", StatusOf(module) ?? "changed"),
                .. Resources.Select(resource =>
                    KeyValuePair.Create<string, JsonNode?>($"{resource.Key}_change", module.In(resource.Of))
                ),
            ])),
            ["changed_options"] = ListOf(comparison.OptionChanges, option => new JsonObject
            {
                ["name"] = option.Key,
                ["before"] = option.Before,
                ["after"] = option.After,
            }),
            ["gate"] = comparison.Gate is { } gate ? Spelling.Kebab(gate) : null,
            ["failures"] = ListOf(comparison.Failures()),
        };

    public void Summarize(ISummary summary)
    {
        StoredEstimate before = comparison.Before;
        StoredEstimate after = comparison.After;
        string verdicts =
            before.Verdict == after.Verdict ? $"{after.Verdict} in both" : $"{before.Verdict} before, and {after.Verdict} after";
        IEnumerable<string> options = comparison.OptionChanges.Select(option =>
            $"{option.Key.Replace('_', '-')} from {OrNone(option.Before)} to {OrNone(option.After)}"
        );
        summary.Heading($"From {before.File} to {after.File}");
        summary.Facts(
            comparison.Gate is { } gate ? gate == GateVerdict.Passed : null,
            ("Gate", GateInWords()),
            ("Verdict", verdicts),
            ("Options that differ", options.Any() ? string.Join("; ", options) : null)
        );
        summary.Table(
            Known.Where(change => change is not { Before: 0, After: 0 }),
            ("Figure", change => change.Metric.Title),
            (">Before", change => Value(change, change.Before)),
            (">After", change => Value(change, change.After)),
            (">Change", change => change.Percent is { } percent && double.IsFinite(percent) ? $"{percent:+0.0;-0.0;0.0}%" : ""),
            (">Spread", change => change.SpreadPercent is { } spread ? $"±{spread:F1}%" : ""),
            ("It is", Judgement)
        );
        summary.Paragraphs($"The counts of resources do not depend on the placement's seed. {SpreadInWords()}");
        WriteModules(summary);

        static string OrNone(string value) => value.Length > 0 ? value : "none";

        static string Value(Change change, double? value) =>
            value is null ? "not known"
            : change.Metric.Follows is null || value < 1000 ? $"{value:#,0.#}"
            : $"{value:N0}";
    }

    private static string? StatusOf(ModuleChange module) =>
        module.Before is null ? "added"
        : module.After is null ? "removed"
        : null;

    private static string Judgement(Change change) =>
        change switch
        {
            { Percent: null } => "not comparable",
            { Percent: 0 } => "the same",
            { IsBeyondSpread: false } => "within the spread",
            { Loss: > 0 } => "worse",
            _ => "better",
        };

    private string? GateInWords() =>
        comparison.Gate switch
        {
            GateVerdict.Passed => "passed: nothing is worse by more than both its limit and the spread.",
            GateVerdict.Failed => $"failed: {string.Join(' ', comparison.Failures())}",
            GateVerdict.Undecided => $"undecided: {string.Join(" and ", comparison.Unknown.Select(metric => metric.Name))} "
                + "is not known for both designs.",
            _ => null,
        };

    private string SpreadInWords()
    {
        Change[] spread = [.. Known.Where(change => change.SpreadPercent is not null)];
        if (spread is [])
        {
            return "No figure that does is known for both designs.";
        }

        return spread.All(change => change.IsSpreadMeasured)
            ? "The other figures are means over seeds, "
                + "and the spread is the change that seeds alone stay within in 19 cases of 20."
            : "The spread is the change that another seed alone may make. It was not measured for these designs, "
                + $"so this is the usual one. Estimate with {OptionName.Seeds} 5 to measure it.";
    }

    private void WriteModules(ISummary summary)
    {
        ModuleChange[] modules = comparison.Modules;
        if (modules is [])
        {
            bool isKnown = !comparison.Before.Units.IsEmpty && !comparison.After.Units.IsEmpty;
            summary.Paragraphs(isKnown ? "No module's resources changed." : "The modules are not known for both designs.");
            return;
        }

        var changed = Resources.Where(resource => modules.Any(module => module.In(resource.Of) != 0));
        summary.Table(["Module", .. changed.Select(resource => $">{resource.Title}")], modules.Take(MostModules).Select(Row));
        summary.Lines([
            "Each module is counted without those within it. "
                + "Logic is merged across their borders, so a few LUTs may move to a module that was not edited."
                + (modules.Length > MostModules ? $" {OptionName.Json} lists all {modules.Length:N0} that changed." : ""),
        ]);

        string[] Row(ModuleChange module) =>
            [
                Wording.Module(module.Name) + (StatusOf(module) is { } status ? $" ({status})" : ""),
                .. changed.Select(resource => $"{module.In(resource.Of):+#,0.#;-#,0.#;0}"),
            ];
    }
}
