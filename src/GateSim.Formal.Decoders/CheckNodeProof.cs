namespace GateSim.Formal.Decoders;

/// <summary>Proves that a netlist is a check node, however it is partitioned.</summary>
public static class CheckNodeProof
{
    /// <summary>Proves that each bit of <c>out</c> is the parity of all bits of <c>in</c> but its own.</summary>
    /// <exception cref="InputException">The ports do not correspond, there are registers, or Z3 is not installed.</exception>
    public static ProofResult Prove(
        int degree,
        Netlist netlist,
        ProofOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        Require.Between("dc", degree, 2, Ldpc.Hardware.LoneCheckNode.MaxDegree);
        if (!netlist.Lowered().Registers.IsEmpty)
        {
            throw new InputException("a check node holds no registers, and the netlist has some. Prove the logic between them.");
        }

        var b = new NetlistBuilder("specification");
        Signal[] messages = b.Input("in", degree);
        b.Output("out", [.. messages.Select((_, own) => b.Xor([.. messages[..own], .. messages[(own + 1)..]]))]);
        return Equivalence.Prove(new Sides(b.Build(), "the check node", netlist, "the netlist"), options, cancellation) with
        {
            Claim = $"For all inputs, each of the {degree} outputs is the parity of the other {degree - 1} inputs.",
        };
    }
}
