using GateSim.Fpga.Devices;
using GateSim.Fpga.Placement;

namespace GateSim.Fpga.Routing;

/// <summary>
/// Follows every connection of the netlist along its net's tree, by geometry alone, and counts the wires again. An
/// unroutable result is checked too: it must have exactly the overuse that it claims.
/// </summary>
internal static class RoutingChecker
{
    public static void Check(RoutedDesign routing)
    {
        PlacedDesign placement = routing.Placement;
        AtomGraph atoms = placement.Packing.Atoms;
        var taken = new int[routing.Graph.Capacities.Length];
        var isRouted = new bool[atoms.Netlist.NetCount];
        foreach ((RoutedWire[] wires, NetId net) in routing.Trees.Wires.Zip(placement.Packing.Nets.Ids))
        {
            isRouted[net.Index] = true;
            CheckNet(routing, net, wires);
            foreach (RoutedWire wire in wires)
            {
                taken[wire.Bundle]++;
            }
        }

        foreach (ConnectionId connection in atoms.Connections)
        {
            Require(
                isRouted[atoms.NetOf(connection).Index] || !CrossesBlocks(placement, connection),
                "has no route",
                atoms,
                atoms.NetOf(connection)
            );
        }

        int overuse = taken.Zip(routing.Graph.Capacities, (demand, capacity) => Math.Max(0, demand - capacity)).Sum();
        if (overuse != routing.OveruseByIteration[^1])
        {
            CheckFailedException.Throw(
                Stage.Route,
                $"{overuse} wires are taken beyond capacity, not {routing.OveruseByIteration[^1]}"
            );
        }
    }

    private static void CheckNet(RoutedDesign routing, NetId net, RoutedWire[] wires)
    {
        PlacedDesign placement = routing.Placement;
        RoutingGraph graph = routing.Graph;
        AtomGraph atoms = placement.Packing.Atoms;
        var delays = new int[wires.Length];
        for (int index = 0; index < wires.Length; index++)
        {
            (int bundle, int parent) = wires[index];
            Require(parent < index && Reaches(parent, graph.StartOf(bundle)), "has a wire that nothing drives", atoms, net);
            Require(
                graph
                    .HopOf(bundle)
                    .Wire.CanBeDrivenBy(parent < 0 ? WireType.Output : graph.HopOf(wires[parent].Bundle).Wire.Kind),
                "has a wire that is driven by a kind that cannot drive it",
                atoms,
                net
            );
            delays[index] = (parent < 0 ? 0 : delays[parent]) + graph.HopOf(bundle).DelayPs;
        }

        foreach (ConnectionId connection in atoms.Fanout[net.Index])
        {
            if (CrossesBlocks(placement, connection))
            {
                int terminal = placement.Packing.Nets.TerminalOf[connection];
                int last = terminal < 0 ? RouteTrees.Unrouted : routing.Trees.LastWires[terminal];
                Require(
                    last < wires.Length && Reaches(last, placement.Tiles[placement.Packing.Blocks.OfSink[connection]]),
                    "does not reach a sink",
                    atoms,
                    net
                );
                Require(
                    last < 0 || graph.HopOf(wires[last].Bundle).Wire.FeedsPins,
                    "ends on a wire that feeds no pins",
                    atoms,
                    net
                );
                Require(
                    routing.WireDelays[terminal] == (last < 0 ? 0 : delays[last]),
                    "has a delay that its wires do not",
                    atoms,
                    net
                );
            }
        }

        bool Reaches(int wire, Tile tile)
        {
            if (wire < 0)
            {
                return wire == RouteTrees.Source && tile == placement.Tiles[placement.Packing.Blocks.OfDriver[net.Index]];
            }

            Tile start = graph.StartOf(wires[wire].Bundle);
            Hop hop = graph.HopOf(wires[wire].Bundle);
            int taps = start.DistanceTo(tile) / default(Tile).DistanceTo(new Tile(hop.DeltaX, hop.DeltaY));
            return hop.After(start, taps) == tile
                && (hop.Wire.TapsEveryTile ? taps >= 1 && taps <= hop.Wire.Length : start.DistanceTo(tile) == hop.Wire.Length);
        }
    }

    private static bool CrossesBlocks(PlacedDesign placement, ConnectionId connection) =>
        placement.Packing.Blocks.OfDriver[placement.Packing.Atoms.NetOf(connection).Index] is { Exists: true } source
        && placement.Packing.Blocks.OfSink[connection] is { Exists: true } sink
        && source != sink
        && !placement.Packing.Layout.IsDedicated[connection]
        && !placement.Packing.IsGlobal[connection];

    private static void Require(bool holds, string fault, AtomGraph atoms, NetId net)
    {
        if (!holds)
        {
            CheckFailedException.Throw(Stage.Route, $"net {atoms.Netlist.NameOf(net)} {fault}");
        }
    }
}
