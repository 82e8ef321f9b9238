using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Placement;

/// <summary>
/// The weighted half perimeters of a set of nets, laid out so that a move is judged without visiting any net.
/// </summary>
/// <remarks>
/// A block adds to a net's span only its distance from the box around the net's other blocks. Each block keeps those
/// boxes side by side, so the change for a move is one pass of vector arithmetic over adjacent memory. Only the
/// moves that are made, which are few, pay for bringing the boxes up to date. All of it is in integers, so the
/// vector width cannot change a result.
/// </remarks>
internal sealed class SpanCost
{
    private static readonly Vector128<int> NoEdges = Vector128.Create(int.MaxValue);

    private Tile[] tiles = [];

    /// <summary>A block's entries run from its start to the next block's, in pairs of x and y, padded to whole vectors.</summary>
    private int[] starts = [],
        lows = [],
        highs = [],
        weights = [];

    /// <summary>The nets with two or more blocks that can move, and those blocks. No other net's box ever changes.</summary>
    private ChangingNet[] nets = [];
    private (int Block, int Entry)[] pins = [];

    /// <summary>Each block's changing nets, from half its start on, and their number. Their entries come first.</summary>
    private int[] netsOf = [],
        netCounts = [],
        ends = [];

    /// <summary>For each net, the last swap that looked at it. Kept apart from the nets, these stay in the cache.</summary>
    private (int Swap, int Entry)[] marks = [];
    private int swaps;

    /// <summary>Lays out the nets for some of a design's blocks, while the others stay where they are.</summary>
    /// <param name="all">The design's nets.</param>
    /// <param name="everyTile">The tile of each of the design's blocks.</param>
    /// <param name="ownNumbers">For each of those, its number among the blocks that can move, or -1.</param>
    /// <param name="ownTiles">The tiles by that number, which the caller goes on changing.</param>
    /// <param name="blocks">How many can move.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void LayOut(WeightedNets all, Tile[] everyTile, int[] ownNumbers, Tile[] ownTiles, int blocks)
    {
        tiles = ownTiles;
        swaps = 0;
        MakeRoom(all, ownNumbers, blocks);
        ReadOnlySpan<int> netStarts = all.Starts;
        for (int net = 0, netCount = 0, pinCount = 0; net < all.Weights.Length; net++)
        {
            Vector128<int> still = NoEdges;
            int first = pinCount;
            foreach (int block in all.Blocks[netStarts[net]..netStarts[net + 1]])
            {
                pins[pinCount].Block = ownNumbers[block];
                pinCount += ownNumbers[block] >= 0 ? 1 : 0;
                still = Vector128.Min(
                    still,
                    Vector128.ConditionalSelect(Vector128.Create(ownNumbers[block] >> 31), EdgesOf(everyTile[block]), NoEdges)
                );
            }

            if (pinCount == first + 1)
            {
                pinCount--;
                ends[pins[pinCount].Block] -= 2;
                int entry = ends[pins[pinCount].Block];
                (weights[entry], weights[entry + 1]) = all.Weights[net];
                SetBox(entry, still);
            }
            else if (pinCount > first)
            {
                foreach (ref (int Block, int Entry) pin in pins.AsSpan(first..pinCount))
                {
                    pin.Entry = starts[pin.Block] + (2 * netCounts[pin.Block]++);
                    (weights[pin.Entry], weights[pin.Entry + 1]) = all.Weights[net];
                    netsOf[pin.Entry / 2] = netCount;
                }

                nets[netCount] = new ChangingNet
                {
                    Still = still,
                    FirstPin = first,
                    Pins = pinCount - first,
                };
                Refresh(ref nets[netCount++]);
            }
        }
    }

