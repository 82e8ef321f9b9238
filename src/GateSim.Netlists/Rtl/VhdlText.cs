using System.Collections.Frozen;
using System.Numerics;
using System.Text.RegularExpressions;

namespace GateSim.Netlists.Rtl;

/// <summary>Names, types and words as VHDL spells them. A word of one bit is a std_logic.</summary>
/// <param name="startsUnknown">Whether a number may be unknown at time 0, of which the library would warn.</param>
internal sealed partial class VhdlText(bool startsUnknown)
{
    /// <summary>An integer of VHDL holds no more.</summary>
    private const int MostIntegerBits = 31;

    /// <summary>A wider constant reads better in hexadecimal.</summary>
    private const int MostBinaryBits = 8;

    /// <summary>What the text of any module may name, and so a net must not. An escaped name is another identifier.</summary>
    private static readonly FrozenSet<string> OwnWords = ReservedWords.Words(
        StringComparer.OrdinalIgnoreCase,
        """
        ieee std work std_logic std_logic_vector signed unsigned boolean true false string to_integer to_01 resize rising_edge
        falling_edge to_logic lookup keep dont_touch
        """
    );

    /// <summary>What only designed modules and testbenches name. Their own nets avoid these.</summary>
    private static readonly FrozenSet<string> DesignWords = ReservedWords.Words(
        StringComparer.OrdinalIgnoreCase,
        "to_unsigned shift_left integer line write writeline ns ram_style rom_style rtl i"
    );

    private static readonly string[] Joints = [" and ", " or ", " xor ", " + ", " - "];

    /// <summary>Whether the language or the printed text has its own use for a word.</summary>
    public static bool IsTaken(string name) =>
        ReservedWords.Vhdl.Contains(name) || OwnWords.Contains(name) || DesignWords.Contains(name);

    /// <summary>Letters and digits that begin with a letter, with single underscores between them.</summary>
    [GeneratedRegex(@"^[A-Za-z](?:_?[A-Za-z0-9])*\z")]
    public static partial Regex Identifier();

    public static string Escape(string name) =>
        !name.Contains('/') && Identifier().IsMatch(name) && !ReservedWords.Vhdl.Contains(name) && !OwnWords.Contains(name)
            ? name
            : $"\\{name}\\";

    public static string TypeOf(int width) => width == 1 ? "std_logic" : $"std_logic_vector({width - 1} downto 0)";

    public static string TypeOf(Net net) =>
        net.LowIndex is null ? "std_logic" : $"std_logic_vector({RangeOf(net, 0, net.Width)})";

    public static string Literal(BigInteger value, int width)
    {
        if (width == 1)
        {
            return value.IsZero ? "'0'" : "'1'";
        }

        (int digits, int spare) = width <= MostBinaryBits ? (0, width) : Math.DivRem(width, 4);
        string binary = string.Concat(Enumerable.Range(1, spare).Select(place => (value >> (width - place)).IsEven ? '0' : '1'));
        string hexadecimal = Printer.Hexadecimal(value & ((BigInteger.One << (4 * digits)) - 1), digits);
        return (spare, digits) switch
        {
            (0, _) => $"x\"{hexadecimal}\"",
            (_, 0) => $"\"{binary}\"",
            _ => $"\"{binary}\" & x\"{hexadecimal}\"",
        };
    }

    /// <summary>The whole value of an assignment, whose target gives it a type.</summary>
    public string Whole(Expr word) => word is { Width: > 1, IsZero: true } ? "(others => '0')" : Of(word);

