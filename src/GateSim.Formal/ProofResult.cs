namespace GateSim.Formal;

/// <summary>What a proof came to.</summary>
public enum ProofVerdict
{
    /// <summary>Every obligation holds.</summary>
    Proved,

    /// <summary>A run from the initial state differs at an output, and the simulator has confirmed it.</summary>
    Counterexample,

    /// <summary>Some are still open.</summary>
    Unknown,
}

/// <summary>The obligations of one kind.</summary>
/// <param name="Kind">What they are about.</param>
/// <param name="Count">How many there are.</param>
/// <param name="Proved">How many hold.</param>
/// <param name="Refuted">How many were seen not to. The rest are open.</param>
/// <param name="Queries">
/// The distinct cones that Z3 was asked about. Every other instance is one of them, or has the same gates on both sides.
/// </param>
/// <param name="Duration">The time that they took.</param>
public sealed record ObligationTally(string Kind, int Count, int Proved, int Refuted, int Queries, TimeSpan Duration)
{
    /// <summary>How many are neither proved nor refuted.</summary>
    public int Open => Count - Proved - Refuted;
}

/// <summary>A run in which the netlist under test differs from the reference.</summary>
/// <param name="Unit">The unit in which the run first differs. Empty at the top level.</param>
/// <param name="Signal">The output or register that differs, in the last cycle of <paramref name="Inputs"/>.</param>
/// <param name="Expected">Its value by the reference.</param>
/// <param name="Actual">Its value in the netlist under test.</param>
/// <param name="FromReset">Whether the run starts in the initial state, not in an assumed one that may be unreachable.</param>
/// <param name="State">The registers that are 1 at the start.</param>
/// <param name="Inputs">For each cycle, the inputs that are 1.</param>
public sealed record Counterexample(
    string Unit,
    string Signal,
    bool Expected,
    bool Actual,
    bool FromReset,
    ImmutableArray<string> State,
    ImmutableArray<ImmutableArray<string>> Inputs
)
{
    /// <summary>The first paired register that differs on the way to the output, and the cycle in which it does.</summary>
    public (string Register, int Cycle)? FirstDifference { get; init; }
}

/// <summary>The outcome of a proof.</summary>
/// <param name="Verdict">What it came to.</param>
/// <param name="Obligations">Its obligations by kind.</param>
/// <param name="Counterexample">Why it failed. With an unknown verdict, a state that fails induction but was not reached.</param>
/// <param name="Claim">In plain words, what a verdict of proved means.</param>
/// <param name="Assumptions">What that rests on.</param>
public sealed record ProofResult(
    ProofVerdict Verdict,
    ImmutableArray<ObligationTally> Obligations,
    Counterexample? Counterexample,
    string Claim,
    ImmutableArray<string> Assumptions
)
{
    /// <summary>Why the verdict is unknown, if it is.</summary>
    public string? Reason { get; init; }
}
