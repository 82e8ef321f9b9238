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
            ref readonly Hop hop = ref graph.HopOf(bundle);
            Tile start = graph.StartOf(bundle);
            int backward = hop.DeltaX + hop.DeltaY < 0 ? 1 : 0;
            for (int passed = graph.LengthOf(bundle) - 1; passed >= 0; passed--)
            {
                ref (int Used, int Offered) edge = ref wires[(int)hop.Axis][area.IndexOf(hop.After(start, passed + backward))];
                edge = (edge.Used + demands[bundle], edge.Offered + graph.Capacities[bundle]);
            }
        }

        // Near the rim fewer bundles reach an edge than the channel has tracks, and elsewhere rounding may add one.
        shares =
        [
            .. Enum.GetValues<Axis>()
                .Select(axis =>
                {
                    double usable = graph.Hops.Where(hop => hop.Axis == axis).Sum(hop => graph.UsableTracks(hop));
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
