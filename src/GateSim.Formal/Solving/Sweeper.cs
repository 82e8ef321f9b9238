using System.Runtime.InteropServices;

namespace GateSim.Formal.Solving;

/// <summary>
/// Merges internal points (Kuehlmann et al., 2002; Mishchenko et al., FRAIGs, 2005). A net of the netlist under test
/// that simulates like a node of the reference is proved equal to it and replaced by it, so the next comparison
/// starts from shared nodes. A refuted guess becomes a further simulated case, which rules out its like.
/// </summary>
internal sealed class Sweeper(LogicGraph graph, Prover prover)
{
    private const int GuessesPerNet = 6;
    private const int TwinsPerNet = 16;

    /// <summary>Bounds the memory that refuted guesses take, to 100 MB.</summary>
    private const long MostRefinedWords = 12_500_000;

    private readonly Dictionary<int, List<int>> alike = [];
    private readonly Dictionary<int, Signal> merged = [];

    /// <summary>The nodes of the reference that some net under test is equal to.</summary>
    private readonly HashSet<int> cutPoints = [];

    /// <summary>For each refuted guess, a word of values for the first nodes of the graph. It grows on demand.</summary>
    private readonly List<List<ulong>> refinements = [];
    private readonly SeededRandom random = new(1);
    private int referenceNodes;

    public int Merges { get; private set; }

    /// <summary>Makes the nodes so far the ones that later nets are compared with.</summary>
    public void FixReference()
    {
        for (; referenceNodes < graph.Count; referenceNodes++)
        {
            (CollectionsMarshal.GetValueRefOrAddDefault(alike, KeyOf(referenceNodes), out _) ??= []).Add(referenceNodes);
        }
    }

    /// <summary>A signal of the reference that is proved equal to this one, or else the signal itself.</summary>
    public Signal Merge(Signal signal)
    {
        int node = signal.Index;
        if (node < referenceNodes || graph[node].IsLinear)
        {
            cutPoints.Add(node);
            return signal;
        }

        if (!merged.TryGetValue(node, out Signal image))
        {
            image = merged[node] = FindEqual(signal.Plain) ?? signal.Plain;
            cutPoints.Add(image.Index);
            Merges += image == signal.Plain ? 0 : 1;
        }

        return image.InvertIf(signal.IsInverted);
    }

    /// <summary>
    /// Arithmetic has nodes that are equal for a distant reason, as a sum is to its saturated form if it never saturates. Merging
    /// with any but the net's own twin would need that reason, here and again at each gate that follows, so the twin comes first.
    /// </summary>
    private Signal? FindEqual(Signal net)
    {
        IEnumerable<Signal> guesses = (alike.GetValueOrDefault(KeyOf(net.Index)) ?? [])
            .Select(other => LogicGraph.SignalOf(other).InvertIf(PhaseOf(other) != PhaseOf(net.Index)))
            .Where(guess => Survives(net.Index, guess));
        foreach (Signal guess in guesses.Take(TwinsPerNet).Where(guess => prover.AreTwins(net, guess, cutPoints)))
        {
            return guess;
        }

        foreach (Signal guess in guesses.Take(GuessesPerNet))
        {
            Comparison outcome = prover.Try(net, guess);
            if (outcome.AreEqual == true)
            {
                return guess;
            }

            Refine(outcome.Witness);
        }

        return null;
    }

    private bool PhaseOf(int node) => (graph.ValuesOf(node)[0] & 1) != 0;

    /// <summary>The same for a node and its complement.</summary>
    private int KeyOf(int node)
    {
        ulong hash = 0;
        foreach (ulong word in graph.ValuesOf(node))
        {
            hash = (hash ^ (hash >> 29) ^ TruthTable.InvertIf(word, PhaseOf(node))) * 0x9E3779B97F4A7C15;
        }

        return (int)(hash >> 32);
    }

    private bool Survives(int node, Signal guess)
    {
        for (int index = refinements.Count - 1; index >= 0; index--)
        {
            List<ulong> values = refinements[index];
            if (ValueIn(values, node) != TruthTable.InvertIf(values[guess.Index], guess.IsInverted))
            {
                return false;
            }
        }

        return true;
    }

    private ulong ValueIn(List<ulong> values, int node)
    {
        for (Func<int, ulong>? valueOf = null; values.Count <= node;)
        {
            values.Add(
                graph[values.Count].Operands.Length == 0 ? 0 : graph.Evaluate(values.Count, valueOf ??= known => values[known])
            );
        }

        return values[node];
    }

    /// <summary>Simulates the witness in the first lane, and with a few bits flipped in each of the others.</summary>
    private void Refine(HashSet<int>? witness)
    {
        if (witness is null || (long)refinements.Count * graph.Count > MostRefinedWords)
        {
            return;
        }

        List<ulong> values = [0];
        Func<int, ulong> valueOf = known => values[known];
        for (int node = 1; node < graph.Count; node++)
        {
            values.Add(
                graph[node].Operands.Length > 0
                    ? graph.Evaluate(node, valueOf)
                    : TruthTable.Constant(witness.Contains(node)) ^ (2UL << random.Next(63))
            );
        }

        refinements.Add(values);
    }
}
