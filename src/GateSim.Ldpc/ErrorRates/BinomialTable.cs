using System.Runtime.CompilerServices;
using GateSim.Ldpc.Kernels;

namespace GateSim.Ldpc.ErrorRates;

/// <summary>
/// Draws a binomial count by inversion with a guide table (Chen and Asau, 1974). The table holds upper tails, summed from
/// the rare end, because the heavy frames are the ones that fail: they keep their share down to 2^-64. It is made with
/// the four basic operations alone, which every processor rounds alike.
/// </summary>
internal sealed class BinomialTable
{
    private const int GuideBits = 10;

    /// <summary>For each count, 2^64 times the chance of a larger one.</summary>
    private readonly ulong[] tails;

    /// <summary>By a number's top bits, the least count that it can give.</summary>
    private readonly int[] guide = new int[1 << GuideBits];

    public BinomialTable(int trials, double probability)
    {
        var shares = new double[trials + 1];
        int mode = (int)((trials + 1) * probability);
        double odds = probability / (1 - probability);
        shares[mode] = 1;
        for (int count = mode; count < trials; count++)
        {
            shares[count + 1] = shares[count] * odds * (trials - count) / (count + 1);
        }

        for (int count = mode; count > 0; count--)
        {
            shares[count - 1] = shares[count] / odds * count / (trials - count + 1);
        }

        tails = new ulong[trials + 1];
        double total = shares.Aggregate((sum, share) => sum + share);
        double tail = 0;
        for (int count = trials; count > 0; count--)
        {
            tail += shares[count];
            tails[count - 1] = ulong.CreateSaturating(Math.ScaleB(tail / total, 64));
        }

        int least = 0;
        for (int top = guide.Length - 1; top >= 0; top--)
        {
            least = Search(((ulong)(top + 1) << (64 - GuideBits)) - 1, least);
            guide[top] = least;
        }

        Least = Draw(ulong.MaxValue);
        Most = Draw(0);
    }

    /// <summary>The least count that can be drawn.</summary>
    public int Least { get; }

    public int Most { get; }

    /// <summary>The count that a uniformly drawn number stands for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Draw(ulong uniform) => Search(uniform, guide.At((int)(uniform >> (64 - GuideBits))));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Search(ulong uniform, int count)
    {
        while (uniform < tails.At(count))
        {
            count++;
        }

        return count;
    }
}
