namespace GateSim.Formal.Solving;

/// <summary>Whether two signals are equal; and if they are not, the variables that are 1 in a case that shows it.</summary>
internal readonly record struct Equality(bool? AreEqual, HashSet<int>? Witness = null);

/// <summary>
/// Compares two signals of a graph in windows of growing size, so that Z3 sees small problems. An answer is reused
/// only for a script that is the same to the letter.
/// </summary>
internal sealed class Prover(LogicGraph graph, Z3Solver solver, Certificate? certificate)
{
    /// <summary>About the gates and the levels of a LUT and of the logic that it was mapped from.</summary>
    private const int TwinWindow = 200;
    private const int TwinDepth = 8;
    private const int SmallWindow = 800;
    private const int LemmaDepth = 32;
    private const int LemmaCone = 4000;
    private const int InsistentDepth = 100;
    private const int InsistentCone = 12_000;

    /// <summary>The conflicts that Z3 may spend on a lemma.</summary>
    private const int LemmaEffort = 30_000;

    /// <summary>The conflicts for an obligation's smallest window, which is worth more since the proof cannot lack it.</summary>
    private const int ObligationEffort = 10 * LemmaEffort;

    /// <summary>Z3 takes seconds and some hundred megabytes for so many gates, and its needs grow faster than they do.</summary>
    private const int SearchCone = 20_000;

    private readonly Dictionary<string, Answer> answers = [];
    private readonly LocalProver local = new(graph);
    private readonly SeededRandom random = new(1);

    public int Queries { get; private set; }

    /// <summary>Compares with a bounded effort, for a lemma that the proof can do without.</summary>
    public Equality Try(Signal left, Signal right) => Compare(left, right, LemmaDepth, LemmaCone, LemmaEffort);

    /// <summary>Compares with larger windows and a multiple of the effort, for a lemma that all later ones would miss.</summary>
    public Equality Insist(Signal left, Signal right, int efforts) =>
        Compare(left, right, InsistentDepth, InsistentCone, efforts * LemmaEffort);

    /// <summary>
    /// Whether two signals are a few gates over the same nodes, and equal whatever those are. A LUT lacks the inputs that its
    /// function turned out not to need, and the other side's cone then ends at the cut points.
    /// </summary>
    public bool AreTwins(Signal left, Signal right, HashSet<int> cutPoints)
    {
        ConeWindow? window = ConeWindow.ToSharedNodes(graph, left, right, TwinWindow);
        window ??= ConeWindow.ToSharedNodes(graph, left, right, TwinWindow, cutPoints);
        return window is not null
            && (Holds(window, LemmaEffort) || (window.Reconverged(TwinDepth) is { } wider && Holds(wider, LemmaEffort)));
    }

    /// <summary>Whether two signals are equal for a reason so close by that every case can be tried.</summary>
    public bool AreLocallyEqual(Signal left, Signal right, HashSet<int> cutPoints) =>
        local.Proves(left, right, null, null) || local.Proves(left, right, cutPoints, null);

    /// <summary>Whether two signals are equal for a reason a little too far off to try every case, which takes a query.</summary>
    public bool AreNearlyLocallyEqual(Signal left, Signal right, HashSet<int> cutPoints) =>
        Array.Exists([cutPoints, null], cut =>
            local.Proves(left, right, cut, gates => Holds(ConeWindow.Of(graph, left, right, gates), LemmaEffort))
        );

    public Signal? Simplified(Signal gate) => local.Simplified(gate);

    /// <summary>Compares whole cones with a bounded effort, in the hope of a difference. Null if they are too large.</summary>
    public Equality? Attempt(Signal left, Signal right) =>
        AtAGlance(left, right) ?? (WholeCones(left, right, SearchCone) is { } cones ? Solve(cones, 2 * LemmaEffort) : null);

