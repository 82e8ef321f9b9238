using GateSim.Ldpc.Codes;
using GateSim.Netlists.Rtl;

namespace GateSim.Ldpc.Rules;

/// <summary>A node's formula as its rule reads, and as it is built.</summary>
internal sealed record NodeRule(Formula Rule, Formula Hardware)
{
    public static NodeRule Of(Value result) => new(Formula.Of([result]), Formula.Of([result]));

    public bool Reads(int input) => Rule.Reads(input) || Hardware.Reads(input);
}

/// <summary>The values that a register holds.</summary>
internal readonly record struct Bounds(int Least, int Most);

/// <summary>
/// A decoder's rules as plain data, with a formula for each degree of one code. A checkpoint holds this, and so goes on without
/// the program that stated them. A variable's outputs are its decision, its state and its messages.
/// </summary>
internal sealed record RuleSet(
    int ChannelBits,
    Bounds Messages,
    Bounds State,
    Formula FirstMessage,
    SortedDictionary<int, NodeRule> Checks,
    SortedDictionary<int, NodeRule> Energies,
    SortedDictionary<int, NodeRule> Variables
)
{
    /// <summary>The counter and one more must fit a value.</summary>
    public const int MostCountedIterations = (1 << 14) - 1;

    /// <summary>The number of each input of a variable.</summary>
    private static readonly NodeInputs<int> Numbers = new(0, 1, 2, 3, 4, 5, []);

    public bool IsSoft => ChannelBits > 1;

    /// <summary>Whether some variable asks for the largest energy, which is otherwise never found.</summary>
    public bool UsesEnergy => Variables.Values.Any(node => node.Reads(Numbers.LargestEnergy));

    public bool UsesIteration => Variables.Values.Concat(Energies.Values).Any(node => node.Reads(Numbers.Completed));

    public Bounds Energy =>
        new(Energies.Values.Min(energy => Result(energy).Least), Energies.Values.Max(energy => Result(energy).Most));

    /// <summary>A unit of the tree that finds the largest energy.</summary>
    public NodeRule Larger() =>
        NodeRule.Of(Value.Max(Value.Input(0, (Energy.Least, Energy.Most)), Value.Input(1, (Energy.Least, Energy.Most))));

    /// <summary>Calls the rules for each degree of a code.</summary>
    /// <exception cref="InputException">They break the terms of <see cref="DecoderRules"/>.</exception>
    public static RuleSet Of(DecoderRules rules, LdpcCode code, int maxIterations)
    {
        (int Least, int Most) messages = rules.MessageRange;
        (int Least, int Most) state = rules.StateRange;
        int bits = rules.ChannelBits;
        Value received = Value.Input(Numbers.Received, bits == 1 ? (0, 1) : (-(1 << (bits - 1)), (1 << (bits - 1)) - 1));
        var set = new RuleSet(
            bits,
            new(messages.Least, messages.Most),
            new(state.Least, state.Most),
            Formula.Of([Saturate(rules.FirstMessage(bits == 1 ? received : Symmetric(received)))]),
            [],
            [],
            []
        );
        foreach (int degree in DegreesOf(code.Rows()))
        {
            set.Checks[degree] = new(Replies(rules.Check, degree), Replies(rules.CheckHardware, degree));
        }

        // A reply that is scaled down never fills the range, which can spare a variable its saturation.
        Step[] replies =
        [
            .. set
                .Checks.Values.SelectMany(node => new[] { node.Rule, node.Hardware })
                .SelectMany(formula => formula.Outputs, (formula, output) => formula.Steps[output]),
        ];
        (int, int) replyRange = (
            replies.Select(reply => reply.Least).Append(0).Min(),
            replies.Select(reply => reply.Most).Append(0).Max()
        );
        foreach (int degree in DegreesOf(code.Columns()))
        {
            set.Energies[degree] = NodeRule.Of(rules.Energy(Node(degree, null)));
        }

        foreach (int degree in set.Energies.Keys)
        {
            VariableNode node = Node(degree, Value.Input(Numbers.LargestEnergy, (set.Energy.Least, set.Energy.Most)));
            set.Variables[degree] = new(Update(rules.Variable, node), Update(rules.VariableHardware, node));
        }

        return set;

        Value Saturate(Value message) => message.Clamp(messages.Least, messages.Most);

        static Value[] Edges(int first, int degree, (int, int) range) =>
            [.. Enumerable.Range(first, degree).Select(number => Value.Input(number, range))];

        IEnumerable<Value> OneEach(IReadOnlyList<Value> values, int degree, string node) =>
            values.Count == degree
                ? values.Select(Saturate)
                : throw new InputException(
                    $"the rule gives {values.Count} messages for a {node} with {degree} edges, and must give one for each."
                );

        Formula Replies(Func<IReadOnlyList<Value>, IReadOnlyList<Value>> rule, int degree) =>
            Formula.Of(degree == 0 ? [] : OneEach(rule(Edges(0, degree, messages)), degree, "check"));

        Formula Update(Func<VariableNode, VariableUpdate> rule, VariableNode node) =>
            rule(node) is { Decision: { Least: >= 0, Most: <= 1 } } update
                ? Formula.Of([
                    update.Decision,
                    (update.State ?? node.State).Clamp(state.Least, state.Most),
                    .. OneEach(update.Messages, node.Replies.Count, "variable"),
                ])
                : throw new InputException("a variable's decision must be 0 or 1, as a comparison is.");

        VariableNode Node(int degree, Value? largestEnergy) =>
            new(
                new(
                    received,
                    Value.Input(Numbers.Decision, (0, 1)),
                    Value.Input(Numbers.State, state),
                    maxIterations > MostCountedIterations
                        ? null
                        : Value.Input(Numbers.Completed, (0, (1 << Expr.BitsFor(maxIterations)) - 1)),
                    rules.DefaultProbability is null ? null : Value.Input(Numbers.RandomBit, (0, 1)),
                    largestEnergy,
                    Edges(Numbers.All.Length, degree, replyRange)
                ),
                bits > 1,
                maxIterations
            );
    }

    /// <summary>A port's most negative number has no opposite, and stands for the next one.</summary>
    public static Value Symmetric(Value received) => Value.Max(received, -received.Most);

    public bool Fits(LdpcCode code) =>
        Checks.Keys.SequenceEqual(DegreesOf(code.Rows())) && Variables.Keys.SequenceEqual(DegreesOf(code.Columns()));

    private static IEnumerable<int> DegreesOf(IEnumerable<int[]> nodes) => nodes.Select(node => node.Length).Distinct().Order();

    private static Step Result(NodeRule node) => node.Rule.Steps[node.Rule.Outputs[0]];
}
