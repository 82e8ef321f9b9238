using GateSim.Fpga.Devices;
using GateSim.Fpga.Packing;

namespace GateSim.Fpga.Placement;

/// <summary>
/// The places that a design's blocks may take: an even share of the CLB tiles in the most compact rectangle that has
/// enough of every kind, the taller tiles there if the design has any, and last the pads, in order around the ring.
/// </summary>
internal sealed class Slots
{
    private readonly Blocks blocks;
    private readonly int[] slotAt;

    private Slots(PackedDesign packing, TileGrid grid, double density, double spare)
    {
        blocks = packing.Blocks;
        int wanted = Wanted(SlotKind.Clb);
        Area = packing.Device.Grid.Columns is null
            ? grid.Bounds
            : CompactArea.Find(
                packing.Device,
                grid,
                [
                    .. blocks
                        .Kinds.Where(kind => kind.Row == 0 && kind != SlotKind.Pad)
                        .Prepend(SlotKind.Clb)
                        .Distinct()
                        .Select(kind => (kind, (int)Math.Min(grid.Count(kind), Wanted(kind) / (kind.IsClb ? density : 1)))),
                ],
                (int)(spare * blocks.Macros.Select(macro => macro.Height).DefaultIfEmpty().Max())
            );
        Tile[] clbTiles = [.. Area.Tiles().Where(tile => grid[tile].IsClb)];

        // A chain needs an unbroken column, so a design that has any is thinned by whole columns.
        Tile[] chosen =
            density >= 1 ? clbTiles
            : blocks.Pieces is [] ? [.. clbTiles.OrderBy(tile => tile.Dither).Take(wanted)]
            :
            [
                .. clbTiles
                    .OrderBy(tile => (tile with { Y = 0 }).Dither)
                    .Take(Math.Max(wanted, (int)(density * clbTiles.Length))),
            ];
        Density = (double)chosen.Length / clbTiles.Length;
        Tile[] hard =
        [
            .. Area.Tiles()
                .Where(tile => blocks.Count > blocks.Clbs + blocks.Pads && grid[tile].Tile is TileKind.BlockRam or TileKind.Dsp),
        ];
        Tiles =
        [
            .. chosen,
            .. hard,
            .. Ring(grid).SelectMany(tile => Enumerable.Repeat(tile, blocks.Pads > 0 ? packing.Device.Grid.PadsPerTile : 0)),
        ];
        FirstPad = chosen.Length + hard.Length;
        Kinds = Array.ConvertAll(Tiles, tile => grid[tile]);
        slotAt = [.. Enumerable.Repeat(-1, Area.Area)];
        for (int slot = 0; slot < FirstPad; slot++)
        {
            slotAt[Area.IndexOf(Tiles[slot])] = slot;
        }

        int Wanted(SlotKind kind) => (int)Math.Min(grid.Count(kind), Math.Ceiling(Math.Max(1, blocks.Needing(kind)) * spare));
    }

    public Region Area { get; }

    public double Density { get; }

    public Tile[] Tiles { get; }

    public SlotKind[] Kinds { get; }

    public int FirstPad { get; }

    /// <summary>
    /// The slots for a design that fits the device. The area grows until its chains have room, as they do in all of it.
    /// </summary>
    public static Slots For(PackedDesign packing, TileGrid grid, double density, PlacementTuning tuning)
    {
        for (double spare = tuning.SpareSlots; ; spare *= tuning.AreaGrowth)
        {
            var slots = new Slots(packing, grid, density, spare);
            if (slots.FitPieces(null) is not null)
            {
                return slots;
            }
        }
    }

    /// <summary>The slot on a tile, unless that has pads or none, and then -1.</summary>
    public int At(Tile tile) => Area.Contains(tile) ? slotAt[Area.IndexOf(tile)] : -1;

    /// <summary>Gives each block a slot, keeping the order of the given points along both axes as well as it can.</summary>
    public int[] Assign((float X, float Y)[] points)
    {
        var slotOf = new int[points.Length];
        int[] inner = [.. Enumerable.Range(0, blocks.Count - blocks.Pads)];
        int[] free = [.. Enumerable.Range(0, FirstPad)];
        if (blocks.Pieces is not [])
        {
            // All are first dealt out as if any slot would do. Each piece then takes the nearest place that suits it.
            Bisect([.. inner], [.. free], points, slotOf);
            Tile[] bottoms = FitPieces(Array.ConvertAll(blocks.Pieces, WantedBottom)) ?? FitPieces(null)!;
            int[] placed = [.. blocks.Pieces.SelectMany(piece => Enumerable.Range(piece.Bottom, piece.Height))];
            foreach ((Macro piece, Tile bottom) in blocks.Pieces.Zip(bottoms))
            {
                for (int row = 0; row < piece.Height; row++)
                {
                    slotOf[piece.Bottom + row] = At(bottom with { Y = bottom.Y + row });
                }
            }

            inner = [.. inner.Except(placed)];
            free = [.. free.Where(slot => Kinds[slot].IsClb).Except(placed.Select(block => slotOf[block]))];
        }

        Bisect(inner, free, points, slotOf);
        Bisect(
            [.. Enumerable.Range(blocks.Count - blocks.Pads, blocks.Pads)],
            [.. Enumerable.Range(FirstPad, Tiles.Length - FirstPad)],
            points,
            slotOf
        );
        return slotOf;

        Tile WantedBottom(Macro piece)
        {
            Tile middle = Tiles[slotOf[piece.Bottom + (piece.Height / 2)]];
            return new Tile(middle.X, middle.Y - (piece.Height / 2));
        }
    }

    private Tile[]? FitPieces(Tile[]? wanted) => ColumnFit.Place(Tiles.Zip(Kinds).Take(FirstPad), blocks.NeedsOfPieces(), wanted);

    private static IEnumerable<Tile> Ring(TileGrid grid)
    {
        int last = grid.Bounds.Width - 1;
        return grid
            .Bounds.Tiles()
            .Where(tile => grid[tile] == SlotKind.Pad)
            .OrderBy(tile => tile.Y == 0 || tile.X == last ? tile.X + tile.Y : (4 * last) - tile.X - tile.Y);
    }

    /// <summary>Halves the slots across their longer side, and deals the blocks to the halves in proportion.</summary>
    private void Bisect(Span<int> dealt, Span<int> slots, (float X, float Y)[] points, int[] slotOf)
    {
        if (dealt.IsEmpty)
        {
            return;
        }

        if (slots.Length == 1)
        {
            slotOf[dealt[0]] = slots[0];
            return;
        }

        var extent = Region.Around(slots, Tiles);
        bool across = extent.Width >= extent.Height;
        SortBy(slots, slot => across ? Tiles[slot].X : Tiles[slot].Y);
        SortBy(dealt, block => across ? points[block].X : points[block].Y);
        int half = slots.Length / 2;
        int share = (int)((((long)dealt.Length * half) + half) / slots.Length);
        Bisect(dealt[..share], slots[..half], points, slotOf);
        Bisect(dealt[share..], slots[half..], points, slotOf);

        static void SortBy(Span<int> items, Converter<int, float> key) =>
            Array.ConvertAll(items.ToArray(), key).AsSpan().Sort(items);
    }
}
