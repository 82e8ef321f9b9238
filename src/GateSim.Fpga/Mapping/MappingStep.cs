namespace GateSim.Fpga.Mapping;

/// <summary>One step of mapping, with the claims that let <see cref="Checking.MappingChecker"/> follow it.</summary>
/// <param name="Source">The netlist before.</param>
/// <param name="Target">The netlist after.</param>
internal abstract record MappingStep(Netlist Source, Netlist Target);

/// <summary>A step that keeps the cells, and can be followed gate by gate.</summary>
/// <param name="Source">The netlist before.</param>
/// <param name="Target">The netlist after.</param>
/// <param name="Images">For each source net, the target signal that is claimed to equal it, if any does.</param>
/// <param name="Cuts">
/// For each such gate, the source nets that its image was made from. Null where those are its fanins, or it was regrouped.
/// </param>
internal sealed record Rewrite(Netlist Source, Netlist Target, Signal?[] Images, int[]?[] Cuts) : MappingStep(Source, Target)
{
    /// <summary>The changes that were made to the source's LUTs before they were copied, in order.</summary>
    public ImmutableArray<Optimization.Edit> Edits { get; init; } = [];

    /// <summary>For each net, signals that are claimed to be 1 whenever it matters. Its image need equal it only then.</summary>
    public ImmutableHashSet<Signal>[]? Assumptions { get; init; }

    public static Rewrite Of(Netlist source, Rewriter rewriter, int[]?[]? cuts = null)
    {
        (Netlist target, Signal?[] images) = rewriter.Run();
        return new Rewrite(source, target, images, cuts ?? new int[]?[source.NetCount]);
    }
}

/// <summary>A step that replaces cells, and the registers around them.</summary>
internal sealed record Replacement(Netlist Source, Netlist Target, ImmutableArray<Substitution> Substitutions)
    : MappingStep(Source, Target);
