using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace GateSim.Ldpc.ErrorRates;

/// <summary>What BPSK in white Gaussian noise allows, with and without a code. Every Eb/N0 is in dB.</summary>
internal static class Bpsk
{
    /// <summary>The range of Eb/N0 that a study takes. Above it, no sign is ever wrong.</summary>
    public const double LeastDb = -20;
    public const double MostDb = 30;

    /// <summary>The chance that a bit's sign is wrong. At the rate 1 this is the bit error rate without a code.</summary>
    public static double Crossover(double ebN0Db, double rate) => Crossover(EsN0(ebN0Db, rate));

    /// <summary>The chance that some of so many bits are wrong without a code.</summary>
    public static double UncodedFrameErrorRate(double ebN0Db, int bits) =>
        -SpecialFunctions.Expm1(bits * SpecialFunctions.Log1p(-Crossover(ebN0Db, 1)));

    /// <summary>The Eb/N0 at which so many uncoded bits have a frame error rate, or null if none in range gives it.</summary>
    public static double? UncodedEbN0Db(double frameErrorRate, int bits) =>
        Solve(ebN0Db => frameErrorRate - UncodedFrameErrorRate(ebN0Db, bits));

    /// <summary>The least Eb/N0 at which any code of a rate can be decoded without error, or null at the rate 1.</summary>
    public static double? ShannonLimitDb(double rate) => rate < 1 ? Solve(ebN0Db => Capacity(EsN0(ebN0Db, rate)) - rate) : null;

    /// <summary>The least Eb/N0 at which a decoder that takes only signs can be without error, or null at the rate 1.</summary>
    public static double? HardDecisionLimitDb(double rate) =>
        rate < 1 ? Solve(ebN0Db => 1 - Entropy(Crossover(ebN0Db, rate)) - rate) : null;

    public static void Validate(double ebN0Db) =>
        Require.That(ebN0Db is >= LeastDb and <= MostDb, "ebn0", ebN0Db, $"from {LeastDb} to {MostDb} dB");

    /// <summary>Rounding to a float drops the digits in which one system's mathematical library differs from another's.</summary>
    public static double EsN0(double ebN0Db, double rate) => (float)(rate * Math.Pow(10, ebN0Db / 10));

    public static double Crossover(double esN0) => (float)(SpecialFunctions.Erfc(Math.Sqrt(esN0)) / 2);

    /// <summary>1 less the mean of log2(1 + e^-L) over the normal log-likelihood ratio L, out to twelve deviations.</summary>
    private static double Capacity(double esN0)
    {
        double Loss(double noise) => Math.Log2(1 + Math.Exp(-(4 * esN0) - (Math.Sqrt(8 * esN0) * noise)));
        return 1 - Integrate.GaussLegendre(noise => Normal.PDF(0, 1, noise) * Loss(noise), -12, 12);
    }

    private static double Entropy(double chance) =>
        chance == 0 ? 0 : -(chance * Math.Log2(chance)) - ((1 - chance) * Math.Log2(1 - chance));

    private static double? Solve(Func<double, double> rising) =>
        rising(LeastDb) < 0 && rising(MostDb) > 0 ? Bisection.FindRoot(rising, LeastDb, MostDb, accuracy: 1e-5) : null;
}
