using GateSim.Ldpc;
using GateSim.Ldpc.Patterns;

namespace GateSim.Studies.Patterns;

/// <summary>How the work is cut up and what it enumerates. Two counts can be added only if they agree in this.</summary>
internal sealed record SearchMethod(int PrefixesPerUnit, DecoderAlgorithm? Enumerated)
{
    /// <summary>Whether the prefixes are those of a <see cref="GrowingEnumeration"/>.</summary>
    public bool Grows { get; init; }
}

/// <summary>The failing patterns that some units of work have found.</summary>
internal sealed class Census
{
    /// <summary>The list may outgrow its limit by this share before it is sorted and cut.</summary>
    private const double SpareShare = 0.25;

    private volatile int[]? lastListed;

    /// <summary>Format 1 does not store it.</summary>
    public SearchMethod? Method { get; set; }

    public long Units { get; set; }

    public double Seconds { get; set; }

    /// <summary>By shape.</summary>
    public Dictionary<string, ShapeTally> Classes { get; init; } = [];

    /// <summary>The least member of each of the first orbits, and perhaps of some more.</summary>
    public List<int[]> Orbits { get; init; } = [];

    public void AddUnit(UnitTally unit, int weight, double seconds)
    {
        Units++;
        Seconds += seconds;
        Orbits.AddRange(unit.Positions.Chunk(weight));
        if (Orbits.Count > PatternStudy.MaxListedOrbits * (1 + SpareShare))
        {
            SortOrbits();
        }

        AddClasses(unit.Classes);
    }

    public void Add(Census other)
    {
        Units += other.Units;
        Seconds += other.Seconds;
        Orbits.AddRange(other.Orbits);
        SortOrbits();
        AddClasses(other.Classes);
    }

    /// <summary>Leaves just the first orbits, in order.</summary>
    public void SortOrbits()
    {
        Orbits.Sort(PatternSpace.Order);
        int kept = Math.Min(Orbits.Count, PatternStudy.MaxListedOrbits);
        Orbits.RemoveRange(kept, Orbits.Count - kept);
        lastListed = kept == PatternStudy.MaxListedOrbits ? Orbits[^1] : null;
    }

    /// <summary>Whether an orbit may be among the first. That only turns from true to false, so any thread may ask.</summary>
    public bool MayList(int[] orbit) => lastListed is not { } last || PatternSpace.Order.Compare(orbit, last) < 0;

    private static void Add(Dictionary<string, ShapeTally> classes, string shape, ShapeTally more)
    {
        ShapeTally known = classes.GetValueOrDefault(shape, new ShapeTally(more.Example, 0, 0));
        int[] least = PatternSpace.Order.Compare(known.Example, more.Example) < 0 ? known.Example : more.Example;
        classes[shape] = new ShapeTally(least, known.Count + more.Count, known.CorrectedTrials + more.CorrectedTrials);
    }

    private void AddClasses(Dictionary<string, ShapeTally> classes)
    {
        foreach ((string shape, ShapeTally more) in classes)
        {
            Add(Classes, shape, more);
        }
    }

    public readonly record struct ShapeTally(int[] Example, long Count, long CorrectedTrials);

    /// <summary>What one unit has found. Several wait at a time, so each holds its orbits in one flat list.</summary>
    public sealed record UnitTally(Dictionary<string, ShapeTally> Classes, List<int> Positions)
    {
        public static UnitTally Of(IEnumerable<FailingOrbit> orbits, Predicate<int[]> mayList)
        {
            var unit = new UnitTally([], []);
            foreach (FailingOrbit orbit in orbits)
            {
                if (mayList(orbit.Pattern))
                {
                    unit.Positions.AddRange(orbit.Pattern);
                }

                Add(
                    unit.Classes,
                    orbit.Shape,
                    new ShapeTally(orbit.Pattern, orbit.Size, (long)orbit.Size * orbit.CorrectedTrials)
                );
            }

            return unit;
        }
    }
}
