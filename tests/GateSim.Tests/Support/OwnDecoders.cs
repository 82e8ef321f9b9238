using GateSim.Ldpc.Rules;

namespace GateSim.Tests.Support;

/// <summary>Probabilistic Gallager B stated as rules, to be held against the built-in one.</summary>
internal sealed class VotingRules(int switchIteration) : DecoderRules("voting", "Voting")
{
    public override double? DefaultProbability => 0.2;

    public override IReadOnlyList<Value> Check(IReadOnlyList<Value> messages) =>
        [.. messages.Select(own => Value.Parity(messages) ^ own)];

    public override VariableUpdate Variable(VariableNode node)
    {
        Value ones = Value.Sum(node.Replies);
        Value vote = node.Received ^ (node.RandomBit & (node.Iteration >= switchIteration));
        int count = node.Replies.Count;
        return new(
            Majority(ones + node.Received, count + 1),
            [.. node.Replies.Select(own => Majority(ones - own + vote, count))]
        );

        Value Majority(Value votes, int voters) => (2 * votes) + node.Received > voters;
    }
}

/// <summary>Probabilistic GDBF likewise. With a memory, a bit that has just flipped must wait an iteration.</summary>
internal sealed class FlippingRules(bool remembers = false) : DecoderRules("flipping", "Flipping")
{
    public override double? DefaultProbability => 0.85;

    public override (int Least, int Most) StateRange => (0, remembers ? 1 : 0);

    public override IReadOnlyList<Value> Check(IReadOnlyList<Value> messages) =>
        [.. messages.Select(_ => Value.Parity(messages))];

    public override Value Energy(VariableNode node) =>
        Value.If(node.State, -1, Value.Sum(node.Replies) + (node.Received ^ node.Decision));

    public override VariableUpdate Variable(VariableNode node)
    {
        Value flips = Energy(node).IsEqualTo(node.LargestEnergy) & node.RandomBit;
        Value decision = node.Decision ^ flips;
        return new(decision, [.. node.Replies.Select(_ => decision)]) { State = flips };
    }
}

/// <summary>A soft decoder with a table at its variables, a product at its checks, and hardware that may be wrong.</summary>
internal sealed class TableRules(bool hasFault = false) : DecoderRules("table", "Table")
{
    public override (int Least, int Most) MessageRange => (-2, 2);

    public override int ChannelBits => 3;

    public override IReadOnlyList<Value> Check(IReadOnlyList<Value> messages) =>
        Value.OfOthers(messages, (a, b) => a.Map(Math.Sign) * b.Map(Math.Sign) * Value.Min(a.Abs(), b.Abs()), 2);

    public override IReadOnlyList<Value> CheckHardware(IReadOnlyList<Value> messages) =>
        [
            .. Value
                .OfOthers(messages.Select(message => message.Abs()), Value.Min, 2)
                .Zip(messages, (least, own) =>
                    least.NegatedIf(Value.Parity(messages.Select(message => message < 0)) ^ (own < (hasFault ? -1 : 0)))
                ),
        ];

    public override VariableUpdate Variable(VariableNode node)
    {
        Value sum = Value.Sum(node.Replies);
        return new(
            sum + node.Received < 0,
            [
                .. node.Replies.Select(own =>
                    Value.Map(node.Received, sum - own, (channel, others) => (channel + (2 * others)) / 2)
                ),
            ]
        );
    }
}
