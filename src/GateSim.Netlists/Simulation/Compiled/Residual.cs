namespace GateSim.Netlists.Simulation.Compiled;

/// <summary>What is left of some assignments when the values of some slots are known.</summary>
internal sealed class Residual
{
    private readonly Term[] used;

    public Residual(Terms terms, Assignment[] assignments)
    {
        Terms = terms;
        Assignments = assignments;
        used = Term.Reach(assignments.Select(assignment => assignment.Term)).Terms;
    }

    public Terms Terms { get; }

    public Assignment[] Assignments { get; }

    public int Size => used.Length + Assignments.Length;

    /// <summary>What is left of this where some more slots are as they are in a state.</summary>
    public Residual Given(IEnumerable<Term> known, ulong[] state)
    {
        HashSet<int> slots = [.. known.Select(load => (int)load.Value)];
        var terms = new Terms();
        var images = new Term[Terms.Count];
        foreach (Term term in used)
        {
            images[term.Number] =
                term.Kind == Operator.Load && slots.Contains((int)term.Value)
                    ? terms.Constant(state[term.Value])
                    : terms.Like(term, Array.ConvertAll(term.Operands, operand => images[operand.Number]));
        }

        return new Residual(
            terms,
            [
                .. Assignments
                    .Select(assignment => assignment with { Term = images[assignment.Term.Number] })
                    .Where(assignment =>
                        !assignment.Holds && !(slots.Contains(assignment.Slot) && assignment.Term.Is(state[assignment.Slot]))
                    ),
            ]
        );
    }
}
