using System.Globalization;

namespace GateSim.Studies;

/// <summary>One of several equal parts of a study.</summary>
public sealed record Shard
{
    /// <summary>The most parts, which is also the size of Slurm's largest job array by default.</summary>
    public const int MaxCount = 1000;

    /// <summary>Names a part.</summary>
    /// <exception cref="InputException">There is no such part.</exception>
    public Shard(int index, int count)
    {
        Require.Between("the number of shards", count, 1, MaxCount);
        Require.Between("the shard's index", index, 0, count - 1);
        (Index, Count) = (index, count);
    }

    /// <summary>A study that is not split.</summary>
    public static Shard Whole { get; } = new(0, 1);

    /// <summary>Which part, counted from 0.</summary>
    public int Index { get; init; }

    /// <summary>The number of parts.</summary>
    public int Count { get; init; }

    /// <summary>Reads <c>I/COUNT</c>.</summary>
    /// <exception cref="InputException">The text is something else.</exception>
    public static Shard Parse(string text) =>
        text.Split('/') is [var first, var second]
        && int.TryParse(first, CultureInfo.InvariantCulture, out int index)
        && int.TryParse(second, CultureInfo.InvariantCulture, out int count)
            ? new Shard(index, count)
            : throw new InputException($"a shard is I/COUNT, such as 0/4, not {Spelling.Quote(text)}.");

    /// <inheritdoc/>
    public override string ToString() => $"{Index}/{Count}";
}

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
