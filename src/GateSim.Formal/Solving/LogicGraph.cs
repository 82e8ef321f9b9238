namespace GateSim.Formal.Solving;

/// <summary>A variable if it has no operands, else the AND of two or the XOR of two or more.</summary>
/// <param name="IsXor">Whether it is an XOR, whose operands are never inverted.</param>
/// <param name="Operands">Signals over earlier nodes, ascending.</param>
/// <param name="IsLinear">Whether it is a variable or a parity of variables.</param>
internal readonly record struct LogicNode(bool IsXor, Signal[] Operands, bool IsLinear);

/// <summary>Both sides of a proof in one structurally hashed graph, with simulated values. Node 0 is false.</summary>
/// <remarks>
/// A parity of variables is kept as the set of those variables, its normal form over GF(2). Two check nodes that are
/// wired alike are thus the same node however they are grouped, and no solver ever meets a wide XOR twice.
/// </remarks>
internal sealed class LogicGraph(int words, StepChecker? checker = null) : IGateAlgebra<Signal>
{
    /// <summary>Longer parities stay nested, or the prefixes of a chain would take quadratic memory.</summary>
    private const int WidestParity = 2048;

    private readonly List<LogicNode> nodes = [new LogicNode(false, [], true)];
    private readonly Dictionary<LogicNode, int> numbers = new(new SameGate());
    private readonly List<ulong[]> values = [new ulong[words]];
    private readonly List<int> levels = [0];

    /// <summary>Sees each step of the normal form. A search for a counterexample has none: its finds are replayed.</summary>
    public StepChecker? Checker => checker;

    public int Count => nodes.Count;

    public LogicNode this[int node] => nodes[node];

    public static Signal SignalOf(int node) => new(new NetId(node));

    /// <summary>The node's value in each simulated case.</summary>
    public ulong[] ValuesOf(int node) => values[node];

    /// <summary>The node's distance from the variables and their parities.</summary>
    public int LevelOf(int node) => levels[node];

    public Signal Variable(ulong[] cases)
    {
        levels.Add(0);
        nodes.Add(new LogicNode(false, [], true));
        values.Add(cases);
        return SignalOf(nodes.Count - 1);
    }

    public Signal Constant(bool value) => Signal.Constant(value);

    public Signal Not(Signal value) => !value;

    public Signal And(Signal left, Signal right)
    {
        (left, right) = left.Literal < right.Literal ? (left, right) : (right, left);
        if (left.IsConstant || left.Net == right.Net)
        {
            return left == Signal.True || left == right ? right : Signal.False;
        }

        // An and-inverter graph spells XOR as "not both, and not neither".
        return NandOf(left) is [var a, var b] && NandOf(right) is [var c, var d] && a == !c && b == !d
            ? Xor(a, b)
            : Gate(new LogicNode(false, [left, right], false));

        Signal[] NandOf(Signal signal) => signal.IsInverted && !nodes[signal.Index].IsXor ? nodes[signal.Index].Operands : [];
    }

    public Signal Xor(Signal left, Signal right)
    {
        bool inverted = left.IsInverted != right.IsInverted;
        left = left.Plain;
        right = right.Plain;
        bool isLinear =
            nodes[left.Index].IsLinear
            && nodes[right.Index].IsLinear
            && TermsOf(left).Length + TermsOf(right).Length <= WidestParity;
        Signal[] terms = isLinear
            ? SymmetricDifference(TermsOf(left), TermsOf(right))
            : SymmetricDifference(Alone(left), Alone(right));
        if (isLinear && (nodes[left.Index].IsXor || nodes[right.Index].IsXor))
        {
            Checker?.Sum([TermsOf(left), TermsOf(right)], terms);
        }

        return (terms.Length < 2 ? terms.SingleOrDefault() : Gate(new LogicNode(true, terms, isLinear))).InvertIf(inverted);
    }

    public Signal Mux(Signal select, Signal whenTrue, Signal whenFalse) =>
        whenTrue == whenFalse ? whenTrue : !And(!And(select, whenTrue), !And(!select, whenFalse));

