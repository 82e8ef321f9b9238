namespace GateSim.Ldpc.Hardware;

/// <summary>The check node unit, regular or split into kept parts. It holds no registers.</summary>
/// <param name="b">The netlist.</param>
/// <param name="tree">Its parts. Null leaves the node to the mapper.</param>
internal sealed class CheckNode(NetlistBuilder b, ParityTree? tree)
{
    /// <summary>Each edge gets the parity of the other edges.</summary>
    public Signal[] Replies(Signal[] messages)
    {
        Signal total = Parity(messages, "message");
        return [.. messages.Select(own => b.Xor(total, own))];
    }

    /// <summary>Each part's parity and their total are kept nets, so no tool can merge them again.</summary>
    public Signal Parity(Signal[] inputs, string name)
    {
        if (tree is null || inputs is [])
        {
            return b.Xor(inputs);
        }

        ILookup<int, Signal> inputsOf = inputs.Zip(tree.OfInput).ToLookup(input => input.Second, input => input.First);
        ILookup<int, int> partsOf = Enumerable.Range(0, tree.OfPart.Length).ToLookup(part => tree.OfPart[part]);
        return ParityOf(ParityTree.Total);

        Signal ParityOf(int part) =>
            b.Keep(
                b.Xor([.. inputsOf[part], .. partsOf[part].Select(ParityOf)]),
                part == ParityTree.Total ? $"{name}_parity" : $"{name}_part{part}"
            );
    }
}
