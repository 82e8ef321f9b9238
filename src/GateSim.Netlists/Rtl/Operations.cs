using System.Numerics;

namespace GateSim.Netlists.Rtl;

internal enum Operator
{
    And,
    Or,
    Xor,
    Add,
}

/// <summary>A word with a name: an input, a wire, a register or an output of an instance.</summary>
internal sealed class Net(string name, int width) : Expr(width)
{
    public string Name => name;

    public override IEnumerable<Expr> Operands => [];

    private protected override Expr Part(int low, int count) => count == Width ? this : new Slice(this, low, count);
}

internal sealed class Slice(Net whole, int first, int width) : Expr(width)
{
    public Net Whole => whole;

    public int Low { get; } =
        first >= 0 && first + width <= whole.Width ? first : throw new ArgumentOutOfRangeException(nameof(first));

    public override IEnumerable<Expr> Operands => [];

    private protected override Expr Part(int low, int count) => new Slice(whole, Low + low, count);
}

internal sealed class Constant(BigInteger value, int width) : Expr(width)
{
    public BigInteger Value => value;

    public override IEnumerable<Expr> Operands => [];

    private protected override Expr Part(int low, int count) => Of(value >> low, count);
}

/// <summary>Its operands end to end, the most significant first.</summary>
internal sealed class Concatenation(Expr[] parts) : Expr(parts.Sum(part => part.Width))
{
    public override IEnumerable<Expr> Operands => parts;
}

internal sealed class Repetition(Expr word, int count) : Expr(count * word.Width)
{
    public Expr Word => word;

    public int Count => count;

    public override IEnumerable<Expr> Operands => [word];
}

internal sealed class Complement(Expr word) : Expr(word.Width)
{
    public Expr Word => word;

    public override IEnumerable<Expr> Operands => [word];
}

/// <summary>Two or more words joined by one operator.</summary>
internal sealed class Chain(Operator joint, Expr[] terms) : Expr(SameWidth(terms))
{
    public Operator Operator => joint;

    public override IEnumerable<Expr> Operands => terms;

    public static Chain Of(Operator joint, Expr a, Expr b) =>
        new(joint, [.. a is Chain longer && longer.Operator == joint ? longer.Operands : [a], b]);
}

/// <summary>Whether one word is less than another, or else whether the two are equal.</summary>
internal sealed class Comparison(bool isLess, Expr left, Expr right) : Expr(Math.Sign(SameWidth([left, right])))
{
    public bool IsLess => isLess;

    public Expr Left => left;

    public Expr Right => right;

    public override IEnumerable<Expr> Operands => [left, right];
}

internal sealed class Choice(Expr condition, Expr then, Expr otherwise) : Expr(SameWidth([then, otherwise]))
{
    public Expr Condition => condition;

    public Expr Then => then;

    public Expr Otherwise => otherwise;

    public override IEnumerable<Expr> Operands => [condition, then, otherwise];
}

internal sealed class Selection(Expr number, Expr[] words) : Expr(SameWidth(words))
{
    public Expr Number => number;

    public Expr[] Words => words;

    public override IEnumerable<Expr> Operands => [number, .. words];
}

internal sealed class Thermometer(Expr count, int width) : Expr(width)
{
    public Expr Count => count;

    public override IEnumerable<Expr> Operands => [count];
}

/// <summary>A word of a memory, without a clock.</summary>
internal sealed class Lookup(Store store, Expr address) : Expr(store.Width)
{
    public Store Store => store;

    public Expr Address => address;

    public override IEnumerable<Expr> Operands => [address];
}
