using System.Numerics;

namespace GateSim.Netlists.Rtl;

/// <summary>
/// An unsigned word in a <see cref="Module"/>. An operator's operands have one width, and nothing is extended unasked, so the
/// netlist, Verilog and VHDL cannot disagree about it. Constants are folded as far as keeps the text clean.
/// </summary>
internal abstract class Expr(int width)
{
    public static Expr False { get; } = Of(0, 1);

    public static Expr True { get; } = Of(1, 1);

    public int Width { get; } = width > 0 ? width : throw new ArgumentOutOfRangeException(nameof(width));

    public abstract IEnumerable<Expr> Operands { get; }

    public bool IsZero => this is Constant { Value.IsZero: true };

    public bool IsAllOnes => this is Constant constant && constant.Value == Ones(Width);

    /// <summary>The top bit, which in two's complement is the sign.</summary>
    public Expr Sign => this[^1];

    public Expr this[Index bit] => Part(bit.GetOffset(Width), 1);

    /// <summary>Some bits, counted from the least significant.</summary>
    public Expr this[Range bits] =>
        bits.GetOffsetAndLength(Width) is var (low, count) && count == Width ? this : Part(low, count);

    public static Expr operator ~(Expr word) =>
        word switch
        {
            Constant constant => Of(~constant.Value, word.Width),
            Complement complement => complement.Word,
            _ => new Complement(word),
        };

    public static Expr operator &(Expr a, Expr b) =>
        a.IsZero || b.IsAllOnes ? a
        : b.IsZero || a.IsAllOnes ? b
        : Chain.Of(Operator.And, a, b);

    public static Expr operator |(Expr a, Expr b) =>
        a.IsAllOnes || b.IsZero ? a
        : b.IsAllOnes || a.IsZero ? b
        : Chain.Of(Operator.Or, a, b);

    public static Expr operator ^(Expr a, Expr b) =>
        b.IsZero ? a
        : a.IsZero ? b
        : Chain.Of(Operator.Xor, a, b);

    /// <summary>The sum, without its last carry.</summary>
    public static Expr operator +(Expr a, Expr b) => a.Width == 1 || a.IsZero || b.IsZero ? a ^ b : Chain.Of(Operator.Add, a, b);

    public static Expr operator +(Expr a, long b) => a + Of(b, a.Width);

    /// <summary>A constant. A negative one is in two's complement.</summary>
    public static Expr Of(BigInteger value, int width) => new Constant(value & Ones(width), width);

    /// <summary>The bits that hold every number up to one, and at least one bit.</summary>
    public static int BitsFor(long largest) => BitOperations.Log2((ulong)largest) + 1;

    /// <summary>Words end to end, the most significant first.</summary>
    public static Expr Join(params IEnumerable<Expr> parts) =>
        parts.SelectMany(part => part is Concatenation whole ? whole.Operands : [part]).ToArray() switch
        {
            [var only] => only,
            var all when all.All(part => part is Constant) => Of(
                all.Aggregate(BigInteger.Zero, (high, part) => (high << part.Width) | ((Constant)part).Value),
                all.Sum(part => part.Width)
            ),
            var all => new Concatenation(all),
        };

    /// <summary>The same with the least significant first.</summary>
    public static Expr Bus(IEnumerable<Expr> parts) => Join(parts.Reverse());

    /// <summary>One of two words. It stands only as a whole value, or as what another gives otherwise.</summary>
    public static Expr If(Expr condition, Expr then, Expr otherwise) =>
        condition.IsAllOnes ? then
        : condition.IsZero ? otherwise
        : new Choice(condition, then, otherwise);

    /// <summary>The word of some number. A number beyond them gives the first. It stands only as the whole value of a wire.</summary>
    public static Expr Select(Expr number, IEnumerable<Expr> words) =>
        words.ToArray() switch
        {
            [var first, ..] all
                when all.All(word => word == first || (word, first) is (Constant a, Constant b) && a.Value == b.Value) => first,
            [var low, var high] when number.Width == 1 => If(number, high, low),
            var all => new Selection(number, all),
        };

    public static Expr Parity(IEnumerable<Expr> bits) => bits.Aggregate(False, (sum, bit) => sum ^ bit);

    public IEnumerable<Expr> Bits() => Lanes(1);

    /// <summary>Its parts of some width, the least significant first.</summary>
    public IEnumerable<Expr> Lanes(int width) =>
        Enumerable.Range(0, Width / width).Select(lane => this[(lane * width)..((lane + 1) * width)]);

    public Expr Is(Expr other) =>
        Width == 1
            ? (other is Constant ? (other.IsZero ? ~this : this) : ~(this ^ other))
            : new Comparison(isLess: false, this, other);

    public Expr Is(long value) =>
        this is Constant constant ? Of(constant.Value == value ? 1 : 0, 1)
        : value > Ones(Width) ? False
        : Is(Of(value, Width));

    public Expr Any() => ~Is(0);

    public Expr IsBelow(Expr other) => Width == 1 ? ~this & other : new Comparison(isLess: true, this, other);

    public Expr IsAtLeast(long value) =>
        value <= 0 ? True
        : value > Ones(Width) ? False
        : ~IsBelow(Of(value, Width));

    /// <summary>Cut to a width, or filled with zeros.</summary>
    public Expr Resized(int width) => width <= Width ? this[..width] : Join(Of(0, width - Width), this);

    public Expr SignExtended(int width) => width == Width ? this : Join(Sign.Repeated(width - Width), this);

    /// <summary>So many copies of it.</summary>
    public Expr Repeated(int count) =>
        count == 1 ? this
        : this is Constant ? Join(Enumerable.Repeat(this, count))
        : new Repetition(this, count);

    /// <summary>A word that has as many of its lowest bits set as this number says.</summary>
    public Expr LowOnes(int width) =>
        this is Constant constant ? Of(Ones((int)constant.Value), width)
        : width == 1 ? Any()
        : Width == 1 ? Resized(width)
        : new Thermometer(this, width);

    private protected static int SameWidth(IReadOnlyList<Expr> words) =>
        words.All(word => word.Width == words[0].Width)
            ? words[0].Width
            : throw new ArgumentException("The words differ in width.");

    private protected virtual Expr Part(int low, int count) =>
        Width == 1 ? this : throw new InvalidOperationException("Verilog takes a part only of a word that has a name.");

    private static BigInteger Ones(int width) => (BigInteger.One << width) - 1;
}
