using GateSim.Ldpc;

namespace GateSim.Cli.Options;

/// <summary>The options that choose and shape a decoder.</summary>
internal sealed class DecoderOptionSet
{
    private static readonly DecoderOptions Defaults = new();

    private readonly Option<string?> algorithm = new("--decoder")
    {
        Description = $"The algorithm [default: {Defaults.Algorithm}]",
    };

    private readonly Option<int?> ways = Numbers.Option<int>(
        "--ways",
        "X",
        "Split each check node into X kept parts [default: 0, regular]"
    );
    private readonly Option<int?> maxIterations = Numbers.Option<int>(
        "--max-iterations",
        "COUNT",
        $"Give a frame up after this many [default: {Defaults.MaxIterations}]"
    );
    private readonly Option<double?> probability = Numbers.Option<double>(
        "--probability",
        "P",
        "The chance that a random bit is 1 [default: 0.2 for pgab, 0.85 for pgdbf]"
    );
    private readonly Option<int?> switchIteration = Numbers.Option<int>(
        "--switch-iteration",
        "I",
        $"The first iteration that pgab disturbs [default: {Defaults.SwitchIteration}]"
    );
    private readonly Choice<RandomSource> randomSource = new(
        "--rng",
        "A model's random bits; hardware always uses the LFSR [default: ideal]"
    );

    public DecoderOptionSet(Command command)
    {
        algorithm.CompletionSources.Add([.. DecoderAlgorithm.All.Select(known => known.Name)]);
        Array.ForEach(All, command.Add);
    }

    public Option[] All => [algorithm, ways, maxIterations, probability, switchIteration, randomSource];

    public DecoderOptions Read(Invocation call, RandomSource standardSource)
    {
        var options = new DecoderOptions
        {
            Algorithm = DecoderAlgorithm.Parse(call.Read(algorithm, Defaults.Algorithm.Name)),
            Ways = call.Read(ways, Defaults.Ways),
            MaxIterations = call.Read(maxIterations, Defaults.MaxIterations),
            Probability = call.Read(probability),
            SwitchIteration = call.Read(switchIteration, Defaults.SwitchIteration),
            RandomSource = randomSource.Read(call, standardSource),
            Seed = call.Seed,
        };
        options.Validate();
        call.Record(probability, options.EffectiveProbability);
        return options;
    }
}
