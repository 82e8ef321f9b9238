using GateSim.Ldpc;
using GateSim.Studies.ErrorRates;

namespace GateSim.Studies.Designs;

/// <summary>Adds error rates to the figures of a sweep that has one to meet. Designs that decode alike share a curve.</summary>
internal sealed class SweepCurves(SweepPlan plan, int threads)
{
    private readonly Memo memo = new(
        (plan.Decoders.Length * (plan.EbN0Db.Length + 1)) + Math.Min(threads, Environment.ProcessorCount)
    );

    public DesignFigures WithLevelNeeded(DesignFigures figures, SweepDesign design, CancellationToken cancellation)
    {
        Crossing? needed = plan.TargetFer is null ? null : CurveOf(design, cancellation).Needed;
        return figures with
        {
            EbN0NeededDb = DesignFigures.Rounded(needed?.Level, 2),
            EbN0NeededHighDb = DesignFigures.Rounded(needed?.High, 2),
        };
    }

    public DesignFigures WithRateOnLink(DesignFigures figures, SweepDesign design, CancellationToken cancellation)
    {
        if (plan.TargetFer is null || design.EbN0Db is not { } level)
        {
            return figures;
        }

        ErrorCurve curve = CurveOf(design, cancellation);
        double rate = memo.Get((curve, level), () => curve.MeasureAt(level, threads, cancellation)).FrameErrorRate;
        IEnumerable<double> above = curve.Points.Where(point => point.EbN0Db > level).Select(point => point.FrameErrorRate);
        return figures with { Fer = rate, WorstFer = above.Append(rate).Max() };
    }

    private ErrorCurve CurveOf(SweepDesign design, CancellationToken cancellation)
    {
        // How a decoder is built does not change what it computes.
        DecoderOptions rule = design.Decoder with { Parallelism = null, Ways = 0, PipelinesSyndrome = false };
        return memo.Get((design.Code.Value, rule), () =>
            ErrorCurve.Measure(design.Code.Value, rule, plan.TargetFer!.Value, threads, cancellation)
        );
    }
}
