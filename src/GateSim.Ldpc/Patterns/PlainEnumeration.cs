namespace GateSim.Ldpc.Patterns;

/// <summary>Follows each prefix with every higher position that the sieve, if any, lets through. Orbits come in order.</summary>
internal sealed class PlainEnumeration(int length, PatternSpace space, FirstIterationSieve? sieve) : IEnumeration
{
    private readonly bool[] isKept = [.. Enumerable.Repeat(true, length)];

    public PatternSpace Prefixes => space;

    public void AddCandidates(int[] prefix, Candidates candidates)
    {
        sieve?.Sift(prefix, isKept);
        candidates.Add(prefix, isKept, from: prefix is [.., int highest] ? highest + 1 : 0);
    }

    public IEnumerable<int[]> OrbitsAmong(IEnumerable<int[]> failing) => failing.Where(pattern => space.OrbitSize(pattern) > 0);
}
