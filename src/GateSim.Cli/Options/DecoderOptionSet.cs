using GateSim.Ldpc;

namespace GateSim.Cli.Options;

/// <summary>The options that choose and shape a decoder.</summary>
internal sealed class DecoderOptionSet
{
    private const int MostDecoders = 10_000;

    private static readonly DecoderOptions Defaults = new();

    private readonly bool takesAlgorithms;
    private readonly Option<string?> algorithm = new("--decoder")
    {
        Description = $"The algorithm [default: {Defaults.Algorithm}]",
    };
    private readonly WaysOption ways;
    private readonly Option<bool> pipelineSyndrome = new("--pipeline-syndrome")
    {
        Description = "Put a register within the syndrome, for a faster clock at one more cycle a frame",
    };
    private readonly NumberList<double> probability;
    private readonly NumberList<int> switchIteration;
    private readonly Option<int?> maxIterations = Numbers.Option<int>(
        "--max-iterations",
        "COUNT",
        $"Give a frame up after this many [default: {Defaults.MaxIterations}]"
    );
    private readonly Choice<RandomSource> randomSource = new(
        "--rng",
        "A model's random bits; hardware always uses the LFSR [default: ideal]"
    );

    /// <param name="command">Gets the options.</param>
    /// <param name="lists">The options that take lists there.</param>
    /// <param name="offersMinSum">Whether the command has a use for the decoders without hardware.</param>
    public DecoderOptionSet(Command command, string[]? lists = null, bool offersMinSum = false)
    {
        takesAlgorithms = lists is not null;
        ways = new(IsList("--ways"));
        probability = new(
            "--probability",
            "P",
            "The chance that a random bit is 1 [default: 0.2 for pgab, 0.85 for pgdbf]",
            IsList("--probability")
        );
        switchIteration = new(
            "--switch-iteration",
            "I",
            $"The first iteration that pgab disturbs [default: {Defaults.SwitchIteration}]",
            IsList("--switch-iteration")
        );
        algorithm.CompletionSources.Add([
            .. DecoderAlgorithm.All.Where(known => known.HasHardware || offersMinSum).Select(known => known.Name),
        ]);
        algorithm.Description += takesAlgorithms ? ", or a list of them" : "";
        maxIterations.Description += offersMinSum ? $", or {DecoderAlgorithm.MinSum.DefaultMaxIterations} for min-sum" : "";
        Array.ForEach(All, command.Add);

        bool IsList(string name) => lists?.Contains(name) == true;
    }

    public WaysOption Ways => ways;

    public Option[] All => [algorithm, ways, pipelineSyndrome, maxIterations, probability, switchIteration, randomSource];

    public DecoderOptions Read(Invocation call, RandomSource standardSource) => ReadAll(call, standardSource).Single();

    /// <summary>Every combination. An algorithm takes only the first value of a list that means nothing to it.</summary>
    public ImmutableArray<DecoderOptions> ReadAll(Invocation call, RandomSource standardSource)
    {
        string names = call.Read(algorithm, Defaults.Algorithm.Name);
        DecoderAlgorithm[] algorithms =
        [
            .. (takesAlgorithms ? names.Split(',', StringSplitOptions.TrimEntries) : [names])
                .Select(DecoderAlgorithm.Parse)
                .Distinct(),
        ];
        (int?[] splits, int? limit) = (ways.Read(call, Defaults.Ways), call.Read(maxIterations));
        (double?[] chances, int?[] switches) = (probability.Read(call), switchIteration.Read(call, Defaults.SwitchIteration));
        var common = new DecoderOptions
        {
            RandomSource = randomSource.Read(call, standardSource),
            Seed = call.Seed,
            PipelinesSyndrome = call.Read(pipelineSyndrome),
        };
        Require.Between(
            "the number of decoders",
            (long)algorithms.Length * splits.Length * chances.Length * switches.Length,
            1,
            MostDecoders
        );
        DecoderOptions[] decoders =
        [
            .. from chosen in algorithms
            from split in splits
            from chance in chosen.DefaultProbability is null ? chances[..1] : chances
            from first in chosen == DecoderAlgorithm.ProbabilisticGallagerB ? switches : switches[..1]
            select common with
            {
                Algorithm = chosen,
                Ways = split ?? 0,
                AutoWays = split is null,
                MaxIterations = limit ?? chosen.DefaultMaxIterations,
                Probability = chance ?? chosen.DefaultProbability,
                SwitchIteration = first!.Value,
            },
        ];
        Array.ForEach([.. decoders, .. chances.Select(chance => common with { Probability = chance })], decoder =>
            decoder.Validate()
        );
        if (decoders is [var only])
        {
            call.Record(maxIterations, only.MaxIterations);
            call.Record(probability, only.EffectiveProbability);
        }

        return [.. decoders];
    }
}
