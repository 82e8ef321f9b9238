using System.Numerics;

namespace GateSim.Netlists.Rtl;

/// <summary>
/// An unsigned word in a <see cref="Module"/>. An operator's operands have one width, and nothing is extended unasked, so the
/// netlist, Verilog and VHDL cannot disagree about it. Constants are folded as far as keeps the text clean.
/// </summary>
internal abstract class Expr(int width, params Expr[] operands)
{
    public static Expr False { get; } = new Constant(0, 1);

    public static Expr True { get; } = new Constant(1, 1);

    public int Width { get; } = width > 0 ? width : throw new ArgumentOutOfRangeException(nameof(width));

    public Expr[] Operands => operands;

    public bool IsZero => this is Constant { Value.IsZero: true };

    public bool IsAllOnes => this is Constant constant && constant.Value == (Width == 1 ? 1 : Ones(Width));

    /// <summary>The top bit, which in two's complement is the sign.</summary>
    public Expr Sign => this[^1];

    public Expr this[Index bit] => Part(bit.GetOffset(Width), 1);

    /// <summary>Some bits, counted from the least significant.</summary>
    public Expr this[Range bits]
    {
        get
        {
            (int low, int count) = bits.GetOffsetAndLength(Width);
            return count == Width ? this : Part(low, count);
        }
    }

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
        (a, b) switch
        {
            (_, { IsZero: true }) => a,
            ({ IsZero: true }, _) => b,
            (_, { IsAllOnes: true }) => ~a,
            ({ IsAllOnes: true }, _) => ~b,
            _ => Chain.Of(Operator.Xor, a, b),
        };

    /// <summary>The sum, without its last carry.</summary>
    public static Expr operator +(Expr a, Expr b) => a.Width == 1 || a.IsZero || b.IsZero ? a ^ b : Chain.Of(Operator.Add, a, b);

    public static Expr operator +(Expr a, long b) => a + Of(b, a.Width);

    public static Expr operator -(Expr a, Expr b) => a.Width == 1 || b.IsZero ? a ^ b : Chain.Of(Operator.Subtract, a, b);

    /// <summary>A constant. A negative one is in two's complement.</summary>
    public static Expr Of(BigInteger value, int width) =>
        width == 1 ? Of(!value.IsEven) : new Constant(value & Ones(width), width);

    public static Expr Of(bool bit) => bit ? True : False;

    /// <summary>The bits that hold every number up to the largest, and at least one bit.</summary>
    public static int BitsFor(long largest) => BitOperations.Log2((ulong)largest) + 1;

    /// <summary>Words end to end, the most significant first. Neighbouring slices of one net become one slice.</summary>
    public static Expr Join(params IEnumerable<Expr> parts)
    {
        List<Expr> all = [];
        foreach (Expr part in parts)
        {
            if (part is Concatenation)
            {
                all.AddRange(part.Operands);
            }
            else if (all is [.., Slice high] && part is Slice low && high.Whole == low.Whole && high.Low == low.Low + low.Width)
            {
                all[^1] = low.Whole[low.Low..(high.Low + high.Width)];
            }
            else
            {
                all.Add(part);
            }
        }

        if (all.TrueForAll(part => part is Constant))
        {
            BigInteger value = all.Aggregate(BigInteger.Zero, (high, part) => (high << part.Width) | ((Constant)part).Value);
            return Of(value, all.Sum(part => part.Width));
        }

        return all is [var only] ? only : new Concatenation([.. all]);
    }

    /// <summary>Words end to end, the least significant first.</summary>
    public static Expr Bus(IEnumerable<Expr> parts) => Join(parts.Reverse());

    /// <summary>The low bits of the product of two words in two's complement, as the whole value of a wire.</summary>
    public static Expr Multiply(Expr a, Expr b, int width) => width == 1 ? a[0] & b[0] : new Product(a, b, width);

    /// <summary>One of two words. It stands only as a whole value, or as what another gives otherwise.</summary>
    public static Expr If(Expr condition, Expr then, Expr otherwise) =>
        condition.IsAllOnes ? then
        : condition.IsZero ? otherwise
        : new Choice(condition, then, otherwise);

    /// <summary>The word with some number, or else the first. It stands only as the whole value of a wire.</summary>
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

    /// <summary>The parts of some width, the least significant first.</summary>
    public IEnumerable<Expr> Lanes(int width) =>
        Enumerable.Range(0, Width / width).Select(lane => this[(lane * width)..((lane + 1) * width)]);

    public Expr Is(Expr other) =>
        other switch
        {
            _ when Width > 1 => new Relation(isLess: false, this, other),
            Constant => other.IsZero ? ~this : this,
            _ => ~(this ^ other),
        };

    public Expr Is(long value) =>
        this is Constant constant ? Of(constant.Value == value)
        : value > Ones(Width) ? False
        : Is(Of(value, Width));

    public Expr Any() => ~Is(0);

    public Expr IsBelow(Expr other) => Width == 1 ? ~this & other : new Relation(isLess: true, this, other);

    public Expr IsAtLeast(long value) =>
        value <= 0 ? True
        : value > Ones(Width) ? False
        : ~IsBelow(Of(value, Width));

    /// <summary>Cut to a width, or filled with zeros.</summary>
    public Expr Resized(int width) => width <= Width ? this[..width] : Join(Of(0, width - Width), this);

    public Expr SignExtended(int width) => width == Width ? this : Join(Sign.Repeated(width - Width), this);

    /// <summary>Copies of the word, end to end.</summary>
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

    private protected static int SameWidth(params ReadOnlySpan<Expr> words)
    {
        foreach (Expr word in words)
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(word.Width, words[0].Width);
        }

        return words[0].Width;
    }

    private protected virtual Expr Part(int low, int count) =>
        Width == 1 ? this : throw new InvalidOperationException("Verilog takes a part only of a word that has a name.");

    private static BigInteger Ones(int width) => (BigInteger.One << width) - 1;
}
