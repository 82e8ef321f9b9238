using GateSim.Ldpc.Rules;

namespace GateSim.Formal.Decoders;

// A decoder that is stated as rules. Only their plain form counts here, and never the one that is built.
internal sealed partial class Specification
{
    private void FollowRules(RuleSet rules, Signal[][] channel, Signal[]? random)
    {
        var meaning = new FormulaMeaning(b);
        Dictionary<(int Variable, int Check), (Signal[] Bits, Signal[] Value)> messages = [];
        Dictionary<(int Variable, int Check), Signal[]> replies = [];
        for (int m = 0; m < code.CheckCount; m++)
        {
            int[] variables = [.. code.VariablesOf(m)];
            Signal[][] incoming = Array.ConvertAll(variables, n => (messages[(n, m)] = Number($"vnu{n}/m{code.ChecksOf(n).IndexOf(m)}", rules.Messages)).Value);
            foreach ((int n, Signal[] reply) in variables.Zip(meaning.Of(rules.Checks[variables.Length].Rule, incoming)))
            {
                replies[(n, m)] = reply;
            }
        }

        (Signal[] Bits, Signal[] Value)[] states = [.. Enumerable.Range(0, code.Length).Select(n => Number($"vnu{n}/s", rules.State))];
        NodeInputs<Signal[]>[] nodes =
        [
            .. Enumerable.Range(0, code.Length).Select(n => new NodeInputs<Signal[]>(
                rules.IsSoft ? channel[n] : FormulaMeaning.Unsigned(channel[n]),
                FormulaMeaning.Unsigned(decisions[n]),
                states[n].Value,
                FormulaMeaning.Unsigned(iterations),
                FormulaMeaning.Unsigned(random?[n] ?? Signal.False),
                LargestEnergy: FormulaMeaning.Constant(0),
                [.. code.ChecksOf(n).ToArray().Select(m => replies[(n, m)])]
            )),
        ];
        Signal[] largest = Largest([.. nodes.Take(rules.UsesEnergy ? code.Length : 1).Select(node => meaning.Of(rules.Energies[node.Replies.Length], node.All)[0])]);
        foreach ((int n, NodeInputs<Signal[]> node) in nodes.Index())
        {
            Signal[] first = meaning.Of(rules.FirstMessage, [node.Received])[0];
            Signal[][] update = meaning.Of(rules.Variables[node.Replies.Length].Rule, (node with { LargestEnergy = largest }).All);
            Iterate(decisions[n], n, update[0][0]);
            IterateNumber(states[n], FormulaMeaning.Constant(0), update[1]);
            foreach ((int k, int m) in code.ChecksOf(n).ToArray().Index())
            {
                IterateNumber(messages[(n, m)], first, update[2 + k]);
            }
        }

        Signal[] Largest(Signal[][] values) => values is [var only] ? only : meaning.Max(Largest(values[..(values.Length / 2)]), Largest(values[(values.Length / 2)..]));

        // Some patterns of a register's bits lie outside its range. The hardware is claimed to hold the nearest value within it,
        // so induction never starts from one of those, and shows that none is ever reached.
        (Signal[] Bits, Signal[] Value) Number(string name, Bounds range)
        {
            Signal[] bits = [.. Enumerable.Range(0, FormulaMeaning.WidthOf(range.Least, range.Most) - (range.Least < 0 ? 0 : 1)).Select(bit => b.Register($"{name}[{bit}]"))];
            Signal[] raw = range.Least < 0 ? bits : FormulaMeaning.Unsigned(bits);
            Signal[] value = meaning.Min(meaning.Max(raw, FormulaMeaning.Constant(range.Least)), FormulaMeaning.Constant(range.Most));
            for (int bit = 0; bit < bits.Length; bit++)
            {
                Registers[$"{name}[{bit}]"] = value[bit];
            }

            return (bits, value);
        }
    }

    private void IterateNumber((Signal[] Bits, Signal[] Value) number, Signal[] initial, Signal[] next)
    {
        int width = number.Bits.Length;
        foreach ((Signal bit, Signal start, Signal value) in number.Bits.Zip(FormulaMeaning.Resized(initial, width), FormulaMeaning.Resized(next, width)))
        {
            Iterate(bit, start, value);
        }
    }
}
