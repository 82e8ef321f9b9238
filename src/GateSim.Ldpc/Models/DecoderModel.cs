using GateSim.Ldpc.Codes;

namespace GateSim.Ldpc.Models;

/// <summary>A decoder as its plain algorithm: the reference that netlists and fast kernels are held against.</summary>
public abstract class DecoderModel : IDecoder
{
    private protected DecoderModel(LdpcCode code, DecoderOptions options)
    {
        Code = code;
        Options = options;
        Received = new bool[code.Length];
        Decision = new bool[code.Length];
        Random = options.EffectiveProbability is { } probability ? new RandomBits(code.Length, probability, options) : null;
    }

    private protected LdpcCode Code { get; }

    private protected DecoderOptions Options { get; }

    private protected bool[] Received { get; }

    private protected bool[] Decision { get; }

    /// <summary>Null for a deterministic algorithm.</summary>
    private protected RandomBits? Random { get; }

    /// <summary>Makes the model of the algorithm that the options name.</summary>
    /// <exception cref="InputException">An option is out of range.</exception>
    public static DecoderModel Create(LdpcCode code, DecoderOptions options)
    {
        options.Validate();
        return options.Algorithm.Family.CreateModel(code, options);
    }

    /// <inheritdoc/>
    public DecodedFrame Decode(ReadOnlySpan<bool> received, IterationObserver? observer = null)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(received.Length, Code.Length);
        received.CopyTo(Received);
        received.CopyTo(Decision);
        for (int iteration = 0; ; Iterate(++iteration))
        {
            observer?.Invoke(iteration, Decision);
            bool converged = !Code.Syndrome(Decision).Contains(true);
            if (converged || iteration == Options.MaxIterations)
            {
                return new DecodedFrame(converged, iteration, [.. Decision]);
            }
        }
    }

    /// <summary>Updates <see cref="Decision"/>. Iterations count from 1 in each frame.</summary>
    private protected abstract void Iterate(int iteration);
}
