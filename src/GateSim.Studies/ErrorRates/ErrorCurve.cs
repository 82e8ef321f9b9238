using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.ErrorRates;

namespace GateSim.Studies.ErrorRates;

/// <summary>
/// A decoder's curve on the Gaussian channel, down its waterfall to a rate and on through the strong signals. A decoder that
/// saturates can fail more often there than at the foot of its waterfall, so the first crossing of a rate promises nothing.
/// </summary>
internal sealed class ErrorCurve
{
    /// <summary>A point's 95% interval is then within a third of its rate: in a waterfall, hundredths of a decibel.</summary>
    private const int Failures = 50;

    /// <summary>A waterfall narrows with the root of the length. So many decibels over that root are half a decade.</summary>
    private const double StepTimesRootOfLength = 6;

    /// <summary>The steps down a waterfall are whole multiples of this, and no longer than ten times it.</summary>
    private const double FinestStepDb = 0.05;

    /// <summary>The search for the waterfall takes so many steps at once, and ends at this rate.</summary>
    private const int CoarseSteps = 4;
    private const double CoarseRate = 0.5;

    /// <summary>A decoder that has not reached its rate so far above the Shannon limit has a floor, and is given up.</summary>
    private const double WidestGapDb = 16;

    /// <summary>A rise from saturation is several decibels wide, so it cannot hide between such steps.</summary>
    private const double StrongStepDb = 1;

    /// <summary>A strong signal gets the frames for so many failures at the target. None is then below a fifth of it.</summary>
    private const double FailuresAtTarget = 20;

    /// <summary>The strong signals end where a frame has a wrong sign at only this share of the target.</summary>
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

    /// <summary>Measures a curve, without being told where it lies. A soft decoder computes as its hardware does.</summary>
    /// <exception cref="InputException">The rate is out of range, or the code carries no information.</exception>
    public static ErrorCurve Measure(
        LdpcCode code,
        DecoderOptions decoder,
        double targetFer,
        int threads,
        CancellationToken cancellation = default
    )
    {
        Precision? precision = decoder.Algorithm.IsBeliefPropagation ? Precision.FixedPoint : null;
        DecoderOptions hardware = decoder with { Precision = precision, RandomSource = RandomSource.Lfsr };
        var open = new ErrorRatePlan
        {
            Code = code,
            Decoders = [hardware],
            MinFailures = Failures,
        };
        ErrorRateStudy waterfall = Waterfall(open, targetFer, threads, cancellation);
        ErrorRatePlan plan = waterfall.Plan;
        double[] levels = [.. StrongLevels(plan, waterfall.Points[^1].EbN0Db!.Value)];
        if (levels is [])
        {
            return new(plan, waterfall.Points, waterfall.Crossings[0]);
        }

        long frames = long.CreateSaturating(FailuresAtTarget / targetFer);
        ErrorRatePlan strongPlan = plan with { EbN0Db = [.. levels], TargetFer = null, MaxFrames = frames };
        ImmutableArray<ErrorRatePoint> strong = ErrorRateStudy.Measure(strongPlan, threads, cancellation).Points;
        Crossing needed = strong.LastOrDefault(point => point.FrameErrorRate > targetFer) is { } miss
            ? Crossing.Of([.. strong.SkipWhile(point => point != miss)], targetFer, new Link(plan))
            : waterfall.Crossings[0];
        return new(plan, [.. waterfall.Points, .. strong], needed);
    }

    /// <summary>Measures one more point, as closely as those of the waterfall.</summary>
    public ErrorRatePoint MeasureAt(double ebN0Db, int threads, CancellationToken cancellation = default) =>
        ErrorRateStudy.Measure(waterfallPlan with { EbN0Db = [ebN0Db] }, threads, cancellation).Points[0];

    /// <summary>Steps up from the Shannon limit, first coarsely to find the waterfall, and then down it to the target.</summary>
    private static ErrorRateStudy Waterfall(ErrorRatePlan plan, double targetFer, int threads, CancellationToken cancellation)
    {
        double finestSteps = Math.Round(StepTimesRootOfLength / Math.Sqrt(plan.Code.Length) / FinestStepDb);
        double step = FinestStepDb * Math.Clamp(finestSteps, 1, 10);
        double limit = step * Math.Floor((Bpsk.ShannonLimitDb(new Link(plan).Rate) ?? 0) / step);
        ErrorRateStudy coarse = Run(limit, CoarseSteps * step, Math.Max(CoarseRate, targetFer));
        return Run(coarse.Points.SkipLast(1).LastOrDefault()?.EbN0Db ?? limit, step, targetFer);

        ErrorRateStudy Run(double from, double by, double target)
        {
            IEnumerable<double> levels = Enumerable
                .InfiniteSequence(0, 1)
                .Select(steps => Math.Round(from + (steps * by), 2))
                .TakeWhile(level => level <= limit + WidestGapDb);
            return ErrorRateStudy.Measure(plan with { EbN0Db = [.. levels], TargetFer = target }, threads, cancellation);
        }
    }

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
}
