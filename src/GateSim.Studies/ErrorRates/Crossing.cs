using GateSim.Ldpc;

namespace GateSim.Studies.ErrorRates;

/// <summary>Where a decoder's curve meets the target: an Eb/N0 in dB, or a crossover probability.</summary>
/// <param name="Decoder">The decoder.</param>
/// <param name="Level">The estimate, or null unless failures were counted on both sides of the target.</param>
/// <param name="Low">The least that it can be, if anything is known of that.</param>
/// <param name="High">The most that it can be, if anything is known of that.</param>
public sealed record Crossing(DecoderOptions Decoder, double? Level, double? Low, double? High)
{
    /// <summary>
    /// Interpolates the logarithm of the rate between the two points around the target. The limits take in their 95% intervals,
    /// and also the bend of the curve: a curve that bends one way lies between that chord and the one before it, continued.
    /// </summary>
    /// <remarks>The curve is a decoder's points, from the noisiest on.</remarks>
    internal static Crossing Of(ErrorRatePoint[] curve, double target, Link link)
    {
        ErrorRatePoint[] above = [.. curve.TakeWhile(point => point.FrameErrorRate > target)];
        if (above is not [.., var last] || curve.ElementAtOrDefault(above.Length) is not { Tally.Failures: > 0 } next)
        {
            return Between(
                null,
                curve.Where(point => point.Interval.Low > target).Max(point => (double?)Quiet(point)),
                curve.Where(point => point.Interval.High <= target).Min(point => (double?)Quiet(point))
            );
        }

        double chord = Meet(last, next, point => point.FrameErrorRate)!.Value;
        double continued = above is [.., var before, _]
            ? Meet(before, last, point => point.FrameErrorRate) ?? Quiet(next)
            : Quiet(next);
        double bend = Math.Min(continued, Quiet(next)) - chord;
        return Between(
            chord,
            Meet(last, next, point => point.Interval.Low) + Math.Min(0, bend),
            Meet(last, next, point => point.Interval.High) + Math.Max(0, bend)
        );

        double Quiet(ErrorRatePoint point) => link.QuietOf(point.EbN0Db ?? point.Alpha);

        double? Meet(ErrorRatePoint first, ErrorRatePoint second, Func<ErrorRatePoint, double> rate) =>
            rate(first) > rate(second)
                ? double.Lerp(Quiet(first), Quiet(second), Math.Log(rate(first) / target) / Math.Log(rate(first) / rate(second)))
                : null;

        Crossing Between(double? estimate, double? noisiest, double? quietest) =>
            link.IsGaussian
                ? new(curve[0].Decoder, Level(estimate), Level(noisiest), Level(quietest))
                : new(curve[0].Decoder, Level(estimate), Level(quietest), Level(noisiest));

        double? Level(double? quiet) => quiet is { } known ? link.LevelOf(known) : null;
    }
}
