namespace GateSim.Studies;

/// <summary>How to run a study. None of it changes a result.</summary>
public sealed record RunOptions
{
    /// <summary>The most threads to use.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>A file that the work is saved in as it goes, and taken up from if it exists.</summary>
    public string? Checkpoint { get; init; }

    /// <summary>
    /// A folder in which the other shards keep their checkpoints, as <c>shard-I.json</c>. A shard of error rates then stops as
    /// soon as they have enough failures between them.
    /// </summary>
    public string? SiblingFolder { get; init; }
}

/// <summary>How far a study has come.</summary>
/// <param name="Part">The point of an error-rate study that is being measured, from 0. Other studies have one part.</param>
/// <param name="Fraction">The share of that part that is done.</param>
/// <param name="Seconds">The time that it has taken, in this run and earlier ones.</param>
/// <param name="Tried">The frames decoded, or the designs estimated. For patterns, roughly those covered.</param>
/// <param name="Failed">Those of them that failed.</param>
public readonly record struct RunProgress(int Part, double Fraction, double Seconds, long Tried, long Failed)
{
    /// <summary>The time that the part will still take at this rate, or null while there is no telling.</summary>
    public double? SecondsLeft => Fraction > 0 ? Seconds * (1 - Fraction) / Fraction : null;
}
