using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GateSim.Formal.Solving;

/// <summary>
/// Proves two signals equal by trying every value of a few nodes that both are made of, in a hundredth of the time of a query.
/// The cut starts where the two cones meet, and moves on toward where their paths reconverge (Mishchenko and Brayton, 2006).
/// </summary>
internal sealed class LocalProver(LogicGraph graph)
{
    /// <summary>With more leaves, a query is faster than their truth tables.</summary>
    private const int MostTriedLeaves = 18;

    /// <summary>An equality that needs more has a distant reason, or does not hold.</summary>
    private const int MostLeaves = 40;
    private const int MostGates = 400;

    /// <summary>The later cuts around two signals seldom succeed where the first that looked right have failed.</summary>
    private const int MostQueries = 2;

    /// <summary>The words of cases that are simulated at once.</summary>
    private const int Words = 8;

    private readonly List<int> leaves = [];

    /// <summary>In ascending order whenever they are simulated.</summary>
    private readonly List<int> gates = [];
    private readonly PriorityQueue<int, int> latestFirst = new();
    private readonly SeededRandom random = new(1);
    private (int Cut, int Sides, int Slot)[] marks = [];
    private (int Left, int Right, bool IsXor)[] program = [];
    private ulong[] values = [];

    /// <summary>The leaves that are the XOR of others, and the number of the rest.</summary>
    private Dictionary<int, Signal[]> related = [];
    private int free;
    private int cut;

    /// <summary>Whether the signals are found to be equal.</summary>
    /// <param name="left">One signal.</param>
    /// <param name="right">The other.</param>
    /// <param name="cutPoints">Nodes at which the first cut ends, though only one side reads them.</param>
    /// <param name="holdsWithin">Decides a window, given as its gates, that looks right and has too many leaves to try.</param>
    public bool Proves(Signal left, Signal right, HashSet<int>? cutPoints, Func<IEnumerable<int>, bool>? holdsWithin)
    {
        CutAtSharedNodes(left, right, cutPoints);
        int queries = 0;
        while (true)
        {
            // An expansion that adds no leaf only brings in more of what is known.
            (int leaf, int added) = CheapestLeaf();
            if (added > 1 || gates.Count >= MostGates)
            {
                Compile();
                if (AgreeAtRandom(left, right) && (free <= MostTriedLeaves ? AgreeEverywhere(left, right) : HoldsByQuery()))
                {
                    Parities.Check(graph, related);
                    return true;
                }

                if (leaf < 0 || free >= (holdsWithin is null ? MostTriedLeaves : MostLeaves) || gates.Count >= MostGates)
                {
                    return false;
                }
            }

            Open(leaf);
        }

        bool HoldsByQuery()
        {
            queries++;
            return queries <= MostQueries && holdsWithin is not null && holdsWithin(gates);
        }
    }

    /// <summary>An AND restated with fewer gates, if it is a parity of a few nodes, or any function of two or three.</summary>
    public Signal? Simplified(Signal gate)
    {
        // No function of three needs more than four ANDs and XORs.
        const int MostSpellingGates = 24;
        const int MostTerms = 3;
        const int GatesOfThree = 4;
        (ulong Table, Signal[] Inputs)? simplest = null;
        CutAtSharedNodes(gate, gate, null);
        int leaf = graph[gate.Index].IsXor ? -1 : gate.Index;
        int added = 0;
        while (leaf >= 0 && gates.Count < MostSpellingGates && leaves.Count + added <= TruthTable.MaxInputs + 1)
        {
            Open(leaf);
            (leaf, added) = CheapestLeaf();
            if (gates.Count < leaves.Count)
            {
                continue;
            }

            Compile();
            AgreeEverywhere(gate, gate);
            Signal[] inputs = [.. leaves.Where(input => marks[input].Slot < free).Select(LogicGraph.SignalOf)];
            ulong table = TableOf(gate);
            Signal[] terms = [.. inputs.Where((_, variable) => TruthTable.DependsOn(table, variable))];
            if (terms.Aggregate(table, (rest, term) => rest ^ TableOf(term)) is (0 or ulong.MaxValue) and ulong inversion)
            {
                Parities.Check(graph, related);
                return terms.Aggregate(Signal.Constant(inversion != 0), graph.Xor);
            }

            if (terms.Length <= MostTerms && gates.Count > (terms.Length == MostTerms ? GatesOfThree : 1))
            {
                Parities.Check(graph, related);
                simplest = (table, inputs);
            }
        }

        return simplest is { } found && graph.Table(found.Table, found.Inputs) is var made && made != gate ? made : null;

        ulong TableOf(Signal node) => values[marks[node.Index].Slot * Words];
    }

    private void Open(int leaf)
    {
        leaves.Remove(leaf);
        gates.Add(leaf);
        foreach (Signal part in PartsOf(leaf))
        {
            if (Mark(part.Index, 0))
            {
                leaves.Add(part.Index);
            }
        }
    }

    /// <summary>A parity stays a leaf, and is related to the other leaves.</summary>
    private ReadOnlySpan<Signal> PartsOf(int node) => graph[node].IsLinear ? [] : graph[node].Operands;

    /// <summary>Notes which sides read a node, and returns whether the node is new to the cut.</summary>
    private bool Mark(int node, int sides)
    {
        bool isNew = marks[node].Cut != cut;
        marks[node] = (cut, (isNew ? 0 : marks[node].Sides) | sides, 0);
        return isNew;
    }

