namespace GateSim.Formal;

/// <summary>Proves that two netlists behave alike.</summary>
public static class Equivalence
{
    private const int SimulatedWords = 32;
    private const int SimulatedCycles = 512;
    private const string CombinationalClaim = "For all inputs, the two netlists have the same outputs.";
    private const string CycleClaim =
        "From their initial states, for every sequence of inputs, the two netlists have the same outputs in every cycle.";
    private const string WaveformClaim =
        "From their initial states, for all waveforms on the clocks and the other inputs, "
        + "the two netlists have the same outputs at all times.";

    /// <summary>
    /// Compares two netlists whose ports correspond. With registers, the proof is by induction over a pairing
    /// of them. If that fails, the verdict is a counterexample only if a run from the initial state shows a difference
    /// at an output; otherwise it is unknown, since the netlists may just encode their states differently.
    /// </summary>
    /// <exception cref="InputException">The ports do not correspond, there are no outputs, or Z3 is not installed.</exception>
    public static ProofResult Prove(
        Netlist reference,
        Netlist tested,
        ProofOptions? options = null,
        CancellationToken cancellation = default
    ) => Prove(new Sides(reference, "the first netlist", tested, "the second"), options, cancellation);

    internal static ProofResult Prove(Sides sides, ProofOptions? options, CancellationToken cancellation)
    {
        using var session = new ProofSession(options ?? new ProofOptions(), cancellation);
        sides = sides with { Reference = sides.Reference.Lowered(), Tested = sides.Tested.Lowered() };
        IEnumerable<Sides> starts = InitialValues.ChoicesFor(sides, preferResetValues: false);
        return session.Conclude(starts.Select(start => Attempt(start, session)));
    }

    internal static Attempt Attempt(Sides sides, ProofSession session)
    {
        Netlist reference = sides.Reference;
        Netlist tested = sides.Tested;
        Subject? first = Subject.InCycles(reference);
        Subject? second = Subject.InCycles(tested);
        bool inCycles = first is not null && second is not null;
        (first, second) = inCycles ? (first!, second!) : (Subject.InDeltaCycles(reference), Subject.InDeltaCycles(tested));
        var pairing = new Pairing(sides with { Reference = first.Netlist, Tested = second.Netlist }, session.Options.Match);
        var random = new SeededRandom(session.Options.Seed);
        Dictionary<string, ulong[]> runs = [];
        ulong[][] cases = Lanes.WithRuns(random, first.Netlist.Inputs.Length, SimulatedWords);
        foreach ((int index, Port input) in first.Netlist.Inputs.Index())
        {
            runs[first.Netlist.NameOf(input.Signal.Net)] = cases[index];
        }

        var proof = new SequentialProof(session, pairing)
        {
            // Netlists may differ for a delta cycle and still settle alike, so there only the simulator can show a difference.
            Observed = inCycles ? pairing : new Pairing(sides, session.Options.Match).WithoutTickingClocks(),
            Sweeping = Solving.Sweeping.Thorough,
            CasesOf = name =>
                [
                    .. Enumerable.Range(0, SimulatedWords).Select(word => Lanes.Biased(random, word)),
                    .. runs.GetValueOrDefault(name) ?? Enumerable.Range(0, SimulatedWords).Select(_ => random.Next()),
                ],
            SearchAfter = _ => new Search(SimulatedCycles, (draw, _, word) => Lanes.Biased(draw, word)),
        };
        Attempt attempt = proof.Run(RegisterCorrespondence.Guess(pairing, first.Redundant, second.Redundant, random));
        Register[] registers = [.. reference.Registers, .. tested.Registers];
        string[] resets = registers.Any(register => register.IsAsynchronous) ? [ProofSession.SampledResets] : [];
        string overTime = inCycles ? CycleClaim : WaveformClaim;
        return attempt with
        {
            Sides = sides,
            Claim = registers is [] ? CombinationalClaim : overTime,
            Assumptions = inCycles ? [ProofSession.OneClock, .. resets] : [ProofSession.DeltaCycles],
        };
    }
}
