using GateSim.Fpga.Devices;
using GateSim.Fpga.Placement;

namespace GateSim.Fpga.Routing;

/// <summary>A placed design with a tree of wires for every net. In an unroutable one, some wires are shared.</summary>
public sealed class RoutedDesign
{
    private double? expectedMinWidth;

    internal RoutedDesign(PlacedDesign placement, RoutingGraph graph, RouteTrees trees, ImmutableArray<int> overuse)
    {
        Placement = placement;
        Graph = graph;
        Trees = trees;
        OveruseByIteration = overuse;
        Demands = new int[graph.Capacities.Length];
        foreach (RoutedWire[] wires in trees.Wires)
        {
            foreach (RoutedWire wire in wires)
            {
                Demands[wire.Bundle]++;
            }
        }

        for (int bundle = 0; bundle < Demands.Length; bundle++)
        {
            Wirelength += Demands[bundle] == 0 ? 0 : (long)Demands[bundle] * graph.LengthOf(bundle);
        }

        Channels = new ChannelUse(graph, Demands);
        Congestion = IsRouted ? null : Congestion.Of(this);
    }

    /// <summary>The placement that was routed, which is a sparser one if the given one did not route.</summary>
    public PlacedDesign Placement { get; }

    /// <summary>The tracks of a vertical channel that it was routed with.</summary>
    public int ChannelWidth => Graph.ChannelWidth;

    /// <summary>Whether every net has wires of its own.</summary>
    public bool IsRouted => OveruseByIteration[^1] == 0;

    /// <summary>The wires taken beyond capacity after each iteration of the router.</summary>
    public ImmutableArray<int> OveruseByIteration { get; }

    /// <summary>The summed length of the wires used, in tiles.</summary>
    public long Wirelength { get; }

    /// <summary>The length to expect of a real tool: <see cref="Wirelength"/> times the device's fitted factor.</summary>
    public long CalibratedWirelength =>
        (long)Math.Round(Wirelength * (Placement.Packing.Device.Fitted.WirelengthFactor?.Value ?? 1));

    /// <summary>The largest share of its usable tracks that any channel carries past any tile.</summary>
    public double PeakChannelUtilization => Channels.Peak;

    /// <summary>The rectangle that the wires were allowed in.</summary>
    public Region Area => Graph.Area;

    /// <summary>Where the wires ran out, or null if they did not.</summary>
    public Congestion? Congestion { get; }

    /// <summary>The placement routed in the device's own channels, from which the tracks needed are guessed.</summary>
    internal RoutedDesign AtOwnWidth
    {
        get => field ?? this;
        init;
    }

    /// <summary>The narrowest channel, if it had to be searched for to tell whether this one routes.</summary>
    internal int? SearchedWidth { get; init; }

    internal RoutingGraph Graph { get; }

    internal RouteTrees Trees { get; }

    internal ChannelUse Channels { get; }

    /// <summary>The wires taken from each bundle.</summary>
    internal int[] Demands { get; }

    internal int[] WireDelays => Trees.Delays;

    /// <summary>For each tile of <see cref="Area"/>, the share of the tracks taken toward the next east or north.</summary>
    public IEnumerable<(Tile Tile, double Share)> ChannelUtilization(Axis axis) =>
        Area.Tiles().Select(tile => (tile, Channels.At(tile, axis)));

    /// <summary>How many wires are used of each length, in tiles, that the device has.</summary>
    public ImmutableSortedDictionary<int, int> WiresByLength() =>
        Demands
            .Index()
            .GroupBy(bundle => Graph.HopOf(bundle.Index).Wire.Length, bundle => bundle.Item)
            .ToImmutableSortedDictionary(kind => kind.Key, kind => kind.Sum());

    /// <summary>These wires in a channel of some width, with what is known of the placement's other widths.</summary>
    internal RoutedDesign AtWidth(int channelWidth, RoutedDesign? own = null, int? searchedWidth = null)
    {
        RoutingGraph graph = channelWidth == ChannelWidth ? Graph : new RoutingGraph(Placement, channelWidth, Graph.Tuning);
        int overuse = Demands.Zip(graph.Capacities, (demand, capacity) => Math.Max(0, demand - capacity)).Sum();
        return new RoutedDesign(Placement, graph, Trees, OveruseByIteration.SetItem(OveruseByIteration.Length - 1, overuse))
        {
            AtOwnWidth = own ?? AtOwnWidth,
            SearchedWidth = searchedWidth,
        };
    }

    /// <summary>
    /// A first guess at the narrowest channel. A router can even out the load along a cut, but not lower it. Where wires can
    /// be left only at their ends, it cannot step aside from a crowded spot either, and that runs out first.
    /// </summary>
    internal double ExpectedMinWidth() =>
        expectedMinWidth ??=
            ChannelWidth
            * Math.Max(
                1.05 * Channels.BusiestCut,
                Graph.Hops.All(hop => hop.Taps == hop.Wire.Length || hop.Wire.IsDirect) ? 0 : BusiestSpot()
            );

    /// <summary>The largest share that is taken of the wires, by length, that start in any three by three tiles.</summary>
    private double BusiestSpot()
    {
        var starting = new (int Used, int Offered)[Area.Area];
        for (int bundle = 0; bundle < Demands.Length; bundle++)
        {
            ref (int Used, int Offered) tile = ref starting[bundle / Graph.Hops.Length];
            int length = Graph.HopOf(bundle).Wire is { IsDirect: false } wire ? wire.Length : 0;
            tile = (tile.Used + (Demands[bundle] * length), tile.Offered + (Graph.Capacities[bundle] * length));
        }

        return Area.Tiles()
            .Where(tile => starting[Area.IndexOf(tile)].Used > 0)
            .Select(tile =>
                Array.ConvertAll([.. new Region(tile.X, tile.Y, 1, 1).Grown(1, Area).Tiles()], near =>
                    starting[Area.IndexOf(near)]
                )
            )
            .Max(spot => (double?)spot.Sum(near => near.Used) / Math.Max(1, spot.Sum(near => near.Offered)))
            ?? 0;
    }
}
