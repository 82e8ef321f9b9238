using GateSim.Netlists.Simulation;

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
        var pairing = new Pairing(reference, tested, "the first netlist", "the second");
        using var session = new ProofSession(options, cancellation);
        var random = new SeededRandom(options.Seed);
        PairRegisters(pairing, random);

        var induction = new Induction(pairing, session.Solver, options, _ =>
            [.. Enumerable.Range(0, SimulatedWords).Select(word => Biased(random, word))]
        );
        Run? failure = induction.Prove(_ => "next states", session.Stop);
        bool isReal =
            failure is { AssumedState: null }
            && pairing.Outputs.Contains(failure.Differing)
            && !pairing.Registers.Contains(failure.Differing);
        Run? real =
            isReal || failure is null
                ? failure
                : ResetSearch.Simulate(
                    pairing,
                    pairing.Outputs,
                    ResetSearch.SimulatedCycles,
                    (_, _, word) => Biased(random, word),
                    session.Stop
                ) ?? ResetSearch.Unroll(pairing, session.Solver, random, session.Stop);
        return session.Conclude(
            induction,
            (real ?? failure)?.Replay(pairing),
            isConclusive: real is not null,
            reference.Registers.IsEmpty && tested.Registers.IsEmpty
                ? "For all inputs, the two netlists have the same outputs."
                : "From their initial states, for every sequence of inputs, the two netlists have the same outputs in every cycle."
        );
    }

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

    /// <summary>
    /// Pairs registers that hold the same values in a random run: the one of the same name if it does, else the first
    /// that is still free. The pairing is only a guess, which the induction then has to prove.
    /// </summary>
    private static void PairRegisters(Pairing pairing, SeededRandom random)
    {
        const int Cycles = 64;
        ulong[][] inputs = [.. Enumerable.Range(0, Cycles).Select(_ => Array.ConvertAll(pairing.Inputs, _ => random.Next()))];
        List<(string Name, NetId Net, ulong Trace)> expected = Traces(pairing.Reference, input => input.Reference);
        List<(string Name, NetId Net, ulong Trace)> actual = Traces(pairing.Tested, input => input.Tested);
        ILookup<string, (string Name, NetId Net, ulong Trace)> byName = expected.ToLookup(register => register.Name);
        ILookup<ulong, NetId> byTrace = expected.ToLookup(register => register.Trace, register => register.Net);
        HashSet<NetId> taken =
        [
            .. actual
                .SelectMany(register => byName[register.Name].Where(twin => twin.Trace == register.Trace))
                .Select(twin => twin.Net),
        ];
        foreach ((string name, NetId net, ulong trace) in actual)
        {
            IEnumerable<NetId> candidates = byName[name]
                .Where(twin => twin.Trace == trace)
                .Select(twin => twin.Net)
                .Concat(byTrace[trace].Where(twin => !taken.Contains(twin)))
                .Concat(byTrace[trace])
                .Concat(byName[name].Select(twin => twin.Net));
            foreach (NetId twin in candidates.Take(1).ToArray())
            {
                taken.Add(twin);
                pairing.Registers.Add(new Pair(name, new Signal(twin), new Signal(net)));
            }
        }

        List<(string, NetId, ulong)> Traces(Netlist netlist, Func<Pair, Signal> sideOf)
        {
            var hashes = new ulong[netlist.Registers.Length];
            Simulator? simulator = hashes.Length == 0 ? null : new Simulator(netlist, new SimulatorOptions { Lanes = 64 });
            for (int cycle = 0; simulator is not null && cycle < Cycles; cycle++, simulator.Step())
            {
                foreach ((Pair input, ulong lanes) in pairing.Inputs.Zip(inputs[cycle]))
                {
                    simulator.SetWord(sideOf(input).Net, 0, lanes);
                }

                foreach ((int index, Register register) in netlist.Registers.Index())
                {
                    hashes[index] = new SeededRandom(hashes[index] ^ simulator.GetWord(new Signal(register.Output), 0)).Next();
                }
            }

            return
            [
                .. netlist.Registers.Zip(hashes, (register, hash) => (netlist.NameOf(register.Output), register.Output, hash)),
            ];
        }
    }
}
