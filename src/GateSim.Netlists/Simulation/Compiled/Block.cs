namespace GateSim.Netlists.Simulation.Compiled;

/// <summary>A term whose value goes to a slot.</summary>
internal readonly record struct Assignment(int Slot, Term Term)
{
    /// <summary>Whether it leaves the slot as it is.</summary>
    public bool Holds => Term.Kind == Operator.Load && Term.Value == (ulong)Slot;
}

internal abstract record Statement;

internal sealed record Store(int Slot, Term Term) : Statement;

internal sealed record Branch(Term Flag, Block Then, Block Else) : Statement;

/// <summary>Statements that run together or not at all.</summary>
/// <param name="parent">The block that it stands in.</param>
/// <param name="isConditional">Whether it is a side of a branch, or else runs whenever its parent does.</param>
internal sealed class Block(Block? parent, bool isConditional = true)
{
    private readonly Block? parent = parent;

    public int Depth { get; } = parent is null ? 0 : parent.Depth + 1;

    /// <summary>The outermost block that runs just when this one does.</summary>
    public Block Scope => isConditional ? this : parent!;

    /// <summary>What computes its shared terms, the last one first.</summary>
    public List<Block> Preparations { get; } = [];

    public List<Store> Stores { get; } = [];

    public OrderedDictionary<Term, Branch> Branches { get; } = [];

    public IEnumerable<Statement> Statements =>
        [.. Enumerable.Reverse(Preparations).SelectMany(block => block.Statements), .. Stores, .. Branches.Values];

    /// <summary>The innermost block that holds both.</summary>
    public static Block Around(Block one, Block other)
    {
        while (one != other)
        {
            (one, other) = one.Depth > other.Depth ? (one.parent!, other) : (one, other.parent!);
        }

        return one;
    }
}
