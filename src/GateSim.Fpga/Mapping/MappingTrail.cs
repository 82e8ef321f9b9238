namespace GateSim.Fpga.Mapping;

/// <summary>The steps so far. It is immutable, so that several ways on can be tried and the best one kept.</summary>
internal sealed record MappingTrail(Netlist Netlist, ImmutableList<MappingStep> Steps)
{
    public MappingTrail Then(MappingStep step) => new(step.Target, Steps.Add(step));

    public MappingTrail Then(Rewriter rewriter) => Then(Rewrite.Of(Netlist, rewriter));

    public MappingTrail Then(IEnumerable<Substitution> substitutions) =>
        substitutions.ToImmutableArray() is [_, ..] some
            ? Then(new Replacement(Netlist, new Substituter(Netlist, some).Run().Netlist, some)).Swept()
            : this;

    /// <summary>Makes a LUT of each chosen cut.</summary>
    public MappingTrail Then(int[]?[] cuts) => Then(Rewrite.Of(Netlist, new LutEmitter(Netlist, cuts), cuts)).Swept();

    /// <summary>Drops what no output depends on.</summary>
    public MappingTrail Swept()
    {
        bool[] live = Netlist.FindLiveNets();
        bool hasUnused =
            Netlist.Nets.Any(net => !live[net.Index] && Netlist.KindOf(net) is > NetKind.Input and not NetKind.Cell)
            || Netlist.Cells.Any(cell => !cell.Outputs.Any(port => port.Any(net => live[net.Index])));
        return hasUnused ? Then(new Rewriter(Netlist)) : this;
    }
}
