using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Timing;

/// <summary>One cell on the critical path.</summary>
/// <param name="Name">The net that the cell drives, or the port that it is.</param>
/// <param name="Tile">Where it is.</param>
/// <param name="RoutingPs">The delay from the cell before: multiplexers, wires and pins.</param>
/// <param name="LogicPs">The delay in the cell: clock to Q, a LUT, a pad or setup.</param>
public readonly record struct PathStep(string Name, Tile Tile, int RoutingPs, int LogicPs)
{
    /// <summary>The line of HDL that the cell comes from, as <c>file:line</c>, if that is known.</summary>
    public string? Source { get; init; }
}

/// <summary>How fast one clock can run, with all the gated and divided clocks that are made from it.</summary>
/// <param name="Name">The net that is its source.</param>
/// <param name="FmaxMhz">Its highest frequency, or null if it has no timed path.</param>
/// <param name="CriticalPathNs">The period that its longest path needs.</param>
public sealed record ClockTiming(string Name, double? FmaxMhz, double? CriticalPathNs);

/// <summary>The paths between two clocks with different sources. They are among the <see cref="UntimedPaths"/>.</summary>
/// <param name="From">The clock that launches them.</param>
/// <param name="To">The clock that captures them.</param>
/// <param name="Endpoints">The pins at which they end.</param>
public sealed record ClockCrossing(string From, string To, int Endpoints);

/// <summary>Why no clock's period covers a path.</summary>
public enum UntimedKind
{
    /// <summary>It starts at an input.</summary>
    Input,

    /// <summary>It ends at an output.</summary>
    Output,

    /// <summary>It runs between clocks with different sources.</summary>
    Crossing,

    /// <summary>It starts or ends at a cell whose inside is not known.</summary>
    BlackBox,
}

/// <summary>
/// The paths of one kind that no clock's period covers. They are no part of Fmax, but each must fit into a target.
/// </summary>
/// <param name="Kind">The kind.</param>
/// <param name="Endpoints">The pins and ports at which they end.</param>
/// <param name="LongestNs">The delay of the longest, without what lies outside the design.</param>
/// <param name="From">Where that one starts.</param>
/// <param name="To">Where it ends.</param>
public sealed record UntimedPaths(UntimedKind Kind, int Endpoints, double LongestNs, string From, string To);

/// <summary>A clock's shortest period, and the path that sets it.</summary>
internal sealed record ClockPath(string Name, long PeriodPs, ImmutableArray<PathStep> Steps, Ceiling? Ceiling = null)
{
    /// <summary>The time that the path has.</summary>
    public int HalfPeriods { get; init; } = ClockTree.WholePeriod;

    /// <summary>Its highest frequency if its path were so many times as fast, or null if it has none.</summary>
    public double? FmaxMhz(double speed = 1) =>
        PeriodPs > 0 ? Math.Min(speed * 1e6 / PeriodPs, Ceiling?.Mhz ?? double.MaxValue) : null;

    /// <summary>Sorts the slowest clock first, and of two at one limit of the data sheet, that with the longer path.</summary>
    public (double Mhz, long) Speed => (FmaxMhz() ?? double.MaxValue, -PeriodPs);
}

/// <summary>The static timing of a routed design. With several clocks, the critical path is that of the slowest.</summary>
public sealed class TimingReport
{
    private readonly ClockPath slowest;

    internal TimingReport(ImmutableArray<ClockPath> paths, int[] connectionDelays, ImmutableArray<int> slacks)
    {
        Paths = paths;
        slowest = paths.MinBy(path => path.Speed)!;
        ConnectionDelays = connectionDelays;
        EndSlacksPs = slacks;
    }

    /// <summary>The longest path, from start to end. It is empty if no path is timed.</summary>
    public ImmutableArray<PathStep> CriticalPath => slowest.Steps;

    /// <summary>The critical path's length over its <see cref="Cycles"/>, or null if no path is timed.</summary>
    public double? CriticalPathNs => CriticalPath.IsEmpty ? null : slowest.PeriodPs / 1000.0;

    /// <summary>The periods that the critical path has: more than one on a divided clock, or through latches.</summary>
    public double Cycles => (double)slowest.HalfPeriods / ClockTree.WholePeriod;

    /// <summary>Each clock, slowest first.</summary>
    public ImmutableArray<ClockTiming> Clocks =>
        [
            .. Paths
                .Where(_ => HasClocks)
                .OrderBy(path => path.Speed)
                .Select(path =>
                    path.PeriodPs > 0
                        ? new ClockTiming(path.Name, path.FmaxMhz(), path.PeriodPs / 1000.0)
                        : new ClockTiming(path.Name, null, null)
                ),
        ];

    /// <summary>Each kind of path that no clock's period covers.</summary>
    public ImmutableArray<UntimedPaths> Untimed { get; internal init; } = [];

    /// <summary>The pairs of unrelated clocks that paths run between.</summary>
    public ImmutableArray<ClockCrossing> Crossings { get; internal init; } = [];

    /// <summary>All paths by requirement: each clock, each pair of clocks that paths join, and each kind of port.</summary>
    public ImmutableArray<PathGroup> Groups { get; internal init; } = [];

    /// <summary>
    /// The least slack of any group. Null without constraints, or if no clock has a path and nothing else misses them.
    /// </summary>
    public double? SlackNs => FmaxMhz is not null || SlackNsAt(speed: 1) < 0 ? SlackNsAt(speed: 1) : null;

    /// <summary>The part of the critical path that is spent in cells.</summary>
    public double LogicNs => CriticalPath.Sum(step => (long)step.LogicPs) / 1000.0;

    /// <summary>The part of the critical path that is spent between cells.</summary>
    public double RoutingNs => CriticalPath.Sum(step => (long)step.RoutingPs) / 1000.0;

    /// <summary>The highest clock frequency that the paths and the data sheet allow, or null if no path is timed.</summary>
    public double? FmaxMhz => slowest.FmaxMhz();

    /// <summary>The lower end of where a real tool's Fmax lies in nine cases of ten, if that was measured.</summary>
    public double? FmaxLowMhz => Interval is null ? null : Paths.Min(path => path.FmaxMhz(Interval.Low));

    /// <summary>The upper end of where a real tool's Fmax lies in nine cases of ten.</summary>
    public double? FmaxHighMhz => Interval is null ? null : Paths.Min(path => path.FmaxMhz(Interval.High));

    /// <summary>The part of the device that holds Fmax below what the paths allow, such as "clock buffer", or null.</summary>
    public string? FmaxLimitedBy => FmaxMhz == slowest.Ceiling?.Mhz ? slowest.Ceiling?.Cause : null;

    /// <summary>For each pin at which timed paths end, by how much its longest one is shorter than its clock's period.</summary>
    public ImmutableArray<int> EndSlacksPs { get; }

    /// <summary>Each clock's longest path, by the number of its domain.</summary>
    internal ImmutableArray<ClockPath> Paths { get; }

    internal FmaxInterval? Interval { get; init; }

    internal bool HasClocks { get; init; }

    /// <summary>The delay of each connection of the <see cref="AtomGraph"/>.</summary>
    internal int[] ConnectionDelays { get; }

    /// <summary>Whether a real tool may give the other answer on whether the constraints are met.</summary>
    internal bool IsSlackInDoubt => Interval is not null && SlackNsAt(Interval.Low) < 0 && SlackNsAt(Interval.High) >= 0;

    private double? SlackNsAt(double speed) => Groups.Min(group => group.SlackNsAt(speed));
}
