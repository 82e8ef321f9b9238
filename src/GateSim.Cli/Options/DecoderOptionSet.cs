using GateSim.Ldpc;

namespace GateSim.Cli.Options;

/// <summary>The options that choose and shape a decoder.</summary>
/// <param name="syntax">Gets the options.</param>
/// <param name="lists">If a command takes several decoders, the options that take lists only in that command.</param>
internal sealed class DecoderOptionSet(Syntax syntax, string[] lists)
{
    private const int MostDecoders = 10_000;

    private static readonly DecoderOptions Defaults = new();

    private readonly bool takesAlgorithms = lists is not [];
    private readonly Option<string?> algorithm = syntax.Text(
        OptionName.Decoder,
        "NAME",
        "The algorithm: gab or pgab for Gallager B or probabilistic Gallager B, "
            + "gdbf or pgdbf for plain or probabilistic gradient-descent bit flipping, "
            + "spa for sum-product, and ms, nms or oms for min-sum, normalised min-sum or offset min-sum "
            + $"[default: {Defaults.Algorithm}]{(lists is [] ? "" : ". It takes a list")}"
    );
    private readonly WaysOption ways = new(syntax, lists.Contains(OptionName.Ways));
    private readonly Option<bool> pipelineSyndrome = syntax.Flag(
        OptionName.PipelineSyndrome,
        "Put a register within the test of all checks, for a faster clock at one more cycle a frame"
    );
    private readonly NumberList<int> maxIterations = new(
        syntax,
        OptionName.MaxIterations,
        "COUNT",
        "Give a frame up after this many iterations "
            + $"[default: {Defaults.MaxIterations}, or {DecoderAlgorithm.MinSum.DefaultMaxIterations} for a soft decoder]",
        lists.Contains(OptionName.MaxIterations)
    );
    private readonly NumberList<double> probability = new(
        syntax,
        OptionName.Probability,
        "P",
        "The chance that a random bit is 1 [default: 0.2 for pgab, 0.85 for pgdbf]",
        lists.Contains(OptionName.Probability)
    );
    private readonly NumberList<int> switchIteration = new(
        syntax,
        OptionName.SwitchIteration,
        "I",
        $"The first iteration in which pgab uses its random bits [default: {Defaults.SwitchIteration}]",
        lists.Contains(OptionName.SwitchIteration)
    );
    private readonly EnumOption<RandomSource> randomSource = new(
        syntax,
        OptionName.Rng,
        "Where a model's random bits come from. Hardware always uses the LFSR [default: ideal]"
    );
    private readonly NumberList<int> randomShare = new(
        syntax,
        OptionName.RandomShare,
        "S",
        "How many neighbouring variable nodes share one random bit [default: 1]",
        lists is not []
    );
    private readonly Option[] own = syntax.Options;

    public SoftOptionSet Soft { get; } = new(syntax.Under(SoftOptionSet.Topic), takesLists: lists is not []);

    public WaysOption Ways => ways;

    public Option[] All => [.. own, .. Soft.All];

    public static DecoderOptionSet Of(Syntax syntax, params string[] lists)
    {
        var set = new DecoderOptionSet(syntax.Under("For a decoder:"), lists);
        set.algorithm.CompletionSources.Add(_ => DecoderAlgorithm.All.Select(known => known.Name));
        return set;
    }

    public DecoderOptions Read(Invocation call, DecoderUse use) => ReadAll(call, use).Single();

    /// <summary>Every combination. An algorithm takes only the first value of a list that means nothing to it.</summary>
    public ImmutableArray<DecoderOptions> ReadAll(Invocation call, DecoderUse use)
    {
        string list = call.Read(algorithm, Defaults.Algorithm.Name);
        string[] names = takesAlgorithms ? list.Split(',', StringSplitOptions.TrimEntries) : [list];
        DecoderAlgorithm[] algorithms = [.. names.Select(DecoderAlgorithm.Parse).Distinct()];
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
        bool hasHardDecisions = algorithms.Any(other => !other.IsSoft);
        IEnumerable<DecoderOptions> combinations =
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
            from decoder in Soft.Vary(call, plain, use)
            select decoder.IsLayered && hasHardDecisions ? decoder with { Ways = 0, PipelinesSyndrome = false } : decoder;
        ImmutableArray<DecoderOptions> decoders = [.. combinations.Distinct().Take(MostDecoders + 1)];
        if (decoders.Length > MostDecoders)
        {
            throw new InputException($"these lists make more than {MostDecoders:N0} decoders.");
        }

        // A probability is checked even if no decoder reads it.
        foreach (DecoderOptions decoder in decoders.Concat(chances.Select(chance => common with { Probability = chance })))
        {
            decoder.Validate();
        }

        if (call.IsGiven(Soft.Parallelism) && use.IsHardware && !decoders.Any(decoder => decoder.IsLayered))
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

        return decoders;
    }
}
