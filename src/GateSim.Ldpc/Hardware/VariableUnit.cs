using GateSim.Netlists.Rtl;

namespace GateSim.Ldpc.Hardware;

/// <summary>What every variable node has: what it received, its decision, and the ports by which it is sequenced.</summary>
internal sealed class VariableUnit
{
    private readonly Net loads;
    private readonly Net steps;

    private VariableUnit(Module m, int degree, int replyBits, DecoderOptions options)
    {
        Module = m;
        Net accept = m.Input("accept");
        loads = m.Input("loads");
        steps = m.Input("steps");
        Channel = m.Register("r", m.Input("received", options.ChannelBits), accept);
        Decision = m.Register("d");
        Replies = degree == 0 ? [] : [.. m.Input("replies", degree * replyBits).Lanes(replyBits)];
        RandomBit = options.EffectiveProbability is null ? null : m.Input("random");
    }

    public Module Module { get; }

    /// <summary>What the node has received: a bit, or a log-likelihood ratio in two's complement.</summary>
    public Net Channel { get; }

    public Expr ReceivedBit => Channel.Sign;

    public Net Decision { get; }

    public Expr[] Replies { get; }

    /// <summary>Null if the algorithm uses no random bits.</summary>
    public Net? RandomBit { get; }

    public static Module Build(string unit, int degree, Datapath datapath, DecoderOptions options)
    {
        var m = new Module(unit, $"A variable node unit of degree {degree}. {datapath.Summary}") { AvoidsCarryChains = true };
        var node = new VariableUnit(m, degree, Math.Max(1, datapath.MessageBits), options);
        node.Iterate(node.Decision, node.ReceivedBit, datapath.Update(node));
        m.Output("decision", node.Decision);
        if (options.PipelinesSyndrome)
        {
            m.Remark("The next update is under way when the syndrome ends a frame, so the decision that was checked is kept.");
            m.Output("result", m.Register("checked", node.Decision, m.Input("checks")));
        }

        return m;
    }

    /// <summary>Connects a register that starts each frame with one value, and takes another in each iteration.</summary>
    public Net Iterate(Net register, Expr initial, Expr next) => Module.Drive(register, Expr.If(loads, initial, next), steps);
}
