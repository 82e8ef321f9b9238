using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Placement;

/// <summary>
/// An area cut into strips of equal size for one temperature. They run along the rows and along the columns by turns, so that a
/// block can go far either way, and the cuts shift each time, so that none stays a border.
/// </summary>
internal readonly struct Strips(Region area, int count, int step)
{
    private readonly bool areColumns = step % 2 == 0;

    /// <summary>The farthest move that is worth drawing along each axis.</summary>
    public (int X, int Y) Reach =>
        count == 1 ? (int.MaxValue, int.MaxValue)
        : areColumns ? (Math.Max(1, area.Width / count), int.MaxValue)
        : (int.MaxValue, Math.Max(1, area.Height / count));

    /// <summary>The strip of a tile. The last one wraps around to the start of the area.</summary>
    public int Of(Tile tile)
    {
        (int position, int side) = areColumns ? (tile.X - area.X, area.Width) : (tile.Y - area.Y, area.Height);

        // Shifts of 3/8 of a strip come back only after eight turns.
        int shift = side * (3 * (step / 2) % 8) / (8 * count);
        return (Math.Clamp(position, 0, side - 1) + shift) % side * count / side;
    }
}
