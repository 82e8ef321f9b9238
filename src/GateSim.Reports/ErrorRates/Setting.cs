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
        Number("First disturbed iteration", value => $"from iteration {value}", decoder => decoder.SwitchInUse),
        Number("Variable nodes to a random bit", value => $"shared by {value}", decoder => decoder.ShareInUse),
        new(point => point.Decoder.ScheduleName),
        new(point => point.Decoder.PrecisionName),
        Number("Bits of a message", value => $"{value} bits", decoder => decoder.FixedFormat?.MessageBits),
        Number("Bits of a posterior", value => $"{value}-bit posteriors", decoder => decoder.FixedFormat?.PosteriorBits),
        Number("Steps in one unit of LLR", value => $"gain {value}", decoder => decoder.FixedFormat?.EffectiveLlrGain),
        Number("Scale", value => $"scale {value}", decoder => decoder.ScaleInUse),
        Number("Offset", value => $"offset {value}", decoder => decoder.OffsetInUse),
        Number("Iteration limit", value => $"{value} iterations", decoder => decoder.MaxIterations),
        new(point => $"seed {point.Decoder.Seed}"),
    ];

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
            var alike = points.GroupBy(point => (Label(point), apart.Label(point)));
            if (alike.Any(same => same.DistinctBy(setting.Label).Skip(1).Any()))
            {
                telling.Add(setting);
            }
        }

        return Label;

        string Label(ErrorRatePoint point) =>
            Wording.Clauses([point.Decoder.Algorithm.Name, .. telling.Select(setting => setting.Label(point))]);
    }

    private static Setting Number(string axis, Func<double, string> label, Func<DecoderOptions, double?> value) =>
        new(point => value(point.Decoder) is { } number ? label(number) : null, axis, point => value(point.Decoder));
}
