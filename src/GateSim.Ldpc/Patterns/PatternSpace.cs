using System.Numerics;
using GateSim.Ldpc.Codes;

namespace GateSim.Ldpc.Patterns;

/// <summary>
/// The error patterns of one weight, up to the code's cyclic symmetry. Rotating every block of a quasi-cyclic code by the
/// same step maps its graph onto itself, so a deterministic decoder fails on a whole orbit of patterns or on none of it.
/// Each orbit has a member whose lowest position starts a block, and only such patterns are visited: as prefixes in
/// lexicographic order, each followed by every last position.
/// </summary>
internal sealed class PatternSpace
{
    private readonly int length;

    public PatternSpace(LdpcCode code, int weight)
    {
        Require.That(weight >= 1 && weight <= code.Length, "weight", weight, $"from 1 to the code's length, {code.Length}");
        length = code.Length;
        Weight = weight;
        CirculantSize = Circulants.LargestSize(code);
        TotalPatterns = Choose(length, weight)
            ?? throw new InputException(
                $"{length} bits have more than {long.MaxValue:0.0e0} patterns of weight {weight}, "
                    + $"which overflows the count. Give a lower {OptionName.Weight}."
            );
        for (int first = 0; first < length && weight > 1; first += CirculantSize)
        {
            PrefixCount += Completions(0, first);
        }

        PrefixCount = Math.Max(1, PrefixCount);
    }

    /// <summary>The lexicographic order of patterns.</summary>
    public static Comparer<int[]> Order { get; } =
        Comparer<int[]>.Create((left, right) => left.AsSpan().SequenceCompareTo(right));

    public int Weight { get; }

    public int CirculantSize { get; }

    public long TotalPatterns { get; }

    public long PrefixCount { get; }

    public int[] PrefixAt(long rank)
    {
        var prefix = new int[Weight - 1];
        for (int place = 0; place < prefix.Length; place++)
        {
            prefix[place] = place == 0 ? 0 : prefix[place - 1] + 1;
            while (Completions(place, prefix[place]) is var skipped && rank >= skipped)
            {
                rank -= skipped;
                prefix[place] += StepAt(place);
            }
        }

        return prefix;
    }

    /// <summary>Turns a prefix into the next. There must be one.</summary>
    public void Advance(Span<int> prefix)
    {
        int place = prefix.Length - 1;
        while (prefix[place] + StepAt(place) > length - Weight + place)
        {
            place--;
        }

        prefix[place] += StepAt(place);
        for (int later = place + 1; later < prefix.Length; later++)
        {
            prefix[later] = prefix[later - 1] + 1;
        }
    }

    /// <summary>The size of a pattern's orbit if it is the orbit's least member, and otherwise 0, so each counts once.</summary>
    public int OrbitSize(int[] pattern)
    {
        int fixing = 0;
        for (int place = 0; place < pattern.Length && pattern[place] / CirculantSize == pattern[0] / CirculantSize; place++)
        {
            int steps = (CirculantSize - (pattern[place] % CirculantSize)) % CirculantSize;
            int order = steps == 0 ? 0 : Order.Compare(Rotate(pattern, steps), pattern);
            if (order < 0)
            {
                return 0;
            }

            fixing += order == 0 ? 1 : 0;
        }

        return CirculantSize / fixing;
    }

    public int Rotate(int position, int steps) => position - (position % CirculantSize) + ((position + steps) % CirculantSize);

    public int[] Rotate(int[] pattern, int steps) => [.. pattern.Select(position => Rotate(position, steps)).Order()];

    /// <summary>The binomial coefficient, or null if it overflows.</summary>
    private static long? Choose(int n, int k)
    {
        BigInteger ways = n < k ? 0 : 1;
        for (int taken = 0; taken < Math.Min(k, n - k) && ways <= long.MaxValue; taken++)
        {
            ways = ways * (n - taken) / (taken + 1);
        }

        return ways <= long.MaxValue ? (long)ways : null;
    }

    private int StepAt(int place) => place == 0 ? CirculantSize : 1;

    /// <summary>The ways to finish a prefix after a position at some place, leaving room for a last position.</summary>
    private long Completions(int place, int position) => Choose(length - 2 - position, Weight - 2 - place)!.Value;
}
