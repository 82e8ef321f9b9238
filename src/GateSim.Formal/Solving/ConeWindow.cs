using System.Text;

namespace GateSim.Formal.Solving;

/// <summary>
/// Part of the cones of two signals, cut off at leaves that may take any values. If the signals agree for all of
/// those, they agree; if they do not, that means something only when the leaves are real variables.
/// </summary>
internal sealed class ConeWindow
{
    private readonly LogicGraph graph;
    private readonly Signal left;
    private readonly Signal right;

    /// <summary>Gates and leaves in the order of a walk from the roots, which depends on their shape alone.</summary>
    private readonly List<int> gates = [];
    private readonly List<int> leaves = [];

    /// <summary>The parities among the leaves that are the XOR of other leaves.</summary>
    private Dictionary<int, Signal[]> dependent = [];

    private ConeWindow(LogicGraph graph, Signal left, Signal right, HashSet<int> inner)
    {
        this.graph = graph;
        this.left = left;
        this.right = right;
        HashSet<int> seen = [0];
        var path = new Stack<(int Node, bool IsLeaving)>([(right.Index, false), (left.Index, false)]);
        while (path.TryPop(out (int Node, bool IsLeaving) at))
        {
            if (at.IsLeaving || (seen.Add(at.Node) && !inner.Contains(at.Node)))
            {
                (at.IsLeaving ? gates : leaves).Add(at.Node);
            }
            else if (inner.Remove(at.Node))
            {
                path.Push((at.Node, true));
                foreach (Signal operand in graph[at.Node].Operands)
                {
                    path.Push((operand.Index, false));
                }
            }
        }
    }

    /// <summary>Whether every leaf is a variable or a parity of variables, so that there is nothing more to take in.</summary>
    public bool IsWhole => leaves.TrueForAll(leaf => graph[leaf].IsLinear);

    /// <summary>The nodes that the script's constants stand for.</summary>
    public IEnumerable<int> FreeLeaves => leaves.Where(leaf => !dependent.ContainsKey(leaf));

    public static ConeWindow Of(LogicGraph graph, Signal left, Signal right, IEnumerable<int> gates) =>
        new(graph, left, right, [.. gates]);

    /// <summary>The smallest window, which ends where the cones meet and at any cut points. Null if it is too large.</summary>
    public static ConeWindow? ToSharedNodes(LogicGraph graph, Signal left, Signal right, int most, HashSet<int>? cutPoints = null)
    {
        const int Both = 3;
        Dictionary<int, int> sides = [];
        var latest = new PriorityQueue<int, int>();
        HashSet<int> inner = [];
        Mark(left, 1);
        Mark(right, 2);
        while (latest.TryDequeue(out int node, out _) && inner.Count <= most)
        {
            bool isEnd = (sides[node] == Both || cutPoints?.Contains(node) == true) && node != left.Index && node != right.Index;
            if (!graph[node].IsLinear && !isEnd)
            {
                inner.Add(node);
                foreach (Signal operand in graph[node].Operands)
                {
                    Mark(operand, sides[node]);
                }
            }
        }

        return inner.Count <= most ? new ConeWindow(graph, left, right, inner) : null;

        void Mark(Signal signal, int side)
        {
            if (sides.TryAdd(signal.Index, 0))
            {
                latest.Enqueue(signal.Index, -signal.Index);
            }

            sides[signal.Index] |= side;
        }
    }

    /// <summary>The gates within a distance of either root, or null if there are more than allowed.</summary>
    public static ConeWindow? ToDepth(
        LogicGraph graph,
        Signal left,
        Signal right,
        int depth,
        int most,
        bool opensParities = false
    )
    {
        HashSet<int> inner = [];
        var nearest = new Queue<(int Node, int Depth)>([(left.Index, 0), (right.Index, 0)]);
        while (nearest.TryDequeue(out (int Node, int Depth) at) && at.Depth < depth && inner.Count <= most)
        {
            if ((opensParities ? graph[at.Node].Operands.Length > 0 : !graph[at.Node].IsLinear) && inner.Add(at.Node))
            {
                foreach (Signal operand in graph[at.Node].Operands)
                {
                    nearest.Enqueue((operand.Index, at.Depth + 1));
                }
            }
        }

        return inner.Count <= most ? new ConeWindow(graph, left, right, inner) : null;
    }

    /// <summary>
    /// This window with each leaf opened that is made of other nodes of the window by a few gates, as an adder's propagate is of
    /// its operands. Cutting there hides a relation that the equality may rest on. Null if there is no such leaf.
    /// </summary>
    public ConeWindow? Reconverged(int depth)
    {
        HashSet<int> inner = [.. gates];
        HashSet<int> known = [.. gates, .. leaves];
        foreach (int leaf in leaves)
        {
            Open(leaf, depth);
        }

        return inner.Count > gates.Count ? new ConeWindow(graph, left, right, inner) : null;

        bool Open(int node, int levels)
        {
            if (levels == 0 || graph[node].IsLinear)
            {
                return false;
            }

            bool reaches = false;
            foreach (Signal operand in graph[node].Operands)
            {
                reaches |= known.Contains(operand.Index) || Open(operand.Index, levels - 1);
            }

            if (reaches)
            {
                inner.Add(node);
            }

            return reaches;
        }
    }

    /// <summary>Takes the linear relations among the leaves in, and returns whether there are any.</summary>
    public bool RelateParities()
    {
        dependent = Parities.RelationsAmong(graph, leaves);
        return dependent.Count > 0;
    }

    /// <summary>Has the relations among the leaves checked, once a proof has come to rest on them.</summary>
    public void CheckRelations() => Parities.Check(graph, dependent);

    /// <summary>Whether some random values of the leaves tell the signals apart, which spares asking Z3.</summary>
    public bool DiffersAtRandom(SeededRandom random)
    {
        Dictionary<int, ulong> values = FreeLeaves.ToDictionary(leaf => leaf, _ => random.Next());
        values[0] = 0;
        foreach ((int leaf, Signal[] sum) in dependent)
        {
            values[leaf] = sum.Aggregate(0UL, (value, term) => value ^ values[term.Index]);
        }

        Func<int, ulong> valueOf = node => values[node];
        foreach (int gate in gates)
        {
            values[gate] = graph.Evaluate(gate, valueOf);
        }

        return (values[left.Index] ^ values[right.Index]) != TruthTable.Constant(left.IsInverted != right.IsInverted);
    }

    /// <summary>The query whether the signals can differ. It names no node, so equal scripts are the same problem.</summary>
    public string ToScript()
    {
        Dictionary<int, string> names = new() { [0] = "#b0" };
        foreach (int leaf in FreeLeaves)
        {
            names[leaf] = SmtText.Variable(names.Count - 1);
        }

        StringBuilder script = new StringBuilder(SmtText.Declarations(names.Count - 1)).Append("(assert\n");
        foreach (int node in leaves.Where(dependent.ContainsKey).Concat(gates))
        {
            Signal[] operands = dependent.GetValueOrDefault(node) ?? graph[node].Operands;
            string gate = dependent.ContainsKey(node) || graph[node].IsXor ? " (bvxor " : " (bvand ";
            names[node] = $"g{names.Count}";
            script.Append("(let ((").Append(names[node]).Append(gate).AppendJoin(' ', operands.Select(Text)).Append(")))\n");
        }

        script.Append("(distinct ").Append(Text(left)).Append(' ').Append(Text(right));
        return script.Append(')', 2 + dependent.Count + gates.Count).Append('\n').ToString();

        string Text(Signal signal) => SmtText.InvertIf(names[signal.Index], signal.IsInverted);
    }
}
