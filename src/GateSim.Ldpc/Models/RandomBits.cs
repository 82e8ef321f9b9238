namespace GateSim.Ldpc.Models;

/// <summary>One random bit per variable for each iteration that asks.</summary>
internal sealed class RandomBits
{
    private readonly bool[] bits;
    private readonly double probability;
    private readonly SeededRandom? ideal;
    private uint state;

    public RandomBits(int length, double probability, DecoderOptions options)
    {
        bits = new bool[length];
        this.probability = probability;
        if (options.RandomSource == RandomSource.Ideal)
        {
            ideal = new SeededRandom(options.Seed);
            return;
        }

        state = Lfsr.InitialState(options.Seed);
        for (int variable = length - 1; variable >= 0; variable--)
        {
            bits[variable] = NextLfsrBit();
        }
    }

    public ReadOnlySpan<bool> Next()
    {
        if (ideal is null)
        {
            Array.Copy(bits, 0, bits, 1, bits.Length - 1);
            bits[0] = NextLfsrBit();
        }
        else
        {
            foreach (ref bool bit in bits.AsSpan())
            {
                bit = ideal.NextDouble() < probability;
            }
        }

        return bits;
    }

    private bool NextLfsrBit()
    {
        bool bit = state < Lfsr.Threshold(probability);
        state = Lfsr.Leap(state);
        return bit;
    }
}
