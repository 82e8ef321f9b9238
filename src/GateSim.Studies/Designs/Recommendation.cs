using GateSim.Formal;

namespace GateSim.Studies.Designs;

/// <summary>
/// The best of some rivals. Those have the same code and channel width, which are given and not chosen: otherwise the shortest
/// code would always win.
/// </summary>
/// <param name="Best">The design that is recommended.</param>
/// <param name="RunnerUp">The next best, if another routes and meets the targets.</param>
public sealed record Recommendation(SweepPoint Best, SweepPoint? RunnerUp)
{
    /// <summary>By what share the best design's LUT-delay product is below the runner-up's.</summary>
    public double? Lead => 1 - (Best.LutDelayProduct?.Mean / RunnerUp?.LutDelayProduct?.Mean);

    /// <summary>Whether the two products overlap, each give or take its deviation. Null if there is only one seed.</summary>
    public bool? IsLeadWithinSpread =>
        (Best.LutDelayProduct, RunnerUp?.LutDelayProduct) is ({ Deviation: { } own } best, { Deviation: { } other } next)
            ? next.Mean - best.Mean <= own + other
            : null;

    /// <summary>The proof of the best design with the first seed, if the plan asks for one.</summary>
    public ProofResult? Proof { get; init; }

    /// <summary>Marks the Pareto front among rivals, and recommends the routable one with the least LUT-delay product.</summary>
    internal static Recommendation? Among(IEnumerable<SweepPoint> rivals)
    {
        SweepPoint[] ranked =
        [
            .. rivals
                .Where(point => point is { IsRoutable: true, LutDelayProduct: not null })
                .OrderBy(point => point.LutDelayProduct!.Value.Mean),
        ];
        SweepPoint.MarkParetoFront(ranked, point =>
            [point.Luts!.Value.Mean, point.CriticalPathNs!.Value.Mean, point.TracksNeeded!.Value.Mean]
        );
        return FirstOf(ranked);
    }

    /// <summary>
    /// Marks the Pareto front among the cores of one part, and those that meet the targets. Of those it recommends the one with
    /// the least <see cref="SweepPoint.ShareOfPart"/>, or without targets the one with the most throughput for that share.
    /// </summary>
    internal static Recommendation? AmongCores(IEnumerable<SweepPoint> rivals, SweepPlan plan)
    {
        SweepPoint[] usable = [.. rivals.Where(point => point is { IsRoutable: true, ThroughputMbps: not null })];
        SweepPoint.MarkParetoFront(usable, point =>
            [-Throughput(point), point.Luts!.Value.Mean, point.BlockRams, point.EbN0NeededDb ?? double.MaxValue]
        );
        bool hasBudget = plan.TargetFer is not null && plan.EbN0Db is not [null];
        foreach (SweepPoint point in usable)
        {
            bool isStrong = point.First.EbN0NeededHighDb <= point.Design.EbN0Db && point.First.WorstFer <= plan.TargetFer;
            point.IsStrongEnough = hasBudget ? isStrong : null;
            point.IsFastEnough = plan.TargetMbps is { } mbps ? Throughput(point) >= mbps : null;
        }

        bool hasTarget = plan.TargetMbps is not null || hasBudget;
        IEnumerable<SweepPoint> ranked = usable
            .Where(point => point is { IsFastEnough: not false, IsStrongEnough: not false })
            .OrderBy(point => hasTarget ? point.ShareOfPart : point.ShareOfPart / Throughput(point))
            .ThenByDescending(point => point.IsOnParetoFront)
            .ThenBy(point => point.Luts!.Value.Mean);
        return FirstOf([.. ranked]);

        static double Throughput(SweepPoint point) => point.ThroughputMbps!.Value.Mean;
    }

    private static Recommendation? FirstOf(SweepPoint[] ranked) =>
        ranked is [] ? null : new(ranked[0], ranked.ElementAtOrDefault(1));
}
