using System.Text.RegularExpressions;
using GateSim.Ldpc.Rules;

namespace GateSim.Ldpc;

/// <summary>A decoding algorithm: a family's rule, with or without random bits.</summary>
public sealed partial class DecoderAlgorithm
{
    internal DecoderAlgorithm(string name, string title, DecoderFamily family, double? defaultProbability = null)
    {
        Name = name;
        Title = title;
        Family = family;
        DefaultProbability = defaultProbability;
    }

    /// <summary>Message passing by majority vote.</summary>
    public static DecoderAlgorithm GallagerB { get; } = new("gab", "Gallager B", DecoderFamily.Gallager);

    /// <summary>Gallager B whose votes are disturbed at random once it has had time to get stuck.</summary>
    public static DecoderAlgorithm ProbabilisticGallagerB { get; } =
        new("pgab", "Probabilistic Gallager B", DecoderFamily.Gallager, defaultProbability: 0.2);

    /// <summary>Gradient descent bit flipping: the bits of the largest energy flip.</summary>
    public static DecoderAlgorithm Gdbf { get; } = new("gdbf", "GDBF", DecoderFamily.BitFlipping);

    /// <summary>GDBF in which only a random share of those bits flip.</summary>
    public static DecoderAlgorithm ProbabilisticGdbf { get; } =
        new("pgdbf", "Probabilistic GDBF", DecoderFamily.BitFlipping, defaultProbability: 0.85);

    /// <summary>Belief propagation in which a check replies with the least magnitude among its other messages.</summary>
    public static DecoderAlgorithm MinSum { get; } = new("ms", "Min-sum", DecoderFamily.BeliefPropagation);

    /// <summary>Min-sum whose checks take an offset from each magnitude.</summary>
    public static DecoderAlgorithm OffsetMinSum { get; } = new("oms", "Offset min-sum", DecoderFamily.BeliefPropagation);

    /// <summary>Min-sum whose checks scale each magnitude down.</summary>
    public static DecoderAlgorithm NormalizedMinSum { get; } = new("nms", "Normalised min-sum", DecoderFamily.BeliefPropagation);

    /// <summary>Belief propagation with the exact rule at the checks.</summary>
    public static DecoderAlgorithm SumProduct { get; } = new("spa", "Sum-product", DecoderFamily.BeliefPropagation);

    /// <summary>Every built-in algorithm.</summary>
    public static ImmutableArray<DecoderAlgorithm> All { get; } =
    [GallagerB, ProbabilisticGallagerB, Gdbf, ProbabilisticGdbf, MinSum, OffsetMinSum, NormalizedMinSum, SumProduct];

    /// <summary>The short name, as on the command line.</summary>
    public string Name { get; }

    /// <summary>The name for people.</summary>
    public string Title { get; }

    /// <summary>The chance that a random bit is 1, unless the options say otherwise. Null if the algorithm uses none.</summary>
    public double? DefaultProbability { get; }

    /// <summary>The iterations after which a frame is given up, unless the options say otherwise.</summary>
    public int DefaultMaxIterations => Family.DefaultMaxIterations;

    /// <summary>Whether it is sum-product or a min-sum, which have a schedule, a precision and number formats.</summary>
    public bool IsBeliefPropagation => Family == DecoderFamily.BeliefPropagation;

    /// <summary>Whether it reads how sure the channel is of each bit, and not only the bit.</summary>
    public bool IsSoft => IsBeliefPropagation || Family is RuleFamily { ChannelBits: > 1 };

    /// <summary>Whether it comes from <see cref="DecoderRules"/>, and is not built in.</summary>
    public bool IsOwn => Family is RuleFamily;

    /// <summary>The algorithm without random bits. In a decoder of one's own, each bit then has its likelier value.</summary>
    internal DecoderAlgorithm DeterministicForm =>
        field ??= Family switch
        {
            _ when this == ProbabilisticGallagerB => GallagerB,
            _ when this == ProbabilisticGdbf => Gdbf,
            RuleFamily own when DefaultProbability is { } chance => new(
                Name,
                $"{Title} without random bits",
                own.WithRandomBit(chance > 0.5 ? 1 : 0)
            ),
            _ => this,
        };

    internal DecoderFamily Family { get; }

    /// <summary>Finds an algorithm by its short name.</summary>
    /// <exception cref="InputException">There is none.</exception>
    public static DecoderAlgorithm Parse(string name) =>
        All.FirstOrDefault(algorithm => algorithm.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException(
            $"there is no decoder {Spelling.Quote(name)}. {Spelling.Advice(name, All.Select(known => known.Name))}"
        );

    /// <inheritdoc/>
    public override string ToString() => Name;

    internal static DecoderAlgorithm Of(string name, string title, DecoderRules rules)
    {
        bool isFree =
            Identifier().IsMatch(name) && !All.Any(known => known.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        Require.That(
            isFree,
            "a decoder's name",
            Spelling.Quote(name),
            "a letter and then letters, digits, - and _, and that of no built-in one"
        );
        Require.That(rules.MessageRange is (<= 0, >= 0), "MessageRange", rules.MessageRange, "a range that holds 0");
        Require.That(rules.StateRange is (<= 0, >= 0), "StateRange", rules.StateRange, "a range that holds 0");
        Require.That(
            rules.DefaultProbability is null or (>= 0 and <= 1),
            "DefaultProbability",
            rules.DefaultProbability,
            "from 0 to 1"
        );
        Require.Between("ChannelBits", rules.ChannelBits, 1, MinSumOptions.MostBits - 1);
        return new(
            name,
            title,
            new RuleFamily(rules.DefaultMaxIterations, rules.ChannelBits, (code, limit) => RuleSet.Of(rules, code, limit)),
            rules.DefaultProbability
        );
    }

    [GeneratedRegex(@"^[A-Za-z][A-Za-z0-9_-]*\z")]
    private static partial Regex Identifier();
}
