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
        Inputs = new float[code.Length];
        Ties = new bool[code.Length];
        Decision = new bool[code.Length];
        Random = options.EffectiveProbability is { } probability ? new RandomBits(code.Length, probability, options) : null;
    }

    private protected LdpcCode Code { get; }

    private protected DecoderOptions Options { get; }

    /// <summary>The received bits. Where a soft decoder's input is 0, this has the bit that a tie goes to.</summary>
    private protected bool[] Received { get; }

    /// <summary>What a soft decoder received, in its own numbers. A positive one stands for the bit 0.</summary>
    private protected float[] Inputs { get; }

    /// <summary>The bit that each variable takes at a tie. It is 0, as in hardware, unless a channel says otherwise.</summary>
    internal bool[] Ties { get; }

    private protected bool[] Decision { get; }

    /// <summary>Null for a deterministic algorithm.</summary>
    private protected RandomBits? Random { get; }

    /// <summary>Makes the model of the algorithm that the options name.</summary>
    /// <exception cref="InputException">An option is out of range.</exception>
    public static DecoderModel Create(LdpcCode code, DecoderOptions options) =>
        options.Algorithm.Family.CreateModel(code, options.For(code));

    /// <inheritdoc/>
    public DecodedFrame Decode(ReadOnlySpan<bool> received, IterationObserver? observer = null)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(received.Length, Code.Length);
        int magnitude = Options.BitMagnitude;
        for (int variable = 0; variable < Code.Length; variable++)
        {
            Received[variable] = received[variable];
            Inputs[variable] = received[variable] ? -magnitude : magnitude;
        }

        return Run(observer);
    }

    /// <summary>
    /// Decodes log-likelihood ratios, of which a positive one stands for the bit 0. A decoder in fixed point quantises them, and
    /// a hard-decision one takes their signs.
    /// </summary>
    public DecodedFrame DecodeSoft(ReadOnlySpan<float> llrs, IterationObserver? observer = null)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(llrs.Length, Code.Length);
        Quantizer quantizer = Options.Quantizer;
        for (int variable = 0; variable < Code.Length; variable++)
        {
            if (float.IsNaN(llrs[variable]))
            {
                throw new ArgumentException($"Ratio {variable} is not a number.", nameof(llrs));
            }

            float input = quantizer.Apply(llrs[variable]);
            Received[variable] = input == 0 ? Ties[variable] : input < 0;
            Inputs[variable] = input;
        }

        return Run(observer);
    }

    /// <summary>Updates <see cref="Decision"/>. Iterations count from 1 in each frame.</summary>
    private protected abstract void Iterate(int iteration);

    private DecodedFrame Run(IterationObserver? observer)
    {
        Received.CopyTo(Decision, 0);
        for (int iteration = 0; ; iteration++)
        {
            observer?.Invoke(iteration, Decision);
            bool converged = !Code.Syndrome(Decision).Contains(true);
            if (converged || iteration == Options.MaxIterations)
            {
                return new DecodedFrame(converged, iteration, [.. Decision]);
            }

            Iterate(iteration + 1);
        }
    }
}
