namespace GateSim.Netlists.Simulation.Compiled;

/// <summary>What is left of some assignments when the values of some slots are known.</summary>
internal sealed class Residual(Terms terms, Assignment[] assignments)
{
    private readonly Term[] used = Term.Reach(assignments.Select(assignment => assignment.Term)).Terms;

    public Terms Terms => terms;

    public Assignment[] Assignments => assignments;

    public int Size => used.Length + Assignments.Length;

    /// <summary>What is left of this where some more slots are as they are in a state.</summary>
    public Residual Given(IEnumerable<Term> known, ulong[] state)
    {
        HashSet<int> slots = [.. known.Select(load => (int)load.Value)];
        var fewer = new Terms();
        var images = new Term[Terms.Count];
        foreach (Term term in used)
        {
            images[term.Number] =
                term.Kind == TermKind.Load && slots.Contains((int)term.Value)
                    ? fewer.Constant(state[term.Value])
                    : fewer.Like(term, Array.ConvertAll(term.Operands, operand => images[operand.Number]));
        }

        IEnumerable<Assignment> left = assignments.Select(whole => new Assignment(whole.Slot, images[whole.Term.Number]));
        return new Residual(fewer, [.. left.Where(assignment => !assignment.Holds && !Repeats(assignment))]);

        bool Repeats(Assignment assignment) => slots.Contains(assignment.Slot) && assignment.Term.Is(state[assignment.Slot]);
    }
}
