using GateSim.Formal;

namespace GateSim.Studies.Designs;

/// <summary>
/// The routable design with the least LUT-delay product among its rivals. Those have the same code and channel width,
/// which are given and not chosen: otherwise the shortest code would always win.
/// </summary>
/// <param name="Best">That design.</param>
/// <param name="RunnerUp">The next best, if another is routable.</param>
public sealed record Recommendation(SweepPoint Best, SweepPoint? RunnerUp)
{
    /// <summary>By what share its product is below the runner-up's.</summary>
    public double? Lead => 1 - (Best.LutDelayProduct?.Mean / RunnerUp?.LutDelayProduct?.Mean);

    /// <summary>Whether the two products, each give or take its deviation, overlap. Null if there is no telling, as with one seed.</summary>
    public bool? IsLeadWithinSpread =>
        (Best.LutDelayProduct, RunnerUp?.LutDelayProduct) is ({ Deviation: { } own } best, { Deviation: { } other } next)
            ? next.Mean - best.Mean <= own + other
            : null;

    /// <summary>The proof of its mapped netlist with the first seed, if the plan asks for one.</summary>
    public ProofResult? Proof { get; init; }

    /// <summary>Marks the Pareto front among rivals, and recommends one of them if any is routable.</summary>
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
        return ranked is [] ? null : new Recommendation(ranked[0], ranked.ElementAtOrDefault(1));
    }
}
