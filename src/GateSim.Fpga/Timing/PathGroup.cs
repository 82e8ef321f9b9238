namespace GateSim.Fpga.Timing;

/// <summary>The paths that share one requirement: those from one clock to another or to itself, or a kind of port's.</summary>
/// <param name="From">The clock that launches them, or null for ports and black boxes.</param>
/// <param name="To">The clock that captures them, or null for ports and black boxes.</param>
/// <param name="Kind">Why they are no part of Fmax, or null if they are.</param>
/// <param name="PathNs">The time that the slowest needs. Within one clock, that is the shortest period that it allows.</param>
/// <param name="RequiredNs">The time that the constraints give them, or null if none covers them.</param>
public sealed record PathGroup(string? From, string? To, UntimedKind? Kind, double PathNs, double? RequiredNs)
{
    /// <summary>The time to spare, within the data sheet's limits too. Null if nothing is asked.</summary>
    public double? SlackNs => SlackNsAt(speed: 1);

    /// <summary>The shortest period that the data sheet allows the clock, whatever its paths.</summary>
    internal double DataSheetPeriodNs { get; init; }

    /// <summary>The slack if all paths were so many times as fast.</summary>
    internal double? SlackNsAt(double speed) => RequiredNs - Math.Max(PathNs / speed, DataSheetPeriodNs);
}