    /// <summary>Compares with all the time that is left.</summary>
    public Equality Decide(Signal left, Signal right)
    {
        Equality outcome = Compare(left, right, deepest: int.MaxValue / 2, largest: int.MaxValue, effort: 0);
        if (outcome.AreEqual == false)
        {
            certificate?.Add(Answer.Sat, WholeCones(left, right)!.ToScript(), "The obligation that fails");
        }

        return outcome;
    }

    /// <summary>Decides a script that is no window of the graph, with a bounded effort.</summary>
    public Answer AskDirectly(string script) => Ask(script, LemmaEffort, "The netlists' own gates");

    private ConeWindow? WholeCones(Signal left, Signal right, int most = int.MaxValue) =>
        ConeWindow.ToDepth(graph, left, right, int.MaxValue, most, opensParities: true);

    private Equality Compare(Signal left, Signal right, int deepest, int largest, int effort)
    {
        if (AtAGlance(left, right) is { } plain)
        {
            return plain;
        }

        ConeWindow? window = ConeWindow.ToSharedNodes(graph, left, right, effort > 0 ? SmallWindow : largest);
        if (window is not null && Holds(window, effort > 0 ? LemmaEffort : ObligationEffort))
        {
            return new Equality(true);
        }

        for (int depth = 4; depth <= deepest && window is not { IsWhole: true }; depth += (depth + 1) / 2)
        {
            window = ConeWindow.ToDepth(graph, left, right, depth, deepest <= LemmaDepth ? SmallWindow : largest);
            if (window is null)
            {
                break;
            }

            if (Holds(window, window.IsWhole ? effort : LemmaEffort))
            {
                return new Equality(true);
            }
        }

        return WholeCones(left, right, largest) is { } exact ? Solve(exact, effort) : default;
    }

    private bool Holds(ConeWindow window, int effort)
    {
        bool holds = IsUnsat(window, effort) || (window.RelateParities() && IsUnsat(window, effort));
        if (holds)
        {
            window.CheckRelations();
        }

        return holds;
    }

    private bool IsUnsat(ConeWindow window, int effort)
    {
        if (window.DiffersAtRandom(random))
        {
            return false;
        }

        string script = window.ToScript();
        bool isKnown = answers.TryGetValue(script, out Answer known) && (known != Answer.Unknown || effort > 0);
        return (isKnown ? known : Ask(script, effort)) == Answer.Unsat;
    }

    private Equality Solve(ConeWindow exact, int effort)
    {
        int[] variables = [.. exact.FreeLeaves];
        return Ask(exact.ToScript(), effort) switch
        {
            Answer.Unsat => new Equality(true),
            Answer.Sat when solver.ValuesOf([.. Enumerable.Range(0, variables.Length).Select(SmtText.Variable)]) is { } values =>
                new Equality(false, [.. variables.Where((_, position) => values[position])]),
            _ => default,
        };
    }

    private Answer Ask(string script, int effort, string? purpose = null)
    {
        Queries++;
        Answer answer = solver.Check(script, effort);
        if (answer == Answer.Unsat)
        {
            certificate?.Add(answer, script, purpose);
        }

        answers[script] = answer;
        return answer;
    }

    /// <summary>The answer where two signals are one node, or where a simulated case tells them apart. Otherwise null.</summary>
    private Equality? AtAGlance(Signal left, Signal right)
    {
        ulong[] lefts = graph.ValuesOf(left.Index);
        ulong[] rights = graph.ValuesOf(right.Index);
        for (int word = 0; word < lefts.Length && left != right; word++)
        {
            ulong differing = TruthTable.InvertIf(lefts[word] ^ rights[word], left.IsInverted != right.IsInverted);
            if (differing != 0)
            {
                ulong lane = differing & (~differing + 1);
                IEnumerable<int> variables = WholeCones(left, right)!.FreeLeaves;
                return new Equality(false, [.. variables.Where(variable => (graph.ValuesOf(variable)[word] & lane) != 0)]);
            }
        }

        return left == right ? new Equality(true) : null;
    }
}
