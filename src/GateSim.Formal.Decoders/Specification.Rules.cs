using GateSim.Ldpc.Rules;

namespace GateSim.Formal.Decoders;

// A decoder that is stated as rules. Only their plain form counts here, or gates that are proved equal to it.
internal sealed partial class Specification
{
    private void FollowRules(RuleSet rules, NodeLemmas? proved, Signal[][] channel, Signal[]? random)
    {
        var meaning = new FormulaMeaning(b);
        Dictionary<(int Variable, int Check), (Signal[] Bits, Signal[] Value)> messages = [];
        Dictionary<(int Variable, int Check), Signal[]> replies = [];
        for (int m = 0; m < code.CheckCount; m++)
        {
            int[] variables = [.. code.VariablesOf(m)];
            foreach (int n in variables)
            {
                messages[(n, m)] = Number($"vnu{n}/m{code.ChecksOf(n).IndexOf(m)}", rules.Messages);
            }

            Signal[][] incoming = Array.ConvertAll(variables, n => messages[(n, m)].Value);
            foreach ((int n, Signal[] reply) in variables.Zip(Node(rules.Checks[variables.Length], incoming)))
            {
                replies[(n, m)] = reply;
            }
        }

        (Signal[] Bits, Signal[] Value)[] states =
        [
            .. Enumerable.Range(0, code.Length).Select(n => Number($"vnu{n}/s", rules.State)),
        ];
        NodeInputs<Signal[]>[] nodes =
        [
            .. Enumerable
                .Range(0, code.Length)
                .Select(n => new NodeInputs<Signal[]>(
                    rules.IsSoft ? channel[n] : FormulaMeaning.Unsigned(channel[n]),
                    FormulaMeaning.Unsigned(decisions[n]),
                    states[n].Value,
                    FormulaMeaning.Unsigned(iterations),
                    FormulaMeaning.Unsigned(random?[n] ?? Signal.False),
                    LargestEnergy: FormulaMeaning.Constant(0),
                    [.. code.ChecksOf(n).ToArray().Select(m => replies[(n, m)])]
                )),
        ];
        NodeRule larger = proved?.Larger ?? rules.Larger();
        Signal[] largest = rules.UsesEnergy
            ? Trees.Balanced(
                [.. nodes.Select(node => Node(rules.Energies[node.Replies.Length], node.All)[0])],
                (Signal[] left, Signal[] right) => Node(larger, [left, right])[0]
            )
            : FormulaMeaning.Constant(0);
        foreach ((int n, NodeInputs<Signal[]> node) in nodes.Index())
        {
            Signal[] first = meaning.Of(rules.FirstMessage, [node.Received])[0];
            Signal[][] update = Node(rules.Variables[node.Replies.Length], (node with { LargestEnergy = largest }).All);
            Iterate(decisions[n], n, update[0][0]);
            IterateNumber(states[n], FormulaMeaning.Constant(0), update[1]);
            foreach ((int k, int m) in code.ChecksOf(n).ToArray().Index())
            {
                IterateNumber(messages[(n, m)], first, update[2 + k]);
            }
        }

        Signal[][] Node(NodeRule node, Signal[][] inputs) => proved?.Copy(b, node, inputs) ?? meaning.Of(node.Rule, inputs);

        // Some patterns of a register's bits lie outside its range. The hardware is claimed to hold the nearest value within it,
        // so induction never starts from one of those, and shows that none is ever reached.
        (Signal[] Bits, Signal[] Value) Number(string name, Bounds range)
        {
            Signal[] bits =
            [
                .. Enumerable.Range(0, FormulaMeaning.StoredWidthOf(range)).Select(bit => b.Register($"{name}[{bit}]")),
            ];
            Signal[] value = meaning.Within(range, bits);
            for (int bit = 0; bit < bits.Length; bit++)
            {
                Registers[$"{name}[{bit}]"] = value[bit];
            }

            return (bits, value);
        }
    }

    private void IterateNumber((Signal[] Bits, Signal[] Value) number, Signal[] initial, Signal[] next)
    {
        Signal[] starts = FormulaMeaning.Resized(initial, number.Bits.Length);
        Signal[] values = FormulaMeaning.Resized(next, number.Bits.Length);
        foreach ((Signal bit, Signal start, Signal value) in number.Bits.Zip(starts, values))
        {
            Iterate(bit, start, value);
        }
    }
}
