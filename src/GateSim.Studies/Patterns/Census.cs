using GateSim.Ldpc.Patterns;

namespace GateSim.Studies.Patterns;

/// <summary>The failing patterns that some units of work have found.</summary>
internal sealed class Census
{
    public static Comparer<int[]> Order { get; } =
        Comparer<int[]>.Create((left, right) => left.AsSpan().SequenceCompareTo(right));

    public long Units { get; set; }

    public double Seconds { get; set; }

    /// <summary>By shape.</summary>
    public Dictionary<string, Class> Classes { get; init; } = [];

    /// <summary>The least member of each of the first orbits, in order.</summary>
    public List<int[]> Orbits { get; init; } = [];

    public void AddUnit(FailingOrbit[] orbits, double seconds)
    {
        (Units, Seconds) = (Units + 1, Seconds + seconds);
        Orbits.AddRange(orbits.Take(PatternStudy.MaxListedOrbits - Orbits.Count).Select(orbit => orbit.Pattern));
        foreach (FailingOrbit orbit in orbits)
        {
            Add(orbit.Shape, new Class(orbit.Pattern, orbit.Size, (long)orbit.Size * orbit.CorrectedTrials));
        }
    }

    public void Add(Census other)
    {
        (Units, Seconds) = (Units + other.Units, Seconds + other.Seconds);
        Orbits.AddRange(other.Orbits);
        Orbits.Sort(Order);
        int kept = Math.Min(Orbits.Count, PatternStudy.MaxListedOrbits);
        Orbits.RemoveRange(kept, Orbits.Count - kept);
        foreach ((string shape, Class more) in other.Classes)
        {
            Add(shape, more);
        }
    }

    private void Add(string shape, Class more) =>
        Classes[shape] = Classes.TryGetValue(shape, out Class known)
            ? new Class(
                Order.Compare(known.Example, more.Example) < 0 ? known.Example : more.Example,
                known.Count + more.Count,
                known.CorrectedTrials + more.CorrectedTrials
            )
            : more;

    public readonly record struct Class(int[] Example, long Count, long CorrectedTrials);
}
