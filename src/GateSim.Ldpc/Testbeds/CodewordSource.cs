using GateSim.Ldpc.Codes;
using GateSim.Netlists.Rtl;

namespace GateSim.Ldpc.Testbeds;

/// <summary>Each bit of a word is a parity of a counter, so there are at most 31 such gates however long the code is.</summary>
internal static class CodewordSource
{
    private const int MostWords = 5;

    /// <exception cref="InputException">The code has only the zero word.</exception>
    public static Module Build(LdpcCode code, SeededRandom random)
    {
        var encoder = new Encoder(code);
        int words = Math.Min(MostWords, encoder.MessagePositions.Length);
        if (words == 0)
        {
            throw new InputException($"a testbed sends non-zero codewords, and {code.Name} has none.");
        }

        bool[][] basis = [.. Enumerable.Range(0, words).Select(BasisWord)];
        var m = new Module("codeword", "Steps through the non-zero sums of a few independent random codewords.");
        Net choice = m.Register("choice", words, initial: 1, isBus: true);
        Expr[] chosen = [.. choice.Bits()];
        Expr NextBit(int bit) => m.Tabulate(chosen, value => ((value % ((1 << words) - 1)) + 1 >> bit & 1) != 0);
        Expr SumAt(int variable) => Expr.Parity(chosen.Where((_, word) => basis[word][variable]));
        m.Drive(choice, Expr.Bus(Enumerable.Range(0, words).Select(NextBit)), m.Input("advance"));
        m.Output("word", Expr.Bus(Enumerable.Range(0, code.Length).Select(SumAt)));
        return m;

        // Each message has a position of its own, which makes the words independent.
        bool[] BasisWord(int word) =>
            encoder.Encode([.. encoder.MessagePositions.Select((_, bit) => bit < words ? bit == word : random.Next(2) == 1)]);
    }
}