    public string Of(Expr word) =>
        word switch
        {
            Net { Width: 1, LowIndex: not null } net => $"{Escape(net.Name)}({IndexOf(net, 0)})",
            Net net => Escape(net.Name),
            Slice { Width: 1 } bit => $"{Escape(bit.Whole.Name)}({IndexOf(bit.Whole, bit.Low)})",
            Slice slice => $"{Escape(slice.Whole.Name)}({RangeOf(slice.Whole, slice.Low, slice.Width)})",
            Constant constant => Literal(constant.Value, word.Width),
            Concatenation => string.Join(" & ", word.Operands.Select(part => part is Constant ? Of(part) : Term(part))),
            Repetition { Word.Width: 1 } copies => $"std_logic_vector'({word.Width - 1} downto 0 => {Of(copies.Word)})",
            Repetition copies => Term(Expr.Join(Enumerable.Repeat(copies.Word, copies.Count))),
            Relation or Complement { Word: Relation } => $"to_logic({Condition(word)})",
            Complement complement => $"not {Term(complement.Word)}",
            Chain { IsArithmetic: true } or Product or Thermometer => $"std_logic_vector({Number(word)})",
            Chain chain => string.Join(Joints[(int)chain.Operator], word.Operands.Select(Term)),
            StoredWord read => $"{Escape(read.Store.Name)}(to_integer({Known(read.Address)}))",
            TableBit { Row.Width: 1 } bit => $"lookup({bit.Table.Name}, (0 => {Of(bit.Row)}))",
            TableBit bit => $"lookup({bit.Table.Name}, {Of(bit.Row)})",
            _ => throw new InvalidOperationException("A choice or a selection must be a whole value."),
        };

    /// <summary>A word as an unsigned.</summary>
    public string Number(Expr word) =>
        word switch
        {
            { Width: 1 } => $"unsigned'(0 => {Of(word)})",
            Chain { IsArithmetic: true, Operands: [var first, .. var rest] } chain => string.Join(
                Joints[(int)chain.Operator],
                rest.Select(Operand).Prepend(Number(first))
            ),
            Product { Operands: [var left, var right] } =>
                $"resize(unsigned(resize(signed({Number(left)}) * signed({Number(right)}), "
                    + $"{Math.Max(word.Width, left.Width + right.Width)})), {word.Width})",
            Thermometer ones => $"not shift_left(not to_unsigned(0, {word.Width}), to_integer({Number(ones.Count)}))",
            Concatenation { Operands: [{ IsZero: true }, { Width: > 1 } low] } => $"resize({Number(low)}, {word.Width})",
            Concatenation or Constant => $"unsigned({Term(word)})",
            _ => $"unsigned({Of(word)})",
        };

    /// <summary>A bit as a boolean.</summary>
    public string Condition(Expr bit) =>
        bit switch
        {
            Constant => bit.IsZero ? "false" : "true",
            Relation relation => Compared(relation, relation.IsLess ? "<" : "="),
            Complement { Word: Relation opposite } => Compared(opposite, opposite.IsLess ? ">=" : "/="),
            Complement complement => $"{Term(complement.Word)} = '0'",
            Chain { Operator: Operator.And or Operator.Or } chain => string.Join(
                Joints[(int)chain.Operator],
                bit.Operands.Select(term => term is Chain ? $"({Condition(term)})" : Condition(term))
            ),
            _ => $"{Term(bit)} = '1'",
        };

    /// <summary>A vector of VHDL has no negative index, so a bus that has one is moved up to start at 0.</summary>
    private static int IndexOf(Net net, int bit) => net.IndexOf(bit) + Math.Max(0, -net.LowIndex.GetValueOrDefault());

    private static string RangeOf(Net net, int low, int width) =>
        $"{IndexOf(net, low + width - 1)} {(net.IsAscending ? "to" : "downto")} {IndexOf(net, low)}";

    /// <summary>GHDL does not synthesize <c>to_01</c> of a constant, which has no need of it.</summary>
    private string Known(Expr word) => startsUnknown && word is not Constant ? $"to_01({Number(word)})" : Number(word);

    private string Term(Expr word) =>
        word switch
        {
            Concatenation or Constant { Width: > 1 } => $"std_logic_vector'({Of(word)})",
            Chain { IsArithmetic: false } or Complement { Word: not Relation } => $"({Of(word)})",
            _ => Of(word),
        };

    /// <summary>A word to the right of an unsigned, where a constant can be an integer.</summary>
    private string Operand(Expr word) =>
        word switch
        {
            Constant { Width: <= MostIntegerBits } constant => $"{constant.Value}",
            Chain { IsArithmetic: true } => $"({Number(word)})",
            _ => Number(word),
        };

    private string Compared(Relation relation, string sign) =>
        relation is { IsLess: false, Right: not Constant }
            ? $"{Term(relation.Left)} {sign} {Term(relation.Right)}"
            : $"{Known(relation.Left)} {sign} {(startsUnknown ? Known(relation.Right) : Operand(relation.Right))}";
}
