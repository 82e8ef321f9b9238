namespace GateSim.Ldpc.Models;

/// <summary>A random bit for each variable in each iteration that asks. Neighbours may share theirs.</summary>
internal sealed class RandomBits
{
    private readonly bool[] bits;
    private readonly bool[] ofVariable;
    private readonly int share;
    private readonly double probability;
    private readonly SeededRandom? ideal;
    private uint state;

    public RandomBits(int length, double probability, DecoderOptions options)
    {
        bits = new bool[options.RandomBitsFor(length)];
        ofVariable = new bool[length];
        share = options.RandomShare;
        this.probability = probability;
        if (options.RandomSource == RandomSource.Ideal)
        {
            ideal = new SeededRandom(options.Seed);
            return;
        }

        state = Lfsr.InitialState(options.Seed);
        for (int stage = bits.Length - 1; stage >= 0; stage--)
        {
            bits[stage] = NextLfsrBit();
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

        for (int variable = 0; variable < ofVariable.Length; variable++)
        {
            ofVariable[variable] = bits[variable / share];
        }

        return ofVariable;
    }

    private bool NextLfsrBit()
    {
        bool bit = state < Lfsr.Threshold(probability);
        state = Lfsr.Leap(state);
        return bit;
    }
}
