using GateSim.Ldpc;
using GateSim.Ldpc.Patterns;

namespace GateSim.Studies.Patterns;

/// <summary>How the work is cut up and what it enumerates. Two counts can be added only if they agree in this.</summary>
internal sealed record SearchMethod(int PrefixesPerUnit, DecoderAlgorithm? Enumerated);

/// <summary>The failing patterns that some units of work have found.</summary>
internal sealed class Census
{
    public static Comparer<int[]> Order { get; } =
        Comparer<int[]>.Create((left, right) => left.AsSpan().SequenceCompareTo(right));

    /// <summary>Format 1 does not store it.</summary>
    public SearchMethod? Method { get; set; }

    public long Units { get; set; }

    public double Seconds { get; set; }

    /// <summary>By shape.</summary>
    public Dictionary<string, Class> Classes { get; init; } = [];

    /// <summary>The least member of each of the first orbits, in order.</summary>
    public List<int[]> Orbits { get; init; } = [];

    public void AddUnit(Unit unit, int weight, double seconds)
    {
        (Units, Seconds) = (Units + 1, Seconds + seconds);
        Orbits.AddRange(unit.Positions.Chunk(weight).Take(PatternStudy.MaxListedOrbits - Orbits.Count));
        AddClasses(unit.Classes);
    }

    public void Add(Census other)
    {
        (Units, Seconds) = (Units + other.Units, Seconds + other.Seconds);
        Orbits.AddRange(other.Orbits);
        Orbits.Sort(Order);
        int kept = Math.Min(Orbits.Count, PatternStudy.MaxListedOrbits);
        Orbits.RemoveRange(kept, Orbits.Count - kept);
        AddClasses(other.Classes);
    }

    private static void Add(Dictionary<string, Class> classes, string shape, Class more) =>
        classes[shape] = classes.TryGetValue(shape, out Class known)
            ? new Class(
                Order.Compare(known.Example, more.Example) < 0 ? known.Example : more.Example,
                known.Count + more.Count,
                known.CorrectedTrials + more.CorrectedTrials
            )
            : more;

    private void AddClasses(Dictionary<string, Class> classes)
    {
        foreach ((string shape, Class more) in classes)
        {
            Add(Classes, shape, more);
        }
    }

    public readonly record struct Class(int[] Example, long Count, long CorrectedTrials);

    /// <summary>What one unit has found. Several wait their turn at a time, so each holds counts, and its list in one piece.</summary>
    public sealed record Unit(Dictionary<string, Class> Classes, List<int> Positions)
    {
        public static Unit Of(IEnumerable<FailingOrbit> orbits, int mostListed)
        {
            var unit = new Unit([], []);
            foreach ((int index, FailingOrbit orbit) in orbits.Index())
            {
                unit.Positions.AddRange(index < mostListed ? orbit.Pattern : []);
                Add(unit.Classes, orbit.Shape, new Class(orbit.Pattern, orbit.Size, (long)orbit.Size * orbit.CorrectedTrials));
            }

            return unit;
        }
    }
}
