using System.Text.Json.Serialization;
using GateSim.Ldpc.Rules;

namespace GateSim.Ldpc;

/// <summary>Where a model's random bits come from. Hardware always uses the LFSR.</summary>
public enum RandomSource
{
    /// <summary>A fresh, independent bit for every variable and iteration.</summary>
    Ideal,

    /// <summary>The hardware's LFSR and shift register, bit for bit.</summary>
    Lfsr,
}

/// <summary>The order in which a soft decoder updates its nodes.</summary>
public enum Schedule
{
    /// <summary>All checks, and then all variables.</summary>
    Flooding,

    /// <summary>The checks in their order, each reading and updating the posteriors at once.</summary>
    Layered,
}

/// <summary>The numbers that a soft decoder computes in.</summary>
public enum Precision
{
    /// <summary>Whole steps that saturate, bit for bit as in hardware.</summary>
    FixedPoint,

    /// <summary>Single precision.</summary>
    FloatingPoint,
}

/// <summary>Which decoder to model or build.</summary>
public sealed record DecoderOptions
{
    /// <summary>The largest value of <see cref="MaxIterations"/>.</summary>
    public const int IterationLimit = 1_000_000;

    private readonly int? maxIterations;

    /// <summary>The algorithm.</summary>
    public DecoderAlgorithm Algorithm { get; init; } = DecoderAlgorithm.GallagerB;

    /// <summary>How each check node is split: a number of parts, or <see cref="Ways.Auto"/>.</summary>
    public Ways Ways { get; init; }

    /// <summary>Whether the syndrome has a register within it, which costs a cycle a frame and a flip-flop a bit.</summary>
    public bool PipelinesSyndrome { get; init; }

    /// <summary>The iterations after which a frame is given up. Unless it is set, the algorithm's default.</summary>
    public int MaxIterations
    {
        get => maxIterations ?? Algorithm.DefaultMaxIterations;
        init => maxIterations = value;
    }

    /// <summary>The chance that a random bit is 1. Null stands for the algorithm's default.</summary>
    public double? Probability { get; init; }

    /// <summary>The first iteration, counted from 1, that probabilistic Gallager B disturbs.</summary>
    public int SwitchIteration { get; init; } = 15;

    /// <summary>Where a model's random bits come from.</summary>
    public RandomSource RandomSource { get; init; }

    /// <summary>How many neighbouring variables share one random bit.</summary>
    public int RandomShare { get; init; } = 1;

    /// <summary>Seeds the random bits.</summary>
    public ulong Seed { get; init; } = 1;

    /// <summary>A soft decoder's schedule.</summary>
    public Schedule Schedule { get; init; }

    /// <summary>
    /// A soft decoder's numbers. Null is fixed point in hardware, and for min-sum on the binary symmetric channel, and otherwise
    /// floating point.
    /// </summary>
    public Precision? Precision { get; init; }

    /// <summary>The checks that a layered core updates at once. It changes no result. Null picks one to suit the code.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Parallelism { get; init; }

    /// <summary>The number formats and corrections of the soft decoders.</summary>
    public MinSumOptions MinSum { get; init; } = new();

    /// <summary>The probability in force, or null if the algorithm uses no random bits.</summary>
    public double? EffectiveProbability => Algorithm.DefaultProbability is { } standard ? Probability ?? standard : null;

    /// <summary>
    /// What a soft decoder receives for a bit of whose reliability nothing is known. It depends on <see cref="For"/>.
    /// </summary>
    public int BitMagnitude => Quantizer.BitMagnitude ?? (int)Quantizer.Apply(MinSum.ChannelGain);

    internal int ChannelBits => Algorithm.Family.ChannelBitsOf(this);

    internal Quantizer Quantizer => Algorithm.Family.QuantizerOf(this);

    internal bool IsFixedPoint =>
        Precision is { } chosen ? chosen == Ldpc.Precision.FixedPoint : Algorithm != DecoderAlgorithm.SumProduct;

    /// <summary>
    /// Whether its checks take turns. Its hardware is then a core alone, with no form that takes a whole frame.
    /// </summary>
    internal bool IsLayered => Schedule == Schedule.Layered;

    /// <summary>The first iteration in which a built-in decoder uses its random bits.</summary>
    internal int FirstRandomIteration => Algorithm == DecoderAlgorithm.ProbabilisticGallagerB ? SwitchIteration : 1;

    /// <summary>How its hardware differs from the regular one, for the end of a title.</summary>
    internal string Variant => Split + (PipelinesSyndrome ? ", pipelined syndrome" : "");

    private string Split =>
        Ways switch
        {
            { IsAuto: true } => ", split by placement",
            { Count: > 0 } => $", {Ways}-way",
            _ => "",
        };

    /// <summary>The random bits that each disturbed iteration uses in a code of some length.</summary>
    internal int RandomBitsFor(int length) => ((length - 1) / RandomShare) + 1;

    /// <summary>
    /// The same decoder, with each of its <see cref="MinSum"/> numbers that is not set chosen to suit some codes. Whatever takes
    /// a decoder and a code does this itself, and doing it again changes nothing.
    /// </summary>
    /// <exception cref="InputException">A value is out of range.</exception>
    public DecoderOptions For(params IReadOnlyList<Codes.LdpcCode> codes)
    {
        Validate();
        if (!Algorithm.IsBeliefPropagation)
        {
            return this;
        }

        DecoderOptions suited = this with { MinSum = new SoftDefaults(this, codes).Choose() };
        suited.Validate();
        return suited;
    }

