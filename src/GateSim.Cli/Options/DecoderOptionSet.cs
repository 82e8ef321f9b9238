using GateSim.Cli.Commands;
using GateSim.Ldpc;

namespace GateSim.Cli.Options;

/// <summary>The options that choose and shape a decoder.</summary>
internal sealed class DecoderOptionSet
{
    private const int MostDecoders = 10_000;

    private static readonly DecoderOptions Defaults = new();

    private readonly bool takesAlgorithms;
    private readonly Option<string?> algorithm = new(OptionName.Decoder)
    {
        Description =
            "The algorithm: gab or pgab for Gallager B or probabilistic Gallager B, "
            + "gdbf or pgdbf for plain or probabilistic gradient-descent bit flipping, "
            + "spa for sum-product, and ms, nms or oms for min-sum, normalised min-sum or offset min-sum [default: "
            + $"{Defaults.Algorithm}]",
        HelpName = "NAME",
    };
    private readonly WaysOption ways;
    private readonly Option<bool> pipelineSyndrome = new(OptionName.PipelineSyndrome)
    {
        Description = "Put a register within the test of all checks, for a faster clock at one more cycle a frame",
    };
    private readonly NumberList<double> probability;
    private readonly NumberList<int> switchIteration;
    private readonly NumberList<int> randomShare;
    private readonly SoftOptionSet soft;
    private readonly NumberList<int> maxIterations;
    private readonly Choice<RandomSource> randomSource = new(
        OptionName.Rng,
        "Where a model's random bits come from. Hardware always uses the LFSR [default: ideal]"
    );

    /// <param name="command">Gets the options.</param>
    /// <param name="lists">The options that take lists there.</param>
    public DecoderOptionSet(ToolCommand command, string[]? lists = null)
    {
        takesAlgorithms = lists is not null;
        ways = new(IsList(OptionName.Ways));
        maxIterations = new(
            OptionName.MaxIterations,
            "COUNT",
            "Give a frame up after this many iterations [default: "
                + $"{Defaults.MaxIterations}, or {DecoderAlgorithm.MinSum.DefaultMaxIterations} for a soft decoder]",
            IsList(OptionName.MaxIterations)
        );
        probability = new(
            OptionName.Probability,
            "P",
            "The chance that a random bit is 1 [default: 0.2 for pgab, 0.85 for pgdbf]",
            IsList(OptionName.Probability)
        );
        switchIteration = new(
            OptionName.SwitchIteration,
            "I",
            $"The first iteration in which pgab uses its random bits [default: {Defaults.SwitchIteration}]",
            IsList(OptionName.SwitchIteration)
        );
        randomShare = new(
            OptionName.RandomShare,
            "S",
            "How many neighbouring variable nodes share one random bit [default: 1]",
            takesAlgorithms
        );
        soft = new(takesAlgorithms);
        algorithm.CompletionSources.Add([.. DecoderAlgorithm.All.Select(known => known.Name)]);
        algorithm.Description += takesAlgorithms ? ". It takes a list" : "";
        command.AddUnder("For a decoder:", All.Except(soft.All));
        command.AddUnder("For a soft decoder, whose messages say how sure they are:", soft.All);

        bool IsList(string name) => lists?.Contains(name) == true;
    }

    public WaysOption Ways => ways;

    public Option[] All =>
        [algorithm, ways, pipelineSyndrome, maxIterations, probability, switchIteration, randomSource, randomShare, .. soft.All];

    public SoftOptionSet Soft => soft;

    public DecoderOptions Read(Invocation call, DecoderUse use) => ReadAll(call, use).Single();

    /// <summary>Every combination. An algorithm takes only the first value of a list that means nothing to it.</summary>
    public ImmutableArray<DecoderOptions> ReadAll(Invocation call, DecoderUse use)
    {
        string names = call.Read(algorithm, Defaults.Algorithm.Name);
        DecoderAlgorithm[] algorithms =
        [
            .. (takesAlgorithms ? names.Split(',', StringSplitOptions.TrimEntries) : [names])
                .Select(DecoderAlgorithm.Parse)
                .Distinct(),
        ];
        int?[] splits = ways.Read(call, Defaults.Ways.Count);
        int?[] limits = maxIterations.Read(call);
        double?[] chances = probability.Read(call);
        int?[] switches = switchIteration.Read(call, Defaults.SwitchIteration);
        var common = new DecoderOptions
        {
            RandomSource = randomSource.Read(call, use.IsHardware ? RandomSource.Lfsr : RandomSource.Ideal),
            Seed = call.Seed,
            PipelinesSyndrome = call.Read(pipelineSyndrome),
        };
        DecoderOptions[] decoders =
        [
            .. (
                from chosen in algorithms
                from split in splits
                from limit in limits
                from chance in chosen.DefaultProbability is null ? chances[..1] : chances
                from first in chosen == DecoderAlgorithm.ProbabilisticGallagerB ? switches : switches[..1]
                from share in chosen.DefaultProbability is null ? [1] : randomShare.Read(call, 1)
                let plain = common with
                {
                    Algorithm = chosen,
                    Ways = split ?? Ldpc.Ways.Auto,
                    MaxIterations = limit ?? chosen.DefaultMaxIterations,
                    Probability = chance ?? chosen.DefaultProbability,
                    SwitchIteration = first!.Value,
                    RandomShare = share!.Value,
                }
                from decoder in soft.Vary(call, plain, use)
                select decoder is { HasCoreOnly: true } && algorithms.Any(other => !other.IsSoft)
                    ? decoder with
                    {
                        Ways = 0,
                        PipelinesSyndrome = false,
                    }
                    : decoder
            )
                .Distinct()
                .Take(MostDecoders + 1),
        ];
        if (decoders.Length > MostDecoders)
        {
            throw new InputException($"these lists make more than {MostDecoders:N0} decoders.");
        }

        Array.ForEach([.. decoders, .. chances.Select(chance => common with { Probability = chance })], decoder =>
            decoder.Validate()
        );
        if (call.IsGiven(soft.Parallelism) && use.IsHardware && !decoders.Any(decoder => decoder.HasCoreOnly))
        {
            throw new InputException(
                "--parallelism applies only to a layered core: give --decoder ms, nms or oms, and no --schedule flooding."
            );
        }

        if (decoders is [var only])
        {
            call.Record(maxIterations, only.MaxIterations);
            call.Record(probability, only.EffectiveProbability);
        }

        return [.. decoders];
    }
}
