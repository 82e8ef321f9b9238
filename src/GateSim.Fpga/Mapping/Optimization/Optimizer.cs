namespace GateSim.Fpga.Mapping.Optimization;

/// <summary>
/// Maps gates to few LUTs by rewriting and resubstitution in rounds. A round gathers the logic into small LUTs, which
/// forgets how it was written, resubstitutes among those, factors them into gates again, regroups the gates, and maps them.
/// A round's cover is kept only if it has fewer LUTs and is no deeper than the first, so none can do harm.
/// </summary>
internal sealed class Optimizer
{
    private static readonly MappingTuning Tuning = MappingTuning.Standard;

    /// <summary>Three inputs are the fewest that show an XOR or a multiplexer, and four show what is shared between two.</summary>
    private static readonly Round[] FirstRounds = [new(GatheredInputs: 3, PacksTerms: true), new(4, PacksTerms: false)];

    private static readonly Round[] LaterRounds = [new(GatheredInputs: null, PacksTerms: true), new(3, true), new(4, true)];

    private readonly int lutInputs;
    private readonly CancellationToken cancellation;
    private readonly int depth;
    private MappingTrail best;
    private int budget = Tuning.RewritingBudget;

    private Optimizer(MappingTrail gates, int lutInputs, CancellationToken cancellation)
    {
        this.lutInputs = lutInputs;
        this.cancellation = cancellation;
        best = Cover(gates.Then(new Regrouper(gates.Netlist, lutInputs)), lutInputs);
        depth = Levels.Deepest(best.Netlist, Levels.Of);
    }

    private int Luts => best.Netlist.Count(NetKind.Lut);

    public static MappingTrail Map(MappingTrail gates, int lutInputs, CancellationToken cancellation)
    {
        var optimizer = new Optimizer(gates, lutInputs, cancellation);
        int before = optimizer.Luts;
        Array.ForEach(FirstRounds, round => optimizer.Try(round, gates));
        while (optimizer.Luts < (1 - Tuning.WorthwhileSaving) * before)
        {
            before = optimizer.Luts;
            Array.ForEach(LaterRounds, round => optimizer.Try(round, optimizer.best));
        }

        return optimizer.best;
    }

    private static MappingTrail Decomposed(MappingTrail trail) => trail.Then(new Decomposer(trail.Netlist)).Swept();

    private void Try(Round round, MappingTrail start)
    {
        if (budget < start.Netlist.NetCount)
        {
            return;
        }

        MappingTrail gates = Decomposed(start);
        budget -= gates.Netlist.NetCount;
        gates = round.GatheredInputs < lutInputs ? Decomposed(Cover(gates, round.GatheredInputs.Value)) : gates;
        MappingTrail luts = Cover(
            round.PacksTerms ? TermPacker.Pack(gates, lutInputs) : gates.Then(new Regrouper(gates.Netlist, lutInputs)),
            lutInputs
        );
        best = luts.Netlist.Count(NetKind.Lut) < Luts && Levels.Deepest(luts.Netlist, Levels.Of) <= depth ? luts : best;
    }

    private MappingTrail Cover(MappingTrail gates, int inputs) =>
        Resubstitution.Improve(
            gates.Then(new CutSelector(gates.Netlist, inputs, keepsLateCuts: true).Select(cancellation)),
            inputs,
            cancellation
        );

    /// <param name="GatheredInputs">The inputs of the small LUTs, or null to start from the LUTs as they are.</param>
    /// <param name="PacksTerms">
    /// Whether gates are regrouped for area by <see cref="TermPacker"/>, or for depth and shared parities by <see
    /// cref="Regrouper"/>.
    /// </param>
    private sealed record Round(int? GatheredInputs, bool PacksTerms);
}
