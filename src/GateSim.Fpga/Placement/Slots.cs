using GateSim.Fpga.Devices;
using GateSim.Fpga.Packing;

namespace GateSim.Fpga.Placement;

/// <summary>
/// The places that a design's blocks may take. CLB slots come first: an even share of the CLB tiles in the most
/// compact rectangle that has enough. Pad slots follow, in order around the ring.
/// </summary>
internal sealed class Slots
{
    /// <summary>Spare slots let the annealer round off the rectangle's corners.</summary>
    private const double Spare = 1.1;

    private readonly int clbs;
    private readonly int[] slotAt;

    public Slots(PackedDesign packing, TileGrid grid, double density)
    {
        clbs = packing.Clbs;
        int wanted = Math.Min(grid.ClbCount, (int)Math.Ceiling(Math.Max(1, clbs) * Spare));
        Area = packing.Device.Grid.Columns is null
            ? grid.Bounds
            : CompactArea(packing.Device, grid, (int)Math.Min(grid.ClbCount, wanted / density));

        Tile[] clbTiles = [.. Area.Tiles().Where(tile => grid[tile] == TileKind.Clb)];
        Tile[] chosen = density < 1 ? [.. clbTiles.OrderBy(Dither).Take(wanted)] : clbTiles;
        Density = (double)chosen.Length / clbTiles.Length;
        ClbSlots = chosen.Length;
        Tiles =
        [
            .. chosen,
            .. Ring(grid).SelectMany(tile => Enumerable.Repeat(tile, packing.Pads > 0 ? packing.Device.Grid.PadsPerTile : 0)),
        ];
        slotAt = [.. Enumerable.Repeat(-1, Area.Area)];
        for (int slot = 0; slot < ClbSlots; slot++)
        {
            slotAt[Area.IndexOf(Tiles[slot])] = slot;
        }
    }

    public Region Area { get; }

    public double Density { get; }

    public Tile[] Tiles { get; }

    public int ClbSlots { get; }

    /// <summary>The CLB slot on a tile, or -1.</summary>
    public int At(Tile tile) => Area.Contains(tile) ? slotAt[Area.IndexOf(tile)] : -1;

    /// <summary>Gives each block a slot, keeping the order of the given points along both axes as well as it can.</summary>
    public int[] Assign((float X, float Y)[] points)
    {
        var slotOf = new int[points.Length];
        Bisect([.. Enumerable.Range(0, clbs)], [.. Enumerable.Range(0, ClbSlots)], points, slotOf);
        Bisect(
            [.. Enumerable.Range(clbs, points.Length - clbs)],
            [.. Enumerable.Range(ClbSlots, Tiles.Length - ClbSlots)],
            points,
            slotOf
        );
        return slotOf;
    }

    /// <summary>The R2 sequence (Roberts, 2018): the tiles below any threshold are spread evenly.</summary>
    private static double Dither(Tile tile) => ((tile.X * 0.7548776662466927) + (tile.Y * 0.5698402909980532)) % 1;

    private static IEnumerable<Tile> Ring(TileGrid grid)
    {
        int last = grid.Bounds.Width - 1;
        return grid
            .Bounds.Tiles()
            .Where(tile => grid[tile] == TileKind.Pads)
            .OrderBy(tile => tile.Y == 0 || tile.X == last ? tile.X + tile.Y : (4 * last) - tile.X - tile.Y);
    }

    /// <summary>The rectangle with enough CLBs whose sides are shortest, measured in the channels that run along them.</summary>
    private static Region CompactArea(Device device, TileGrid grid, int wanted)
    {
        (_, _, int width, int height) = grid.Bounds;
        int stride = width + 1;
        var below = new int[stride * (height + 1)];
        foreach ((int x, int y) in grid.Bounds.Tiles())
        {
            int corner = ((y + 1) * stride) + x + 1;
            below[corner] =
                below[corner - 1]
                + below[corner - stride]
                - below[corner - stride - 1]
                + (grid[new Tile(x, y)] == TileKind.Clb ? 1 : 0);
        }

        (long perColumn, long perRow) = (device.ChannelWidth, device.Wires.Sum(wire => wire.HorizontalTracks));
        Region best = grid.Bounds;
        for (int y = 0; y < height; y += 1 + (height / 24))
        {
            for (int x = 0; x < width; x += 1 + (width / 48))
            {
                // As the rectangle widens, the height that it needs only falls.
                for (int w = 1, h = height - y; x + w <= width && w * perColumn < CostOf(best); w++)
                {
                    while (h > 1 && ClbsIn(x, y, w, h - 1) >= wanted)
                    {
                        h--;
                    }

                    var candidate = new Region(x, y, w, h);
                    best = ClbsIn(x, y, w, h) >= wanted && CostOf(candidate) < CostOf(best) ? candidate : best;
                }
            }
        }

        return best;

        long CostOf(Region area) => (area.Width * perColumn) + (area.Height * perRow);

        int ClbsIn(int x, int y, int w, int h) =>
            below[((y + h) * stride) + x + w]
            - below[((y + h) * stride) + x]
            - below[(y * stride) + x + w]
            + below[(y * stride) + x];
    }

    /// <summary>Halves the slots across their longer side, and deals the blocks to the halves in proportion.</summary>
    private void Bisect(Span<int> blocks, Span<int> slots, (float X, float Y)[] points, int[] slotOf)
    {
        if (blocks.IsEmpty)
        {
            return;
        }

        if (slots.Length == 1)
        {
            slotOf[blocks[0]] = slots[0];
            return;
        }

        var extent = Region.Around(slots, Tiles);
        bool across = extent.Width >= extent.Height;
        SortBy(slots, slot => across ? Tiles[slot].X : Tiles[slot].Y);
        SortBy(blocks, block => across ? points[block].X : points[block].Y);
        int half = slots.Length / 2;
        int share = (int)((((long)blocks.Length * half) + half) / slots.Length);
        Bisect(blocks[..share], slots[..half], points, slotOf);
        Bisect(blocks[share..], slots[half..], points, slotOf);

        static void SortBy(Span<int> items, Converter<int, float> key) =>
            Array.ConvertAll(items.ToArray(), key).AsSpan().Sort(items);
    }
}
