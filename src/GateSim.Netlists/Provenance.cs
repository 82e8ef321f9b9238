namespace GateSim.Netlists;

/// <summary>
/// The content of a netlist file, from which the same netlist can be read again. For HDL it is what Yosys made of it.
/// </summary>
internal sealed record SourceFile(string Name, byte[] Content, string? Top)
{
    /// <summary>The user's name for each file that the content names in its own way.</summary>
    public IReadOnlyDictionary<string, string> Files { get; init; } = ImmutableDictionary<string, string>.Empty;
}

/// <summary>What a reader knows about a netlist beyond its logic. Every rewriting of the netlist hands it on.</summary>
internal sealed record Provenance
{
    /// <summary>What it was read from. Null if a program built it.</summary>
    public SourceFile? Source { get; init; }

    /// <summary>Whether its scopes are the paths of module instances, and not guesses from the names of nets.</summary>
    public bool HasModules { get; init; }

    public Boundary Boundary { get; init; } = new();

    /// <summary>The widest table in the file that had too many inputs for a LUT, and so became gates.</summary>
    public (string Name, int Inputs)? WideTable { get; init; }

    public ImmutableArray<string> Warnings { get; init; } = [];

    /// <summary>What the file leaves open about the logic, and what was taken in its place. A proof states these.</summary>
    public ImmutableArray<string> Assumptions { get; init; } = [];

    /// <summary>The registers, by name, that the file gives no initial value. They start at 0.</summary>
    public ImmutableArray<string> Uninitialised { get; init; } = [];

    /// <summary>Whether the clock falls, where the file gives the edge but no port for the clock. Otherwise null.</summary>
    public bool? UnnamedClockFalls { get; init; }

    /// <summary>The bits of outputs, over all instants, that a simulation of the source has confirmed.</summary>
    public long ConfirmedBits { get; init; }

    public Provenance Warning(string doubt) => this with { Warnings = Warnings.Add(doubt) };

    /// <summary>Warns of some things by name, if there are any.</summary>
    public Provenance Warning(string lead, IReadOnlyCollection<string> names) =>
        names.Count == 0 ? this : Warning($"{lead} {Spelling.Names(names)}.");

    public Provenance Assuming(string assumption) => this with { Assumptions = Assumptions.Add(assumption) };

    /// <summary>Adds an assumption that is unusual enough for every command to warn of it.</summary>
    public Provenance Doubting(string assumption) => Warning(assumption).Assuming(assumption);

    /// <summary>Adds an unusual assumption about some nets by name, if there are any.</summary>
    public Provenance Doubting(string lead, IReadOnlyCollection<string> names) =>
        names.Count == 0 ? this : Doubting($"{lead} {Spelling.Names(names)}.");

    public Provenance WithUndriven(IReadOnlyCollection<string> nets) =>
        Doubting("These nets have no driver, and are taken as 0:", nets);
}
