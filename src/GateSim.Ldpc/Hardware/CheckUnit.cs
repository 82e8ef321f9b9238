using GateSim.Netlists.Rtl;

namespace GateSim.Ldpc.Hardware;

/// <summary>The check node unit, regular or split into kept parts. It holds no registers.</summary>
internal static class CheckUnit
{
    public static Module Build(string unit, int degree, ParityTree? tree, Datapath datapath)
    {
        string split = tree is null ? "" : " Its parities are split into parts that synthesis must keep.";
        var m = new Module(unit, $"A check node unit of degree {degree}.{split}") { AvoidsCarryChains = true };
        m.Output("unsatisfied", Parity(m, [.. m.Input("decisions", degree).Bits()], tree, "decision"));
        if (datapath.MessageBits > 0)
        {
            Net messages = m.Input("messages", degree * datapath.MessageBits);
            m.Output("replies", m.Name("answers", datapath.Replies(m, messages, tree)));
        }

        return m;
    }

    /// <summary>Each edge gets the parity of the other edges.</summary>
    public static Expr ParityOfOthers(Module m, Net messages, ParityTree? tree) =>
        messages ^ Parity(m, [.. messages.Bits()], tree, "message").Repeated(messages.Width);

    /// <summary>With a tree, each part's parity and their total are kept nets, so no tool can merge them again.</summary>
    public static Net Parity(Module m, Expr[] inputs, ParityTree? tree, string name)
    {
        if (tree is null)
        {
            return m.Name($"{name}_parity", Expr.Parity(inputs));
        }

        ILookup<int, Expr> inputsOf = inputs.Zip(tree.OfInput).ToLookup(input => input.Second, input => input.First);
        ILookup<int, int> partsOf = Enumerable.Range(0, tree.OfPart.Length).ToLookup(part => tree.OfPart[part]);
        return ParityOf(ParityTree.Total);

        Net ParityOf(int part)
        {
            Expr parity = Expr.Parity([.. inputsOf[part], .. partsOf[part].Select(ParityOf)]);
            return m.Name(part == ParityTree.Total ? $"{name}_parity" : $"{name}_part{part}", parity, isKept: true);
        }
    }
}
