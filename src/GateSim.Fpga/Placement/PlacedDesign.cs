using GateSim.Fpga.Devices;
using GateSim.Fpga.Packing;

namespace GateSim.Fpga.Placement;

/// <summary>A packed design with a tile for each block.</summary>
public sealed class PlacedDesign
{
    /// <summary>A design that is spread over this share of the device has too little left to gain by more room.</summary>
    private const double SpreadShare = 0.8;

    internal PlacedDesign(PackedDesign packing, TileGrid grid, Tile[] tiles, double density)
    {
        Packing = packing;
        Grid = grid;
        Tiles = tiles;
        Density = density;
        Footprint = Region.Around(tiles);
    }

    /// <summary>The design that was placed.</summary>
    public PackedDesign Packing { get; }

    /// <summary>The whole grid, with its ring of pads if it has one.</summary>
    public Region GridBounds => Grid.Bounds;

    /// <summary>The CLB tiles in the grid, or as many of them as a design may use.</summary>
    public int GridClbs => Packing.Device.Usable(TileKind.Clb, Grid);

    /// <summary>The rectangle around the design.</summary>
    public Region Footprint { get; }

    /// <summary>
    /// The share of the CLB tiles in its area that the design may use. Below 1, it was spread out to ease congestion.
    /// </summary>
    public double Density { get; }

    /// <summary>The tiles of wire that its nets are expected to need, from the boxes around them.</summary>
    public double ExpectedWirelength =>
        Enumerable.Range(0, Packing.Nets.Count).Sum(net => CongestionEstimate.WirelengthOf(Packing.Nets.Blocks[net], Tiles));

    /// <summary>Whether the device has much room that the design does not use yet.</summary>
    internal bool CanSpread => Packing.Device.Grid.Columns is not null && Packing.Clbs / Density < SpreadShare * Grid.ClbCount;

    internal TileGrid Grid { get; }

    internal PlacementOptions Options { get; init; } = new();

    /// <summary>Each block's tile.</summary>
    internal Tile[] Tiles { get; }

    /// <summary>
    /// Each site in use, with its tile and the unit that its first cell belongs to. A row of a taller tile counts as a CLB's
    /// sites.
    /// </summary>
    internal IEnumerable<(Tile Tile, string Unit)> Floorplan() =>
        Packing.SitesByUnit().Select(site => (Tiles[site.Site.Clb], site.Unit)).Concat(HardRows(Packing.UnitOf));

    /// <summary>Each site in use, with its tile and what it is used for, in words.</summary>
    internal IEnumerable<(Tile Tile, string Resource)> Resources() =>
        Packing
            .Sites.Select(site =>
                (
                    Tiles[site.Clb],
                    site.IsMemory
                        ? "LUT memory"
                        : Packing.Atoms.PrimitiveOf(site.Primitive)?.Name ?? (site.UsesLut ? "LUT" : "flip-flop alone")
                )
            )
            .Concat(HardRows(atom => Packing.Atoms.PrimitiveOf(atom)!.Name));

    /// <summary>Each flip-flop by its name, with its tile.</summary>
    internal IEnumerable<(string Name, Tile Tile)> FlipFlops() =>
        Packing
            .Atoms.Atoms.Where(atom => Packing.Atoms.Is(atom, AtomKind.FlipFlop))
            .Select(atom => (Packing.Atoms.NameOf(atom), Tiles[Packing.Blocks.OfAtom[atom]]));

    private IEnumerable<(Tile, string)> HardRows(Func<AtomId, string> label)
    {
        foreach ((AtomId atom, BlockId bottom, int position) in Packing.Layout.HardSites)
        {
            Primitive primitive = Packing.Atoms.PrimitiveOf(atom)!;
            HardTile tile = Packing.Device.TileFor(primitive.Kind)!;
            int shares = Packing.Device.Clb.Sites;
            for (
                int share = position * tile.Height * shares / tile.Sites;
                share < (position + primitive.Size) * tile.Height * shares / tile.Sites;
                share++
            )
            {
                yield return (Tiles[bottom + (share / shares)], label(atom));
            }
        }
    }
}
