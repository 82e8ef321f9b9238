using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GateSim.Ldpc.Kernels;

namespace GateSim.Ldpc.ErrorRates;

/// <summary>
/// Marks the errors of a batch of frames. Each frame's key gives its number of errors, and then a stream of positions, of which
/// it takes the first so many distinct ones. The frames are sorted by that number, so those that still want a position are always
/// the first few, and each round of draws is one run of vector arithmetic without a branch to mispredict.
/// </summary>
internal sealed class ErrorScatter
{
    /// <summary>Forty bits leave room for the product, and make positions even to a part in a million at any length.</summary>
    private const int PositionBits = 40;

    private ulong[] keys = [];
    private ulong[] sortedKeys = [];
    private ulong[] places = [];

    /// <summary>For each frame, its bit within a row, in the sorted order.</summary>
    private ulong[] sortedBits = [];

    /// <summary>For each frame, by how many errors it is lighter than the heaviest possible.</summary>
    private int[] ranks = [];

    /// <summary>The sorted frames that drew a position which they had already, once for each time.</summary>
    private readonly List<int> repeaters = [];

    /// <summary>One for each thread, so that a channel can be shared.</summary>
    [field: ThreadStatic]
    public static ErrorScatter OfThread => field ??= new();

    /// <param name="seed">The seed of the stream that has each frame's key at its number.</param>
    /// <param name="frames">The frames' numbers.</param>
    /// <param name="weights">The distribution of the number of errors.</param>
    /// <param name="length">The code's length.</param>
    /// <param name="errors">A matrix that is clear.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Mark(ulong seed, ReadOnlySpan<long> frames, BinomialTable weights, int length, LaneMatrix errors)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(errors.Bytes.Length, length * errors.RowBytes);
        MakeRoom(frames.Length + Vector<ulong>.Count);
        SeededRandom.At(seed, frames, keys);
        Span<int> ends = stackalloc int[weights.Most - weights.Least + 2];
        Rank(weights, ranks.AsSpan(0, frames.Length), ends[1..]);
        Sort(ranks.AsSpan(0, frames.Length), ends, (ulong)errors.BitsPerLane);
        repeaters.Clear();
        for (int draw = 0; draw < weights.Most; draw++)
        {
            int wanting = ends[weights.Most - Math.Max(weights.Least, draw + 1)];
            if (wanting == 0)
            {
                break;
            }

            FindPlaces(wanting, (ulong)draw, length, errors.RowBytes);
            Set(places.AsSpan(0, wanting), errors.Bytes);
        }

        DrawAgain(weights, length, errors);
    }

    private static Span<Vector<ulong>> VectorsOf(ulong[] values, int count) =>
        MemoryMarshal.Cast<ulong, Vector<ulong>>(values.AsSpan(0, (count + Vector<ulong>.Count - 1) & -Vector<ulong>.Count));

    private void MakeRoom(int frames)
    {
        if (keys.Length < frames)
        {
            keys = new ulong[frames];
            sortedKeys = new ulong[frames];
            places = new ulong[frames];
            sortedBits = new ulong[frames];
            ranks = new int[frames];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rank(BinomialTable weights, Span<int> rankOf, Span<int> counts)
    {
        Span<ulong> keyOf = keys;
        for (int frame = 0, most = weights.Most; frame < rankOf.Length; frame++)
        {
            int rank = most - weights.Draw(keyOf.At(frame));
            rankOf[frame] = rank;
            counts.At(rank)++;
        }
    }

    /// <summary>Sorts by counting. The counts come one place up, and leave as the ends of the ranks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sort(Span<int> rankOf, Span<int> ends, ulong bitsPerLane)
    {
        for (int rank = 1; rank < ends.Length; rank++)
        {
            ends[rank] += ends[rank - 1];
        }

        Span<ulong> from = keys;
        Span<ulong> toKeys = sortedKeys;
        Span<ulong> toBits = sortedBits;
        for (int frame = 0; frame < rankOf.Length; frame++)
        {
            int place = ends.At(rankOf[frame])++;
            toKeys.At(place) = from.At(frame);
            toBits.At(place) = (ulong)frame * bitsPerLane;
        }
    }

    /// <summary>The bit of the matrix that each of the first frames takes at one draw.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindPlaces(int frames, ulong draw, int length, int rowBytes)
    {
        Span<Vector<ulong>> from = VectorsOf(sortedKeys, frames);
        Span<Vector<ulong>> bits = VectorsOf(sortedBits, frames);
        Span<Vector<ulong>> to = VectorsOf(places, frames);
        Vector<ulong> step = SeededRandom.StepsTo(new(draw));
        Vector<ulong> variables = new((ulong)length);
        var rowBits = new Vector<uint>(8 * (uint)rowBytes);
        for (int index = 0; index < from.Length; index++)
        {
            Vector<ulong> positions = (SeededRandom.Mix(from[index] + step) >> (64 - PositionBits)) * variables >> PositionBits;
            to.At(index) = Vector.AsVectorUInt64(Vector.AsVectorUInt32(positions) * rowBits) + bits.At(index);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Set(Span<ulong> bits, Span<byte> matrix)
    {
        for (int frame = 0; frame < bits.Length; frame++)
        {
            ref byte cell = ref Unsafe.Add(ref matrix.At(0), (nuint)(bits[frame] >> 3));
            int old = cell;
            int bit = 1 << (int)(bits[frame] & 7);
            cell = (byte)(old | bit);
            if ((old & bit) != 0)
            {
                repeaters.Add(frame);
            }
        }
    }

    /// <summary>Makes up for each repeat from the frame's further draws.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawAgain(BinomialTable weights, int length, LaneMatrix errors)
    {
        Span<ulong> drawn = places;
        foreach (int frame in repeaters)
        {
            drawn[frame] = (ulong)weights.Draw(sortedKeys[frame]);
        }

        foreach (int frame in repeaters)
        {
            int offset = (int)(sortedBits[frame] >> 3);
            int bit = 1 << (int)(sortedBits[frame] & 7);
            bool isNew = false;
            while (!isNew)
            {
                ulong uniform = SeededRandom.At(sortedKeys[frame], drawn[frame]) >> (64 - PositionBits);
                drawn[frame]++;
                int position = (int)(uniform * (ulong)length >> PositionBits);
                ref byte cell = ref errors.Bytes[(position * errors.RowBytes) + offset];
                isNew = (cell & bit) == 0;
                cell |= (byte)bit;
            }
        }
    }
}
