using GateSim.Ldpc.Rules;
using GateSim.Netlists.Rtl;

namespace GateSim.Ldpc.Hardware;

/// <summary>A decoder that is stated as rules. As in Gallager B, each edge has a register at its variable node.</summary>
internal sealed class RuleDatapath(RuleSet rules, int maxIterations) : Datapath
{
    private static readonly Number Zero = Number.Of(Expr.False);

    public override int MessageBits => Math.Max(1, Number.WidthOf(rules.Messages));

    public override string Summary => "Each wire is one step of the decoder's rule, in just the bits that its values need.";

    public override Expr Update(VariableUnit node)
    {
        Module m = node.Module;
        var circuit = new FormulaCircuit(m);
        Net? state = Register(m, "s", rules.State);
        var inputs = new NodeInputs<Number>(
            Number.Of(node.Channel, rules.IsSoft),
            Number.Of(node.Decision),
            state is null ? Zero : Number.Of(state, rules.State),
            rules.UsesIteration ? Number.Of(m.Input("iterations", Expr.BitsFor(maxIterations))) : Zero,
            Number.Of(node.RandomBit ?? Expr.False),
            rules.UsesEnergy ? Number.Of(m.Input("largest", Number.WidthOf(rules.Energy)), rules.Energy) : Zero,
            [.. node.Replies.Select(reply => Number.Of(reply, rules.Messages))]
        );
        if (rules.UsesEnergy)
        {
            Number energy = circuit.Build(rules.Energies[node.Replies.Length].Hardware, inputs.All)[0];
            m.Output("energy", energy.In(Number.WidthOf(rules.Energy)));
        }

        Number first = circuit.Build(rules.FirstMessage, [inputs.Received])[0];
        Number[] update = circuit.Build(rules.Variables[node.Replies.Length].Hardware, inputs.All);
        Iterate(state, Zero, update[1]);
        Expr[] messages = [.. update[2..].Select((next, edge) => Iterate(Register(m, $"m{edge}", rules.Messages), first, next))];
        if (messages.Length > 0)
        {
            m.Output("messages", Expr.Bus(messages));
        }

        return update[0].In(1);

        Expr Iterate(Net? register, Number initial, Number next) =>
            register is null ? Expr.False : node.Iterate(register, initial.In(register.Width), next.In(register.Width));
    }

    /// <summary>The first parity over all of a check's edges is the one that is split.</summary>
    public override Expr Replies(Module m, Net messages, ParityTree? tree)
    {
        Number[] inputs = [.. messages.Lanes(MessageBits).Select(message => Number.Of(message, rules.Messages))];
        bool isSplit = false;
        Number[] replies = new FormulaCircuit(m, Parity).Build(rules.Checks[inputs.Length].Hardware, inputs);
        return Expr.Bus(replies.Select(reply => reply.In(MessageBits)));

        Expr Parity(Expr[] bits)
        {
            if (isSplit || bits.Length != inputs.Length)
            {
                return Expr.Parity(bits);
            }

            isSplit = true;
            return CheckUnit.Parity(m, bits, tree, "message");
        }
    }

    public override Expr Larger(Module m, Net a, Net b) =>
        new FormulaCircuit(m)
            .Build(rules.Larger().Hardware, [Number.Of(a, rules.Energy), Number.Of(b, rules.Energy)])[0]
            .In(a.Width);

    /// <summary>A number that is always 0 needs no register.</summary>
    private static Net? Register(Module m, string name, Bounds range) =>
        Number.WidthOf(range) is > 0 and int width ? m.Register(name, width, isBus: true) : null;
}
