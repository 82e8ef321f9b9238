using GateSim.Ldpc.Hardware;
using GateSim.Netlists.Rtl;

namespace GateSim.Tests.Support;

/// <summary>Adds the parities of a decoder's check node to a test's own netlist.</summary>
internal sealed class CheckNode(NetlistBuilder b, ParityTree tree)
{
    public Signal Parity(Signal[] inputs, string name) =>
        Add(inputs, (m, word) => CheckUnit.Parity(m, [.. word.Bits()], tree, name))[0];

    public Signal[] Replies(Signal[] messages) => Add(messages, (m, word) => CheckUnit.ParityOfOthers(m, word, tree));

    private Signal[] Add(Signal[] inputs, Func<Module, Net, Expr> build)
    {
        var m = new Module("", "");
        m.Output("result", build(m, m.Input("inputs", inputs.Length)));
        return Flattener.AddTo(b, m, [inputs])[0];
    }
}
