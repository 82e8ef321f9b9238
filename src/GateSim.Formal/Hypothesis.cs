namespace GateSim.Formal;

/// <summary>What an induction takes to hold in one cycle, and has to prove of the next. It is only ever a guess.</summary>
/// <param name="Registers">
/// What each register under test holds, in terms of the reference's registers alone. One that is left out is free.
/// </param>
/// <param name="Redundant">The reference's own registers that are constant, or that repeat or negate an earlier one.</param>
internal sealed record Hypothesis(List<Pair> Registers, Dictionary<NetId, Signal> Redundant);
