using System.Diagnostics;
using System.Runtime.InteropServices;

namespace GateSim.Formal.Solving;

/// <summary>
/// Has Z3 decide the steps by which a <see cref="LogicGraph"/> rewrites what it is given, so that a proof does not rest on the
/// graph's normal form. Those are each sum of parities and, for a certificate, each truth table's taking apart. Variables
/// are numbered as they occur, so a thousand check nodes cost a few queries.
/// </summary>
internal sealed class StepChecker(Z3Solver solver, Certificate? certificate)
{
    private readonly Dictionary<string, bool> known = [];
    private readonly HashSet<(ulong, int)> tables = [];
    private readonly Dictionary<Signal, int> numbers = [];
    private readonly List<char> shape = [];

    public ObligationTally Parities { get; private set; } = new("parities", 0, 0, 0, 0, TimeSpan.Zero);

    public ObligationTally Tables { get; private set; } = new("truth tables", 0, 0, 0, 0, TimeSpan.Zero);

    /// <summary>Checks that the XOR of some parities, each a list of variables, is another.</summary>
    public void Sum(ReadOnlySpan<Signal[]> parts, Signal[] sum)
    {
        numbers.Clear();
        shape.Clear();
        foreach (Signal[] part in parts)
        {
            AddToShape(part);
        }

        AddToShape(sum);
        ReadOnlySpan<char> key = CollectionsMarshal.AsSpan(shape);
        if (!known.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(key, out bool holds))
        {
            string script = SmtText.Distinct(numbers.Count, SmtText.Xor(parts.ToArray().Select(Parity)), Parity(sum));
            (holds, Parities) = Ask(script, "A sum of parities", Parities);
            known[key.ToString()] = holds;
        }

        Parities = Parities with { Count = Parities.Count + 1, Proved = Parities.Proved + (holds ? 1 : 0) };

        string Parity(Signal[] terms) => SmtText.Xor(terms.Select(term => numbers[term]).Order().Select(SmtText.Variable));
    }

    /// <summary>Checks the gates that a graph makes of a table against the table.</summary>
    public void Table(ulong table, int inputs)
    {
        if (certificate is null || !tables.Add((table, inputs)))
        {
            return;
        }

        var graph = new LogicGraph(words: 1);
        Signal gates = graph.Table(table, [.. Enumerable.Range(0, inputs).Select(_ => graph.Variable([0]))]);
        string normalForm = SmtText.Table(table, [.. Enumerable.Range(0, inputs).Select(SmtText.Variable)]);
        string script = SmtText.Distinct(inputs, normalForm, Term(gates));
        (bool holds, ObligationTally asked) = Ask(script, "A truth table as gates", Tables);
        Tables = asked with { Count = asked.Count + 1, Proved = asked.Proved + (holds ? 1 : 0) };

        string Term(Signal signal) =>
            SmtText.InvertIf(
                graph[signal.Index] switch
                {
                    _ when signal.IsConstant => "#b0",
                    { Operands: [] } => SmtText.Variable(signal.Index - 1),
                    { IsXor: true } gate => SmtText.Xor(gate.Operands.Select(Term)),
                    var gate => SmtText.And(gate.Operands.Select(Term)),
                },
                signal.IsInverted
            );
    }

    /// <summary>Adds the numbers of a list's variables in order, each as two characters, and then a mark.</summary>
    private void AddToShape(Signal[] terms)
    {
        Span<int> sorted = terms.Length <= 256 ? stackalloc int[terms.Length] : new int[terms.Length];
        for (int term = 0; term < terms.Length; term++)
        {
            sorted[term] = numbers.TryAdd(terms[term], numbers.Count) ? numbers.Count - 1 : numbers[terms[term]];
        }

        sorted.Sort();
        shape.AddRange(MemoryMarshal.Cast<int, char>(sorted));
        shape.AddRange([char.MaxValue, char.MaxValue]);
    }

    private (bool Holds, ObligationTally Tally) Ask(string script, string purpose, ObligationTally tally)
    {
        long begun = Stopwatch.GetTimestamp();
        Answer answer = solver.Check(script, effort: 0);
        if (answer == Answer.Sat)
        {
            throw new InvalidOperationException($"Z3 refutes a step of the prover's normal form. {purpose}: {script}");
        }

        if (answer == Answer.Unsat)
        {
            certificate?.Add(answer, script, purpose);
        }

        TimeSpan duration = tally.Duration + Stopwatch.GetElapsedTime(begun);
        return (answer == Answer.Unsat, tally with { Queries = tally.Queries + 1, Duration = duration });
    }
}
