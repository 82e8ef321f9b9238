using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Routing;

/// <summary>How full each channel is where it passes from a tile to the next one east or north.</summary>
internal sealed class ChannelUse
{
    private readonly Region area;
    private readonly float[][] shares;

    public ChannelUse(RoutingGraph graph, int[] demands)
    {
        area = graph.Area;
        (int Used, int Offered)[][] wires = [new (int, int)[area.Area], new (int, int)[area.Area]];
        for (int bundle = 0; bundle < demands.Length; bundle++)
        {
            if (graph.HopOf(bundle).Wire.IsDirect)
            {
                continue;
            }

            // A diagonal is taken to run along its row first.
            Tile start = graph.StartOf(bundle);
            Tile end = graph.EndOf(bundle);
            Cross(Axis.Horizontal, start with { X = Math.Min(start.X, end.X) }, Math.Abs(end.X - start.X), stride: 1);
            Cross(Axis.Vertical, end with { Y = Math.Min(start.Y, end.Y) }, Math.Abs(end.Y - start.Y), area.Width);

            void Cross(Axis axis, Tile first, int edges, int stride)
            {
                for (int index = area.IndexOf(first); edges-- > 0; index += stride)
                {
                    ref (int Used, int Offered) edge = ref wires[(int)axis][index];
                    edge = (edge.Used + demands[bundle], edge.Offered + graph.Capacities[bundle]);
                }
            }
        }

        // Near the rim fewer bundles reach an edge than the channel has tracks, and elsewhere rounding may add one.
        shares =
        [
            .. Enum.GetValues<Axis>()
                .Select(axis =>
                {
                    double usable = Math.Max(1, graph.UsableTracks(axis));
                    return Array.ConvertAll(wires[(int)axis], edge => (float)(edge.Used / Math.Max(usable, edge.Offered)));
                }),
        ];
    }

    public double Peak => shares.Max(along => along.Max());

    /// <summary>The mean share over the fullest line of edges across the whole area.</summary>
    public double BusiestCut =>
        Math.Max(
            Enumerable
                .Range(area.X, area.Width)
                .Max(x => Enumerable.Range(area.Y, area.Height).Average(y => At(new Tile(x, y), Axis.Horizontal))),
            Enumerable
                .Range(area.Y, area.Height)
                .Max(y => Enumerable.Range(area.X, area.Width).Average(x => At(new Tile(x, y), Axis.Vertical)))
        );

    public double At(Tile tile, Axis axis) => shares[(int)axis][area.IndexOf(tile)];
}
