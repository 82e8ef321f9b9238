using GateSim.Netlists.Rtl;

namespace GateSim.Ldpc.Hardware;

/// <summary>What an algorithm puts into the nodes of a <see cref="ParallelDecoder"/>.</summary>
internal abstract class Datapath
{
    /// <summary>The bits of a message. With none, a check tells its variables only whether their decisions fail it.</summary>
    public abstract int MessageBits { get; }

    /// <summary>What a variable node does, for the comment on its module.</summary>
    public abstract string Summary { get; }

    /// <summary>
    /// Completes a variable node, and gives its next decision. A node that has edges adds the output <c>messages</c>, if there
    /// are any. It may add the output <c>energy</c>, and the inputs <c>largest</c>, <c>iterations</c> and <c>disturbs</c>.
    /// </summary>
    public abstract Expr Update(VariableUnit node);

    /// <summary>A check node's replies. Unless this is overridden, each edge gets the parity of the other edges.</summary>
    public virtual Expr Replies(Module m, Net messages, ParityTree? tree) => CheckUnit.ParityOfOthers(m, messages, tree);

    /// <summary>The larger of two energies. From the top bit down, a side drops out at a 0 where the other has a 1.</summary>
    public virtual Expr Larger(Module m, Net a, Net b)
    {
        var larger = new Expr[a.Width];
        Expr aStays = Expr.True;
        Expr bStays = Expr.True;
        for (int bit = larger.Length - 1; bit >= 0; bit--)
        {
            Net fromA = m.Name($"from_a{bit}", aStays & a[bit]);
            Net fromB = m.Name($"from_b{bit}", bStays & b[bit]);
            larger[bit] = fromA | fromB;
            if (bit > 0)
            {
                aStays = m.Name($"a_stays{bit}", aStays & (fromA | ~fromB));
                bStays = m.Name($"b_stays{bit}", bStays & (fromB | ~fromA));
            }
        }

        return Expr.Bus(larger);
    }
}
