using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GateSim.Ldpc.Kernels;

/// <summary>A vector for each variable, check or edge.</summary>
internal readonly struct Plane<T>(int length)
    where T : struct
{
    private readonly AlignedWords words = new(length * (Unsafe.SizeOf<T>() / sizeof(ulong)));

    public Span<T> Span => MemoryMarshal.Cast<ulong, T>(words.Span);
}

/// <summary>What kernels do with spans and vectors in their inner loops.</summary>
internal static class LaneExtensions
{
    /// <summary>An element without a bounds check. Indices come from the code's own tables, which are checked once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At<T>(this Span<T> span, int index) => ref Unsafe.Add(ref MemoryMarshal.GetReference(span), (uint)index);

    public static Span<ulong> Words<T>(ref this T lanes)
        where T : struct, ILanes<T> => MemoryMarshal.Cast<T, ulong>(new Span<T>(ref lanes));

    public static int CountOnes<T>(this T lanes)
        where T : struct, ILanes<T>
    {
        int count = 0;
        foreach (ulong word in lanes.Words())
        {
            count += BitOperations.PopCount(word);
        }

        return count;
    }

    /// <summary>The XOR of the chosen elements.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Parity<T>(this Span<T> values, ReadOnlySpan<int> chosen)
        where T : struct, ILanes<T>
    {
        T parity = default;
        for (; chosen.Length >= 4; chosen = chosen[4..])
        {
            parity = T.Xor(parity, values.At(chosen[0]), T.Xor(values.At(chosen[1]), values.At(chosen[2]), values.At(chosen[3])));
        }

        foreach (int index in chosen)
        {
            parity ^= values.At(index);
        }

        return parity;
    }
}
