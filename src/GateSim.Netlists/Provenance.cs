namespace GateSim.Netlists;

/// <summary>
/// The content of a netlist file, from which the same netlist can be read again. For HDL it is what Yosys made of it.
/// </summary>
internal sealed record SourceFile(string Name, byte[] Content, string? Top);

/// <summary>What a reader knows about a netlist beyond its logic. Every rewriting of the netlist hands it on.</summary>
internal sealed record Provenance
{
    /// <summary>
    /// What it was read from. Null if a program built it, and so has chosen its structure, which mapping then keeps.
    /// </summary>
    public SourceFile? Source { get; init; }

    /// <summary>Whether its scopes are the paths of module instances, and not guesses from the names of nets.</summary>
    public bool HasModules { get; init; }

    /// <summary>The widest table in the file that had too many inputs for a LUT, and so became gates.</summary>
    public (string Name, int Inputs)? WideTable { get; init; }

    public ImmutableArray<string> Warnings { get; init; } = [];
}
