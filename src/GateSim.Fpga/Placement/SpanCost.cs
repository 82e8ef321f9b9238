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
    private readonly Tile[] tiles;
    private readonly Adjacency nets;

    /// <summary>A block's entries run from its start to the next block's, in pairs of x and y, padded to whole vectors.</summary>
    private readonly int[] starts;
    private readonly int[] lows;
    private readonly int[] highs;
    private readonly int[] weights;

    /// <summary>The entry of each position in <see cref="nets"/>, and each block's nets in the order of its entries.</summary>
    private readonly int[] entryOf;
    private readonly Adjacency netsOf;
    private readonly (int Swap, int Entry)[] marks;
    private readonly Vector128<int>[] seconds;
    private int swaps;

    /// <summary>Lays out the nets for blocks at the given tiles, which the caller goes on changing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SpanCost(Tile[] tiles, Adjacency nets, ReadOnlySpan<(int X, int Y)> netWeights)
    {
        this.tiles = tiles;
        this.nets = nets;
        netsOf = nets.Transpose(tiles.Length);
        marks = new (int, int)[nets.Count];
        seconds = new Vector128<int>[nets.Count];
        starts = new int[tiles.Length + 1];
        for (int block = 0; block < tiles.Length; block++)
        {
            starts[block + 1] = starts[block] + (((2 * netsOf[block].Length) + Vector<int>.Count - 1) & -Vector<int>.Count);
        }

        (lows, highs, weights) = (new int[starts[^1]], new int[starts[^1]], new int[starts[^1]]);
        entryOf = new int[nets.Items.Length];
        int[] next = starts[..^1];
        for (int net = 0; net < nets.Count; net++)
        {
            for (int pin = nets.StartOf(net); pin < nets.StartOf(net + 1); pin++)
            {
                int entry = entryOf[pin] = next[nets.Items[pin]];
                (weights[entry], weights[entry + 1]) = netWeights[net];
                next[nets.Items[pin]] += 2;
            }

            Refresh(net);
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
        foreach (int net in netsOf[other])
        {
            marks[net] = (swaps, entry);
            entry += 2;
        }

        int gain = 0;
        entry = starts[block];
        foreach (int net in netsOf[block])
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
        foreach (int net in netsOf[block])
        {
            if (!Vector128.GreaterThanAll(farthest, seconds[net]))
            {
                Refresh(net);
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

    /// <summary>The box of the others is the net's box, but for a block on its edge, which sees the second outermost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Refresh(int net)
    {
        ReadOnlySpan<int> blocks = nets[net];
        ReadOnlySpan<int> entries = entryOf.AsSpan(nets.StartOf(net), blocks.Length);
        Vector128<int> outer = Vector128.Create(int.MaxValue);
        Vector128<int> second = outer;
        foreach (int block in blocks)
        {
            Vector128<int> edges = EdgesOf(tiles[block]);
            second = Vector128.Min(second, Vector128.Max(outer, edges));
            outer = Vector128.Min(outer, edges);
        }

        seconds[net] = second;
        for (int pin = 0; pin < blocks.Length; pin++)
        {
            Vector128<int> box = Vector128.ConditionalSelect(Vector128.Equals(outer, EdgesOf(tiles[blocks[pin]])), second, outer);
            Unsafe.As<int, long>(ref lows[entries[pin]]) = box.AsInt64().GetElement(0);
            Unsafe.As<int, long>(ref highs[entries[pin]]) = ~box.AsInt64().GetElement(1);
        }
    }
}
