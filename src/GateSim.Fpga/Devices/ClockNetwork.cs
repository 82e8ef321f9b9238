namespace GateSim.Fpga.Devices;

/// <summary>What the clock tree takes from each period, and the other signals that it can carry. Delays are in picoseconds.</summary>
public sealed record ClockNetwork
{
    /// <summary>By how much the capturing edge may come before the launching one.</summary>
    public int Skew { get; init; }

    /// <summary>The allowance for jitter.</summary>
    public int Uncertainty { get; init; }

    /// <summary>The global buffers that take large enables and resets, if the part's tools use any so.</summary>
    public GlobalBuffers? GlobalBuffers { get; init; }
}

/// <summary>Buffers that reach every flip-flop on wires of their own. Each clock takes one, and half may take enables, half resets.</summary>
public sealed record GlobalBuffers
{
    /// <summary>How many there are.</summary>
    public required int Count { get; init; }

    /// <summary>The flip-flops that an enable or a reset must reach to get one.</summary>
    public required int Fanout { get; init; }

    /// <summary>From a cell's output, by way of a buffer, to a site, in picoseconds.</summary>
    public required int Delay { get; init; }
}
