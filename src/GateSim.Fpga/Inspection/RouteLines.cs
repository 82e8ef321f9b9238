using GateSim.Fpga.Devices;
using GateSim.Fpga.Packing;
using GateSim.Fpga.Routing;

namespace GateSim.Fpga.Inspection;

/// <summary>Routes as lines through the tiles at which they turn.</summary>
internal sealed class RouteLines(RoutedDesign routing)
{
    private readonly BlockNets nets = routing.Placement.Packing.Nets;

    /// <summary>A line to each tile that a net reaches, from where it leaves the lines before it.</summary>
    public IEnumerable<Tile[]> OfNet(int net)
    {
        var isDrawn = new bool[routing.Trees.Wires[net].Length];
        return Enumerable
            .Range(nets.Blocks.StartOf(net) + 1, nets.Blocks[net].Length - 1)
            .Select(terminal => To(terminal, net, isDrawn));
    }

    /// <summary>The line from a connection's driver to its sink. It is empty if the connection takes no wire.</summary>
    public Tile[] OfConnection(ConnectionId connection)
    {
        int net = Array.IndexOf(nets.Ids, routing.Placement.Packing.Atoms.NetOf(connection));
        return nets.TerminalOf[connection] is >= 0 and int terminal
            ? To(terminal, net, new bool[routing.Trees.Wires[net].Length])
            : [];
    }

    private static bool GoesStraightOn(Tile from, Tile over, Tile to) =>
        (over.X - from.X) * (to.Y - over.Y) == (over.Y - from.Y) * (to.X - over.X)
        && ((over.X - from.X) * (to.X - over.X)) + ((over.Y - from.Y) * (to.Y - over.Y)) >= 0;

    private Tile[] To(int terminal, int net, bool[] isDrawn)
    {
        RoutedWire[] wires = routing.Trees.Wires[net];
        List<Tile> line = [routing.Placement.Tiles[nets.Blocks.Items[terminal]]];
        for (int wire = routing.Trees.LastWires[terminal]; wire >= 0; wire = wires[wire].Parent)
        {
            Tile start = routing.Graph.StartOf(wires[wire].Bundle);
            if (line is [.., var from, var over] && GoesStraightOn(from, over, start))
            {
                line.RemoveAt(line.Count - 1);
            }

            line.Add(start);
            if (isDrawn[wire])
            {
                break;
            }

            isDrawn[wire] = true;
        }

        line.Reverse();
        return [.. line];
    }
}
