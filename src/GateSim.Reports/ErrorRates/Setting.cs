using GateSim.Ldpc;
using GateSim.Studies.ErrorRates;

namespace GateSim.Reports.ErrorRates;

/// <summary>Something that a study of error rates can vary.</summary>
/// <param name="Label">How a point's value of it reads among others, or null where it means nothing.</param>
/// <param name="Axis">The title of an axis along it, if it is a number.</param>
/// <param name="Value">That number.</param>
internal sealed record Setting(
    Func<ErrorRatePoint, string?> Label,
    string? Axis = null,
    Func<ErrorRatePoint, double?>? Value = null
)
{
    public static Setting Alpha { get; } =
        new(point => $"alpha {point.Alpha}", "Crossover probability alpha", point => point.Alpha);

    public static Setting EbN0 { get; } = new(point => $"{point.EbN0Db} dB", "Eb/N0, dB", point => point.EbN0Db);

    public static ImmutableArray<Setting> OfDecoders { get; } =
    [
        Number("Probability of a random 1", value => $"p = {value}", decoder => decoder.EffectiveProbability),
        Number("First disturbed iteration", value => $"from iteration {value}", decoder => SwitchOf(decoder)),
        Number("Variable nodes to a random bit", value => $"shared by {value}", decoder => ShareOf(decoder)),
        new(point => ScheduleOf(point.Decoder)),
        new(point => PrecisionOf(point.Decoder)),
        Number("Bits of a message", value => $"{value} bits", decoder => FormatOf(decoder)?.MessageBits),
        Number("Bits of a posterior", value => $"{value}-bit posteriors", decoder => FormatOf(decoder)?.PosteriorBits),
        Number("Steps in one unit of LLR", value => $"gain {value}", decoder => FormatOf(decoder)?.EffectiveLlrGain),
        Number("Scale", value => $"scale {value}", ScaleOf),
        Number("Offset", value => $"offset {value}", OffsetOf),
        Number("Iteration limit", value => $"{value} iterations", decoder => decoder.MaxIterations),
        new(point => $"seed {point.Decoder.Seed}"),
    ];

    public static int? SwitchOf(DecoderOptions decoder) =>
        decoder.Algorithm == DecoderAlgorithm.ProbabilisticGallagerB ? decoder.SwitchIteration : null;

    public static int? ShareOf(DecoderOptions decoder) => decoder.EffectiveProbability is null ? null : decoder.RandomShare;

    public static string? ScheduleOf(DecoderOptions decoder) =>
        decoder.Algorithm.IsBeliefPropagation ? Spelling.Kebab(decoder.Schedule) : null;

    public static string? PrecisionOf(DecoderOptions decoder) =>
        !decoder.Algorithm.IsBeliefPropagation ? null
        : FormatOf(decoder) is null ? "float"
        : "fixed";

    /// <summary>Null unless the decoder is in fixed point.</summary>
    public static MinSumOptions? FormatOf(DecoderOptions decoder) =>
        decoder is { Algorithm.IsBeliefPropagation: true, Precision: not Precision.FloatingPoint } ? decoder.MinSum : null;

    /// <summary>
    /// Whether a decoder in fixed point quantises the channel's ratios, and gives a bit no magnitude of its own.
    /// </summary>
    public static bool TakesLlrs(DecoderOptions decoder, bool isGaussian) => isGaussian || decoder.Quantizer.BitMagnitude is null;

    public static double? ScaleOf(DecoderOptions decoder) =>
        decoder.Algorithm == DecoderAlgorithm.NormalizedMinSum ? decoder.MinSum.Scale : null;

    public static double? OffsetOf(DecoderOptions decoder) =>
        decoder.Algorithm == DecoderAlgorithm.OffsetMinSum ? FormatOf(decoder)?.Offset ?? decoder.MinSum.LlrOffset : null;

    /// <summary>
    /// Names a point by its algorithm, and by as few of some settings as tell it from the others that have its value of another.
    /// A setting that only follows an earlier one, as a posterior's bits follow a message's, is left out.
    /// </summary>
    public static Func<ErrorRatePoint, string> Labels(
        ImmutableArray<ErrorRatePoint> points,
        IEnumerable<Setting> settings,
        Setting apart
    )
    {
        List<Setting> telling = [];
        foreach (Setting setting in settings.Except([apart]))
        {
            if (
                points
                    .GroupBy(point => (Label(point), apart.Label(point)))
                    .Any(same => same.DistinctBy(setting.Label).Skip(1).Any())
            )
            {
                telling.Add(setting);
            }
        }

        return Label;

        string Label(ErrorRatePoint point) =>
            string.Join(
                ", ",
                telling.Select(setting => setting.Label(point)).OfType<string>().Prepend(point.Decoder.Algorithm.Name)
            );
    }

    private static Setting Number(string axis, Func<double, string> label, Func<DecoderOptions, double?> value) =>
        new(point => value(point.Decoder) is { } number ? label(number) : null, axis, point => value(point.Decoder));
}
