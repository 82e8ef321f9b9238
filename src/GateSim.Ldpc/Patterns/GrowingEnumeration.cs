using GateSim.Ldpc.Codes;

namespace GateSim.Ldpc.Patterns;

/// <summary>Finds Gallager B's failures by growing lighter patterns. On a long code it tries about one in a hundred.</summary>
/// <remarks>
/// A failing pattern has one of the <see cref="Triggers"/>, and where those are lighter than it, some members can be taken away
/// with a trigger left. Call the highest of them, in its orbit's least member, its tip, and the rest its stem. A stem has a
/// trigger, and the tip is within its <see cref="Reach"/>, or the pattern would not fail. So it is enough to take one pattern of
/// each orbit of stems, and to add each position within reach. A member that the stem itself can spare can also be taken from the
/// whole pattern, so the tip lies in no lower block than that one. A failure counts only if the position that was added is its
/// tip.
/// </remarks>
internal sealed class GrowingEnumeration(LdpcCode code, int maxIterations, int weight) : IEnumeration
{
    private readonly Triggers triggers = new(code);
    private readonly Reach reach = new(code, maxIterations);
    private readonly bool[] endsStem = new bool[code.Length];
    private readonly bool[] isTip = new bool[code.Length];
    private readonly int[] stem = new int[weight - 1];

    public PatternSpace Prefixes { get; } = new(code, weight - 1);

    private int BlockSize => Prefixes.CirculantSize;

    /// <summary>Whether growing finds all failures and spares work. A variable of under three checks is in every reach.</summary>
    public static bool Suits(LdpcCode code, int maxIterations, int weight) =>
        maxIterations > 0
        && weight > 2
        && Reach.Suits(code)
        && code.Columns().All(column => column.Length >= 3)
        && new Triggers(code).AreLighterThan(weight);

    public void AddCandidates(int[] prefix, Candidates candidates)
    {
        triggers.MarkPossible(prefix, endsStem);
        prefix.CopyTo(stem, 0);
        for (int last = NextEnd(prefix[^1]); last >= 0; last = NextEnd(last))
        {
            stem[^1] = last;
            if (triggers.AnyIn(stem) && Prefixes.OrbitSize(stem) > 0)
            {
                reach.Mark(stem, isTip);
                foreach (int member in stem)
                {
                    isTip[member] = false;
                }

                candidates.Add(stem, isTip, from: HighestSpare(stem) / BlockSize * BlockSize);
            }
        }

        int NextEnd(int after) => Array.IndexOf(endsStem, true, after + 1);
    }

    /// <summary>A stem that is its own rotation meets the same orbit with several positions.</summary>
    public IEnumerable<int[]> OrbitsAmong(IEnumerable<int[]> failing) =>
        failing.Select(IfAddedAtTip).OfType<int[]>().DistinctBy(pattern => string.Join(',', pattern));

    /// <summary>The highest member without which a pattern still has a trigger, or else 0.</summary>
    private int HighestSpare(int[] pattern)
    {
        Span<int> rest = stackalloc int[pattern.Length - 1];
        pattern.AsSpan(..^1).CopyTo(rest);
        for (int place = pattern.Length - 1; place >= 0; place--)
        {
            if (place < rest.Length)
            {
                rest[place] = pattern[place + 1];
            }

            if (triggers.AnyIn(rest))
            {
                return pattern[place];
            }
        }

        return 0;
    }

    /// <summary>The least member of a pattern's orbit, if a rotation to it takes the last position to its tip.</summary>
    private int[]? IfAddedAtTip(int[] pattern)
    {
        int block = pattern.Min() / BlockSize;
        (int[] Members, int Added)[] rotations =
        [
            .. from first in pattern
            where first / BlockSize == block
            let steps = BlockSize - (first % BlockSize)
            select (Prefixes.Rotate(pattern, steps), Prefixes.Rotate(pattern[^1], steps)),
        ];
        int[] least = rotations.Select(rotation => rotation.Members).Min(PatternSpace.Order)!;
        int tip = HighestSpare(least);
        return rotations.Any(rotation => rotation.Added == tip && rotation.Members.SequenceEqual(least)) ? least : null;
    }
}
