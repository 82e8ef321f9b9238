using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Rules;

namespace GateSim.Ldpc.Hardware;

/// <summary>A decoder that is stated as rules, laid out as Gallager B is: a register for each edge at the VNU's output, and none in the CNUs.</summary>
internal static class RuleDatapath
{
    public static void Build(DecoderCircuit circuit)
    {
        NetlistBuilder b = circuit.Builder;
        LdpcCode code = circuit.Code;
        DecoderOptions options = circuit.Options;
        RuleSet rules = options.Algorithm.Family.RulesFor(code, options)!;
        var plain = new FormulaCircuit(b, bits => b.Xor(bits));
        Number[][] messages = circuit.InEachVariableNode<Number[]>(variable =>
            [.. Enumerable.Range(0, code.ChecksOf(variable).Length).Select(edge => Register($"m{edge}", rules.Messages))]
        );
        Number[][] replies = circuit.InEachCheckNode(check => CheckNode(circuit, check, rules, circuit.ToCheck(check, messages)));
        Signal[] random = options.EffectiveProbability is { } probability
            ? circuit.AddRandomBits(probability, 1).Bits
            : new Signal[code.Length];
        NodeInputs<Number>[] nodes = circuit.InEachVariableNode(variable => new NodeInputs<Number>(
            new(circuit.Channel[variable], rules.IsSoft),
            Number.Of(circuit.Decisions[variable]),
            Register("s", rules.State),
            new(circuit.Iterations, false),
            Number.Of(random[variable]),
            LargestEnergy: Number.Of(Signal.False),
            circuit.ToVariable(variable, replies)
        ));
        Number largest = rules.UsesEnergy ? LargestEnergy() : Number.Of(Signal.False);

        circuit.InEachVariableNode(variable =>
        {
            NodeInputs<Number> node = nodes[variable] with { LargestEnergy = largest };
            Number first = plain.Build(rules.FirstMessage, [node.Received])[0];
            Number[] update = plain.Build(rules.Variables[node.Replies.Length].Hardware, node.All);
            Iterate(node.State, Number.Of(Signal.False), update[1]);
            foreach ((Number register, Number next) in messages[variable].Zip(update[2..]))
            {
                Iterate(register, first, next);
            }

            return circuit.Decide(variable, update[0].In(1)[0]);
        });

        Number Register(string name, Bounds range) =>
            new(b.Registers(name, Number.WidthOf(range.Least, range.Most)), range.Least < 0);

        void Iterate(Number register, Number initial, Number next)
        {
            foreach (
                (Signal bit, Signal start, Signal value) in register.Bits.Zip(
                    initial.In(register.Bits.Length),
                    next.In(register.Bits.Length)
                )
            )
            {
                circuit.Iterate(bit, start, value);
            }
        }

        Number LargestEnergy()
        {
            Number[] energies = circuit.InEachVariableNode(variable =>
                plain.Build(rules.Energies[nodes[variable].Replies.Length].Hardware, nodes[variable].All)[0]
            );
            using IDisposable unit = b.Enter("maximum");
            Formula larger = rules.Larger().Hardware;
            return Trees.Balanced(energies, (left, right) => plain.Build(larger, [left, right])[0]);
        }
    }

    /// <summary>The first parity over all its edges is the one that ways split.</summary>
    private static Number[] CheckNode(DecoderCircuit circuit, int check, RuleSet rules, Number[] messages)
    {
        bool isSplit = false;
        return new FormulaCircuit(circuit.Builder, Parity).Build(rules.Checks[messages.Length].Hardware, messages);

        Signal Parity(Signal[] bits)
        {
            if (isSplit || bits.Length != messages.Length)
            {
                return circuit.Builder.Xor(bits);
            }

            isSplit = true;
            return circuit.CheckNodes[check].Parity(bits, "message");
        }
    }
}
