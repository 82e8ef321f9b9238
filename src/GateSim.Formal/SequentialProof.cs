using GateSim.Formal.Solving;

namespace GateSim.Formal;

/// <summary>How far a proof came from one choice of initial values.</summary>
/// <param name="Induction">The induction that succeeded, or else the first.</param>
/// <param name="Counterexample">Why it failed, if it did.</param>
/// <param name="IsConclusive">Whether that is a run from the initial state that differs at an output.</param>
internal sealed record Attempt(Induction Induction, Counterexample? Counterexample, bool IsConclusive)
{
    public Sides? Sides { get; init; }

    public string Claim { get; init; } = "";

    public ImmutableArray<string> Assumptions { get; init; } = [];

    public ProofVerdict Verdict =>
        IsConclusive ? ProofVerdict.Counterexample
        : Induction.IsProved ? ProofVerdict.Proved
        : ProofVerdict.Unknown;
}

/// <summary>
/// Induction, and what follows when it fails: the netlists may differ, or the registers may be paired wrongly. The cheap
/// search for a difference comes first, then a pairing by behaviour, and last the costly search.
/// </summary>
internal sealed class SequentialProof(ProofSession session, Pairing pairing)
{
    /// <summary>Each costs a whole induction. Simulation finds nearly every split, so few are needed.</summary>
    private const int MostRefinements = 16;

    private RegisterClasses? classes;

    /// <summary>The netlists as the simulator runs them.</summary>
    public required Pairing Observed { get; init; }

    /// <summary>Simulated values for an input or a register, by name. Telling ones make for good lemmas.</summary>
    public required Func<string, ulong[]> CasesOf { get; init; }

    /// <summary>How to look for a difference, given how the induction failed.</summary>
    public required Func<DifferingRun, Search> SearchAfter { get; init; }

    public Sweeping Sweeping { get; set; }

    public Func<string, string> KindOfRegister { get; init; } = _ => "next states";

    /// <summary>Functions of the reference's state, by name, that a register under test may hold.</summary>
    public IReadOnlyDictionary<string, Signal> Derived { get; init; } = new Dictionary<string, Signal>();

    /// <summary>Starts from a guess, or without one from the pairing by behaviour.</summary>
    public Attempt Run(Hypothesis? guess)
    {
        Induction first = Induce(guess ?? Classes().ToHypothesis());
        bool isDirect = Observed == pairing;
        DifferingRun? failure = first.Failure ?? first.BrokenRedundancy;
        if (failure is null || (isDirect && failure.IsReal))
        {
            return new Attempt(first, failure?.Replay(pairing, []), failure is not null);
        }

        Search search = SearchAfter(failure);
        DifferingRun? real = ResetSearch.Simulate(Observed, search, session);
        if (real is null && Refine(guess is null ? first : null) is { } proved)
        {
            return new Attempt(proved, null, false);
        }

        real ??= isDirect ? ResetSearch.Unroll(pairing, search, session) : null;
        Counterexample? shown = real?.Replay(Observed, isDirect ? first.Hypothesis.Registers : []);
        return new Attempt(first, shown ?? first.Failure?.Replay(pairing, []), IsConclusive: real is not null);
    }

    private RegisterClasses Classes() => classes ??= new RegisterClasses(pairing, Derived, CasesOf, session);

    /// <summary>Splits the classes by each failure until an induction succeeds. Null if none can.</summary>
    private Induction? Refine(Induction? last)
    {
        for (int round = 0; round < MostRefinements && !session.Stop.IsCancellationRequested; round++)
        {
            bool isNew = last is null || ((last.BrokenRedundancy ?? last.Failure) is { } failure && Classes().SplitBy(failure));
            if (!isNew || !Classes().MayImplyEqualOutputs)
            {
                break;
            }

            last = Induce(Classes().ToHypothesis());
            if (last.IsProved)
            {
                return last;
            }
        }

        return null;
    }

    private Induction Induce(Hypothesis hypothesis)
    {
        var induction = new Induction(pairing, hypothesis, session, CasesOf, Sweeping);
        induction.Prove(KindOfRegister);
        Sweeping = induction.IsStuck ? Sweeping.Insistent : Sweeping;
        return induction.IsStuck ? Induce(hypothesis) : induction;
    }
}
