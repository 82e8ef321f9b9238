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
        Index = index;
        Count = count;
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