    /// <summary>A title for this decoder of a code, or for its testbed.</summary>
    internal string Describe(Codes.LdpcCode code, bool inTestbed = false) =>
        $"{Algorithm.Title} {(inTestbed ? "testbed" : "decoder")} of {code.Name}{Variant}";

    /// <summary>Checks that every value is in range.</summary>
    /// <exception cref="InputException">One is not.</exception>
    public void Validate()
    {
        Require.Between("ways", Ways.Count, 0, int.MaxValue);
        Require.Between("max-iterations", MaxIterations, 0, IterationLimit);
        Require.Between("switch-iteration", SwitchIteration, 0, int.MaxValue);
        Require.That(Probability is null or (>= 0 and <= 1), "probability", Probability, "from 0 to 1");
        Require.Between("random-share", RandomShare, 1, int.MaxValue);
        Require.Between("parallelism", Parallelism ?? 1, 1, int.MaxValue);
        MinSum.Validate();
        if (!Algorithm.IsBeliefPropagation && (Schedule != Schedule.Flooding || Precision == Ldpc.Precision.FloatingPoint))
        {
            throw new InputException(
                $"{Algorithm} updates all its checks at once, and computes in whole numbers. "
                    + "The layered schedule and floating point are for ms, nms, oms and spa."
            );
        }
    }

    /// <summary>Checks that every value is in range, and that the algorithm can be built as a netlist.</summary>
    /// <exception cref="InputException">A value is out of range, or it cannot.</exception>
    internal void ValidateForHardware()
    {
        Validate();
        if (LackOfHardware() is (string without, string remedy))
        {
            throw new InputException($"{without} is for error rates alone, and has no hardware. {remedy}");
        }

        if (Schedule == Schedule.Layered && (Ways != 0 || PipelinesSyndrome))
        {
            throw new InputException(
                "a layered decoder reads one input of a check at a time, so it has no wide parity to split or to pipeline. "
                    + $"Leave out {OptionName.Ways} and {OptionName.PipelineSyndrome}."
            );
        }

        if (Schedule != Schedule.Layered && Parallelism is not null)
        {
            throw new InputException(
                "only a layered decoder has a parallelism, since any other updates all its checks at once. "
                    + $"Leave out {OptionName.Parallelism}, or choose ms, nms or oms with {OptionName.Schedule} layered."
            );
        }
    }

    /// <summary>Checks that there is a netlist, and that it will draw the same random bits as the model.</summary>
    /// <exception cref="InputException">There is none, or it will not.</exception>
    internal void ValidateForSimulation()
    {
        ValidateForHardware();
        if (this is { RandomSource: RandomSource.Ideal, EffectiveProbability: not null })
        {
            throw new InputException(
                $"a netlist draws its random bits from an LFSR, and has no ideal generator. Give {OptionName.Rng} lfsr."
            );
        }

        if (Algorithm.IsBeliefPropagation && Algorithm != DecoderAlgorithm.SumProduct && MinSum.GivenChannelGain is not null)
        {
            Require.That(
                MinSum.ChannelGain <= MinSum.LargestReceived,
                "channel-gain",
                MinSum.ChannelGain,
                $"at most {MinSum.LargestReceived} at a port of {ChannelBits} bits"
            );
        }
    }

    /// <summary>What about the decoder has no hardware, with the remedy. Null if it can be built.</summary>
    internal (string Without, string Remedy)? LackOfHardware()
    {
        bool isSumProduct = Algorithm == DecoderAlgorithm.SumProduct;
        return this switch
        {
            { Schedule: Schedule.Layered } when isSumProduct => (
                "layered sum-product",
                $"Give {OptionName.Schedule} flooding, or choose ms, nms or oms."
            ),
            { Precision: Ldpc.Precision.FloatingPoint } => ("floating point", $"Give {OptionName.Precision} fixed."),
            { MinSum.MessageBits: > SoftRules.MostProductBits } when isSumProduct => (
                $"sum-product with messages of over {SoftRules.MostProductBits} bits",
                $"Give fewer {OptionName.MessageBits}."
            ),
            { Algorithm.IsBeliefPropagation: true, IsLayered: false, MinSum.PosteriorBits: > SoftRules.MostPosteriorBits } => (
                $"a decoder with posteriors of over {SoftRules.MostPosteriorBits} bits",
                $"Give fewer {OptionName.PosteriorBits}."
            ),
            _ => null,
        };
    }

    /// <summary>The same decoder, with the rules of one's own turned into data for some codes.</summary>
    internal DecoderOptions BoundTo(IEnumerable<Codes.LdpcCode> codes) =>
        Algorithm.Family is RuleFamily own
            ? this with
            {
                Algorithm = new(Algorithm.Name, Algorithm.Title, own.BoundTo(codes, MaxIterations), Algorithm.DefaultProbability),
            }
            : this;

    /// <summary>Checks that results will tell some decoders' algorithms apart.</summary>
    internal static void RequireDistinctNames(IEnumerable<DecoderOptions> decoders)
    {
        IEnumerable<DecoderAlgorithm> algorithms = decoders.Select(decoder => decoder.Algorithm).Distinct();
        if (algorithms.CountBy(algorithm => algorithm.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
        {
            throw new InputException(
                $"two different decoders are both called {twice}, so their results could not be told apart. Rename one."
            );
        }
    }
}
