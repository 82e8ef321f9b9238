using System.Runtime.InteropServices;

namespace GateSim.Netlists.Simulation.Compiled;

/// <summary>What a <see cref="Term"/> computes. A flag is a word that is all 0 or all 1.</summary>
internal enum TermKind
{
    Constant,

    /// <summary>The slot that the value names.</summary>
    Load,

    /// <summary>The slot that lies as far beyond that one as the operand says.</summary>
    Read,
    And,
    Or,
    Xor,
    Add,
    Multiply,
    ShiftLeft,
    ShiftRight,

    /// <summary>The operand's bit that the value names, as a flag.</summary>
    Bit,
    Equal,
    Less,
    CountOnes,

    /// <summary>The second operand if the first, a flag, is set, and otherwise the third.</summary>
    Select,
}

/// <summary>An operation on 64-bit words. It is numbered after its operands.</summary>
internal sealed class Term(int number, TermKind kind, Term[] operands, ulong value, ulong mayBeSet, bool isFlag)
{
    public int Number => number;

    public TermKind Kind => kind;

    public Term[] Operands => operands;

    public ulong Value => value;

    /// <summary>The bits that are not known to be 0.</summary>
    public ulong MayBeSet => mayBeSet;

    public bool IsFlag => isFlag;

    public bool IsConstant => kind == TermKind.Constant;

    public bool IsLeaf => kind is TermKind.Constant or TermKind.Load;

    /// <summary>The term that this is the complement of, if any.</summary>
    public Term? Complemented => kind == TermKind.Xor && operands[1].Is(ulong.MaxValue) ? operands[0] : null;

    /// <summary>Some terms and all that they are made of, operands first, with how often each is used.</summary>
    public static (Term[] Terms, Dictionary<Term, int> Uses) Reach(IEnumerable<Term> roots)
    {
        Dictionary<Term, int> uses = [];
        var pending = new Stack<Term>(roots);
        while (pending.TryPop(out Term? term))
        {
            ref int count = ref CollectionsMarshal.GetValueRefOrAddDefault(uses, term, out bool isKnown);
            count++;

            // A complement is computed where it is used, so its operand is used as often.
            if (!isKnown || term.Complemented is not null)
            {
                foreach (Term operand in term.Operands)
                {
                    pending.Push(operand);
                }
            }
        }

        return ([.. uses.Keys.OrderBy(term => term.Number)], uses);
    }

    public bool Is(ulong constant) => IsConstant && value == constant;
}
