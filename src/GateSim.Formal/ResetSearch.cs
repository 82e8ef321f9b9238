using System.Numerics;
using GateSim.Formal.Solving;
using GateSim.Netlists.Simulation;

namespace GateSim.Formal;

/// <summary>Looks for a run from the initial state, since a state that induction assumed may be one that never occurs.</summary>
internal static class ResetSearch
{
    public const int SimulatedCycles = 512;
    public const int UnrolledCycles = 32;

    private const int Words = 8;
    private const int MostUnrolledNodes = 300_000;

    /// <summary>Simulates random runs until one of the watched pairs differs.</summary>
    /// <param name="pairing">The netlists.</param>
    /// <param name="watched">The pairs that count as a difference.</param>
    /// <param name="cycles">How long each run is.</param>
    /// <param name="stimulus">64 lanes of an input, by its name, the cycle and the word.</param>
    /// <param name="stop">Ends the search.</param>
    public static Run? Simulate(
        Pairing pairing,
        Pair[] watched,
        int cycles,
        Func<string, int, int, ulong> stimulus,
        CancellationToken stop
    )
    {
        var options = new SimulatorOptions { Lanes = 64 * Words };
        (Simulator reference, Simulator tested) = (new(pairing.Reference, options), new(pairing.Tested, options));
        List<ulong[]>[] history = [.. Enumerable.Range(0, Words).Select(_ => new List<ulong[]>())];
        for (int cycle = 0; cycle < cycles && !stop.IsCancellationRequested; cycle++, reference.Step(), tested.Step())
        {
            for (int word = 0; word < Words; word++)
            {
                history[word].Add(Array.ConvertAll(pairing.Inputs, input => stimulus(input.Name, cycle, word)));
                foreach ((Pair input, ulong lanes) in pairing.Inputs.Zip(history[word][^1]))
                {
                    reference.SetWord(input.Reference.Net, word, lanes);
                    tested.SetWord(input.Tested.Net, word, lanes);
                }
            }

            foreach (Pair pair in watched)
            {
                for (int word = 0; word < Words; word++)
                {
                    if (
                        (reference.GetWord(pair.Reference, word) ^ tested.GetWord(pair.Tested, word)) is not 0 and ulong differing
                    )
                    {
                        int lane = BitOperations.TrailingZeroCount(differing);
                        return new Run(
                            pair,
                            history[word].ConvertAll(inputs => Array.ConvertAll(inputs, lanes => (lanes >> lane & 1) != 0))
                        );
                    }
                }
            }
        }

        return null;
    }

    /// <summary>Bounded model checking (Biere et al., 1999): unrolls both netlists, and asks Z3 whether an output can differ.</summary>
    public static Run? Unroll(Pairing pairing, Z3Solver solver, SeededRandom random, CancellationToken stop)
    {
        var graph = new LogicGraph(words: 1);
        var prover = new Prover(graph, solver, null);
        List<Signal[]> inputs = [];
        (Frame? reference, Frame? tested) = (null, null);
        for (int cycle = 0; cycle < UnrolledCycles && graph.Count < MostUnrolledNodes; cycle++)
        {
            inputs.Add(Array.ConvertAll(pairing.Inputs, _ => graph.Variable([random.Next()])));
            reference = Advance(pairing.Reference, reference, input => input.Reference);
            tested = Advance(pairing.Tested, tested, input => input.Tested);
            foreach (Pair output in pairing.Outputs.TakeWhile(_ => !stop.IsCancellationRequested))
            {
                if (prover.Attempt(tested[output.Tested], reference[output.Reference]).Witness is { } witness)
                {
                    return new Run(
                        output,
                        inputs.ConvertAll(signals => Array.ConvertAll(signals, signal => witness.Contains(signal.Index)))
                    );
                }
            }
        }

        return null;

        Frame Advance(Netlist netlist, Frame? before, Func<Pair, Signal> sideOf)
        {
            Dictionary<NetId, Signal> sources = pairing
                .Inputs.Zip(inputs[^1])
                .ToDictionary(input => sideOf(input.First).Net, input => input.Second);
            foreach (Register register in netlist.Registers)
            {
                sources[register.Output] = before?.NextOf(register.Output) ?? Signal.Constant(register.InitialValue);
            }

            return new Frame(graph, netlist, sources.GetValueOrDefault);
        }
    }
}
