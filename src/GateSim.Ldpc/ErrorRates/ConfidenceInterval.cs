using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace GateSim.Ldpc.ErrorRates;

/// <summary>The exact two-sided 95% interval of a failure rate.</summary>
/// <param name="Low">The lower limit.</param>
/// <param name="High">The upper limit.</param>
public readonly record struct ConfidenceInterval(double Low, double High)
{
    private const double Tail = 0.025;

    /// <summary>
    /// Clopper and Pearson's interval if the number of frames was fixed. If the run stopped at a failure, the frames follow
    /// a negative binomial distribution: that last frame was bound to fail, and the upper limit leaves it out.
    /// </summary>
    public static ConfidenceInterval Of(long failures, long frames, bool stoppedAtFailure)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(failures, stoppedAtFailure ? 1 : 0);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(failures, frames);
        return new ConfidenceInterval(
            failures == 0 ? 0 : BetaQuantile(failures, frames - failures + 1, Tail),
            failures == frames ? 1 : BetaQuantile(stoppedAtFailure ? failures : failures + 1, frames - failures, 1 - Tail)
        );
    }

    /// <summary>The incomplete beta function loses its digits long before 10^12 frames, so its limits stand in there.</summary>
    private static double BetaQuantile(double a, double b, double probability)
    {
        if (a > b)
        {
            return 1 - BetaQuantile(b, a, 1 - probability);
        }

        if (a > 1e6)
        {
            return Normal.InvCDF(a / (a + b), Math.Sqrt(a * b / (a + b + 1)) / (a + b), probability);
        }

        if (b > 1e3 * a)
        {
            double events = Solve(x => SpecialFunctions.GammaLowerRegularized(a, x), (2 * a) + 10);
            return 2 * events / ((2 * b) + a - 1 + events);
        }

        return Solve(x => SpecialFunctions.BetaRegularized(a, b, x), 1);

        double Solve(Func<double, double> distribution, double most) =>
            Bisection.FindRoot(x => distribution(x) - probability, 0, most, accuracy: 1e-8, maxIterations: 200);
    }
}
