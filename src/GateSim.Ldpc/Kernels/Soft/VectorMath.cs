using System.Runtime.CompilerServices;

namespace GateSim.Ldpc.Kernels.Soft;

/// <summary>
/// Elementary functions as Taylor series over a reduced range, right to about six digits. The system's own differ from one
/// machine to the next in their last digit, and one such digit can change a frame's fate.
/// </summary>
internal static class VectorMath<TVector>
    where TVector : unmanaged, IVector<TVector, float>
{
    private const int FractionBits = 23;
    private const float Ln2 = 0.693147181f;

    /// <summary>Adding this rounds a small number to a whole one, which then stands in the lowest bits of the sum.</summary>
    private const float Rounder = 3 << (FractionBits - 1);

    /// <summary>The bits of the square root of one half.</summary>
    private const int RootOfHalf = 0x3F3504F3;

    /// <summary>e to the power of -x, for x from 0 to 80.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector ExpOfMinus(TVector x)
    {
        TVector power = x * TVector.Of(-1 / Ln2);
        TVector rounded = power + TVector.Of(Rounder);
        TVector rest = power - (rounded - TVector.Of(Rounder));
        TVector sum = (rest * TVector.Of(Ln2 * Ln2 * Ln2 * Ln2 * Ln2 / 120)) + TVector.Of(Ln2 * Ln2 * Ln2 * Ln2 / 24);
        sum = (rest * sum) + TVector.Of(Ln2 * Ln2 * Ln2 / 6);
        sum = (rest * sum) + TVector.Of(Ln2 * Ln2 / 2);
        sum = (rest * sum) + TVector.Of(Ln2);
        return TVector.Add<int>((rest * sum) + TVector.Of(1f), TVector.ShiftLeft<int>(rounded, FractionBits));
    }

    /// <summary>The natural logarithm of a positive number, as k ln 2 + 2 atanh((m - 1) / (m + 1)) with m near 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector Log(TVector x)
    {
        TVector offset = TVector.Add<int>(x, TVector.Of(-RootOfHalf));
        TVector exponent = TVector.ToFloats(TVector.ShiftRight<int>(offset, FractionBits));
        TVector mantissa = TVector.Add<int>(offset & TVector.Of((1 << FractionBits) - 1), TVector.Of(RootOfHalf));
        TVector ratio = (mantissa - TVector.Of(1f)) / (mantissa + TVector.Of(1f));
        TVector square = ratio * ratio;
        TVector sum = (square * TVector.Of(2f / 7)) + TVector.Of(2f / 5);
        sum = (square * sum) + TVector.Of(2f / 3);
        return (exponent * TVector.Of(Ln2)) + (ratio * ((square * sum) + TVector.Of(2f)));
    }

    /// <summary>The sine of an angle within an eighth of a turn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector Sin(TVector x)
    {
        TVector square = x * x;
        TVector sum = (square * TVector.Of(-1f / 5040)) + TVector.Of(1f / 120);
        sum = (square * sum) + TVector.Of(-1f / 6);
        return x * ((square * sum) + TVector.Of(1f));
    }
}
