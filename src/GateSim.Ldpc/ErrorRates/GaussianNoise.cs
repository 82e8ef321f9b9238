using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GateSim.Ldpc.Kernels;
using GateSim.Ldpc.Kernels.Soft;

namespace GateSim.Ldpc.ErrorRates;

/// <summary>
/// Standard normal numbers by Box and Muller's transform, with a stream of xoshiro128++ (Blackman and Vigna, 2021) in each lane.
/// A radius from 31 bits would end at 6.6 deviations and be coarse well before, so the rare small number gets 53 bits more, and
/// the tails are right out to 10. Checkpoints depend on every bit of this.
/// </summary>
internal struct GaussianNoise<TVector>
    where TVector : unmanaged, IVector<TVector, float>
{
    /// <summary>The numbers that a lane makes at a time: enough to keep each loop busy, and few enough for the cache.</summary>
    public const int Block = 64;

    /// <summary>Below this, which is one number in a million, 31 bits give fewer than three digits.</summary>
    private const float Coarse = 1 << 11;

    private const float Uniforms = 1L << 31;

    private TVector s0;
    private TVector s1;
    private TVector s2;
    private TVector s3;
    private ulong drawn;

    /// <summary>Starts each lane's stream from its key.</summary>
    public GaussianNoise(ReadOnlySpan<ulong> keys)
    {
        for (int lane = 0; lane < keys.Length; lane++)
        {
            // Two outputs of SplitMix64 in a row are never both 0.
            ulong low = SeededRandom.At(keys[lane], 0);
            ulong high = SeededRandom.At(keys[lane], 1);
            WordsOf(ref s0)[lane] = (uint)low;
            WordsOf(ref s1)[lane] = (uint)(low >> 32);
            WordsOf(ref s2)[lane] = (uint)high;
            WordsOf(ref s3)[lane] = (uint)(high >> 32);
        }
    }

    /// <summary>Gives each lane's next <see cref="Block"/> numbers.</summary>
    public void Fill(Span<TVector> values, ReadOnlySpan<ulong> keys)
    {
        Draw(values);
        Transform(values, keys, drawn);
        drawn += (ulong)values.Length;
    }

    /// <summary>Turns random words into normal numbers. The first half gives radii, and the second angles and signs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static void Transform(Span<TVector> values, ReadOnlySpan<ulong> keys, ulong position)
    {
        Span<TVector> radii = values[..(values.Length / 2)];
        Span<TVector> angles = values[radii.Length..];
        TVector least = TVector.Of(Uniforms);
        foreach (ref TVector radius in radii)
        {
            radius = TVector.ToFloats(TVector.ShiftRight<uint>(radius, 1)) + TVector.Of(0.5f);
            least = TVector.Min(least, radius);
        }

        if (TVector.Less(least, TVector.Of(Coarse)).SignBits != 0)
        {
            Refine(radii, keys, position);
        }

        // The radius lacks its factor of root 2, which the turn by an eighth below brings back.
        foreach (ref TVector radius in radii)
        {
            radius = TVector.Sqrt(TVector.Abs(VectorMath<TVector>.Log(radius * TVector.Of(1 / Uniforms))));
        }

        for (int pair = 0; pair < radii.Length; pair++)
        {
            TVector word = angles.At(pair);
            TVector radius = radii[pair];
            TVector sine = VectorMath<TVector>.Sin(TVector.ToFloats(word) * TVector.Of(MathF.PI / 4 / Uniforms));
            TVector cosine = TVector.Sqrt(TVector.Of(1f) - (sine * sine));
            radii[pair] = TVector.Negate(radius * (cosine + sine), TVector.ShiftLeft<uint>(word, 30));
            angles.At(pair) = (radius * (cosine - sine)) ^ TVector.ShiftLeft<uint>(word, 31);
        }
    }

    private static void Refine(Span<TVector> uniforms, ReadOnlySpan<ulong> keys, ulong position)
    {
        Span<float> values = MemoryMarshal.Cast<TVector, float>(uniforms);
        for (int index = 0; index < values.Length; index++)
        {
            if (values[index] < Coarse)
            {
                (int pair, int lane) = Math.DivRem(index, TVector.Count);
                double fraction = SeededRandom.Fraction(SeededRandom.At(~keys[lane], position + (ulong)pair));
                values[index] = (float)(Math.Ceiling(values[index]) - fraction);
            }
        }
    }

    private static Span<uint> WordsOf(ref TVector vector) => MemoryMarshal.Cast<TVector, uint>(new Span<TVector>(ref vector));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector Rotate(TVector words, int bits) =>
        TVector.ShiftLeft<uint>(words, bits) | TVector.ShiftRight<uint>(words, 32 - bits);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Draw(Span<TVector> words)
    {
        TVector a = s0;
        TVector b = s1;
        TVector c = s2;
        TVector d = s3;
        foreach (ref TVector word in words)
        {
            word = TVector.Add<uint>(Rotate(TVector.Add<uint>(a, d), 7), a);
            TVector shifted = TVector.ShiftLeft<uint>(b, 9);
            c ^= a;
            d ^= b;
            b ^= c;
            a ^= d;
            c ^= shifted;
            d = Rotate(d, 11);
        }

        s0 = a;
        s1 = b;
        s2 = c;
        s3 = d;
    }
}
