namespace GateSim.Netlists.Simulation.Compiled;

/// <summary>
/// Arranges assignments as nested branches, so that a cycle computes only what it uses: the chosen side of a multiplexer, and
/// the next state of a register that is enabled. Each term stands in the innermost block that holds all of its uses.
/// </summary>
internal sealed class Branching
{
    /// <summary>Fewer operations than this take less time than a branch around them, which is sometimes mispredicted.</summary>
    private const int FewestSkipped = 8;

    /// <summary>A larger expression is cut, so that no statement outgrows a method or the stack.</summary>
    private const int LargestExpression = 64;

    /// <summary>Blocks are compiled by recursion.</summary>
    private const int DeepestBranch = 100;

    private readonly Terms terms;
    private readonly Dictionary<Term, int> uses;

    /// <summary>The operations that serve each term alone.</summary>
    private readonly Dictionary<Term, int> costs = [];
    private readonly HashSet<Term> large = [];
    private readonly Dictionary<Term, CodeBlock> homes = [];

    /// <param name="terms">What made the terms.</param>
    /// <param name="assignments">They happen at once, so each reads the slots as they were before any.</param>
    /// <param name="newSlot">Gives a slot for a value that is used later.</param>
    public Branching(Terms terms, IReadOnlyCollection<Assignment> assignments, Func<int> newSlot)
    {
        this.terms = terms;
        assignments = [.. assignments.Where(assignment => !assignment.Holds)];
        (Term[] used, uses) = Term.Reach(assignments.Select(assignment => assignment.Term));
        Weigh(used);
        foreach ((int slot, Term term) in assignments)
        {
            Assign(Root, slot, term, isOwn: uses[term] == 1);
        }

        foreach (Term term in Enumerable.Reverse(used).Where(term => !term.IsLeaf && homes.ContainsKey(term)))
        {
            CodeBlock home = homes[term];
            if (IsShared(term) || large.Contains(term) || ChoiceOf(term) is not null)
            {
                Slots[term] = newSlot();
                home.Preparations.Add(new CodeBlock(home, isConditional: false));
                Assign(home.Preparations[^1], Slots[term], term, isOwn: true);
            }
            else
            {
                Use(term.Operands, home);
            }
        }

        HashSet<int> written = [.. assignments.Select(assignment => assignment.Slot)];
        Root.Preparations.Add(new CodeBlock(Root, isConditional: false));
        foreach (Term load in used.Where(term => term.Kind == TermKind.Load && homes.ContainsKey(term)))
        {
            if (written.Contains((int)load.Value))
            {
                Slots[load] = newSlot();
                Root.Preparations[^1].Stores.Add(new SlotStore(Slots[load], load));
            }
        }
    }

    public CodeBlock Root { get; } = new(null);

    /// <summary>The terms that are computed by a statement of their own.</summary>
    public Dictionary<Term, int> Slots { get; } = [];

    private static bool Holds(int slot, Term value) => new Assignment(slot, value).Holds;

    private void Weigh(Term[] used)
    {
        Dictionary<Term, int> sizes = [];
        foreach (Term term in used)
        {
            costs[term] = term.IsConstant ? 0 : (term.Complemented is null ? 1 : 0) + term.Operands.Sum(CostOf);
            sizes[term] = 1 + term.Operands.Sum(operand => IsShared(operand) || large.Contains(operand) ? 1 : sizes[operand]);
            if (sizes[term] > LargestExpression)
            {
                large.Add(term);
            }
        }
    }

    private int CostOf(Term operand) => IsShared(operand) ? 1 : costs[operand];

    private bool IsShared(Term term) => uses[term] > 1 && !term.IsLeaf && term.Complemented is null;

    /// <summary>A term as a choice between two, if a branch would skip enough.</summary>
    private (Term Flag, Term Then, Term Else)? ChoiceOf(Term term)
    {
        if (term is { Kind: TermKind.Select, Operands: [var flag, var then, var otherwise] })
        {
            return CostOf(then) + CostOf(otherwise) >= FewestSkipped ? (flag, then, otherwise) : null;
        }

        if (term is not { Kind: TermKind.And or TermKind.Or, IsFlag: true, Operands: [var cheap, var dear] })
        {
            return null;
        }

        (cheap, dear) = CostOf(cheap) <= CostOf(dear) ? (cheap, dear) : (dear, cheap);
        return CostOf(dear) < FewestSkipped ? null
            : term.Kind == TermKind.And ? (cheap, dear, terms.Zero)
            : (cheap, terms.Ones, dear);
    }

    /// <summary>Choices on one flag share a branch, and a register that keeps its state is not written.</summary>
    private void Assign(CodeBlock block, int slot, Term term, bool isOwn)
    {
        if (Holds(slot, term))
        {
            return;
        }

        if (!isOwn || block.Depth > DeepestBranch || (FreeChoiceOf(term, slot, block) ?? ChoiceOf(term)) is not { } chosen)
        {
            block.Stores.Add(new SlotStore(slot, term));
            Use(isOwn && !term.IsLeaf ? term.Operands : [term], block.Scope);
            return;
        }

        if (!block.Branches.TryGetValue(chosen.Flag, out FlagBranch? branch))
        {
            branch = new FlagBranch(chosen.Flag, new CodeBlock(block.Scope), new CodeBlock(block.Scope));
            block.Branches[chosen.Flag] = branch;
        }

        Use([chosen.Flag], block.Scope);
        Assign(branch.Then, slot, chosen.Then, IsOwn(chosen.Then));
        Assign(branch.Else, slot, chosen.Else, IsOwn(chosen.Else));

        bool IsOwn(Term side) => uses.GetValueOrDefault(side) == 1 && !large.Contains(side);
    }

    /// <summary>A term as a choice that costs nothing, since its branch exists or one side leaves the slot as it is.</summary>
    private static (Term Flag, Term Then, Term Else)? FreeChoiceOf(Term term, int slot, CodeBlock block) =>
        term is { Kind: TermKind.Select, Operands: [var flag, var then, var otherwise] }
        && (Holds(slot, then) || Holds(slot, otherwise) || block.Branches.ContainsKey(flag))
            ? (flag, then, otherwise)
            : null;

    private void Use(ReadOnlySpan<Term> used, CodeBlock block)
    {
        foreach (Term term in used)
        {
            homes[term] = homes.TryGetValue(term, out CodeBlock? home) ? CodeBlock.Around(home, block) : block;
        }
    }
}
