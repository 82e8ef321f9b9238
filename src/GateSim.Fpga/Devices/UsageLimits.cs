namespace GateSim.Fpga.Devices;

/// <summary>How much a design may use of a part that is sold as less than its die holds. It may lie anywhere on the die.</summary>
public sealed record UsageLimits
{
    /// <summary>The slices.</summary>
    public required int Slices { get; init; }

    /// <summary>The block RAM tiles.</summary>
    public required int BlockRams { get; init; }

    /// <summary>The DSP blocks.</summary>
    public required int Dsps { get; init; }
}
