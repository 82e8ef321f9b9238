using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using GateSim.Ldpc.ErrorRates;

namespace GateSim.Ldpc.Patterns;

/// <summary>Patterns that differ only in one position: some stems, and for each the positions to try with it.</summary>
internal sealed class Candidates(int stemLength) : FrameSource
{
    private readonly List<int> stems = [];
    private long stemCount;

    /// <summary>A frame's upper half is the number of its stem, and its lower half is its other position.</summary>
    public List<long> Frames { get; } = [];

    /// <summary>Adds a stem with each marked position from one on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<int> stem, ReadOnlySpan<bool> isMarked, int from)
    {
        stems.AddRange(stem);
        long row = stemCount << 32;
        stemCount++;
        int position = from;
        int count = Frames.Count;
        ReadOnlySpan<byte> marks = MemoryMarshal.AsBytes(isMarked);
        CollectionsMarshal.SetCount(Frames, count + marks.Length - from);
        Span<long> frames = CollectionsMarshal.AsSpan(Frames);
        for (; position + Vector256<byte>.Count <= marks.Length; position += Vector256<byte>.Count)
        {
            uint marked = (Vector256<byte>.Zero - Vector256.Create(marks[position..])).ExtractMostSignificantBits();
            for (uint rest = marked; rest != 0; rest &= rest - 1)
            {
                frames[count++] = row + position + uint.TrailingZeroCount(rest);
            }
        }

        for (; position < marks.Length; position++)
        {
            frames[count] = row + position;
            count += marks[position];
        }

        CollectionsMarshal.SetCount(Frames, count);
    }

    public void Clear()
    {
        stemCount = 0;
        stems.Clear();
        Frames.Clear();
    }

    /// <summary>A frame's stem, and last its other position.</summary>
    public int[] PatternOf(long frame) => [.. StemOf(frame), (int)frame];

    /// <summary>Neighbouring lanes mostly share their stem, which is then marked for up to 64 of them at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void MarkErrors(ReadOnlySpan<long> frames, LaneMatrix errors)
    {
        int rowWords = errors.RowBytes / sizeof(ulong);
        int bitsPerLane = errors.BitsPerLane;
        Span<ulong> words = MemoryMarshal.Cast<byte, ulong>(errors.Bytes);
        ulong sharing = 0;
        for (int lane = 0; lane < frames.Length; lane++)
        {
            int word = lane * bitsPerLane / 64;
            ulong bit = 1UL << (lane * bitsPerLane);
            words[((int)frames[lane] * rowWords) + word] |= bit;
            sharing |= bit;
            if (lane + 1 == frames.Length || (lane + 1) * bitsPerLane % 64 == 0 || (frames[lane] ^ frames[lane + 1]) >> 32 != 0)
            {
                foreach (int position in StemOf(frames[lane]))
                {
                    words[(position * rowWords) + word] |= sharing;
                }

                sharing = 0;
            }
        }
    }

    private Span<int> StemOf(long frame) => CollectionsMarshal.AsSpan(stems).Slice((int)(frame >> 32) * stemLength, stemLength);
}
