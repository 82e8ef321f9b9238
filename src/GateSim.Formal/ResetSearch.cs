using System.Numerics;
using GateSim.Formal.Solving;
using GateSim.Netlists.Simulation;

namespace GateSim.Formal;

/// <summary>How to look for a difference.</summary>
/// <param name="Cycles">How long each random run is.</param>
/// <param name="Stimulus">64 lanes of an input, from a source of random numbers, its name and the word.</param>
/// <param name="IdleCycles">For how long the netlists do nothing that an input changes, which unrolling then skips.</param>
internal sealed record Search(int Cycles, Func<SeededRandom, string, int, ulong> Stimulus, int IdleCycles = 0);

/// <summary>
/// Looks for a run from the initial state that differs at an output, since a state that induction assumed may be one that
/// never occurs, and a register that differs may never show.
/// </summary>
internal static class ResetSearch
{
    public const int Words = 8;

    // Unrolling ends at whichever of these comes first. They keep a search that finds nothing to about a minute.
    private const int UnrolledCycles = 32;
    private const int MostUnrolledNodes = 300_000;
    private const int MostQueries = 2 * UnrolledCycles;
    private const int MostUndecided = 4;

    /// <summary>Simulates random runs. A cycle's inputs follow from its number, so none need be kept.</summary>
    public static DifferingRun? Simulate(Pairing pairing, Search search, ProofSession session)
    {
        var options = new SimulatorOptions { Lanes = 64 * Words };
        Simulator reference = new(pairing.Reference, options);
        Simulator tested = new(pairing.Tested, options);
        for (int cycle = 0; cycle < search.Cycles && !session.Stop.IsCancellationRequested; cycle++)
        {
            for (int word = 0; word < Words; word++)
            {
                foreach ((Pair input, ulong lanes) in pairing.Inputs.Zip(InputsOf(cycle, word)))
                {
                    reference.SetWord(input.Reference.Net, word, lanes);
                    tested.SetWord(input.Tested.Net, word, lanes);
                }
            }

            for (int index = 0; index < pairing.Outputs.Length * Words; index++)
            {
                Pair output = pairing.Outputs[index / Words];
                int word = index % Words;
                ulong differing = reference.GetWord(output.Reference, word) ^ tested.GetWord(output.Tested, word);
                if (differing != 0)
                {
                    int lane = BitOperations.TrailingZeroCount(differing);
                    bool[] InLane(int past) => Array.ConvertAll(InputsOf(past, word), lanes => (lanes >> lane & 1) != 0);
                    return new DifferingRun(output, [.. Enumerable.Range(0, cycle + 1).Select(InLane)]);
                }
            }

            reference.Step();
            tested.Step();
        }

        return null;

        ulong[] InputsOf(int cycle, int word)
        {
            var random = new SeededRandom(SeededRandom.At(session.Options.Seed, (ulong)((cycle * Words) + word)));
            return Array.ConvertAll(pairing.Inputs, input => search.Stimulus(random, input.Name, word));
        }
    }

    /// <summary>Bounded model checking (Biere et al., 1999): unrolls both netlists, and asks Z3 for a differing output.</summary>
    public static DifferingRun? Unroll(Pairing pairing, Search search, ProofSession session)
    {
        var graph = new LogicGraph(words: 1);
        var prover = new Prover(graph, session.Solver, certificate: null);
        var random = new SeededRandom(session.Options.Seed);
        List<Signal[]> inputs = [];
        int undecided = 0;
        Func<NetId, Signal> referenceState = AfterIdling(pairing.Reference);
        Func<NetId, Signal> testedState = AfterIdling(pairing.Tested);
        for (int cycle = 0; cycle < UnrolledCycles && graph.Count < MostUnrolledNodes && MayGoOn(); cycle++)
        {
            inputs.Add(Array.ConvertAll(pairing.Inputs, _ => graph.Variable([random.Next()])));
            TimeFrame reference = Advance(pairing.Reference, referenceState, input => input.Reference);
            TimeFrame tested = Advance(pairing.Tested, testedState, input => input.Tested);
            referenceState = reference.NextOf;
            testedState = tested.NextOf;
            Signal[] differences = Array.ConvertAll(pairing.Outputs, output =>
                graph.Xor(tested[output.Tested], reference[output.Reference])
            );
            if (WitnessAmong(differences) is { } witness)
            {
                Pair differing = pairing.Outputs[Array.FindIndex(differences, graph.Assign(witness).Invoke)];
                IEnumerable<bool[]> idle = Enumerable.Repeat(new bool[pairing.Inputs.Length], search.IdleCycles);
                bool[] Values(Signal[] signals) => Array.ConvertAll(signals, signal => witness.Contains(signal.Index));
                return new DifferingRun(differing, [.. idle, .. inputs.Select(Values)]);
            }
        }

        return null;

        // As many outputs go into one query as it can take.
        HashSet<int>? WitnessAmong(Signal[] differences)
        {
            Equality? outcome = MayGoOn()
                ? prover.Attempt(Trees.Balanced(Array.ConvertAll(differences, differs => !differs), graph.And), Signal.True)
                : default(Equality);
            if (outcome is null && differences.Length / 2 is > 0 and int half)
            {
                return WitnessAmong(differences[..half]) ?? WitnessAmong(differences[half..]);
            }

            undecided += outcome?.AreEqual is null ? 1 : 0;
            return outcome?.Witness;
        }

        bool MayGoOn() => undecided < MostUndecided && prover.Queries < MostQueries && !session.Stop.IsCancellationRequested;

        Func<NetId, Signal> AfterIdling(Netlist netlist)
        {
            var simulator = new Simulator(netlist);
            while (simulator.Cycle < search.IdleCycles && MayGoOn())
            {
                simulator.Step();
            }

            return register => Signal.Constant(simulator.Get(new Signal(register)));
        }

        TimeFrame Advance(Netlist netlist, Func<NetId, Signal> stateOf, Func<Pair, Signal> sideOf)
        {
            Dictionary<NetId, Signal> sources = pairing
                .Inputs.Zip(inputs[^1])
                .ToDictionary(input => sideOf(input.First).Net, input => input.Second);
            foreach (Register register in netlist.Registers)
            {
                sources[register.Output] = stateOf(register.Output);
            }

            return new TimeFrame(graph, netlist, sources.GetValueOrDefault);
        }
    }
}
