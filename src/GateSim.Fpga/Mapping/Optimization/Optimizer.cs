using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Mapping.Optimization;

/// <summary>
/// Maps gates to few LUTs by rewriting and resubstitution in rounds. A round gathers the logic into small LUTs, which
/// forgets how it was written, resubstitutes among those, factors them into gates again, regroups the gates, and maps them.
/// A round's cover is kept only if it has fewer LUTs, should take no more sites, and is no deeper than the first.
/// </summary>
internal sealed class Optimizer
{
    /// <summary>Three inputs are the fewest that show an XOR or a multiplexer, and four show what two of those share.</summary>
    private static readonly Round[] FirstRounds = [new(GatheredInputs: 3, PacksTerms: true), new(4, PacksTerms: false)];

    private static readonly Round[] LaterRounds = [new(GatheredInputs: null, PacksTerms: true), new(3, true), new(4, true)];

    private readonly Device device;
    private readonly MappingTuning tuning;
    private readonly CancellationToken cancellation;
    private readonly int depth;
    private MappingTrail best;
    private int budget;

    private Optimizer(MappingTrail gates, Device device, MappingTuning tuning, CancellationToken cancellation)
    {
        this.device = device;
        this.tuning = tuning;
        this.cancellation = cancellation;
        budget = tuning.RewritingBudget;
        best = Cover(Regrouped(gates), LutInputs);
        depth = DepthOf(best.Netlist);
    }

    private int LutInputs => device.Clb.LutInputs;

    private int Luts => best.Netlist.Count(NetKind.Lut);

    public static MappingTrail Map(MappingTrail gates, Device device, MappingTuning tuning, CancellationToken cancellation) =>
        new Optimizer(gates, device, tuning, cancellation).Improve(gates);

    private MappingTrail Improve(MappingTrail gates)
    {
        int before = Luts;
        foreach (Round round in FirstRounds)
        {
            Try(round, gates);
        }

        while (Luts < before && Luts < (1 - tuning.WorthwhileSaving) * before)
        {
            before = Luts;
            foreach (Round round in LaterRounds)
            {
                Try(round, best);
            }
        }

        return best;
    }

    private int DepthOf(Netlist luts) => Levels.Deepest(luts, Levels.Of(luts, device));

    /// <summary>Saving a few functions may make many too wide to share a site.</summary>
    private bool LosesPairs(Netlist cover) =>
        device.Clb.PairedLutInputs > 0 && SiteEstimate.Of(cover, device) > SiteEstimate.Of(best.Netlist, device);

    private MappingTrail Regrouped(MappingTrail gates) => gates.Then(new Regrouper(gates.Netlist, LutInputs, tuning));

    private static MappingTrail Decomposed(MappingTrail trail) => trail.Then(new Decomposer(trail.Netlist)).Swept();

    private void Try(Round round, MappingTrail start)
    {
        if (budget < start.Netlist.NetCount)
        {
            return;
        }

        MappingTrail gates = Decomposed(start);
        budget -= gates.Netlist.NetCount;
        if (round.GatheredInputs < LutInputs)
        {
            gates = Decomposed(Cover(gates, round.GatheredInputs.Value));
        }

        MappingTrail luts = Cover(round.PacksTerms ? TermPacker.Pack(gates, LutInputs) : Regrouped(gates), LutInputs);
        if (luts.Netlist.Count(NetKind.Lut) < Luts && DepthOf(luts.Netlist) <= depth && !LosesPairs(luts.Netlist))
        {
            best = luts;
        }
    }

    private MappingTrail Cover(MappingTrail gates, int inputs)
    {
        MappingTrail luts = gates.Then(
            new CutSelector(gates.Netlist, device, tuning, inputs, keepsLateCuts: true).Select(cancellation)
        );
        var network = new LutNetwork(luts.Netlist, Levels.Of(luts.Netlist, device));
        new Resubstitution(network, inputs, tuning).Run(cancellation);
        return network.IsEdited ? luts.Then(network.ToRewrite()).Swept() : luts;
    }

    /// <param name="GatheredInputs">The inputs of the small LUTs, or null to start from the LUTs as they are.</param>
    /// <param name="PacksTerms">
    /// Whether gates are regrouped for area by <see cref="TermPacker"/>, or for depth and shared parities by <see
    /// cref="Regrouper"/>.
    /// </param>
    private sealed record Round(int? GatheredInputs, bool PacksTerms);
}
