using System.Runtime.InteropServices;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Placement;

namespace GateSim.Fpga.Routing;

/// <summary>Grows one net's tree until it reaches every sink, the most critical first. Each thread has one.</summary>
internal sealed class NetRouter(PlacedDesign placement, RoutingGraph graph, RouteTrees trees, PathSearch search)
{
    private readonly RoutingTuning tuning = graph.Tuning;
    private readonly Adjacency nets = placement.Packing.Nets.Blocks;
    private readonly List<RoutedWire> wires = [];
    private readonly List<int> delays = [];
    private readonly List<int> path = [];
    private readonly List<long> sinks = [];

    /// <summary>For each state of the search, the earliest wire of the present tree that leads to it.</summary>
    private readonly (int Tree, int Wire)[] taps = new (int, int)[search.StateCount];

    /// <summary>For each tile, the last tree that had a tap there.</summary>
    private readonly int[] lastTree = new int[graph.Area.Area];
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
                Math.Max(criticalities[terminal], nets[net].Length > tuning.HighFanout ? tuning.HighFanoutCriticality : 0)
            );
            OfferTaps(sink, bounds);
            path.Clear();
            int wire = taps[search.Find(bounds, path)].Wire;
            for (int step = path.Count - 1; step >= 0; step--)
            {
                wire = Add(new RoutedWire(path[step], wire));
            }

            trees.LastWires[terminal] = wire;
            trees.Delays[terminal] = DelayAfter(wire);
        }

        trees.Wires[net] = [.. CollectionsMarshal.AsSpan(wires)];
    }

    private void Restore(int net, Tile source)
    {
        tree++;
        wires.Clear();
        delays.Clear();
        tapped.Clear();
        Tap(source, Interconnect.Source, RouteTrees.Source);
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
        for (int tap = hop.TapsWithin(start, graph.Area); tap > 0; tap--)
        {
            Tap(hop.After(start, tap), hop.Arrival, wires.Count - 1);
        }

        return wires.Count - 1;
    }

    private void Tap(Tile tile, int arrival, int wire)
    {
        int state = search.StateOf(graph.Area.IndexOf(tile), arrival);
        if (taps[state].Tree != tree)
        {
            tapped.Add(state);
        }
        else if (DelayAfter(taps[state].Wire) <= DelayAfter(wire))
        {
            return;
        }

        taps[state] = (tree, wire);
        lastTree[graph.Area.IndexOf(tile)] = tree;
    }

    private int DelayAfter(int wire) => wire == RouteTrees.Source ? 0 : delays[wire];

    private void OfferTaps(Tile sink, in Region bounds)
    {
        foreach (int state in CollectionsMarshal.AsSpan(tapped)[..(tapped.Count <= tuning.HighFanout ? tapped.Count : 1)])
        {
            Offer(state);
        }

        // The first tap is the source. A large tree offers it and those near the sink.
        for (int radius = tuning.NearRadius, found = 0; found == 0 && tapped.Count > tuning.HighFanout; radius *= 2)
        {
            Region near = new Region(sink.X, sink.Y, 1, 1).Grown(radius, bounds);
            found = near.Area < tapped.Count ? OfferByTile(near) : OfferByTap(near);
        }
    }

    /// <summary>Offers the taps within a rectangle, and returns their number.</summary>
    private int OfferByTile(Region near)
    {
        int found = 0;
        for (int y = near.Y; y < near.Y + near.Height; y++)
        {
            for (int tile = graph.Area.IndexOf(new Tile(near.X, y)), end = tile + near.Width; tile < end; tile++)
            {
                for (int arrival = 0; lastTree[tile] == tree && arrival < graph.Interconnect.Arrivals.Length; arrival++)
                {
                    found += Offer(search.StateOf(tile, arrival)) ? 1 : 0;
                }
            }
        }

        return found;
    }

    /// <summary>Offers and counts the taps within a rectangle that has more tiles than the tree has taps.</summary>
    private int OfferByTap(Region near)
    {
        int found = 0;
        foreach (int state in CollectionsMarshal.AsSpan(tapped))
        {
            found += near.Contains(search.TileOf(state)) && Offer(state) ? 1 : 0;
        }

        return found;
    }

    private bool Offer(int state)
    {
        if (taps[state].Tree == tree)
        {
            search.StartFrom(state, DelayAfter(taps[state].Wire));
        }

        return taps[state].Tree == tree;
    }
}
