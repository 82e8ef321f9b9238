namespace GateSim.Ldpc.Rules;

/// <summary>What a variable knows in an iteration.</summary>
public sealed class VariableNode
{
    private readonly NodeInputs<Value?> inputs;
    private readonly int maxIterations;

    internal VariableNode(NodeInputs<Value?> inputs, bool isSoft, int maxIterations)
    {
        this.inputs = inputs;
        this.maxIterations = maxIterations;
        Received = isSoft ? RuleSet.Symmetric(inputs.Received!) : inputs.Received!;
        ReceivedBit = isSoft ? inputs.Received! < 0 : Received;
    }

    /// <summary>The bit or the log-likelihood ratio from the channel.</summary>
    public Value Received { get; }

    /// <summary>That bit, or 1 where that ratio is negative.</summary>
    public Value ReceivedBit { get; }

    /// <summary>What its checks have just replied, in their order.</summary>
    public IReadOnlyList<Value> Replies => inputs.Replies!;

    /// <summary>Its decision so far, which begins as the received bit.</summary>
    public Value Decision => inputs.Decision!;

    /// <summary>What it has remembered, which begins as 0.</summary>
    public Value State => inputs.State!;

    /// <summary>The number of this iteration, from 1.</summary>
    public Value Iteration =>
        inputs.Completed is { } completed
            ? (completed + 1).Clamp(1, Math.Max(1, maxIterations))
            : throw new InputException(
                $"a rule that reads Iteration can count only {RuleSet.MostCountedIterations:N0} iterations. Lower MaxIterations."
            );

    /// <summary>A bit that is drawn afresh in each iteration.</summary>
    public Value RandomBit =>
        inputs.RandomBit ?? throw new InputException("a rule that reads RandomBit needs a DefaultProbability.");

    /// <summary>The largest <see cref="DecoderRules.Energy"/> of any variable in this iteration.</summary>
    public Value LargestEnergy =>
        inputs.LargestEnergy
        ?? throw new InputException(
            "an energy cannot depend on LargestEnergy, which is the largest of the energies. Read it in Variable."
        );
}

/// <summary>What a variable makes of an iteration.</summary>
/// <param name="Decision">Its bit, 0 or 1.</param>
/// <param name="Messages">What it sends to each of its checks.</param>
public sealed record VariableUpdate(Value Decision, IReadOnlyList<Value> Messages)
{
    /// <summary>What it remembers. Null keeps what it had.</summary>
    public Value? State { get; init; }
}

/// <summary>The inputs of a variable's formulas, in any form. <c>Completed</c> counts the iterations before this one.</summary>
internal sealed record NodeInputs<T>(T Received, T Decision, T State, T Completed, T RandomBit, T LargestEnergy, T[] Replies)
{
    /// <summary>In the order in which a formula numbers them.</summary>
    public T[] All => [Received, Decision, State, Completed, RandomBit, LargestEnergy, .. Replies];
}
