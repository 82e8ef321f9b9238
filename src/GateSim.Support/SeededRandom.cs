using System.Runtime.CompilerServices;

namespace GateSim.Support;

/// <summary>
/// SplitMix64 (Steele, Lea and Flood, 2014). Generated codes must stay the same matrix in every release, which
/// <see cref="Random"/> does not promise, so none of these methods may ever change what it returns.
/// </summary>
internal sealed class SeededRandom(ulong seed)
{
    private const ulong Increment = 0x9E3779B97F4A7C15;

    private ulong drawn;

    /// <summary>The number at any position of a seed's stream, counted from 0, without drawing those before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong At(ulong seed, ulong position)
    {
        ulong z = seed + ((position + 1) * Increment);
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    /// <summary>Scales a drawn number to [0, 1).</summary>
    public static double Fraction(ulong number) => (long)(number >> 11) * (1.0 / (1UL << 53));

    public ulong Next() => At(seed, drawn++);

    /// <summary>A number from 0 to <paramref name="bound"/> - 1.</summary>
    public int Next(int bound) => (int)Math.BigMul(Next(), (ulong)bound, out _);

    /// <summary>A number in [0, 1).</summary>
    public double NextDouble() => Fraction(Next());

    public void Shuffle<T>(Span<T> items)
    {
        for (int last = items.Length - 1; last > 0; last--)
        {
            int other = Next(last + 1);
            (items[last], items[other]) = (items[other], items[last]);
        }
    }
}
