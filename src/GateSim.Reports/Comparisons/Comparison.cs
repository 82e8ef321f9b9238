using GateSim.Fpga.Packing;

namespace GateSim.Reports.Comparisons;

internal enum Gate
{
    Passed,
    Failed,

    /// <summary>A figure that has a limit is not known.</summary>
    Undecided,
}

/// <summary>A module whose own resources differ. On a side that lacks it, they are null.</summary>
internal sealed record ModuleChange(string Name, UnitUsage? Before, UnitUsage? After)
{
    public double In(Func<UnitUsage, double> resource) => resource(After ?? default) - resource(Before ?? default);
}

/// <summary>What changed between two estimates, and whether that stays within some limits.</summary>
internal sealed class Comparison(StoredEstimate before, StoredEstimate after)
{
    public StoredEstimate Before => before;

    public StoredEstimate After => after;

    /// <summary>The loss in percent that each figure may have. One for null holds for every usual figure without its own.</summary>
    public IReadOnlyList<(Metric? Metric, double Percent)> Limits { get; init; } = [];

    /// <summary>Every figure, even one that neither side has.</summary>
    public Change[] Changes { get; } =
    [.. Metric.All.Select(metric => new Change(metric, before.SamplesOf(metric), after.SamplesOf(metric)))];

    /// <summary>Largest first.</summary>
    public ModuleChange[] Modules =>
        field ??= [
            .. ChangedModules()
                .OrderByDescending(module =>
                    (Math.Abs(module.In(unit => unit.Luts)), Math.Abs(module.In(unit => unit.FlipFlops)))
                )
                .ThenBy(module => module.Name, StringComparer.Ordinal),
        ];

    /// <summary>The options that differ. One that only a later release records does not count.</summary>
    public IEnumerable<(string Key, string Before, string After)> OptionChanges =>
        from key in before.Options.Keys.Union(after.Options.Keys)
        let values = (Before: before.Options.GetValueOrDefault(key, ""), After: after.Options.GetValueOrDefault(key, ""))
        where
            values.Before != values.After
            && (before.Version == after.Version || (before.Options.ContainsKey(key) && after.Options.ContainsKey(key)))
        select (key, values.Before, values.After);

    /// <summary>Null without limits.</summary>
    public Gate? Gate =>
        Limits.Count == 0 ? null
        : Failures.Any() ? Comparisons.Gate.Failed
        : Unknown.Any() ? Comparisons.Gate.Undecided
        : Comparisons.Gate.Passed;

    public IEnumerable<string> Failures =>
        Changes
            .Where(change => change.Loss > LimitOf(change) && change.IsBeyondSpread == true)
            .Select(change =>
                $"{change.Metric.Title.Split(',')[0]} {(change.Metric.IsGain ? "fell" : "rose")} "
                + $"{(change.Before == 0 ? "from none" : $"by {change.Loss:0.##}%")}, and the limit is {LimitOf(change)}%."
            )
            .Concat(Limits.Count > 0 && !after.IsRouted ? [$"The second design's verdict is {after.Verdict}."] : []);

    /// <summary>The figures that have a limit and cannot be held to it. One that neither design has counts only if it was named.</summary>
    public IEnumerable<Metric> Unknown =>
        Changes
            .Where(change =>
                LimitOf(change) is not null
                && change.Percent is null
                && ((change.Before ?? change.After) is > 0 || Limits.Any(limit => limit.Metric == change.Metric))
            )
            .Select(change => change.Metric);

    public IEnumerable<string> Warnings()
    {
        if (before.Version != after.Version)
        {
            yield return $"The estimates are by GateSim {before.Version} and {after.Version}, "
                + "so a part of any change may be the tool's.";
        }

        foreach (Change change in Changes.Where(change => change.Loss > LimitOf(change) && change.IsBeyondSpread == false))
        {
            yield return $"{change.Metric.Title.Split(',')[0]} is worse by more than its limit, but seeds alone could do that, "
                + $"so it does not fail. More {OptionName.Seeds} in both estimates narrow the spread.";
        }
    }

    public double? LimitOf(Change change) =>
        Limits
            .Where(limit => limit.Metric == change.Metric || (limit.Metric is null && change.Metric.IsGated))
            .OrderBy(limit => limit.Metric is null)
            .Select(limit => (double?)limit.Percent)
            .FirstOrDefault();

    /// <summary>A design that was not mapped has no modules, which is not the same as having lost them.</summary>
    private IEnumerable<ModuleChange> ChangedModules()
    {
        ILookup<string, UnitUsage?> old = ByName(before);
        ILookup<string, UnitUsage?> fresh = ByName(after);
        return before
            .Units.Concat(after.Units)
            .Where(_ => old.Count > 0 && fresh.Count > 0)
            .Select(unit => new ModuleChange(unit.Name, old[unit.Name].FirstOrDefault(), fresh[unit.Name].FirstOrDefault()))
            .Distinct()
            .Where(module => module.Before != module.After);

        static ILookup<string, UnitUsage?> ByName(StoredEstimate estimate) =>
            estimate.Units.ToLookup(unit => unit.Name, unit => (UnitUsage?)unit);
    }
}
