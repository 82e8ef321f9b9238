using GateSim.Fpga;
using GateSim.Ldpc.ErrorRates;
using GateSim.Ldpc.Hardware;

namespace GateSim.Studies.Designs;

/// <summary>What a decoder's figures are based on, in one evaluation or in a whole sweep. Checkpoints hold these names.</summary>
public abstract record EvaluationBasis
{
    /// <summary>Whether to wrap the decoder in its testbed.</summary>
    public bool Testbed { get; init; }

    /// <summary>The iterations a frame that a bare decoder's throughput is given for, unless they are measured.</summary>
    public double AverageIterations { get; init; } = DecoderHardware.TypicalIterations;

    /// <summary>The iterations that a core's throughput is given for. Null is its limit, which holds on any channel.</summary>
    public double? CoreIterations { get; init; }

    /// <summary>The frames to simulate where iterations and energy are measured.</summary>
    public int Frames { get; init; } = 8192;
}

/// <summary>How to evaluate a design.</summary>
public sealed record EvaluationOptions : EvaluationBasis
{
    /// <summary>The default options.</summary>
    public EvaluationOptions() { }

    internal EvaluationOptions(EvaluationBasis basis)
        : base(basis) { }

    /// <summary>The options of the flow.</summary>
    public EstimateOptions Flow { get; init; } = new();

    /// <summary>The crossover probability at which to measure iterations and energy. Null measures neither.</summary>
    public double? Alpha { get; init; }

    /// <summary>In place of <see cref="Alpha"/>, Eb/N0 in dB on the Gaussian channel.</summary>
    public double? EbN0Db { get; init; }

    /// <summary>The option that asks for a measurement on a channel, or null if none does.</summary>
    internal string? ChannelOption =>
        Alpha is not null ? OptionName.Alpha
        : EbN0Db is not null ? OptionName.EbN0
        : null;

    internal void Validate()
    {
        Flow.Validate();
        Require.That(AverageIterations >= 0.001, "average-iterations", AverageIterations, "at least 0.001");
        Require.That(CoreIterations is null or >= 0, "average-iterations", CoreIterations, "at least 0");
        Require.Between("frames", Frames, 1, int.MaxValue);
        if (Flow.Mapping.KeepLuts)
        {
            throw new InputException($"{OptionName.NoMap} takes a netlist that is already made of LUTs, not a code.");
        }

        if (ChannelOption is not null && Testbed)
        {
            throw new InputException($"{ChannelOption} measures the decoder alone, so it takes no {OptionName.Testbed}.");
        }

        if (Alpha is not null && EbN0Db is not null)
        {
            throw new InputException($"energy is measured on one channel: give either {OptionName.Alpha} or {OptionName.EbN0}.");
        }

        if (Alpha is { } alpha)
        {
            Channel.Validate(alpha);
        }
        else if (EbN0Db is { } ebN0Db)
        {
            Bpsk.Validate(ebN0Db);
        }
    }
}
