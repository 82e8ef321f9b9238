using GateSim.Fpga.Devices;
using GateSim.Fpga.Packing;

namespace GateSim.Fpga.Placement;

/// <summary>A packed design with a tile for each CLB and pad.</summary>
public sealed class PlacedDesign
{
    internal PlacedDesign(PackedDesign packing, TileGrid grid, Tile[] tiles, double density) =>
        (Packing, Grid, Tiles, Density, Footprint) = (packing, grid, tiles, density, Region.Around(tiles));

    /// <summary>The design that was placed.</summary>
    public PackedDesign Packing { get; }

    /// <summary>The whole grid, with its ring of pads if it has one.</summary>
    public Region GridBounds => Grid.Bounds;

    /// <summary>The CLB tiles in the grid.</summary>
    public int GridClbs => Grid.ClbCount;

    /// <summary>The rectangle around the design.</summary>
    public Region Footprint { get; }

    /// <summary>The share of the CLB tiles in its area that the design may use. Below 1, it was spread out to ease congestion.</summary>
    public double Density { get; }

    /// <summary>Whether the device has much room that the design does not use yet.</summary>
    internal bool CanSpread => Packing.Device.Grid.Columns is not null && Packing.Clbs / Density < 0.8 * GridClbs;

    internal TileGrid Grid { get; }

    /// <summary>Each block's tile.</summary>
    internal Tile[] Tiles { get; }

    /// <summary>The tiles within a rectangle on which the device has a CLB.</summary>
    public IEnumerable<Tile> ClbTiles(Region within) =>
        within.Tiles().Where(tile => Grid.Bounds.Contains(tile) && Grid[tile] == TileKind.Clb);

    /// <summary>Each site in use, with its tile and the kind of unit that its first cell belongs to.</summary>
    public IEnumerable<(Tile Tile, string Unit)> Floorplan() =>
        Packing.Sites.Select(site => (Tiles[site.Clb], Packing.UnitOf(site.Cells.First())));

    internal Tile TileOf(int cell) => Tiles[Packing.BlockOf[cell]];
}
