using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Hardware;

namespace GateSim.Ldpc.Testbeds;

/// <summary>
/// Steps through the non-zero sums of a few independent random codewords. Every bit is then a parity of the counter, so
/// there are at most 31 different ones however long the code is.
/// </summary>
internal static class CodewordSource
{
    private const int MostWords = 5;

    /// <exception cref="InputException">The code has only the zero word.</exception>
    public static Signal[] Build(NetlistBuilder b, LdpcCode code, Signal advance, SeededRandom random)
    {
        var encoder = new Encoder(code);
        int words = Math.Min(MostWords, encoder.MessagePositions.Length);
        if (words == 0)
        {
            throw new InputException($"a testbed sends non-zero codewords, and {code.Name} has none.");
        }

        // Each message has a position of its own, which makes the words independent.
        bool[][] basis =
        [
            .. Enumerable
                .Range(0, words)
                .Select(word =>
                    encoder.Encode([
                        .. Enumerable
                            .Range(0, encoder.MessagePositions.Length)
                            .Select(bit => bit < words ? bit == word : random.Next(2) == 1),
                    ])
                ),
        ];
        using IDisposable unit = b.Enter("codeword");
        Signal[] choice = b.Registers("choice", words, 1);
        foreach ((int position, Signal bit) in choice.Index())
        {
            b.Drive(bit, b.Lut(choice, value => ((value % ((1 << words) - 1)) + 1 >> position & 1) != 0), advance);
        }

        return
        [
            .. Enumerable.Range(0, code.Length).Select(variable => b.Xor([.. choice.Where((_, word) => basis[word][variable])])),
        ];
    }
}
