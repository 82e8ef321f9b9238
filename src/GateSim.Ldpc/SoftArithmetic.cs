namespace GateSim.Ldpc;

/// <summary>What a soft decoder's options mean in numbers. In fixed point these are whole steps, and otherwise LLRs.</summary>
internal sealed class SoftArithmetic(DecoderOptions options)
{
    /// <summary>In fixed point a scale is a whole number of 256ths.</summary>
    public const int ScaleBits = 8,
        ScaleUnit = 1 << ScaleBits;

    /// <summary>A half rounds down. Else 0.75 leaves a magnitude of 2 unscaled, which costs low rates 0.5 dB.</summary>
    public const int ScaleRounding = (ScaleUnit / 2) - 1;

    /// <summary>The product of two odds of e^-40 is still a normal float, and no run could see a bit so sure be wrong.</summary>
    public const float LargestProductMessage = 40,
        LeastOdds = 4.248354e-18f;

    /// <summary>Min-sum's messages can grow without end. Below this, a sum of them still feels a received value.</summary>
    private const float LargestFloatMessage = 1 << 14;

    /// <summary>Each edge can double the weights of sum-product, so they are rescaled long before a float overflows.</summary>
    private const int EdgesBetweenRescaling = 48;

    private readonly MinSumOptions format = options.MinSum;

    public bool IsFixedPoint { get; } = options.IsFixedPoint;

    public bool IsSumProduct { get; } = options.Algorithm == DecoderAlgorithm.SumProduct;

    public float LargestMessage =>
        IsFixedPoint ? format.LargestMessage
        : IsSumProduct ? LargestProductMessage
        : LargestFloatMessage;

    public float LargestPosterior => IsFixedPoint ? format.LargestPosterior : float.MaxValue;

    public float Offset =>
        options.Algorithm != DecoderAlgorithm.OffsetMinSum ? 0
        : IsFixedPoint ? format.Offset
        : (float)format.LlrOffset;

    public float Scale => options.Algorithm == DecoderAlgorithm.NormalizedMinSum ? (float)format.Scale : 1;

    public int ScaleSteps => (int)Math.Round(Scale * ScaleUnit);

    /// <summary>Whether every number fits a signed byte. A sum that saturates there must need no correction.</summary>
    public bool FitsBytes => LargestPosterior <= sbyte.MaxValue && (!IsSumProduct || Correction(sbyte.MaxValue) == 0);

    /// <summary>
    /// Min-sum in fixed point can do without the channel's ratio, and may give a received bit a magnitude of its own.
    /// </summary>
    public Quantizer Quantizer =>
        IsFixedPoint
            ? new((float)format.EffectiveLlrGain, format.LargestReceived, IsSumProduct ? null : format.GivenChannelGain)
            : Quantizer.None;

    public static bool RescalesAt(int edge) => edge >= EdgesBetweenRescaling && edge % EdgesBetweenRescaling == 0;

    /// <summary>What normalised or offset min-sum makes of the least magnitude. A product rounds to the nearest step.</summary>
    public float Correct(float least) =>
        Math.Max(0, (IsFixedPoint ? (((int)least * ScaleSteps) + ScaleRounding) >> ScaleBits : least * Scale) - Offset);

    /// <summary>The magnitude of 2 atanh(tanh(a / 2) tanh(b / 2)) in fixed point, by the Jacobian logarithm.</summary>
    public int BoxPlus(int a, int b) => Math.Max(0, Math.Min(a, b) + Correction(a + b) - Correction(Math.Abs(a - b)));

    /// <summary>For each step by which the correction falls, the first value that has the lower one.</summary>
    public IEnumerable<int> CorrectionSteps() =>
        Enumerable
            .InfiniteSequence(1, 1)
            .TakeWhile(value => Correction(value - 1) > 0)
            .Where(value => Correction(value) < Correction(value - 1));

    /// <summary>ln(1 + e^-x), to the nearest step.</summary>
    private int Correction(int value) =>
        (int)Math.Round(format.EffectiveLlrGain * Math.Log(1 + Math.Exp(-value / format.EffectiveLlrGain)));
}
