namespace GateSim.Fpga.Devices;

internal enum TileKind : byte
{
    /// <summary>Wires and a switch box, and nothing to place on.</summary>
    Interconnect,
    Clb,

    /// <summary>A CLB whose first slice has LUTs that can store.</summary>
    MemoryClb,
    BlockRam,
    Dsp,
    Pads,

    /// <summary>Not even wires.</summary>
    Blocked,
}

/// <summary>What one place of the grid offers, or what a block needs. A tile that spans several rows has a place in each.</summary>
internal readonly record struct SlotKind(TileKind Tile, byte Row = 0)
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
            TileKind[] byColumn =
            [
                .. columns.Select(
                    (letter, x) =>
                        letter != 'C' ? TileKind.Interconnect
                        : device.LutMemory?.Columns.Contains(x) == true ? TileKind.MemoryClb
                        : TileKind.Clb
                ),
            ];
            var grid = new TileGrid(columns.Length, layout.Rows, tile => byColumn[tile.X]);
            foreach (GridHole hole in layout.Holes ?? [])
            {
                for (int y = hole.Y; y < hole.Y + hole.Height; y++)
                {
                    grid.kinds.AsSpan(grid.Bounds.IndexOf(new Tile(hole.X, y)), hole.Width)
                        .Fill(new SlotKind(hole.BlocksWires ? TileKind.Blocked : TileKind.Interconnect));
                }
            }

            grid.Add(device.BlockRam, TileKind.BlockRam, layout);
            grid.Add(device.Dsp, TileKind.Dsp, layout);
            return grid;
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

    private void Add(HardTile? type, TileKind kind, GridLayout layout)
    {
        GridHole[] holes = [.. layout.Holes ?? [], .. type?.Holes ?? []];
        for (int x = 0; type is not null && x < Bounds.Width; x++)
        {
            for (int y = 0; layout.Columns![x] == type.Letter && y + type.Height <= Bounds.Height; y += type.Height)
            {
                bool isFree = !Array.Exists(holes, hole =>
                    x >= hole.X && x < hole.X + hole.Width && y < hole.Y + hole.Height && y + type.Height > hole.Y
                );
                for (int row = 0; isFree && row < type.Height; row++)
                {
                    kinds[Bounds.IndexOf(new Tile(x, y + row))] = new SlotKind(kind, (byte)row);
                }
            }
        }
    }
}