    /// <summary>The change in cost if one block moved and all others stayed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ChangeOf(int block, Tile from, Tile to)
    {
        Vector<int> before = Vector.AsVectorInt32(new Vector<long>(Unsafe.BitCast<Tile, long>(from)));
        Vector<int> after = Vector.AsVectorInt32(new Vector<long>(Unsafe.BitCast<Tile, long>(to)));
        Vector<int> sum = Vector<int>.Zero;
        for (nuint entry = (nuint)starts[block], end = (nuint)starts[block + 1]; entry < end; entry += (nuint)Vector<int>.Count)
        {
            Vector<int> low = Vector.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(lows), entry);
            Vector<int> high = Vector.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(highs), entry);
            Vector<int> change =
                Vector.Max(low, after) - Vector.Min(high, after) - Vector.Max(low, before) + Vector.Min(high, before);
            sum += change * Vector.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(weights), entry);
        }

        return Vector.Sum(sum);
    }

    /// <summary>
    /// What <see cref="ChangeOf"/> counts as gained when two blocks trade places, on the nets that hold both and so do
    /// not change. It is never negative, so a swap that fails without it fails with it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int SharedGain(int block, int other)
    {
        swaps++;
        int entry = starts[other];
        foreach (int net in NetsOf(other))
        {
            marks[net] = (swaps, entry);
            entry += 2;
        }

        int gain = 0;
        entry = starts[block];
        foreach (int net in NetsOf(block))
        {
            gain += marks[net].Swap == swaps ? CostAt(entry, tiles[block]) + CostAt(marks[net].Entry, tiles[other]) : 0;
            entry += 2;
        }

        return gain;
    }

    /// <summary>Brings the boxes of a block's neighbours up to date with its tile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Moved(int block, Tile from)
    {
        // A block that stays inside the second outermost on every side changes no box. On a large net, most do.
        Vector128<int> farthest = Vector128.Min(EdgesOf(from), EdgesOf(tiles[block]));
        foreach (int net in NetsOf(block))
        {
            if (!Vector128.GreaterThanAll(farthest, nets[net].Second))
            {
                Refresh(ref nets[net]);
            }
        }
    }

    /// <summary>The complement reverses the order, so that one minimum finds all four edges of a box.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> EdgesOf(Tile tile) =>
        Vector128.Create(Unsafe.BitCast<Tile, long>(tile)).AsInt32() ^ Vector128.Create(0, 0, -1, -1);

    private int CostAt(int entry, Tile tile) =>
        (weights[entry] * (Math.Max(lows[entry], tile.X) - Math.Min(highs[entry], tile.X)))
        + (weights[entry + 1] * (Math.Max(lows[entry + 1], tile.Y) - Math.Min(highs[entry + 1], tile.Y)));

    private static void Grow<T>(ref T[] array, int length) =>
        array = array.Length >= length ? array : new T[length + (length / 4)];

    private Span<int> NetsOf(int block) => netsOf.AsSpan(starts[block] / 2, netCounts[block]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MakeRoom(WeightedNets all, int[] ownNumbers, int blocks)
    {
        Grow(ref starts, blocks + 1);
        Grow(ref ends, blocks);
        Grow(ref netCounts, blocks + 1);
        Array.Clear(netCounts);
        foreach (int block in all.Blocks)
        {
            netCounts[ownNumbers[block] + 1]++;
        }

        for (int block = 0; block < blocks; block++)
        {
            starts[block + 1] = starts[block] + (((2 * netCounts[block + 1]) + Vector<int>.Count - 1) & -Vector<int>.Count);
            ends[block] = starts[block + 1];
        }

        int entries = starts[blocks];
        int ownPins = all.Blocks.Length - netCounts[0];
        Grow(ref lows, entries);
        Grow(ref highs, entries);
        Grow(ref weights, entries);
        Grow(ref netsOf, entries / 2);
        Grow(ref pins, ownPins + 1);
        Grow(ref nets, Math.Min(all.Weights.Length, ownPins / 2));
        Grow(ref marks, nets.Length);
        Array.Clear(marks);
        Array.Clear(weights);
        Array.Clear(netCounts);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetBox(int entry, Vector128<int> box)
    {
        Unsafe.As<int, long>(ref lows[entry]) = box.AsInt64().GetElement(0);
        Unsafe.As<int, long>(ref highs[entry]) = ~box.AsInt64().GetElement(1);
    }

    /// <summary>The box of the others is the net's box, but for a block on its edge, which sees the second outermost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Refresh(ref ChangingNet net)
    {
        ReadOnlySpan<(int Block, int Entry)> own = pins.AsSpan(net.FirstPin, net.Pins);
        Vector128<int> outer = net.Still;
        Vector128<int> second = net.Still;
        foreach ((int block, _) in own)
        {
            Vector128<int> edges = EdgesOf(tiles[block]);
            second = Vector128.Min(second, Vector128.Max(outer, edges));
            outer = Vector128.Min(outer, edges);
        }

        net.Second = second;
        foreach ((int block, int entry) in own)
        {
            SetBox(entry, Vector128.ConditionalSelect(Vector128.Equals(outer, EdgesOf(tiles[block])), second, outer));
        }
    }

    private struct ChangingNet
    {
        /// <summary>The edges of the box around its blocks that cannot move.</summary>
        public Vector128<int> Still;

        /// <summary>The second outermost on each side. What cannot move counts twice.</summary>
        public Vector128<int> Second;
        public int FirstPin,
            Pins;
    }
}
