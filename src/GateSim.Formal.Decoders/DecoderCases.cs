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

    private readonly int singleErrorWords = WordsFor(code, hasMaximumFinder) - NoiseWords;

    public static int WordsFor(LdpcCode code, bool hasMaximumFinder) =>
        NoiseWords + (hasMaximumFinder ? Math.Min(MostSingleErrorWords, (code.Length + 63) / 64) : 0);

    /// <summary>For a state of the specification: noise of many densities, and then each decision wrong on its own.</summary>
    public ulong[] ForState(string name)
    {
        var cases = new ulong[NoiseWords + singleErrorWords];
        bool isWord =
            name.StartsWith("vnu", StringComparison.Ordinal)
            && (hasMaximumFinder || name is [.., '/', 'r' or 'd'])
            && !name.EndsWith("/checked", StringComparison.Ordinal);
        for (int word = 0; word < cases.Length; word++)
        {
            if (!isWord)
            {
                cases[word] = random.Next();
            }
            else if (word < NoiseWords)
            {
                cases[word] = Lanes.Sparse(random, 1 + (word % int.Log2(4 * code.Length)));
            }
        }

        if (isWord && name[^1] == 'd' && int.TryParse(name.AsSpan(3..^2), out int variable) && variable / 64 < singleErrorWords)
        {
            cases[NoiseWords + (variable / 64)] = 1UL << variable;
        }

        return cases;
    }

    /// <summary>
    /// For runs from the initial state: frames of several noise levels, and resets in only a few lanes. The last two words
    /// receive the decisions and the received bits of the state from which induction failed, since those may be the rare
    /// frame that shows the fault.
    /// </summary>
    public static Func<SeededRandom, string, int, ulong> ForInputs(Netlist specification, bool[]? failedState)
    {
        HashSet<string> ones =
        [
            .. specification
                .Registers.Zip(failedState ?? [])
                .Where(bit => bit.Second)
                .Select(bit => specification.NameOf(bit.First.Output)),
        ];
        HashSet<string>[] hints = [InputsFrom("/d"), InputsFrom("/r")];
        return (random, name, word) =>
            name switch
            {
                "clk" => 0,
                "reset" => word == 0 ? Lanes.Sparse(random, 6) : 0,
                "start" => random.Next(),

                // Half of those lanes get the frame as it is.
                _ when word + hints.Length - ResetSearch.Words is >= 0 and int hint => TruthTable.Constant(
                    hints[hint].Contains(name)
                ) ^ (Lanes.Sparse(random, 1 + word) << 32),
                _ => Lanes.Sparse(random, 1 + word),
            };

        HashSet<string> InputsFrom(string ending) =>
            [
                .. ones.Where(name => name.EndsWith(ending, StringComparison.Ordinal))
                    .Select(name => $"received[{name["vnu".Length..^ending.Length]}]"),
            ];
    }
}