    /// <summary>A truth table. Inputs that it sees only through their XOR are combined first, to bring out parities.</summary>
    public Signal Table(ulong table, Signal[] inputs)
    {
        Checker?.Table(table, inputs.Length);
        for (int first = 0; first < inputs.Length; first++)
        {
            for (int second = first + 1; second < inputs.Length && TruthTable.DependsOn(table, first); second++)
            {
                if (Both(false, false) == Both(true, true) && Both(false, true) == Both(true, false))
                {
                    inputs[first] = Xor(inputs[first], inputs[second]);
                    table = TruthTable.Cofactor(table, second, false);
                }

                ulong Both(bool a, bool b) => TruthTable.Cofactor(TruthTable.Cofactor(table, first, a), second, b);
            }
        }

        return new TableDecomposer<Signal>(this, inputs).Of(table);
    }

    /// <summary>The variables of a linear node.</summary>
    public Signal[] TermsOf(Signal linear) => nodes[linear.Index].IsXor ? nodes[linear.Index].Operands : Alone(linear);

    /// <summary>A gate's value in 64 cases, from those of the nodes that it reads.</summary>
    public ulong Evaluate(int gate, Func<int, ulong> valueOf)
    {
        (bool isXor, Signal[] operands, _) = nodes[gate];
        ulong value = TruthTable.Constant(!isXor);
        foreach (Signal operand in operands)
        {
            ulong term = TruthTable.InvertIf(valueOf(operand.Index), operand.IsInverted);
            value = isXor ? value ^ term : value & term;
        }

        return value;
    }

    /// <summary>The value of every signal so far, where the given variables are 1 and all others 0.</summary>
    public Converter<Signal, bool> Assign(HashSet<int> ones)
    {
        var known = new ulong[Count];
        for (int node = 1; node < known.Length; node++)
        {
            known[node] =
                nodes[node].Operands.Length == 0
                    ? TruthTable.Constant(ones.Contains(node))
                    : Evaluate(node, operand => known[operand]);
        }

        return signal => (known[signal.Index] != 0) != signal.IsInverted;
    }

    /// <summary>The signals that are in one of two ascending lists and not in both.</summary>
    public static Signal[] SymmetricDifference(ReadOnlySpan<Signal> left, ReadOnlySpan<Signal> right)
    {
        List<Signal> terms = new(left.Length + right.Length);
        int i = 0;
        int j = 0;
        while (i < left.Length && j < right.Length)
        {
            int order = left[i].Literal.CompareTo(right[j].Literal);
            if (order != 0)
            {
                terms.Add(order < 0 ? left[i] : right[j]);
            }

            i = order <= 0 ? i + 1 : i;
            j = order >= 0 ? j + 1 : j;
        }

        return [.. terms, .. left[i..], .. right[j..]];
    }

    private static Signal[] Alone(Signal signal) => signal.IsConstant ? [] : [signal];

    private Signal Gate(LogicNode gate)
    {
        if (numbers.TryAdd(gate, nodes.Count))
        {
            var cases = new ulong[values[0].Length];
            cases.AsSpan().Fill(TruthTable.Constant(!gate.IsXor));
            foreach (Signal operand in gate.Operands)
            {
                ulong[] terms = values[operand.Index];
                ulong inversion = TruthTable.Constant(operand.IsInverted);
                for (int word = 0; word < cases.Length; word++)
                {
                    cases[word] = gate.IsXor ? cases[word] ^ terms[word] : cases[word] & (terms[word] ^ inversion);
                }
            }

            nodes.Add(gate);
            levels.Add(gate.IsLinear ? 0 : 1 + Math.Max(levels[gate.Operands[0].Index], levels[gate.Operands[1].Index]));
            values.Add(cases);
        }

        return SignalOf(numbers[gate]);
    }

    private sealed class SameGate : IEqualityComparer<LogicNode>
    {
        public bool Equals(LogicNode x, LogicNode y) => x.IsXor == y.IsXor && x.Operands.AsSpan().SequenceEqual(y.Operands);

        public int GetHashCode(LogicNode node) =>
            node.Operands.Aggregate(node.IsXor ? 1 : 0, (hash, operand) => HashCode.Combine(hash, operand.Literal));
    }
}
