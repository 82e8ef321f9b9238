using GateSim.Ldpc.Codes;
using GateSim.Netlists.Rtl;

namespace GateSim.Ldpc.Hardware;

/// <summary>GDBF and its probabilistic form. The checks are those of the syndrome, and a variable needs only r and d.</summary>
internal sealed class BitFlippingDatapath(LdpcCode code) : Datapath
{
    private readonly int energyBits = Expr.BitsFor(code.Columns().Max(checks => checks.Length) + 1);

    public override int MessageBits => 0;

    public override string Summary =>
        "Its energy is the count of its failed checks, plus 1 if its decision differs from the received bit. "
        + "The decision flips where that is the largest of all, unless a random bit is 0.";

    public override Expr Update(VariableUnit node)
    {
        Module m = node.Module;
        Net energy = m.CountOnes("own", [.. node.Replies, m.Name("differs", node.ReceivedBit ^ node.Decision)]);
        m.Output("energy", energy);
        Expr isLargest = energy.Resized(energyBits).Is(m.Input("largest", energyBits));
        return node.Decision ^ (isLargest & (node.RandomBit ?? Expr.True));
    }
}
