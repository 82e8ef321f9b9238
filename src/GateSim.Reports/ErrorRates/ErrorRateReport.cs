using GateSim.Ldpc;
using GateSim.Reports.Pages;
using GateSim.Studies;
using GateSim.Studies.ErrorRates;
using static GateSim.Reports.JsonReport;

namespace GateSim.Reports.ErrorRates;

internal sealed class ErrorRateReport(ErrorRateStudy study, bool finishedOnly = false) : Report(study.Kind, study.Request)
{
    private const int DecibelDecimals = 3;

    private readonly GaussianLimits? limits = GaussianLimits.Of(study);

    private ImmutableArray<ErrorRatePoint> Points => finishedOnly ? study.FinishedPoints : study.Points;

    public override void WriteCsv(TextWriter output) => CsvTable.Write(output, [.. Points.Select(ToJson)]);

    internal override JsonObject Results()
    {
        var summary = new ErrorRateSummary(study, Points, limits);
        return new()
        {
            ["code"] = study.Plan.Code.Name,
            ["n"] = study.Plan.Code.Length,
            ["k"] = study.Dimension,
            ["transmitted"] = limits is null ? study.Plan.Code.Length : study.Plan.Code.TransmittedCount,
            ["rate"] = limits?.Rate ?? (double?)study.Dimension / study.Plan.Code.Length,
            ["shannon_limit_db"] = Rounded(limits?.ShannonLimitDb, DecibelDecimals),
            ["hard_decision_limit_db"] = Rounded(limits?.HardDecisionLimitDb, DecibelDecimals),
            ["points"] = ListOf(Points, ToJson),
            ["crossings"] = ListOf(summary.Crossings, ToJson),
            ["warnings"] = ListOf(summary.Warnings()),
        };
    }

    internal override Report? FinishedPart() =>
        study.FinishedPoints.IsEmpty ? null : new ErrorRateReport(study, finishedOnly: true);

    internal override string Status(RunProgress step)
    {
        ImmutableArray<double> levels = limits is null ? study.Plan.Alphas : study.Plan.EbN0Db;
        (int decoder, int level) = Math.DivRem(step.Part, levels.Length);
        return $"{study.Plan.Decoders[decoder].Algorithm} at {levels[level]}{(limits is null ? "" : " dB")}: "
            + $"{step.Failed:N0} of {step.Tried:0.0e0} fail, "
            + $"FER {Wording.Rate((double)step.Failed / step.Tried)}";
    }

    internal override void Summarize(ISummary summary) => new ErrorRateSummary(study, Points, limits).Write(summary);

    internal override void Illustrate(Page page, int threads, CancellationToken cancellation) =>
        new ErrorRateFigures(Points, limits is null ? Setting.Alpha : Setting.EbN0).AddTo(page, limits);

    private JsonObject SettingsOf(DecoderOptions decoder)
    {
        MinSumOptions? format = decoder.FixedFormat;
        MinSumOptions? ofLlrs = decoder.TakesLlrs(limits is not null) ? format : null;
        return new()
        {
            ["random_share"] = decoder.ShareInUse,
            ["schedule"] = decoder.ScheduleName,
            ["precision"] = decoder.PrecisionName,
            ["scale"] = decoder.ScaleInUse,
            ["offset"] = decoder.OffsetInUse,
            ["message_bits"] = format?.MessageBits,
            ["posterior_bits"] = format?.PosteriorBits,
            ["channel_bits"] = ofLlrs?.EffectiveChannelBits,
            ["llr_gain"] = ofLlrs?.EffectiveLlrGain,
            ["channel_limit"] = ofLlrs?.ChannelLimit,
        };
    }

    private JsonObject ToJson(ErrorRatePoint point)
    {
        double framesPerSecond = point.Seconds > 0 ? Math.Round(point.Tally.Frames / point.Seconds) : 0;
        var figures = new JsonObject
        {
            ["decoder"] = point.Decoder.Algorithm.Name,
            ["ebn0_db"] = point.EbN0Db,
            ["alpha"] = limits is null ? point.Alpha : Significant(point.Alpha),
            ["frames"] = point.Tally.Frames,
            ["failures"] = point.Tally.Failures,
            ["undetected"] = point.Tally.Undetected,
            ["bit_errors"] = point.Tally.BitErrors,
            ["fer"] = point.FrameErrorRate,
            ["fer_low"] = Significant(point.Interval.Low),
            ["fer_high"] = Significant(point.Interval.High),
            ["ber"] = point.BitErrorRate,
            ["average_iterations"] = point.AverageIterations,
            ["max_iterations"] = point.Decoder.MaxIterations,
            ["probability"] = point.Decoder.EffectiveProbability,
            ["switch_iteration"] = point.Decoder.SwitchInUse,
            ["frames_per_second"] = framesPerSecond,
            ["information_bits_per_second"] = framesPerSecond * study.Dimension,
            ["information_failures"] = limits is null ? null : point.Tally.InformationFailures,
        };
        return Join(figures, SettingsOf(point.Decoder));
    }

    private JsonObject ToJson(Crossing crossing)
    {
        string unit = limits is null ? "alpha" : "ebn0_db";
        var figures = new JsonObject
        {
            ["decoder"] = crossing.Decoder.Algorithm.Name,
            ["target_fer"] = study.Plan.TargetFer,
            [unit] = Level(crossing.Level),
            [$"{unit}_low"] = Level(crossing.Low),
            [$"{unit}_high"] = Level(crossing.High),
            ["coding_gain_db"] = Level(limits?.UncodedAtTargetDb - crossing.Level),
            ["probability"] = crossing.Decoder.EffectiveProbability,
            ["switch_iteration"] = crossing.Decoder.SwitchInUse,
        };
        return Join(figures, SettingsOf(crossing.Decoder));

        JsonNode? Level(double? level) =>
            limits is null && level is { } alpha ? Significant(alpha) : Rounded(level, DecibelDecimals);
    }
}
