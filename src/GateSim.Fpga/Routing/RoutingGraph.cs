using GateSim.Fpga.Devices;
using GateSim.Fpga.Placement;

namespace GateSim.Fpga.Routing;

/// <summary>One kind of wire in one direction: an edge that every tile of the graph has.</summary>
/// <param name="Wire">The kind of wire.</param>
/// <param name="DeltaX">The step in columns for each tile that it passes.</param>
/// <param name="DeltaY">The step in rows.</param>
/// <param name="DelayPs">The wire's delay.</param>
internal readonly record struct Hop(WireType Wire, int DeltaX, int DeltaY, int DelayPs)
{
    public int Length { get; } = Wire.Length;

    /// <summary>The nearest tile at which a signal can leave the wire.</summary>
    public int FirstTap { get; } = Wire.TapsEveryTile ? 1 : Wire.Length;

    public bool FeedsPins { get; } = Wire.FeedsPins;

    public Axis Axis => DeltaX != 0 ? Axis.Horizontal : Axis.Vertical;

    public Tile After(Tile start, int tiles) => new(start.X + (DeltaX * tiles), start.Y + (DeltaY * tiles));
}

/// <summary>
/// The wires around a placed design. An estimate need not choose tracks, so a resource is the bundle of equal wires
/// that start at one tile in one direction, with a capacity, and every switch box connects all that meet in it. What
/// real switch patterns lose is taken off the capacities by the device's track efficiency.
/// </summary>
internal sealed class RoutingGraph
{
    private readonly double trackShare;

    public RoutingGraph(PlacedDesign placement, int channelWidth)
    {
        Device device = placement.Packing.Device;
        ChannelWidth = channelWidth;
        Area = placement.Footprint.Grown(RoutingTuning.Standard.Margin, placement.GridBounds);
        trackShare = device.Fitted.TrackEfficiency.Value * channelWidth / device.ChannelWidth;
        Hops =
        [
            .. from direction in new (int X, int Y)[] { (1, 0), (0, 1), (-1, 0), (0, -1) }
            from wire in device.Wires
            let hop = new Hop(wire, direction.X, direction.Y, wire.DelayPs)
            where wire.TracksAlong(hop.Axis) > 0
            select hop,
        ];
        Capacities = new int[Area.Area * Hops.Length];
        for (int bundle = 0; bundle < Capacities.Length; bundle++)
        {
            // Every track begins at the grid's rim, most as cut-off wires. They count as whole ones of the same total length.
            (Tile tile, Hop hop) = (StartOf(bundle), HopOf(bundle));
            bool isAtRim = !placement.GridBounds.Contains(hop.After(tile, -1));
            double perTile = UsableTracks(hop) / hop.Length * (isAtRim ? (hop.Length + 1) / 2.0 : 1);

            // A fraction of a wire per tile is dealt out along the diagonals, so that each channel gets its full share.
            int diagonal = tile.X + tile.Y;
            Capacities[bundle] =
                placement.Grid[tile].Tile == TileKind.Blocked ? 0 : (int)((diagonal + 1) * perTile) - (int)(diagonal * perTile);
        }
    }

    public int ChannelWidth { get; }

    public Region Area { get; }

    public Hop[] Hops { get; }

    /// <summary>The wires in each bundle. A tile's bundles are adjacent, in the order of <see cref="Hops"/>.</summary>
    public int[] Capacities { get; }

    public Tile StartOf(int bundle) => Area.TileAt(bundle / Hops.Length);

    public ref readonly Hop HopOf(int bundle) => ref Hops[bundle % Hops.Length];

    /// <summary>The usable wires of a hop's kind and direction that cross a tile's edge.</summary>
    public double UsableTracks(in Hop hop) => hop.Wire.TracksAlong(hop.Axis) * trackShare / 2;

    /// <summary>The tiles that a bundle's wires span. They are cut short at the edge.</summary>
    public int LengthOf(int bundle) => Math.Min(HopOf(bundle).Length, Room(StartOf(bundle), HopOf(bundle), Area));

    /// <summary>How many tiles lie beyond a tile in a hop's direction, within a rectangle.</summary>
    public static int Room(Tile from, in Hop hop, in Region within) =>
        hop.DeltaX > 0 ? within.X + within.Width - 1 - from.X
        : hop.DeltaX < 0 ? from.X - within.X
        : hop.DeltaY > 0 ? within.Y + within.Height - 1 - from.Y
        : from.Y - within.Y;
}
