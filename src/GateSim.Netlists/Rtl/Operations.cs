using System.Numerics;

namespace GateSim.Netlists.Rtl;

internal enum Operator
{
    And,
    Or,
    Xor,
    Add,
    Subtract,
}

/// <summary>A word with a name: a port, a wire, a register or an output of an instance.</summary>
/// <param name="name">Any text without blanks. A printer escapes it where its language requires.</param>
/// <param name="width">The number of bits.</param>
/// <param name="number">Where it stands among the nets of its module.</param>
internal sealed class Net(string name, int width, int number) : Expr(width)
{
    /// <summary>The instance on whose port it lies. Their names are joined only on demand, as flattening needs neither.</summary>
    public string? Owner { get; init; }

    public string Name => Owner is null ? name : $"{Owner}_{name}";

    public int Number => number;

    /// <summary>The lowest index, or null for a single bit that has no index.</summary>
    public int? LowIndex { get; init; }

    /// <summary>Whether the lowest index is that of the most significant bit.</summary>
    public bool IsAscending { get; init; }

    /// <summary>The index of a bit that is counted from the least significant.</summary>
    public int IndexOf(int bit) => LowIndex.GetValueOrDefault() + (IsAscending ? Width - 1 - bit : bit);

    /// <summary>What a netlist calls each bit within a scope.</summary>
    public string[] BitNames(string scope)
    {
        string whole = Hierarchy.Join(scope, Name);
        var names = new string[Width];
        for (int bit = 0; bit < names.Length; bit++)
        {
            names[bit] = LowIndex is null ? whole : $"{whole}[{IndexOf(bit)}]";
        }

        return names;
    }

    private protected override Expr Part(int low, int count) => count == Width ? this : new Slice(this, low, count);
}

internal sealed class Slice(Net whole, int first, int width) : Expr(width)
{
    public Net Whole => whole;

    public int Low { get; } =
        first >= 0 && first + width <= whole.Width ? first : throw new ArgumentOutOfRangeException(nameof(first));

    private protected override Expr Part(int low, int count) => new Slice(whole, Low + low, count);
}

internal sealed class Constant(BigInteger value, int width) : Expr(width)
{
    public BigInteger Value => value;

    private protected override Expr Part(int low, int count) => Of(value >> low, count);
}

/// <summary>Words end to end, the most significant first.</summary>
internal sealed class Concatenation(Expr[] parts) : Expr(parts.Sum(part => part.Width), parts);

internal sealed class Repetition(Expr word, int count) : Expr(count * word.Width, word)
{
    public Expr Word => Operands[0];

    public int Count => Width / Word.Width;
}

internal sealed class Complement(Expr word) : Expr(word.Width, word)
{
    public Expr Word => Operands[0];
}

/// <summary>Two or more words joined by one operator, from the left.</summary>
internal sealed class Chain(Operator joint, Expr[] terms) : Expr(SameWidth(terms), terms)
{
    public Operator Operator => joint;

    public bool IsArithmetic => joint is Operator.Add or Operator.Subtract;

    public static Chain Of(Operator joint, Expr a, Expr b) =>
        new(joint, a is Chain longer && longer.Operator == joint ? [.. longer.Operands, b] : [a, b]);
}

internal sealed class Product(Expr left, Expr right, int width) : Expr(width, left, right);

/// <summary>Whether one word is less than another, or else whether the two are equal.</summary>
internal sealed class Relation(bool isLess, Expr left, Expr right) : Expr(Math.Sign(SameWidth(left, right)), left, right)
{
    public bool IsLess => isLess;

    public Expr Left => Operands[0];

    public Expr Right => Operands[1];
}

internal sealed class Choice(Expr condition, Expr then, Expr otherwise)
    : Expr(SameWidth(then, otherwise), condition, then, otherwise)
{
    public Expr Condition => Operands[0];

    public Expr Then => Operands[1];

    public Expr Otherwise => Operands[2];
}

internal sealed class Selection(Expr number, Expr[] words) : Expr(SameWidth(words), [number, .. words])
{
    public Expr Number => Operands[0];

    /// <summary>The word for a value of the number. A value beyond the words has the first.</summary>
    public Expr WordAt(int value) => Operands[value + 1 < Operands.Length ? value + 1 : 1];
}

/// <summary>A word with as many of its lowest bits set as a number says.</summary>
internal sealed class Thermometer(Expr count, int width) : Expr(width, count)
{
    public Expr Count => Operands[0];
}

/// <summary>A word of a memory, read without a clock.</summary>
internal sealed class StoredWord(Store store, Expr address) : Expr(store.Width, address)
{
    public Store Store => store;

    public Expr Address => Operands[0];
}

/// <summary>One row of a truth table.</summary>
internal sealed class TableBit(LogicTable table, Expr row) : Expr(1, row)
{
    public LogicTable Table => table;

    public Expr Row => Operands[0];
}
