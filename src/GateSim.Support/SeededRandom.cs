using System.Numerics;
using System.Runtime.CompilerServices;

namespace GateSim.Support;

/// <summary>
/// SplitMix64 (Steele, Lea and Flood, 2014). Generated codes must stay the same matrix in every release, which
/// <see cref="Random"/> does not promise, so none of these methods may ever change what it returns.
/// </summary>
internal sealed class SeededRandom(ulong seed)
{
    private const ulong Increment = 0x9E3779B97F4A7C15,
        FirstFactor = 0xBF58476D1CE4E5B9,
        SecondFactor = 0x94D049BB133111EB;

    private ulong drawn;

    /// <summary>The number at any position of a seed's stream, counted from 0, without drawing those before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong At(ulong seed, ulong position)
    {
        ulong z = seed + ((position + 1) * Increment);
        z = (z ^ (z >> 30)) * FirstFactor;
        z = (z ^ (z >> 27)) * SecondFactor;
        return z ^ (z >> 31);
    }

    /// <summary>The numbers at many positions of a seed's stream.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void At(ulong seed, ReadOnlySpan<long> positions, Span<ulong> numbers)
    {
        int index = 0;
        for (; index <= positions.Length - Vector<long>.Count; index += Vector<long>.Count)
        {
            Mix(new Vector<ulong>(seed) + StepsTo(Vector.AsVectorUInt64(new Vector<long>(positions[index..]))))
                .CopyTo(numbers[index..]);
        }

        for (; index < positions.Length; index++)
        {
            numbers[index] = At(seed, (ulong)positions[index]);
        }
    }

    /// <summary>What takes seeds to the states at some positions of their streams.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<ulong> StepsTo(Vector<ulong> positions) =>
        (positions + Vector<ulong>.One) * new Vector<ulong>(Increment);

    /// <summary>The numbers that some states of a stream stand for, as <see cref="At(ulong, ulong)"/> gives them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<ulong> Mix(Vector<ulong> z)
    {
        z = (z ^ (z >> 30)) * new Vector<ulong>(FirstFactor);
        z = (z ^ (z >> 27)) * new Vector<ulong>(SecondFactor);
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
