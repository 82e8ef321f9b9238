namespace GateSim.Fpga.Devices;

/// <summary>The constants of a device that were fitted rather than looked up.</summary>
internal sealed record FittedConstants
{
    /// <summary>The share of the tracks that a router can use. Real switch patterns lose the rest.</summary>
    public required FittedConstant TrackEfficiency { get; init; }

    /// <summary>
    /// The inputs that two LUTs must have in common to share a site, while the design fits without closer packing.
    /// Null pairs any two that fit.
    /// </summary>
    public FittedConstant? PairingSharedInputs { get; init; }

    /// <summary>
    /// What each connection loses, in picoseconds, because a real wire reaches only some pins and the best way is often taken.
    /// Null is none.
    /// </summary>
    public FittedConstant? DetourPs { get; init; }

    /// <summary>By how much a real tool's wires are slower than ours between the same cells. Null is 1.</summary>
    public FittedConstant? WireDelayFactor { get; init; }

    /// <summary>By how much a real tool's routes are longer than ours, whose switch boxes join every wire. Null is 1.</summary>
    public FittedConstant? WirelengthFactor { get; init; }
}

/// <summary>A constant, and what it was fitted on.</summary>
internal sealed record FittedConstant
{
    /// <summary>The constant.</summary>
    public required double Value { get; init; }

    /// <summary>The measurements that it was fitted on, or that it is assumed.</summary>
    public required string FittedOn { get; init; }
}

/// <summary>Where real results lie beside our Fmax, in nine cases of ten.</summary>
public sealed record FmaxInterval
{
    /// <summary>The lower end, as a share of our figure.</summary>
    public required double Low { get; init; }

    /// <summary>The upper end.</summary>
    public required double High { get; init; }

    /// <summary>The results that it was measured on.</summary>
    public required string MeasuredOn { get; init; }

    /// <summary>The interval for a design that we map ourselves, if this one is of netlists that another tool mapped.</summary>
    public FmaxInterval? WhenMapped { get; init; }
}
