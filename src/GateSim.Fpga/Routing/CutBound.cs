using GateSim.Fpga.Devices;
using GateSim.Fpga.Placement;

namespace GateSim.Fpga.Routing;

/// <summary>
/// A proof of unroutability that takes no routing: every net with blocks on both sides of a straight line needs a
/// wire across it, and there are only so many. The same holds for the nets that a tile reads, and the wires that reach its pins.
/// </summary>
internal static class CutBound
{
    public static bool IsExceeded(PlacedDesign placement, RoutingGraph graph)
    {
        // Spare wires on the line after each column and each row, as differences from the line before.
        Region area = graph.Area;
        long[] columns = new long[area.Width];
        long[] rows = new long[area.Height];
        Adjacency nets = placement.Packing.Nets.Blocks;
        for (int net = 0; net < nets.Count; net++)
        {
            var box = Region.Around(nets[net], placement.Tiles);
            Cross(new Tile(box.X, box.Y), new Tile(box.X + box.Width - 1, box.Y + box.Height - 1), -1);
        }

        for (int bundle = 0; bundle < graph.Capacities.Length; bundle++)
        {
            Cross(graph.StartOf(bundle), graph.EndOf(bundle), graph.Capacities[bundle]);
        }

        return RunsShort(columns) || RunsShort(rows) || LacksEntries(placement, graph);

        void Cross(Tile from, Tile to, int wires)
        {
            columns[Math.Min(from.X, to.X) - area.X] += wires;
            columns[Math.Max(from.X, to.X) - area.X] -= wires;
            rows[Math.Min(from.Y, to.Y) - area.Y] += wires;
            rows[Math.Max(from.Y, to.Y) - area.Y] -= wires;
        }

        static bool RunsShort(long[] differences)
        {
            long spare = 0;
            foreach (long difference in differences)
            {
                spare += difference;
                if (spare < 0)
                {
                    return true;
                }
            }

            return false;
        }
    }

    private static bool LacksEntries(PlacedDesign placement, RoutingGraph graph)
    {
        int[] spare = new int[graph.Area.Area];
        int[] lastNet = new int[graph.Area.Area];
        Adjacency nets = placement.Packing.Nets.Blocks;
        for (int bundle = 0; bundle < graph.Capacities.Length; bundle++)
        {
            Hop hop = graph.HopOf(bundle);
            Tile start = graph.StartOf(bundle);
            for (int tap = hop.Wire.FeedsPins ? hop.TapsWithin(start, graph.Area) : 0; tap > 0; tap--)
            {
                spare[graph.Area.IndexOf(hop.After(start, tap))] += graph.Capacities[bundle];
            }
        }

        for (int net = 0; net < nets.Count; net++)
        {
            for (int terminal = 0; terminal < nets[net].Length; terminal++)
            {
                int tile = graph.Area.IndexOf(placement.Tiles[nets[net][terminal]]);
                spare[tile] -= terminal > 0 && lastNet[tile] != net + 1 ? 1 : 0;
                lastNet[tile] = net + 1;
            }
        }

        return spare.Min() < 0;
    }
}
