using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.ErrorRates;

namespace GateSim.Studies.ErrorRates;

/// <summary>
/// A decoder's curve on the Gaussian channel, down its waterfall to a rate and on through the strong signals. A decoder that
/// saturates can fail more often there than at the foot of its waterfall, so the first crossing of a rate promises nothing.
/// </summary>
public sealed class ErrorCurve
{
    /// <summary>A rise from saturation is several decibels wide, so it cannot hide between such steps.</summary>
    private const double StrongStepDb = 1;

    /// <summary>
    /// A strong signal gets the frames in which the target would bring so many failures. None then puts it below a fifth of that.
    /// </summary>
    private const double FailuresAtTarget = 20;

    /// <summary>
    /// The strong signals end where a frame has a wrong sign at only this share of the target, so no decoder is needed.
    /// </summary>
    private const double CleanShareOfTarget = 0.1;

    private readonly ErrorRatePlan waterfallPlan;

    private ErrorCurve(ErrorRatePlan waterfallPlan, IEnumerable<ErrorRatePoint> points, Crossing needed)
    {
        this.waterfallPlan = waterfallPlan;
        Points = [.. points.OrderBy(point => point.EbN0Db)];
        Needed = needed;
    }

    /// <summary>The measurements, from the noisiest on.</summary>
    public ImmutableArray<ErrorRatePoint> Points { get; }

    /// <summary>The last crossing of the rate. Every point above it meets the rate.</summary>
    public Crossing Needed { get; }

    /// <inheritdoc cref="Waterfall.Measure" path="/param|/exception"/>
    /// <summary>Measures a curve, without being told where it lies.</summary>
    public static ErrorCurve Measure(
        LdpcCode code,
        DecoderOptions decoder,
        double targetFer,
        int threads,
        CancellationToken cancellation = default
    )
    {
        ErrorRateStudy waterfall = Waterfall.Measure(code, decoder, targetFer, threads, cancellation);
        ErrorRatePlan plan = waterfall.Plan;
        double[] levels = [.. StrongLevels(plan, waterfall.Points[^1].EbN0Db!.Value)];
        if (levels is [])
        {
            return new(plan, waterfall.Points, waterfall.Crossings[0]);
        }

        long frames = long.CreateSaturating(FailuresAtTarget / targetFer);
        ErrorRatePlan strongPlan = plan with { EbN0Db = [.. levels], TargetFer = null, MaxFrames = frames };
        ErrorRateStudy strong = Run(strongPlan, threads, cancellation);
        if (strong.Points.LastOrDefault(point => point.FrameErrorRate > targetFer) is not { } miss)
        {
            return new(plan, [.. waterfall.Points, .. strong.Points], waterfall.Crossings[0]);
        }

        ErrorRatePoint[] tail = [.. strong.Points.SkipWhile(point => point != miss)];
        return new(plan, [.. waterfall.Points, .. strong.Points], Crossing.Of(tail, targetFer, new Link(plan)));
    }

    /// <summary>Measures one more point, as closely as those of the waterfall.</summary>
    public ErrorRatePoint MeasureAt(double ebN0Db, int threads, CancellationToken cancellation = default) =>
        Run(waterfallPlan with { EbN0Db = [ebN0Db] }, threads, cancellation).Points[0];

    private static IEnumerable<double> StrongLevels(ErrorRatePlan plan, double foot)
    {
        double rate = plan.Code.TransmittedRate;
        double level = StrongStepDb * Math.Floor(foot / StrongStepDb);
        double? cleanCrossover = CleanShareOfTarget * plan.TargetFer / plan.Code.Length;
        while (level + StrongStepDb <= Bpsk.MostDb && Bpsk.Crossover(level, rate) > cleanCrossover)
        {
            level += StrongStepDb;
            yield return level;
        }
    }

    private static ErrorRateStudy Run(ErrorRatePlan plan, int threads, CancellationToken cancellation)
    {
        var study = new ErrorRateStudy(plan);
        study.Run(new RunOptions { Threads = threads }, cancellation: cancellation);
        return study;
    }
}
