namespace GateSim.Fpga.Devices;

/// <summary>A place on the grid, counted from 0 at the bottom left.</summary>
/// <param name="X">The column.</param>
/// <param name="Y">The row.</param>
public readonly record struct Tile(int X, int Y)
{
    /// <summary>From 0 to below 1, by the R2 sequence (Roberts, 2018): the tiles below any threshold are spread evenly.</summary>
    internal double Dither => ((X * 0.7548776662466927) + (Y * 0.5698402909980532)) % 1;

    internal int DistanceTo(Tile other) => Math.Abs(X - other.X) + Math.Abs(Y - other.Y);
}

/// <summary>A rectangle of tiles.</summary>
/// <param name="X">The leftmost column.</param>
/// <param name="Y">The bottom row.</param>
/// <param name="Width">The number of columns.</param>
/// <param name="Height">The number of rows.</param>
public readonly record struct Region(int X, int Y, int Width, int Height)
{
    internal int Area => Width * Height;

    /// <summary>The smallest rectangle around some tiles, or the first tile of the grid if there are none.</summary>
    internal static Region Around(Tile[] tiles) =>
        tiles.Length == 0 ? new Region(0, 0, 1, 1) : Around([.. Enumerable.Range(0, tiles.Length)], tiles);

    /// <summary>The smallest rectangle around some of the tiles, given by their positions. There must be one at least.</summary>
    internal static Region Around(ReadOnlySpan<int> chosen, Tile[] tiles)
    {
        int left = int.MaxValue;
        int bottom = int.MaxValue;
        int right = 0;
        int top = 0;
        foreach (int index in chosen)
        {
            (int x, int y) = tiles[index];
            left = Math.Min(left, x);
            right = Math.Max(right, x);
            bottom = Math.Min(bottom, y);
            top = Math.Max(top, y);
        }

        return new Region(left, bottom, right - left + 1, top - bottom + 1);
    }

    internal bool Contains(Tile tile) => (uint)(tile.X - X) < Width && (uint)(tile.Y - Y) < Height;

    internal bool Overlaps(Region other) =>
        X < other.X + other.Width && other.X < X + Width && Y < other.Y + other.Height && other.Y < Y + Height;

    /// <summary>The rectangle grown on every side, but not past the limits.</summary>
    internal Region Grown(int margin, Region limits)
    {
        int left = Math.Max(limits.X, X - margin);
        int bottom = Math.Max(limits.Y, Y - margin);
        int right = Math.Min(limits.X + limits.Width, X + Width + margin);
        int top = Math.Min(limits.Y + limits.Height, Y + Height + margin);
        return new Region(left, bottom, right - left, top - bottom);
    }

    /// <summary>The tiles row by row. <see cref="IndexOf"/> and <see cref="TileAt"/> number them in this order.</summary>
    internal IEnumerable<Tile> Tiles() => Enumerable.Range(0, Area).Select(TileAt);

    internal int IndexOf(Tile tile) => ((tile.Y - Y) * Width) + tile.X - X;

    internal Tile TileAt(int index) => new(X + (index % Width), Y + (index / Width));
}

/// <summary>The way that a channel runs.</summary>
public enum Axis
{
    /// <summary>Along a row.</summary>
    Horizontal,

    /// <summary>Along a column.</summary>
    Vertical,
}
