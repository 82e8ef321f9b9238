using GateSim.Ldpc.Codes;

namespace GateSim.Formal.Decoders;

/// <summary>
/// Simulated values that tell a decoder's nets apart. With even bits, some check is always unsatisfied and some energy
/// always the highest possible, so the upper parts of the syndrome and of the maximum finder would all look constant.
/// </summary>
internal sealed class DecoderCases(LdpcCode code, bool hasMaximumFinder, SeededRandom random)
{
    private const int NoiseWords = 32;
    private const int MostSingleErrorWords = 128;

    private readonly int singleErrorWords = hasMaximumFinder ? Math.Min(MostSingleErrorWords, (code.Length + 63) / 64) : 0;

    /// <summary>For a state of the specification: noise of many densities, and then each decision wrong on its own.</summary>
    public ulong[] ForState(string name)
    {
        var cases = new ulong[NoiseWords + singleErrorWords];
        bool isWord = name.StartsWith("vnu", StringComparison.Ordinal) && name is [.., '/', 'r' or 'd'];
        for (int word = 0; word < cases.Length; word++)
        {
            cases[word] =
                !isWord ? random.Next()
                : word < NoiseWords ? Noise(1 + (word % int.Log2(4 * code.Length)))
                : 0;
        }

        if (isWord && name[^1] == 'd' && int.TryParse(name.AsSpan(3..^2), out int variable) && variable / 64 < singleErrorWords)
        {
            cases[NoiseWords + (variable / 64)] = 1UL << variable;
        }

        return cases;
    }

    /// <summary>For a run from the initial state: frames of several noise levels, and resets in only a few lanes.</summary>
    public ulong ForInput(string name, int word) =>
        name switch
        {
            "clk" => 0,
            "reset" => word == 0 ? Noise(6) : 0,
            "start" => random.Next(),
            _ => Noise(1 + word),
        };

    /// <summary>Bits that are 1 with a chance of a half to some power.</summary>
    private ulong Noise(int power) => Enumerable.Range(0, power).Aggregate(ulong.MaxValue, (lanes, _) => lanes & random.Next());
}
