using MathNet.Numerics.Distributions;

namespace GateSim.Reports.Comparisons;

/// <summary>One figure before and after, each for as many seeds as have it.</summary>
internal sealed class Change(Metric metric, double[] before, double[] after)
{
    /// <summary>Seeds alone stay within the spread in 19 cases of 20, half of the rest lying on either side.</summary>
    private const double Quantile = 0.975;

    public Metric Metric => metric;

    public double? Before => before is [] ? null : before.Average();

    public double? After => after is [] ? null : after.Average();

    /// <summary>Infinite for a rise from 0, and null if either side is not known.</summary>
    public double? Percent => After is not null && After == Before ? 0 : 100 * (After - Before) / Before;

    /// <summary>The change in percent, counted positive if it is for the worse.</summary>
    public double? Loss => metric.IsGain ? -Percent : Percent;

    /// <summary>Whether the spread is these designs' own, and not the usual one.</summary>
    public bool IsSpreadMeasured => Freedom > 0;

    /// <summary>The largest change in percent that seeds alone would explain.</summary>
    public double? SpreadPercent =>
        Percent is null || metric.Follows is null || Before == 0
            ? null
            : 100 * Math.Sqrt((1.0 / before.Length) + (1.0 / after.Length)) * Reach;

    public bool? IsBeyondSpread => Percent is { } change ? Math.Abs(change) > (SpreadPercent ?? 0) : null;

    private int Freedom => before.Length + after.Length - 2;

    /// <summary>How far one seed strays, as a share of the figure. Measured, it is Student's t with both sides pooled.</summary>
    private double? Reach =>
        IsSpreadMeasured
            ? StudentT.InvCDF(0, 1, Freedom, Quantile) * Math.Sqrt((Squares(before) + Squares(after)) / Freedom) / Before
            : Normal.InvCDF(0, 1, Quantile) * metric.UsualDeviation;

    private static double Squares(double[] samples) => samples.Sum(sample => Math.Pow(sample - samples.Average(), 2));
}
