namespace GateSim.Ldpc.Rules;

/// <summary>The built-in soft decoders, flooding and in fixed point, as the rules from which their hardware is made.</summary>
internal sealed class SoftRules(DecoderOptions options) : DecoderRules(options.Algorithm.Name, options.Algorithm.Title)
{
    /// <summary>A box-plus is one table of two magnitudes, a scale is a table of one, and tables have a limit.</summary>
    public const int MostProductBits = 7,
        MostPosteriorBits = 13;

    private readonly SoftArithmetic arithmetic = new(options with { Precision = Precision.FixedPoint });
    private readonly int largest = options.MinSum.LargestMessage;
    private readonly int largestPosterior = options.MinSum.LargestPosterior;

    public override (int Least, int Most) MessageRange => (-largest, largest);

    public override int ChannelBits => options.MinSum.EffectiveChannelBits;

    public override Value FirstMessage(Value received) => Clipped(received);

    public override IReadOnlyList<Value> Check(IReadOnlyList<Value> messages)
    {
        Value[] signs = [.. messages.Select(message => message < 0)];
        Value[] magnitudes = [.. messages.Select(message => message.Abs())];
        Value parity = Value.Parity(signs);
        IEnumerable<Value> sizes = arithmetic.IsSumProduct
            ? BoxPlusOfOthers(magnitudes)
            : Value.OfOthers(magnitudes, Value.Min, largest).Select(Correct);
        return [.. sizes.Zip(signs, (size, own) => size.NegatedIf(parity ^ own))];
    }

    /// <summary>A posterior of 0 goes to the received bit.</summary>
    public override VariableUpdate Variable(VariableNode node)
    {
        Value posterior = node.Replies.Aggregate(Clipped(node.Received), (sum, reply) =>
            (sum + reply).Clamp(-largestPosterior, largestPosterior)
        );
        return new(posterior < node.ReceivedBit, [.. node.Replies.Select(reply => posterior - reply)]);
    }

    private Value Clipped(Value received) => received.Clamp(-options.MinSum.LargestReceived, options.MinSum.LargestReceived);

    private Value Correct(Value least) =>
        arithmetic is { Scale: 1, Offset: 0 } ? least : least.Map(magnitude => (int)arithmetic.Correct(magnitude));

    private IEnumerable<Value> BoxPlusOfOthers(Value[] magnitudes)
    {
        Value?[] before = new Value?[magnitudes.Length];
        Value?[] after = new Value?[magnitudes.Length];
        for (int edge = 1; edge < magnitudes.Length; edge++)
        {
            before[edge] = BoxPlus(before[edge - 1], magnitudes[edge - 1]);
            after[^(edge + 1)] = BoxPlus(after[^edge], magnitudes[^edge]);
        }

        return before.Zip(after, (earlier, later) => BoxPlus(earlier, later) ?? largest);

        Value? BoxPlus(Value? a, Value? b) => a is null || b is null ? a ?? b : Value.Map(a, b, arithmetic.BoxPlus);
    }
}
