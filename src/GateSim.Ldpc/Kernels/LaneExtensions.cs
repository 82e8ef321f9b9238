using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GateSim.Ldpc.Kernels;

/// <summary>What kernels do with spans and vectors in their inner loops.</summary>
internal static class LaneExtensions
{
    /// <summary>An element without a bounds check. Indices come from the code's own tables, which are checked once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At<T>(this Span<T> span, int index) => ref Unsafe.Add(ref MemoryMarshal.GetReference(span), (uint)index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At<T>(this T[] array, int index) =>
        ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(array), (uint)index);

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

    /// <summary>The element at one of a list of places, which are in bytes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At<T>(this Span<T> span, ref uint places, nint index) =>
        ref Unsafe.AddByteOffset(ref MemoryMarshal.GetReference(span), Unsafe.Add(ref places, index));

    /// <summary>The XOR of the elements at so many places.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Parity<T>(this Span<T> values, ref uint places, nint count)
        where T : struct, ILanes<T>
    {
        T parity = default;
        nint index = 0;
        for (; index + 4 <= count; index += 4)
        {
            T some = T.Xor(values.At(ref places, index), values.At(ref places, index + 1), values.At(ref places, index + 2));
            parity = T.Xor(parity, some, values.At(ref places, index + 3));
        }

        for (; index < count; index++)
        {
            parity ^= values.At(ref places, index);
        }

        return parity;
    }

    /// <summary>Takes the parity of each of many lists of places, which lie end to end, and returns the OR of them all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Parities<T>(this Span<T> values, uint[] places, int[] counts, Span<T> parities)
        where T : struct, ILanes<T>
    {
        ref uint place = ref places.At(0);
        ref T parity = ref parities.At(0);
        T any = default;
        foreach (int count in counts)
        {
            T sum = values.Parity(ref place, count);
            parity = sum;
            any |= sum;
            place = ref Unsafe.Add(ref place, count);
            parity = ref Unsafe.Add(ref parity, 1);
        }

        return any;
    }
}
