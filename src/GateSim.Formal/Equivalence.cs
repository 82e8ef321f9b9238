namespace GateSim.Formal;

/// <summary>Proves that two netlists behave alike.</summary>
public static class Equivalence
{
    private const int SimulatedWords = 32;

    /// <summary>
    /// Compares two netlists whose ports have the same names. With registers, the proof is by induction over a pairing
    /// of them. If that fails, the verdict is a counterexample only if a run from the initial state shows a difference
    /// at an output; otherwise it is unknown, since the netlists may just encode their states differently.
    /// </summary>
    /// <exception cref="InputException">The ports do not correspond, or Z3 is not installed.</exception>
    public static ProofResult Prove(
        Netlist reference,
        Netlist tested,
        ProofOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new ProofOptions();
        (reference, tested) = (reference.Lowered(), tested.Lowered());
        (Subject? first, Subject? second) = (Subject.InCycles(reference), Subject.InCycles(tested));
        bool inCycles = first is not null && second is not null;
        (first, second) = inCycles ? (first!, second!) : (Subject.InDeltaCycles(reference), Subject.InDeltaCycles(tested));
        Pairing pairing = Pair(first.Netlist, second.Netlist);
        using var session = new ProofSession(options, cancellation);
        var random = new SeededRandom(options.Seed);
        RegisterCorrespondence.Guess(pairing, first.Redundant, second.Redundant, random);
        var induction = new Induction(pairing, session.Solver, options, _ =>
            [.. Enumerable.Range(0, SimulatedWords).Select(word => Biased(random, word))]
        );
        Run? failure = induction.Prove(_ => "next states", session.Stop);

        // Netlists may differ for a delta cycle and still settle alike, so there only the simulator can show a difference.
        Pairing observed = inCycles ? pairing : Pair(reference, tested).WithoutTickingClocks();
        bool isReal =
            inCycles
            && failure is { AssumedState: null }
            && pairing.Outputs.Contains(failure.Differing)
            && !pairing.Registers.Contains(failure.Differing);
        Run? real =
            isReal || failure is null
                ? failure
                : ResetSearch.Simulate(
                    observed,
                    observed.Outputs,
                    ResetSearch.SimulatedCycles,
                    (_, _, word) => Biased(random, word),
                    session.Stop
                ) ?? (inCycles ? ResetSearch.Unroll(pairing, session.Solver, random, session.Stop) : null);
        return session.Conclude(
            induction,
            real?.Replay(observed) ?? failure?.Replay(pairing),
            isConclusive: real is not null,
            reference.Registers.IsEmpty && tested.Registers.IsEmpty ? "For all inputs, the two netlists have the same outputs."
                : inCycles
                    ? "From their initial states, for every sequence of inputs, the two netlists have the same outputs in every cycle."
                : "From their initial states, for all waveforms on the clocks and the other inputs, the two netlists have the same outputs at all times.",
            !inCycles ? [ProofSession.DeltaCycles]
                : reference.Registers.Concat(tested.Registers).Any(register => register.IsAsynchronous)
                    ? [ProofSession.OneClock, ProofSession.SampledResets]
                : [ProofSession.OneClock]
        );
    }

    private static Pairing Pair(Netlist reference, Netlist tested) => new(reference, tested, "the first netlist", "the second");

    /// <summary>Random lanes that are mostly 0 or mostly 1 in some words, since even bits never exercise a wide AND or OR.</summary>
    private static ulong Biased(SeededRandom random, int word)
    {
        ulong lanes = random.Next();
        for (int thinning = word / 2 % 8; thinning > 0; thinning--)
        {
            lanes &= random.Next();
        }

        return TruthTable.InvertIf(lanes, word % 2 == 1);
    }
}
