using GateSim.Fpga.Packing;

namespace GateSim.Reports.Comparisons;

internal enum GateVerdict
{
    Passed,
    Failed,

    /// <summary>A figure that has a limit is not known.</summary>
    Undecided,
}

/// <summary>A module whose own resources differ. On a side that lacks it, they are null.</summary>
internal sealed record ModuleChange(string Name, UnitUsage? Before, UnitUsage? After)
{
    public (double Luts, double FlipFlops) Size => (Math.Abs(In(unit => unit.Luts)), Math.Abs(In(unit => unit.FlipFlops)));

    public double In(Func<UnitUsage, double> resource) => resource(After ?? default) - resource(Before ?? default);
}

/// <summary>What changed between two estimates, and whether that stays within some limits.</summary>
internal sealed class EstimateComparison(StoredEstimate before, StoredEstimate after)
{
    public StoredEstimate Before => before;

    public StoredEstimate After => after;

    /// <summary>The loss in percent that each figure may have. A limit for null holds for the usual figures.</summary>
    public IReadOnlyList<(Metric? Metric, double Percent)> Limits { get; init; } = [];

    /// <summary>Every figure, even one that neither side has.</summary>
    public Change[] Changes { get; } =
    [.. Metric.All.Select(metric => new Change(metric, before.SamplesOf(metric), after.SamplesOf(metric)))];

    /// <summary>Largest first.</summary>
    public ModuleChange[] Modules =>
        field ??= [
            .. ChangedModules().OrderByDescending(module => module.Size).ThenBy(module => module.Name, StringComparer.Ordinal),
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
    public GateVerdict? Gate =>
        Limits.Count == 0 ? null
        : Failures().Any() ? GateVerdict.Failed
        : Unknown.Any() ? GateVerdict.Undecided
        : GateVerdict.Passed;

    /// <summary>The figures that cannot be held to their limits. One that both designs lack counts only if named.</summary>
    public IEnumerable<Metric> Unknown =>
        Changes
            .Where(change =>
                LimitOf(change) is not null
                && change.Percent is null
                && ((change.Before ?? change.After) is > 0 || Limits.Any(limit => limit.Metric == change.Metric))
            )
            .Select(change => change.Metric);

    public IEnumerable<string> Failures()
    {
        foreach (Change change in Changes.Where(change => change.Loss > LimitOf(change) && change.IsBeyondSpread == true))
        {
            string amount = change.Before == 0 ? "from none" : $"by {change.Loss:0.##}%";
            string direction = change.Metric.IsGain ? "fell" : "rose";
            yield return $"{change.Metric.Noun} {direction} {amount}, and the limit is {LimitOf(change)}%.";
        }

        if (Limits.Count > 0 && !after.IsRouted)
        {
            yield return $"The second design's verdict is {after.Verdict}.";
        }
    }

    public IEnumerable<string> Warnings()
    {
        if (before.Version != after.Version)
        {
            yield return $"The estimates are by GateSim {before.Version} and {after.Version}, "
                + "so a part of any change may be the tool's.";
        }

        foreach (Change change in Changes.Where(change => change.Loss > LimitOf(change) && change.IsBeyondSpread == false))
        {
            yield return $"{change.Metric.Noun} is worse by more than its limit, but seeds alone could do that, "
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
        IEnumerable<UnitUsage> units = old.Count > 0 && fresh.Count > 0 ? before.Units.Concat(after.Units) : [];
        return units
            .Select(unit => new ModuleChange(unit.Name, old[unit.Name].FirstOrDefault(), fresh[unit.Name].FirstOrDefault()))
            .Distinct()
            .Where(module => module.Before != module.After);

        static ILookup<string, UnitUsage?> ByName(StoredEstimate estimate) =>
            estimate.Units.ToLookup(unit => unit.Name, unit => (UnitUsage?)unit);
    }
}
