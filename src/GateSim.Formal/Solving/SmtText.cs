using System.Numerics;

namespace GateSim.Formal.Solving;

/// <summary>Terms of SMT-LIB over one-bit vectors, whose XOR Z3 normalises, where it would search that of Booleans.</summary>
internal static class SmtText
{
    public static string Variable(int number) => $"x{number}";

    public static string Declarations(int count) =>
        string.Concat(Enumerable.Range(0, count).Select(number => $"(declare-const {Variable(number)} (_ BitVec 1))\n"));

    public static string InvertIf(string term, bool invert) => invert ? $"(bvnot {term})" : term;

    public static string Xor(IEnumerable<string> terms) => Gate("bvxor", "#b0", [.. terms]);

    public static string And(IEnumerable<string> terms) => Gate("bvand", "#b1", [.. terms]);

    /// <summary>A truth table in algebraic normal form, in which a parity is one XOR however it was mapped.</summary>
    public static string Table(ulong table, string[] inputs)
    {
        for (int input = 0; input < inputs.Length; input++)
        {
            table ^= (table & ~TruthTable.Variable(input)) << (1 << input);
        }

        return Xor(
            Enumerable
                .Range(0, 1 << inputs.Length)
                .Where(product => (table >> product & 1) != 0)
                .OrderBy(product => BitOperations.PopCount((uint)product))
                .Select(product => And(inputs.Where((_, input) => (product >> input & 1) != 0)))
        );
    }

    /// <summary>The query whether two terms over some variables can differ.</summary>
    public static string Distinct(int variables, string left, string right) =>
        $"{Declarations(variables)}(assert (distinct\n{left}\n{right}))\n";

    private static string Gate(string name, string neutral, string[] terms) =>
        terms.Length < 2 ? terms.SingleOrDefault(neutral) : $"({name} {string.Join(' ', terms)})";
}
