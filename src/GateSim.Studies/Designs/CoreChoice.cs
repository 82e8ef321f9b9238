using GateSim.Formal;

namespace GateSim.Studies.Designs;

/// <summary>
/// The choice among the cores of one code on one part. With a throughput or an error rate to meet, it is the cheapest that meets
/// them. Otherwise it is the one with the most throughput for its cost. The cost is <see cref="SweepPoint.ShareOfPart"/>.
/// </summary>
/// <param name="Rivals">All the designs that were compared.</param>
/// <param name="Best">The choice, or null if none routes and meets the targets.</param>
/// <param name="RunnerUp">The next best, if another does.</param>
public sealed record CoreChoice(ImmutableArray<SweepPoint> Rivals, SweepPoint? Best, SweepPoint? RunnerUp)
{
    /// <summary>The proof of the choice, if the plan asks for one.</summary>
    public ProofResult? Proof { get; init; }

    /// <summary>Marks the Pareto front among rivals and those that meet the targets, and chooses one.</summary>
    internal static CoreChoice Among(IEnumerable<SweepPoint> rivals, SweepPlan plan)
    {
        SweepPoint[] usable = [.. rivals.Where(point => point is { IsRoutable: true, ThroughputMbps: not null })];
        SweepPoint.MarkParetoFront(usable, CostsOf);
        bool hasBudget = plan.TargetFer is not null && plan.EbN0Db is not [null];
        foreach (SweepPoint point in usable)
        {
            point.IsFastEnough = plan.TargetMbps is { } mbps ? point.ThroughputMbps!.Value.Mean >= mbps : null;
            DesignFigures figures = point.Rows[0].Figures;
            point.IsStrongEnough = hasBudget
                ? figures.EbN0NeededHighDb <= point.Design.EbN0Db && figures.WorstFer <= plan.TargetFer
                : null;
        }

        SweepPoint[] ranked =
        [
            .. usable
                .Where(point => point is { IsFastEnough: not false, IsStrongEnough: not false })
                .OrderBy(point =>
                    point.ShareOfPart / (plan.TargetMbps is not null || hasBudget ? 1 : point.ThroughputMbps!.Value.Mean)
                )
                .ThenByDescending(point => point.IsOnParetoFront)
                .ThenBy(point => point.Luts!.Value.Mean),
        ];
        return new([.. rivals], ranked.FirstOrDefault(), ranked.ElementAtOrDefault(1));
    }

    private static double[] CostsOf(SweepPoint point) =>
        [-point.ThroughputMbps!.Value.Mean, point.Luts!.Value.Mean, point.BlockRams, point.EbN0NeededDb ?? double.MaxValue];
}
