namespace GateSim.Fpga.Timing;

/// <summary>A stretch of a path that passes no latch.</summary>
/// <param name="Wave">The wave that it belongs to.</param>
/// <param name="Start">The net that it starts at.</param>
/// <param name="StartPs">The delay from its trigger to that net. It is 0 behind a latch that the path has passed.</param>
/// <param name="Arcs">The cells on its way.</param>
/// <param name="End">Its last pin, with a setup time or with the delay through a latch.</param>
/// <param name="Ps">Its whole delay.</param>
/// <param name="HalfPeriods">The time that it adds to the path's requirement.</param>
internal sealed record Leg(int Wave, NetId Start, int StartPs, Arc[] Arcs, Capture End, long Ps, int HalfPeriods);

/// <summary>A path, with one more leg for each latch that it passes. Paths share the legs that they begin with.</summary>
internal sealed class TimedPath(TimedPath? before, Leg last)
{
    public TimedPath? Before => before;

    public Leg Last => last;

    public Leg[] Legs => [.. Backward().Select(path => path.Last).Reverse()];

    public long Ps { get; } = (before?.Ps ?? 0) + last.Ps;

    public int HalfPeriods { get; } = (before?.HalfPeriods ?? 0) + last.HalfPeriods;

    /// <summary>This path with other delays of its connections.</summary>
    public TimedPath With(int[] delays) =>
        Of(
            Legs.Select(leg =>
                leg with
                {
                    Ps = leg.StartPs + leg.Arcs.Sum(arc => (long)delays[arc.Connection] + arc.Ps) + leg.End.DelayWith(delays),
                }
            )
        );

    /// <summary>The part of the path from a latch on, if one of its legs starts there in some wave.</summary>
    public TimedPath? From(NetId latch, int wave)
    {
        for (TimedPath? path = this; path is not null; path = path.Before)
        {
            Leg first = path.Last;
            if (first.Start == latch && first.Wave == wave)
            {
                return Of([first with { StartPs = 0, Ps = first.Ps - first.StartPs }, .. Legs[path.Legs.Length..]]);
            }
        }

        return null;
    }

    private static TimedPath Of(IEnumerable<Leg> legs) =>
        legs.Aggregate((TimedPath?)null, (path, leg) => new TimedPath(path, leg))!;

    private IEnumerable<TimedPath> Backward()
    {
        for (TimedPath? path = this; path is not null; path = path.Before)
        {
            yield return path;
        }
    }
}
