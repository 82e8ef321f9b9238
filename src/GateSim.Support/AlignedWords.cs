using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace GateSim.Support;

/// <summary>Memory for vectors. It starts on a cache line, since a load across two of them takes twice as long.</summary>
internal readonly struct AlignedWords
{
    private const int CacheLineWords = 8;

    private readonly ulong[] words;
    private readonly int origin;

    public AlignedWords(int length)
    {
        words = GC.AllocateArray<ulong>(length + CacheLineWords, pinned: true);
        origin = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(words, 0) / sizeof(ulong) & (CacheLineWords - 1));
    }

    /// <summary>The 64-bit words in the widest vector that the processor has.</summary>
    public static int WidestVector =>
        Vector512.IsHardwareAccelerated ? 8
        : Vector256.IsHardwareAccelerated ? 4
        : Vector128.IsHardwareAccelerated ? 2
        : 1;

    public Span<ulong> Span => words.AsSpan(origin, words.Length - CacheLineWords);
}
