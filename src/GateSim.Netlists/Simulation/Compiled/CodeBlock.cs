namespace GateSim.Netlists.Simulation.Compiled;

/// <summary>A term whose value goes to a slot.</summary>
internal readonly record struct Assignment(int Slot, Term Term)
{
    /// <summary>Whether it leaves the slot as it is.</summary>
    public bool Holds => Term.Kind == TermKind.Load && Term.Value == (ulong)Slot;
}

internal abstract record WordStatement;

internal sealed record SlotStore(int Slot, Term Term) : WordStatement;

internal sealed record FlagBranch(Term Flag, CodeBlock Then, CodeBlock Else) : WordStatement;

/// <summary>Statements that run together or not at all.</summary>
/// <param name="parent">The block that it stands in.</param>
/// <param name="isConditional">Whether it is a side of a branch, or else runs whenever its parent does.</param>
internal sealed class CodeBlock(CodeBlock? parent, bool isConditional = true)
{
    private readonly CodeBlock? parent = parent;

    public int Depth { get; } = parent is null ? 0 : parent.Depth + 1;

    /// <summary>The outermost block that runs just when this one does.</summary>
    public CodeBlock Scope => isConditional ? this : parent!;

    /// <summary>The blocks that compute its shared terms, the last one first.</summary>
    public List<CodeBlock> Preparations { get; } = [];

    public List<SlotStore> Stores { get; } = [];

    public OrderedDictionary<Term, FlagBranch> Branches { get; } = [];

    public IEnumerable<WordStatement> Statements =>
        [.. Enumerable.Reverse(Preparations).SelectMany(block => block.Statements), .. Stores, .. Branches.Values];

    /// <summary>The innermost block that holds both.</summary>
    public static CodeBlock Around(CodeBlock one, CodeBlock other)
    {
        while (one != other)
        {
            (CodeBlock deeper, CodeBlock higher) = one.Depth > other.Depth ? (one, other) : (other, one);
            one = deeper.parent!;
            other = higher;
        }

        return one;
    }
}
