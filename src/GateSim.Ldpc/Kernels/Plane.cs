using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GateSim.Ldpc.Kernels;

/// <summary>A vector for each variable, check or edge.</summary>
internal readonly struct Plane<T>(int length)
    where T : struct
{
    private readonly AlignedWords words = new(length * (Unsafe.SizeOf<T>() / sizeof(ulong)));

    public Span<T> Span => MemoryMarshal.Cast<ulong, T>(words.Span);

    /// <summary>Where some elements lie, in bytes, which spares an inner loop the multiplication.</summary>
    public static uint[] PlacesOf(IEnumerable<int> indices) => [.. indices.Select(index => (uint)(index * Unsafe.SizeOf<T>()))];
}
