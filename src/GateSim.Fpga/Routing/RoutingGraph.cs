using GateSim.Fpga.Devices;
using GateSim.Fpga.Placement;

namespace GateSim.Fpga.Routing;

/// <summary>
/// The wires around a placed design. An estimate need not choose tracks, so a resource is the bundle of equal wires
/// that start at one tile in one direction, with a capacity, and any wire that ends there can drive any of a kind that it
/// can drive at all. What real switch patterns lose is taken off the capacities by the device's track efficiency.
/// </summary>
/// <remarks>No bundle is smaller in a wider channel, so what is legal at one width is legal at every wider one.</remarks>
internal sealed class RoutingGraph
{
    private readonly Device device;
    private readonly double trackShare;

    public RoutingGraph(PlacedDesign placement, int channelWidth, RoutingTuning tuning)
    {
        Tuning = tuning;
        device = placement.Packing.Device;
        ChannelWidth = channelWidth;
        Interconnect = placement.Packing.Interconnect;
        Hops = Interconnect.Hops;
        Area = placement.Footprint.Grown(tuning.Margin, placement.GridBounds);

        // Tracks come in pairs, one for each direction, unless the device says otherwise.
        int tracks = channelWidth == device.ChannelWidth ? channelWidth : channelWidth & ~1;
        trackShare = device.Fitted.TrackEfficiency.Value * tracks / device.ChannelWidth;
        Capacities = new int[Area.Area * Hops.Length];
        double[] usable = Array.ConvertAll(Hops, hop => hop.PerTile * (hop.Wire.IsDirect ? 1 : trackShare));
        for (int bundle = 0; bundle < Capacities.Length; bundle++)
        {
            // Every tapped track begins at the grid's rim, most as cut-off wires, which count as whole ones of that length.
            Tile tile = StartOf(bundle);
            int index = bundle % Hops.Length;
            double wires =
                usable[index] * (placement.GridBounds.Contains(Hops[index].After(tile, -1)) ? 1 : (Hops[index].Taps + 1) / 2.0);

            // A fraction of a wire is had by that share of the tiles, and by other tiles for each kind.
            Capacities[bundle] =
                placement.Grid[tile].Tile == TileKind.Blocked ? 0 : (int)(wires + (tile with { X = tile.X + index }).Dither);
        }
    }

    public RoutingTuning Tuning { get; }

    public int ChannelWidth { get; }

    public Region Area { get; }

    public Interconnect Interconnect { get; }

    public Hop[] Hops { get; }

    /// <summary>The wires in each bundle. A tile's bundles are adjacent, in the order of <see cref="Hops"/>.</summary>
    public int[] Capacities { get; }

    public Tile StartOf(int bundle) => Area.TileAt(bundle / Hops.Length);

    public ref readonly Hop HopOf(int bundle) => ref Hops[bundle % Hops.Length];

    /// <summary>Where a bundle's wires end. They are cut short at the edge, and one that has no tap left goes nowhere.</summary>
    public Tile EndOf(int bundle) => HopOf(bundle).After(StartOf(bundle), HopOf(bundle).TapsWithin(StartOf(bundle), Area));

    /// <summary>The tiles that they span.</summary>
    public int LengthOf(int bundle) => StartOf(bundle).DistanceTo(EndOf(bundle));

    /// <summary>The usable wires that cross a tile's edge in a channel.</summary>
    public double UsableTracks(Axis axis) => device.TracksAlong(axis) * trackShare;
}
