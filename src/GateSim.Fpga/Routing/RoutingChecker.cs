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
        CellGraph cells = placement.Packing.Cells;
        var taken = new int[routing.Graph.Capacities.Length];
        var isRouted = new bool[cells.CellCount];
        foreach ((RoutedWire[] wires, int driver) in routing.Trees.Wires.Zip(placement.Packing.Nets.Drivers))
        {
            isRouted[driver] = true;
            CheckNet(routing, driver, wires);
            Array.ForEach(wires, wire => taken[wire.Bundle]++);
        }

        for (int connection = 0; connection < cells.ConnectionCount; connection++)
        {
            Require(
                isRouted[cells.Drivers[connection]] || !CrossesBlocks(placement, connection),
                "has no route",
                cells,
                cells.Drivers[connection]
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

    private static void CheckNet(RoutedDesign routing, int driver, RoutedWire[] wires)
    {
        (PlacedDesign placement, RoutingGraph graph) = (routing.Placement, routing.Graph);
        CellGraph cells = placement.Packing.Cells;
        var delays = new int[wires.Length];
        for (int index = 0; index < wires.Length; index++)
        {
            (int bundle, int parent) = wires[index];
            Require(parent < index && Reaches(parent, graph.StartOf(bundle)), "has a wire that nothing drives", cells, driver);
            delays[index] = (parent < 0 ? 0 : delays[parent]) + graph.HopOf(bundle).DelayPs;
        }

        foreach (int connection in cells.Fanout[driver])
        {
            if (CrossesBlocks(placement, connection))
            {
                int terminal = placement.Packing.Nets.TerminalOf[connection];
                int last = terminal < 0 ? RouteTrees.Unrouted : routing.Trees.LastWires[terminal];
                Require(
                    last < wires.Length && Reaches(last, placement.TileOf(cells.Sinks[connection])),
                    "does not reach a sink",
                    cells,
                    driver
                );
                Require(
                    last < 0 || graph.HopOf(wires[last].Bundle).Wire.FeedsPins,
                    "ends on a wire that feeds no pins",
                    cells,
                    driver
                );
                Require(
                    routing.WireDelays[terminal] == (last < 0 ? 0 : delays[last]),
                    "has a delay that its wires do not",
                    cells,
                    driver
                );
            }
        }

        bool Reaches(int wire, Tile tile)
        {
            if (wire < 0)
            {
                return wire == RouteTrees.Source && tile == placement.TileOf(driver);
            }

            (Tile start, Hop hop) = (graph.StartOf(wires[wire].Bundle), graph.HopOf(wires[wire].Bundle));
            int distance = Math.Abs(tile.X - start.X) + Math.Abs(tile.Y - start.Y);
            return hop.After(start, distance) == tile
                && (hop.Wire.TapsEveryTile ? distance >= 1 && distance <= hop.Wire.Length : distance == hop.Wire.Length);
        }
    }

    private static bool CrossesBlocks(PlacedDesign placement, int connection)
    {
        (CellGraph cells, int[] blocks) = (placement.Packing.Cells, placement.Packing.BlockOf);
        return blocks[cells.Drivers[connection]] >= 0 && blocks[cells.Drivers[connection]] != blocks[cells.Sinks[connection]];
    }

    private static void Require(bool holds, string fault, CellGraph cells, int driver)
    {
        if (!holds)
        {
            CheckFailedException.Throw(Stage.Route, $"net {cells.NameOf(driver)} {fault}");
        }
    }
}
