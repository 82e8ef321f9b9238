namespace GateSim.Fpga.Devices;

internal enum TileKind : byte
{
    /// <summary>Wires and a switch box, and nothing to place on.</summary>
    Interconnect,
    Clb,
    Pads,

    /// <summary>Not even wires.</summary>
    Blocked,
}

/// <summary>A device's tiles, laid out for a design of a given size.</summary>
internal sealed class TileGrid
{
    private readonly TileKind[] kinds;

    private TileGrid(int width, int height, Func<Tile, TileKind> kindOf)
    {
        Bounds = new Region(0, 0, width, height);
        kinds = new TileKind[Bounds.Area];
        for (int index = 0; index < kinds.Length; index++)
        {
            kinds[index] = kindOf(Bounds.TileAt(index));
        }
    }

    public Region Bounds { get; }

    public int ClbCount => kinds.AsSpan().Count(TileKind.Clb);

    public TileKind this[Tile tile] => kinds[Bounds.IndexOf(tile)];

    public static TileGrid For(Device device, int clbs, int pads)
    {
        GridLayout layout = device.Grid;
        if (layout.Columns is { } columns)
        {
            var grid = new TileGrid(columns.Length, layout.Rows, tile =>
                columns[tile.X] == 'C' ? TileKind.Clb : TileKind.Interconnect
            );
            foreach (GridHole hole in layout.Holes ?? [])
            {
                for (int y = hole.Y; y < hole.Y + hole.Height; y++)
                {
                    grid.kinds.AsSpan(grid.Bounds.IndexOf(new Tile(hole.X, y)), hole.Width)
                        .Fill(hole.BlocksWires ? TileKind.Blocked : TileKind.Interconnect);
                }
            }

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
}
