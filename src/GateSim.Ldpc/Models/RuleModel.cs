using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Rules;

namespace GateSim.Ldpc.Models;

/// <summary>A decoder of one's own, node by node and number by number.</summary>
internal sealed class RuleModel(LdpcCode code, DecoderOptions options, int fixedRandomBit) : DecoderModel(code, options)
{
    private readonly RuleSet rules = options.Algorithm.Family.RulesFor(code, options)!;
    private readonly int[] messages = new int[code.EdgeCount];
    private readonly int[] states = new int[code.Length];

    private protected override void Iterate(int iteration)
    {
        if (iteration == 1)
        {
            Array.Clear(states);
            for (int variable = 0; variable < Code.Length; variable++)
            {
                int first = Run(rules.FirstMessage, [ReceivedBy(variable)])[0];
                Send(variable, [.. Enumerable.Repeat(first, Code.ChecksOf(variable).Length)]);
            }
        }

        for (int check = 0; check < Code.CheckCount; check++)
        {
            Range edges = Code.EdgesOfCheck(check);
            Run(rules.Checks[Code.VariablesOf(check).Length].Rule, messages[edges]).CopyTo(messages.AsSpan(edges));
        }

        bool[]? random = Random?.Next().ToArray();
        NodeInputs<int>[] nodes = [.. Enumerable.Range(0, Code.Length).Select(InputsOf)];
        int largest = nodes.Max(node => Run(rules.Energies[node.Replies.Length].Rule, node.All)[0]);
        foreach ((int variable, NodeInputs<int> node) in nodes.Index())
        {
            int[] update = Run(rules.Variables[node.Replies.Length].Rule, (node with { LargestEnergy = largest }).All);
            Decision[variable] = update[0] == 1;
            states[variable] = update[1];
            Send(variable, update[2..]);
        }

        NodeInputs<int> InputsOf(int variable)
        {
            int decision = Decision[variable] ? 1 : 0;
            int randomBit = random is null ? fixedRandomBit : Convert.ToInt32(random[variable]);
            int[] replies = [.. Code.EdgesOfVariable(variable).ToArray().Select(edge => messages[edge])];
            return new(ReceivedBy(variable), decision, states[variable], iteration - 1, randomBit, LargestEnergy: 0, replies);
        }
    }

    private static int[] Run(Formula formula, int[] inputs) => formula.Evaluate(inputs, formula.Apply);

    private int ReceivedBy(int variable) => rules.IsSoft ? (int)Inputs[variable] : Convert.ToInt32(Received[variable]);

    private void Send(int variable, int[] values)
    {
        foreach ((int place, int value) in values.Index())
        {
            messages[Code.EdgesOfVariable(variable)[place]] = value;
        }
    }
}
