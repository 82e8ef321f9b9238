namespace GateSim.Fpga.Devices;

/// <summary>A fixed array of tiles or, without <see cref="Columns"/>, the smallest square that holds the design.</summary>
public sealed record GridLayout
{
    /// <summary>
    /// One letter a column, from the left. <c>C</c> holds CLBs; a <see cref="HardTile.Letter"/> holds those tiles, and any
    /// other only carries wires.
    /// </summary>
    public string? Columns { get; init; }

    /// <summary>The number of rows of a fixed array.</summary>
    public int Rows { get; init; }

    /// <summary>The rectangles of a fixed array that hold no CLBs.</summary>
    public IReadOnlyList<GridHole>? Holes { get; init; }

    /// <summary>The pads in each tile of the ring around a square. With none, ports are neither placed nor timed.</summary>
    public int PadsPerTile { get; init; }

    /// <summary>The pins of the part's largest package, if known. A design with more ports is warned of.</summary>
    public int? PackagePins { get; init; }
}

/// <summary>A rectangle of tiles that a hard block takes. Tiles are counted from 0 at the bottom left.</summary>
public sealed record GridHole
{
    /// <summary>What is there.</summary>
    public required string Name { get; init; }

    /// <summary>Its leftmost column.</summary>
    public required int X { get; init; }

    /// <summary>Its bottom row.</summary>
    public required int Y { get; init; }

    /// <summary>Its number of columns.</summary>
    public required int Width { get; init; }

    /// <summary>Its number of rows.</summary>
    public required int Height { get; init; }

    /// <summary>Whether no wires start in it either.</summary>
    public bool BlocksWires { get; init; }
}
