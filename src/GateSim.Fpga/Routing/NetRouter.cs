using System.Runtime.InteropServices;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Placement;

namespace GateSim.Fpga.Routing;

/// <summary>Grows one net's tree until it reaches every sink, the most critical first. Each thread has one.</summary>
internal sealed class NetRouter(PlacedDesign placement, RoutingGraph graph, RouteTrees trees, PathSearch search)
{
    private static readonly RoutingTuning Tuning = RoutingTuning.Standard;

    private readonly Adjacency nets = placement.Packing.Nets.Blocks;
    private readonly List<RoutedWire> wires = [];
    private readonly List<int> delays = [];
    private readonly List<int> path = [];
    private readonly List<long> sinks = [];

    /// <summary>For each tile, the earliest wire of the present tree that a signal can leave there.</summary>
    private readonly (int Tree, int Wire)[] taps = new (int, int)[graph.Area.Area];
    private readonly List<int> tapped = [];
    private int tree;

    /// <summary>Routes the net's unrouted sinks. New wires go after those that it has.</summary>
    public void Route(int net, float[] criticalities, int margin)
    {
        Tile source = placement.Tiles[nets[net][0]];
        Region bounds = Region.Around(nets[net], placement.Tiles).Grown(margin, graph.Area);
        Restore(net, source);
        sinks.Clear();
        for (int terminal = nets.StartOf(net) + 1; terminal < nets.StartOf(net + 1); terminal++)
        {
            if (trees.LastWires[terminal] == RouteTrees.Unrouted)
            {
                sinks.Add(((long)BitConverter.SingleToInt32Bits(2 - criticalities[terminal]) << 32) | (uint)terminal);
            }
        }

        sinks.Sort();
        foreach (long key in sinks)
        {
            int terminal = (int)key;
            Tile sink = placement.Tiles[nets.Items[terminal]];
            search.Begin(
                sink,
                Math.Clamp(
                    criticalities[terminal],
                    nets[net].Length > Tuning.HighFanout ? Tuning.HighFanoutCriticality : 0,
                    Tuning.MaxCriticality
                )
            );
            OfferTaps(source, sink, bounds);
            path.Clear();
            int wire = taps[search.Find(bounds, path)].Wire;
            for (int step = path.Count - 1; step >= 0; step--)
            {
                wire = Add(new RoutedWire(path[step], wire));
            }

            (trees.LastWires[terminal], trees.Delays[terminal]) = (wire, DelayAfter(wire));
        }

        trees.Wires[net] = [.. CollectionsMarshal.AsSpan(wires)];
    }

    private void Restore(int net, Tile source)
    {
        tree++;
        wires.Clear();
        delays.Clear();
        tapped.Clear();
        Tap(graph.Area.IndexOf(source), RouteTrees.Source);
        foreach (RoutedWire wire in trees.Wires[net])
        {
            Add(wire);
        }
    }

    private int Add(RoutedWire wire)
    {
        ref readonly Hop hop = ref graph.HopOf(wire.Bundle);
        Tile start = graph.StartOf(wire.Bundle);
        wires.Add(wire);
        delays.Add(DelayAfter(wire.Parent) + hop.DelayPs);
        for (int span = Math.Min(hop.Length, RoutingGraph.Room(start, hop, graph.Area)); span >= hop.FirstTap; span--)
        {
            Tap(graph.Area.IndexOf(hop.After(start, span)), wires.Count - 1);
        }

        return wires.Count - 1;
    }

    private void Tap(int tile, int wire)
    {
        if (taps[tile].Tree != tree)
        {
            tapped.Add(tile);
        }
        else if (DelayAfter(taps[tile].Wire) <= DelayAfter(wire))
        {
            return;
        }

        taps[tile] = (tree, wire);
    }

    private int DelayAfter(int wire) => wire == RouteTrees.Source ? 0 : delays[wire];

    private void OfferTaps(Tile source, Tile sink, in Region bounds)
    {
        int goal = graph.Area.IndexOf(sink);
        if (tapped.Count <= Tuning.HighFanout)
        {
            foreach (int tile in tapped)
            {
                Offer(tile, goal);
            }

            return;
        }

        Offer(graph.Area.IndexOf(source), goal);
        for (int radius = 4, found = 0; found == 0; radius *= 2)
        {
            Region near = new Region(sink.X, sink.Y, 1, 1).Grown(radius, bounds);
            for (int y = near.Y; y < near.Y + near.Height; y++)
            {
                for (int tile = graph.Area.IndexOf(new Tile(near.X, y)), end = tile + near.Width; tile < end; tile++)
                {
                    found += taps[tile].Tree == tree && Offer(tile, goal) ? 1 : 0;
                }
            }
        }
    }

    /// <summary>A wire that ends on the sink's own tile is of no use there unless it feeds pins.</summary>
    private bool Offer(int tile, int goal)
    {
        int wire = taps[tile].Wire;
        bool isUsable = tile != goal || wire == RouteTrees.Source || graph.HopOf(wires[wire].Bundle).FeedsPins;
        if (isUsable)
        {
            search.StartFrom(tile, DelayAfter(wire));
        }

        return isUsable;
    }
}
