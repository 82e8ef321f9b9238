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

    /// <summary>
    /// For each of some inputs in their order, cases in which two runs of neighbours are all 0 or all 1. They make the small
    /// numbers and long carries that tell the nodes of arithmetic apart, and that single bits, however biased, never do.
    /// </summary>
    public static ulong[][] WithRuns(SeededRandom random, int inputs, int words)
    {
        // For counters, each case in the later half has a share of ones of its own instead, with these binary digits.
        ulong[] DigitsOf(int word) => [.. Enumerable.Range(0, word < words / 2 ? 0 : 6).Select(_ => random.Next())];
        ulong[][] digits = [.. Enumerable.Range(0, words).Select(DigitsOf)];
        ulong[][] cases = [.. Enumerable.Range(0, inputs).Select(_ => Array.ConvertAll(digits, WithShare))];
        for (int run = 0; run < 64 * words; run++)
        {
            // Words mostly end at a half or a quarter of all inputs.
            int one = random.Next(inputs + 1);
            int other = random.Next(2) == 0 ? inputs * random.Next(5) / 4 : random.Next(inputs + 1);
            ulong lane = 1UL << (run / 2);
            ulong value = TruthTable.Constant(random.Next(3) == 0);
            foreach (ulong[] input in cases.AsSpan(Math.Min(one, other)..Math.Max(one, other)))
            {
                input[run / 128] ^= (input[run / 128] ^ value) & lane;
            }
        }

        return cases;

        ulong WithShare(ulong[] share)
        {
            ulong bits = random.Next();
            foreach (ulong digit in share)
            {
                ulong coin = random.Next();
                bits = (coin & digit) | (~coin & bits);
            }

            return bits;
        }
    }

    /// <summary>Mostly 0 or mostly 1 in some words, since even bits never exercise a wide AND or OR.</summary>
    public static ulong Biased(SeededRandom random, int word) =>
        TruthTable.InvertIf(Sparse(random, 1 + (word / 2 % 8)), word % 2 == 1);
}
