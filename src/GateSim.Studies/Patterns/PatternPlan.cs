using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.ErrorRates;
using GateSim.Ldpc.Patterns;

namespace GateSim.Studies.Patterns;

/// <summary>The error patterns to try: all of one weight.</summary>
public sealed record PatternPlan
{
    /// <summary>The code.</summary>
    public required LdpcCode Code { get; init; }

    /// <summary>The decoder. A probabilistic one is tried on the failures of its deterministic form.</summary>
    public DecoderOptions Decoder { get; init; } = new();

    /// <summary>The number of errors in a pattern.</summary>
    public required int Weight { get; init; }

    /// <summary>How often a probabilistic decoder is tried on each failing orbit of patterns.</summary>
    public int Trials { get; init; } = 100;

    /// <summary>The crossover probabilities at which to give the error floor.</summary>
    public ImmutableArray<double> Alphas { get; init; } = [1e-3, 1e-4, 1e-5];

    internal void Validate()
    {
        Decoder.Validate();
        const string HardDecision = "a hard-decision one for a search of error patterns, such as gab or gdbf";
        Require.That(!Decoder.Algorithm.IsBeliefPropagation, "decoder", Decoder.Algorithm, HardDecision);
        Require.Between("trials", Trials, 1, 1_000_000);
        foreach (double alpha in Alphas)
        {
            Channel.Validate(alpha);
        }
    }
}

/// <summary>The failing patterns whose induced subgraphs are isomorphic.</summary>
/// <param name="Example">The subgraph of the least of them. It gives the label (a, b).</param>
/// <param name="Count">Their number.</param>
/// <param name="CorrectedShare">The share of its trials on them that a probabilistic decoder corrected.</param>
public sealed record PatternClass(InducedSubgraph Example, long Count, double? CorrectedShare);
