namespace GateSim.Formal;

/// <summary>Random values for 64 simulated cases at once.</summary>
internal static class Lanes
{
    /// <summary>Bits that are 1 with a chance of a half to some power.</summary>
    public static ulong Sparse(SeededRandom random, int power)
    {
        ulong lanes = ulong.MaxValue;
        for (; power > 0; power--)
        {
            lanes &= random.Next();
        }

        return lanes;
    }

    /// <summary>Mostly 0 or mostly 1 in some words, since even bits never exercise a wide AND or OR.</summary>
    public static ulong Biased(SeededRandom random, int word) =>
        TruthTable.InvertIf(Sparse(random, 1 + (word / 2 % 8)), word % 2 == 1);
}