    private void CutAtSharedNodes(Signal left, Signal right, HashSet<int>? cutPoints)
    {
        const int Both = 3;
        if (marks.Length < graph.Count)
        {
            Array.Resize(ref marks, 2 * graph.Count);
        }

        cut++;
        leaves.Clear();
        gates.Clear();
        latestFirst.Clear();
        Reach(left, 1);
        Reach(right, 2);

        // A constant shares nothing, and the other side is then opened by its reconvergence alone.
        int opened = left.IsConstant || right.IsConstant ? 1 : MostGates;
        while (latestFirst.TryDequeue(out int node, out _))
        {
            bool isCutPoint = node != left.Index && node != right.Index && cutPoints?.Contains(node) == true;
            bool isFull = gates.Count >= opened || leaves.Count + latestFirst.Count > MostLeaves;
            if (marks[node].Sides == Both || isCutPoint || isFull || PartsOf(node).IsEmpty)
            {
                leaves.Add(node);
                continue;
            }

            gates.Add(node);
            foreach (Signal part in PartsOf(node))
            {
                Reach(part, marks[node].Sides);
            }
        }

        void Reach(Signal signal, int sides)
        {
            if (Mark(signal.Index, sides))
            {
                latestFirst.Enqueue(signal.Index, -graph.LevelOf(signal.Index));
            }
        }
    }

    /// <summary>The leaf whose parts add the fewest leaves, and of those the latest.</summary>
    private (int Leaf, int Added) CheapestLeaf()
    {
        int best = -1;
        int fewest = int.MaxValue;
        foreach (int leaf in leaves)
        {
            if (PartsOf(leaf) is [var first, var second])
            {
                int added = (marks[first.Index].Cut == cut ? 0 : 1) + (marks[second.Index].Cut == cut ? 0 : 1);
                if (added < fewest || (added == fewest && graph.LevelOf(leaf) > graph.LevelOf(best)))
                {
                    best = leaf;
                    fewest = added;
                }
            }
        }

        return (best, fewest);
    }

    /// <summary>Gives the leaves and then the gates their slots, and lists each gate's parts as literals over those.</summary>
    private void Compile()
    {
        gates.Sort();
        int slot = 0;
        related = leaves.Exists(leaf => graph[leaf] is { IsLinear: true, IsXor: true })
            ? Parities.RelationsAmong(graph, leaves.Where(leaf => leaf != 0))
            : [];
        free = leaves.Count - related.Count;
        foreach (int node in leaves.Where(leaf => !related.ContainsKey(leaf)).Concat(related.Keys).Concat(gates))
        {
            marks[node].Slot = slot++;
        }

        values = values.Length < slot * Words ? new ulong[2 * slot * Words] : values;
        program = program.Length < gates.Count ? new (int, int, bool)[2 * gates.Count] : program;
        for (int index = 0; index < gates.Count; index++)
        {
            ReadOnlySpan<Signal> parts = PartsOf(gates[index]);
            program[index] = (LiteralOf(parts[0]), LiteralOf(parts[1]), graph[gates[index]].IsXor);
        }
    }

    private int LiteralOf(Signal signal) => (2 * marks[signal.Index].Slot) + (signal.IsInverted ? 1 : 0);

    private bool AgreeAtRandom(Signal left, Signal right)
    {
        for (int word = 0; word < free * Words; word++)
        {
            values[word] = Lanes.Biased(random, Math.Max(0, (word % Words) - 2));
        }

        return Agree(left, right);
    }

    private bool AgreeEverywhere(Signal left, Signal right)
    {
        // Six leaves vary within a word, and three more from one of the eight words to the next.
        const int LeavesAtOnce = TruthTable.MaxInputs + 3;
        for (int first = 0; first < Words << Math.Max(0, free - LeavesAtOnce); first += Words)
        {
            for (int leaf = first == 0 ? 0 : LeavesAtOnce; leaf < free; leaf++)
            {
                for (int word = 0; word < Words; word++)
                {
                    values[(leaf * Words) + word] =
                        leaf < TruthTable.MaxInputs
                            ? TruthTable.Variable(leaf)
                            : TruthTable.Constant(((first + word) >> (leaf - TruthTable.MaxInputs) & 1) != 0);
                }
            }

            if (!Agree(left, right))
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Agree(Signal left, Signal right)
    {
        if (marks[0].Cut == cut)
        {
            values.AsSpan(marks[0].Slot * Words, Words).Clear();
        }

        foreach ((int leaf, Signal[] sum) in related)
        {
            for (int word = 0; word < Words; word++)
            {
                values[(marks[leaf].Slot * Words) + word] = sum.Aggregate(0UL, (parity, term) =>
                    parity ^ values[(marks[term.Index].Slot * Words) + word]
                );
            }
        }

        Span<Vector<ulong>> vectors = MemoryMarshal.Cast<ulong, Vector<ulong>>(values.AsSpan());
        int width = Words / Vector<ulong>.Count;
        for (int part = 0; part < width; part++)
        {
            int at = (leaves.Count * width) + part;
            foreach ((int first, int second, bool isXor) in program.AsSpan(0, gates.Count))
            {
                Vector<ulong> one = ValueOf(vectors, first, part);
                Vector<ulong> other = ValueOf(vectors, second, part);
                vectors[at] = isXor ? one ^ other : one & other;
                at += width;
            }

            if (ValueOf(vectors, LiteralOf(left), part) != ValueOf(vectors, LiteralOf(right), part))
            {
                return false;
            }
        }

        return true;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector<ulong> ValueOf(Span<Vector<ulong>> vectors, int literal, int part) =>
            vectors[((literal >> 1) * (Words / Vector<ulong>.Count)) + part] ^ new Vector<ulong>(0 - (ulong)(literal & 1));
    }
}
