namespace GateSim.Fpga.Devices;

/// <summary>A carry chain: one bit at each site, and from a slice up to the one above. Delays are in picoseconds.</summary>
public sealed record CarryChain
{
    /// <summary>
    /// Whether a site's carry is the majority of two of its LUT's pins and the carry in, as on iCE40, so that the LUT makes the
    /// sum and a carry enters or leaves the chain through a site of its own. Otherwise the LUT steers a multiplexer, as on AMD's.
    /// </summary>
    public bool IsMajority { get; init; }

    /// <summary>Extra from the last site of a slice to the first of the one above.</summary>
    public int NextSlice { get; init; }

    /// <summary>From a site's LUT to its sum.</summary>
    public required int LutToSum { get; init; }

    /// <summary>From a site's LUT, or its bypass pin, to its carry.</summary>
    public required int LutToCarry { get; init; }

    /// <summary>From the carry into a site to its sum.</summary>
    public required int CarryToSum { get; init; }

    /// <summary>From the carry into a site to the carry out of it.</summary>
    public required int CarryToCarry { get; init; }

    /// <summary>Out of the slice from a sum or a carry.</summary>
    public required int Output { get; init; }
}

/// <summary>The multiplexers that join two LUTs of a slice (F7), and two of those (F8). Delays are in picoseconds.</summary>
public sealed record WideMuxes
{
    /// <summary>From a data input.</summary>
    public required int Data { get; init; }

    /// <summary>From the select input.</summary>
    public required int Select { get; init; }

    /// <summary>Out of the slice.</summary>
    public required int Output { get; init; }
}

/// <summary>LUTs that are RAM or shift registers, in the first slice of some CLBs. Delays are in picoseconds.</summary>
public sealed record LutMemory
{
    /// <summary>The LUTs of a slice that share a write address. The last of them reads at that address too.</summary>
    internal const int LutsPerRam = 4;

    /// <summary>The columns of the grid whose CLBs have such a slice.</summary>
    public required IReadOnlyList<int> Columns { get; init; }

    /// <summary>From the edge that writes a RAM to its output.</summary>
    public required int ClockToOutput { get; init; }

    /// <summary>The same for a shift register.</summary>
    public required int ShiftClockToOutput { get; init; }

    /// <summary>The setup time of the pins that write.</summary>
    public required int Setup { get; init; }
}
