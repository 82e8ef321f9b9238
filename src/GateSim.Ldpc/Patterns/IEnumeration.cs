namespace GateSim.Ldpc.Patterns;

/// <summary>A way to meet each orbit of failing patterns exactly once, in pieces of work that are named by prefixes.</summary>
internal interface IEnumeration
{
    /// <summary>The space whose prefixes name the pieces of work.</summary>
    PatternSpace Prefixes { get; }

    /// <summary>Adds the patterns that need decoding for a prefix.</summary>
    void AddCandidates(int[] prefix, Candidates candidates);

    /// <summary>The failing candidates, in order, that stand for their orbits, each as its orbit's least member.</summary>
    IEnumerable<int[]> OrbitsAmong(IEnumerable<int[]> failing);
}
