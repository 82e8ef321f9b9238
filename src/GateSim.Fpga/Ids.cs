using System.Runtime.InteropServices;

namespace GateSim.Fpga;

// Each id indexes the arrays of its own kind of thing, and no number or other id turns into one unasked.

/// <summary>Something that takes a place on the device: a LUT, a flip-flop, a primitive or a pad. The default is none.</summary>
internal readonly record struct AtomId
{
    private readonly int number;

    public AtomId(int index) => number = index + 1;

    public bool Exists => number > 0;

    public static implicit operator int(AtomId atom) => atom.number - 1;
}

/// <summary>The way from a net's driver to one pin that reads it.</summary>
internal readonly record struct ConnectionId(int Index)
{
    public static implicit operator int(ConnectionId connection) => connection.Index;
}

/// <summary>What is placed on one tile: a CLB, one row of a taller tile, or a pad. The default is none.</summary>
internal readonly record struct BlockId
{
    private readonly int number;

    public BlockId(int index) => number = index + 1;

    public bool Exists => number > 0;

    public static implicit operator int(BlockId block) => block.number - 1;
}

/// <summary>An <see cref="Adjacency"/> whose items are ids that hold their index as it is.</summary>
internal sealed class IdLists<TId>(Adjacency lists)
    where TId : struct
{
    /// <summary>All lists end to end. They are a copy, since a cast at each use cannot be compiled ahead.</summary>
    public TId[] Items { get; } = MemoryMarshal.Cast<int, TId>(lists.Items).ToArray();

    public ReadOnlySpan<TId> this[int list] => new(Items, StartOf(list), StartOf(list + 1) - StartOf(list));

    public int StartOf(int list) => lists.StartOf(list);
}
