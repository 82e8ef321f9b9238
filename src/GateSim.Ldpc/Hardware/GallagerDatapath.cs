using GateSim.Netlists.Rtl;

namespace GateSim.Ldpc.Hardware;

/// <summary>Gallager B and its probabilistic form: one register for each edge, at the variable node's output.</summary>
internal sealed class GallagerDatapath : Datapath
{
    public override int MessageBits => 1;

    public override string Summary =>
        "Each message is the majority of the received bit and the other checks' replies, and the decision that of them all. "
        + "A tie goes to the received bit.";

    public override Expr Update(VariableUnit node)
    {
        if (node.Replies is [])
        {
            return node.ReceivedBit;
        }

        Module m = node.Module;
        Expr disturbed = Expr.False;
        if (node.RandomBit is { } random)
        {
            m.Remark("A disturbed node's own vote is inverted in its messages.");
            disturbed = m.Name("disturbed", m.Input("disturbs") & random);
        }

        int degree = node.Replies.Length;
        var ballot = new Ballot(m, node.ReceivedBit, node.Replies);
        Expr[] votes = [.. Enumerable.Range(0, degree).Select(edge => ballot.Majority($"vote{edge}", edge, disturbed))];
        Net messages = m.Register("m", degree, isBus: true);
        Expr decision = ballot.Majority("majority", without: null, Expr.False);
        m.Output("messages", node.Iterate(messages, node.ReceivedBit.Repeated(degree), Expr.Bus(votes)));
        return decision;
    }

    /// <summary>How many of the replies must be 1 for the outcome to be 1. A tie goes to the received bit.</summary>
    private static int OnesToWin(int replies, bool receivedBit, bool isDisturbed)
    {
        int votes = replies + 1;
        int needed = receivedBit ? (votes + 1) / 2 : (votes / 2) + 1;
        return needed - (receivedBit ^ isDisturbed ? 1 : 0);
    }

    /// <summary>
    /// A node's votes. Up to five replies, a majority is one truth table. Beyond that the ones are counted once, and each edge
    /// corrects the count for its own reply, so the node grows with its degree and not with the square of that.
    /// </summary>
    private sealed class Ballot(Module m, Expr received, Expr[] replies)
    {
        private readonly Dictionary<int, Expr> thresholds = [];
        private readonly Net? ones = replies.Length < TruthTable.MaxInputs ? null : m.CountOnes("ones", replies);

        /// <summary>The majority of the received bit, inverted where it is disturbed, and all replies but one.</summary>
        public Expr Majority(string name, int? without, Expr disturbed)
        {
            Expr[] voters = [.. replies.Where((_, edge) => edge != without)];
            if (ones is null)
            {
                return m.Let(name, m.Tabulate([received, .. voters, disturbed], Wins));
            }

            return disturbed.IsZero
                ? Outcome(name, false)
                : m.Let(name, Expr.If(disturbed, Outcome($"{name}_disturbed", true), Outcome($"{name}_calm", false)));

            bool Wins(int row)
            {
                int votes = int.PopCount((row >> 1) & ((1 << voters.Length) - 1));
                return votes >= OnesToWin(voters.Length, (row & 1) != 0, row >> (voters.Length + 1) != 0);
            }

            Expr Outcome(string wire, bool isDisturbed)
            {
                Expr ifOne = Reaches($"{wire}_if_one", OnesToWin(voters.Length, true, isDisturbed));
                Expr ifZero = Reaches($"{wire}_if_zero", OnesToWin(voters.Length, false, isDisturbed));
                return m.Let(wire, Expr.If(received, ifOne, ifZero));
            }

            Expr Reaches(string wire, int needed) =>
                without is { } edge ? m.Let(wire, Expr.If(replies[edge], AtLeast(needed + 1), AtLeast(needed))) : AtLeast(needed);
        }

        private Expr AtLeast(int count) => thresholds.GetOrAdd(count, () => m.Let($"at_least{count}", Compare(ones!, count)));

        private Expr Compare(Net number, int count) =>
            number.Width > TruthTable.MaxInputs
                ? number.IsAtLeast(count)
                : m.Tabulate([.. number.Bits()], value => value >= count);
    }
}
