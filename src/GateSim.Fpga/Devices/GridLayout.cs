namespace GateSim.Fpga.Devices;

/// <summary>A fixed array of tiles or, without <see cref="Columns"/>, the smallest square that holds the design.</summary>
internal sealed record GridLayout
{
    /// <summary>
    /// One letter a column, from the left. <c>C</c> holds CLBs; a <see cref="HardTile.Letter"/> holds those tiles, and any
    /// other only carries wires.
    /// </summary>
    public string? Columns { get; init; }

    /// <summary>The number of rows of a fixed array.</summary>
    public int Rows { get; init; }

    /// <summary>The rectangles of a fixed array that hold no CLBs.</summary>
    public ImmutableArray<GridHole> Holes { get; init; } = [];

    /// <summary>The pads in each tile of the ring around a square. With none, ports are neither placed nor timed.</summary>
    public int PadsPerTile { get; init; }

    /// <summary>The pins of the part's largest package, if known. A design with more ports is warned of.</summary>
    public int? PackagePins { get; init; }
}

/// <summary>A rectangle of tiles that a hard block takes. Wires may start in it, unless it blocks those too.</summary>
internal sealed record GridHole(string Name, Region Area, bool BlocksWires);

/// <summary>How much a design may use, anywhere on the die, of a part that is sold as less than its die holds.</summary>
/// <param name="Slices">The slices.</param>
/// <param name="BlockRams">The tiles of block RAM.</param>
/// <param name="Dsps">The DSP blocks.</param>
internal sealed record UsageLimits(int Slices, int BlockRams, int Dsps);
