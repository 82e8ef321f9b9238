using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Placement;

/// <summary>Chooses the part of a device that a design goes into.</summary>
internal static class CompactArea
{
    /// <summary>The corners that are tried along each axis. More would find hardly better rectangles.</summary>
    private const int TriedRows = 24,
        TriedColumns = 48;

    /// <summary>
    /// The rectangle with enough of each kind of place whose sides are shortest, measured in the channels that run along them.
    /// </summary>
    public static Region Find(Device device, TileGrid grid, (SlotKind Kind, int Count)[] wanted, int leastHeight)
    {
        (_, _, int width, int height) = grid.Bounds;
        int stride = width + 1;
        int[][] sums = Array.ConvertAll(wanted, need => RunningSums(grid, need.Kind));
        long perColumn = device.ChannelWidth;
        long perRow = device.TracksAlong(Axis.Horizontal);
        Region best = grid.Bounds;
        for (int y = 0; y < height; y += 1 + (height / TriedRows))
        {
            for (int x = 0; x < width; x += 1 + (width / TriedColumns))
            {
                // As the rectangle widens, the height that it needs only falls.
                for (int w = 1, h = height - y; x + w <= width && w * perColumn < CostOf(best); w++)
                {
                    while (h > 1 && Suffices(x, y, w, h - 1))
                    {
                        h--;
                    }

                    var candidate = new Region(x, y, w, h);
                    best = Suffices(x, y, w, h) && CostOf(candidate) < CostOf(best) ? candidate : best;
                }
            }
        }

        return best;

        long CostOf(Region area) => (area.Width * perColumn) + (area.Height * perRow);

        bool Suffices(int x, int y, int w, int h)
        {
            bool suffices = h >= leastHeight;
            for (int kind = 0; kind < sums.Length && suffices; kind++)
            {
                int[] below = sums[kind];
                suffices =
                    below[((y + h) * stride) + x + w]
                        - below[((y + h) * stride) + x]
                        - below[(y * stride) + x + w]
                        + below[(y * stride) + x]
                    >= wanted[kind].Count;
            }

            return suffices;
        }
    }

    /// <summary>For each corner of the grid, the places of a kind below and to the left of it.</summary>
    private static int[] RunningSums(TileGrid grid, SlotKind kind)
    {
        int stride = grid.Bounds.Width + 1;
        var below = new int[stride * (grid.Bounds.Height + 1)];
        foreach (Tile tile in grid.Bounds.Tiles())
        {
            int corner = ((tile.Y + 1) * stride) + tile.X + 1;
            below[corner] =
                below[corner - 1] + below[corner - stride] - below[corner - stride - 1] + (grid[tile].Takes(kind) ? 1 : 0);
        }

        return below;
    }
}
