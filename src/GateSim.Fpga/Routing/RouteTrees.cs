using GateSim.Fpga.Packing;

namespace GateSim.Fpga.Routing;

/// <summary>One wire of a net's tree, and the earlier wire of the tree that drives it, or -1 for the net's source.</summary>
internal readonly record struct RoutedWire(int Bundle, int Parent);

/// <summary>The routes of all nets. Threads may write to it at once, as long as each keeps to nets of its own.</summary>
internal sealed class RouteTrees
{
    /// <summary>Stands for the wire of a terminal that is on its source's tile.</summary>
    public const int Source = -1;
    public const int Unrouted = -2;

    public RouteTrees(BlockNets nets)
    {
        Wires = new RoutedWire[nets.Count][];
        LastWires = new int[nets.Blocks.Items.Length];
        Delays = new int[nets.Blocks.Items.Length];
        Array.Fill(Wires, []);
        Array.Fill(LastWires, Unrouted);
    }

    private RouteTrees(RouteTrees other)
    {
        Wires = [.. other.Wires];
        LastWires = [.. other.LastWires];
        Delays = [.. other.Delays];
    }

    /// <summary>Each net's tree. A tree is replaced, never changed, so copies can share it.</summary>
    public RoutedWire[][] Wires { get; }

    /// <summary>For each sink terminal, the wire of its net's tree that feeds it.</summary>
    public int[] LastWires { get; }

    /// <summary>For each sink terminal, the delay of the wires from the source, in picoseconds.</summary>
    public int[] Delays { get; }

    public RouteTrees Copy() => new(this);

    /// <summary>Cuts a net's tree back to its first wires. Those of its terminals that the others fed become unrouted.</summary>
    public void Truncate(int net, int wires, Range terminals)
    {
        Wires[net] = Wires[net][..wires];
        foreach (ref int last in LastWires.AsSpan(terminals))
        {
            last = last < wires ? last : Unrouted;
        }
    }
}
