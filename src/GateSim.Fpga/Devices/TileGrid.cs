namespace GateSim.Fpga.Devices;

internal enum TileKind : byte
{
    /// <summary>Wires and a switch box, and nothing to place on.</summary>
    Interconnect,
    Clb,

    /// <summary>A CLB whose first slice has LUTs that can store.</summary>
    MemoryClb,

    /// <summary>A tile of any kind of RAM.</summary>
    BlockRam,
    Dsp,
    Pads,

    /// <summary>Not even wires.</summary>
    Blocked,
}

/// <summary>What one place of the grid offers, or what a block needs.</summary>
/// <param name="Tile">The kind of tile.</param>
/// <param name="Row">Which row of its tile it is. A tile that spans several has a place in each.</param>
/// <param name="Letter">For a <see cref="HardTile"/>, the letter of its columns, which tells two kinds of RAM apart.</param>
internal readonly record struct SlotKind(TileKind Tile, byte Row = 0, char Letter = default)
{
    public static SlotKind Clb => new(TileKind.Clb);

    public static SlotKind Pad => new(TileKind.Pads);

    public bool IsClb => Tile is TileKind.Clb or TileKind.MemoryClb;

    /// <summary>Whether a block that needs some kind of place may stand on this one.</summary>
    public bool Takes(SlotKind needed) => this == needed || (Tile == TileKind.MemoryClb && needed == Clb);
}

/// <summary>A device's tiles, laid out for a design of a given size.</summary>
internal sealed class TileGrid
{
    private readonly SlotKind[] kinds;

    private TileGrid(int width, int height, Func<Tile, TileKind> kindOf)
    {
        Bounds = new Region(0, 0, width, height);
        kinds = new SlotKind[Bounds.Area];
        for (int index = 0; index < kinds.Length; index++)
        {
            kinds[index] = new SlotKind(kindOf(Bounds.TileAt(index)));
        }
    }

    public Region Bounds { get; }

    public int ClbCount => Count(SlotKind.Clb);

    public SlotKind this[Tile tile] => kinds[Bounds.IndexOf(tile)];

    public static TileGrid For(Device device, int clbs, int pads)
    {
        GridLayout layout = device.Grid;
        if (layout.Columns is { } columns)
        {
            return Fixed(device, columns);
        }

        int side = 1;
        while (side * side < clbs || 4 * side * layout.PadsPerTile < pads)
        {
            side++;
        }

        return new TileGrid(side + 2, side + 2, tile => (tile.X % (side + 1) == 0, tile.Y % (side + 1) == 0) switch
            {
                (false, false) => TileKind.Clb,
                (true, true) => TileKind.Interconnect,
                _ => TileKind.Pads,
            });
    }

    /// <summary>The places that take a kind of block.</summary>
    public int Count(SlotKind needed)
    {
        int count = 0;
        foreach (SlotKind kind in kinds)
        {
            count += kind.Takes(needed) ? 1 : 0;
        }

        return count;
    }

    private static TileGrid Fixed(Device device, string columns)
    {
        TileKind[] byColumn = [.. columns.Select(letter => letter == 'C' ? TileKind.Clb : TileKind.Interconnect)];
        foreach (int x in device.LutMemory?.Columns ?? [])
        {
            if (byColumn.ElementAtOrDefault(x) == TileKind.Clb)
            {
                byColumn[x] = TileKind.MemoryClb;
            }
        }

        var grid = new TileGrid(columns.Length, device.Grid.Rows, tile => byColumn[tile.X]);
        foreach (GridHole hole in device.Grid.Holes)
        {
            foreach (Tile tile in hole.Area.Tiles())
            {
                grid.kinds[grid.Bounds.IndexOf(tile)] = new SlotKind(hole.BlocksWires ? TileKind.Blocked : TileKind.Interconnect);
            }
        }

        foreach (HardTile tile in device.HardTiles)
        {
            GridHole[] holes = [.. device.Grid.Holes, .. tile.Holes];
            foreach (int x in Enumerable.Range(0, columns.Length).Where(x => columns[x] == tile.Letter))
            {
                grid.FillColumn(x, tile, holes);
            }
        }

        return grid;
    }

    private void FillColumn(int x, HardTile tile, GridHole[] holes)
    {
        for (int y = 0; y + tile.Height <= Bounds.Height; y += tile.Height)
        {
            var rows = new Region(x, y, 1, tile.Height);
            if (Array.Exists(holes, hole => hole.Area.Overlaps(rows)))
            {
                continue;
            }

            for (int row = 0; row < tile.Height; row++)
            {
                kinds[Bounds.IndexOf(rows.TileAt(row))] = tile.Slot with { Row = (byte)row };
            }
        }
    }
}
