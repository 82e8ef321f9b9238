using GateSim.Ldpc.Rules;
using GateSim.Netlists.Rtl;

namespace GateSim.Ldpc.Hardware;

/// <summary>A number in hardware: the bits that its range needs, lowest first, in two's complement if it is signed.</summary>
internal sealed record Number(Expr[] Bits, bool IsSigned)
{
    public static int WidthOf(Bounds range) =>
        range.Least < 0 ? 1 + BitsOf(Math.Max(~range.Least, range.Most)) : BitsOf(range.Most);

    public static Number Of(Expr word, bool isSigned = false) => new([.. word.Bits()], isSigned);

    public static Number Of(Expr word, Bounds range) => Of(word, range.Least < 0);

    /// <summary>The same number in just the bits of a range that holds it.</summary>
    public Number Within(Bounds range) => new(BitsIn(WidthOf(range)), range.Least < 0);

    /// <summary>The same number as a word of some width, which must hold it.</summary>
    public Expr In(int width) => Expr.Bus(BitsIn(width));

    public Expr[] BitsIn(int width) =>
        [.. Bits.Take(width), .. Enumerable.Repeat(IsSigned ? Bits[^1] : Expr.False, Math.Max(0, width - Bits.Length))];

    private static int BitsOf(int value) => 32 - int.LeadingZeroCount(value);
}

/// <summary>
/// Adds formulas to a module, with a wire for each step. A step with few input bits is a truth table. A bit that is constant, or
/// only passed on, is not read from its wire, so that later steps have fewer inputs.
/// </summary>
/// <param name="m">The module.</param>
/// <param name="parityOf">Builds a parity, so that a check node can split its own.</param>
internal sealed class FormulaCircuit(Module m, Func<Expr[], Expr>? parityOf = null)
{
    private int wires;

    public Number[] Build(Formula formula, IReadOnlyList<Number> inputs) => formula.Evaluate(inputs, (step, operands) =>
        {
            Number[] narrowed = [.. operands.Zip(formula.OperandsOf(step), (operand, source) => operand.Within(source.Range))];
            return new Number(Build(formula, step, narrowed), step.Least < 0);
        });

    private Expr[] Build(Formula formula, Step step, Number[] operands)
    {
        if (step.Operation == Operation.Parity)
        {
            Expr[] terms = Array.ConvertAll(operands, operand => operand.In(1));
            return [Bit("parity", parityOf is null ? Expr.Parity(terms) : parityOf(terms))];
        }

        Expr[] varying = [.. operands.SelectMany(operand => operand.Bits).Where(bit => bit is not Constant).Distinct()];
        if (step.Operation == Operation.Table || (varying.Length <= TruthTable.MaxInputs && step.Operation != Operation.Select))
        {
            return Tabulate(formula, step, operands, varying);
        }

        int width = Number.WidthOf(step.Range);
        Number x = operands[0];
        Number y = operands[^1];
        return step.Operation switch
        {
            Operation.Add => Wire("sum", x.In(width) + y.In(width)),
            Operation.Subtract => Wire("difference", x.In(width) - y.In(width)),
            Operation.Multiply => Wire("product", Expr.Multiply(x.In(width), y.In(width), width)),
            Operation.Min => Choose("least", Less(x, y), x, y, width),
            Operation.Max => Choose("most", Less(x, y), y, x, width),
            Operation.Abs => Choose("size", x.Bits[^1], new(Wire("negated", Expr.Of(0, width) - x.In(width)), false), x, width),
            Operation.Less => [Less(x, y)],
            _ => Choose("chosen", x.In(1), operands[1], y, width),
        };
    }

    private Expr[] Wire(string stem, Expr value) => [.. m.Let($"{stem}{wires++}", value).Bits()];

    private Expr Bit(string stem, Expr value) => value is Net or Slice ? value : Wire(stem, value)[0];

    /// <summary>With their signs turned over, signed numbers are in the order of plain ones.</summary>
    private Expr Less(Number left, Number right)
    {
        bool isSigned = left.IsSigned || right.IsSigned;
        int width = Math.Max(WidthFor(left), WidthFor(right));
        return Bit("less", Ordered(left).IsBelow(Ordered(right)));

        int WidthFor(Number number) => number.Bits.Length + (isSigned && !number.IsSigned ? 1 : 0);

        Expr Ordered(Number number) =>
            Expr.Bus(number.BitsIn(width).Select((bit, place) => isSigned && place == width - 1 ? ~bit : bit));
    }

    private Expr[] Choose(string stem, Expr condition, Number then, Number otherwise, int width)
    {
        Expr[] chosen = Wire(stem, Expr.If(condition, then.In(width), otherwise.In(width)));
        return
        [
            .. then.BitsIn(width).Zip(otherwise.BitsIn(width), chosen).Select(bit => Known(bit.First, bit.Second) ?? bit.Third),
        ];

        Expr? Known(Expr one, Expr other) =>
            one == other ? one
            : one.IsAllOnes && other.IsZero ? condition
            : null;
    }

    /// <summary>An operand outside its range never occurs, and is taken as the nearest within it.</summary>
    private Expr[] Tabulate(Formula formula, Step step, Number[] operands, Expr[] varying)
    {
        Step[] sources = formula.OperandsOf(step);
        int[] results = [.. Enumerable.Range(0, 1 << varying.Length).Select(ResultOf)];
        var bits = new Expr[Number.WidthOf(step.Range)];
        for (int bit = 0; bit < bits.Length; bit++)
        {
            bits[bit] = m.Tabulate(varying, row => (results[row] >> bit & 1) != 0);
        }

        if (bits.All(IsPlain))
        {
            return bits;
        }

        Expr[] named = Wire(step.Operation.ToString().ToLowerInvariant(), Expr.Bus(bits));
        return [.. bits.Zip(named, (bit, wire) => IsPlain(bit) ? bit : wire)];

        static bool IsPlain(Expr bit) => bit is Constant or Net or Slice;

        int ResultOf(int row) =>
            formula.Apply(
                step,
                [.. operands.Zip(sources, (x, source) => Math.Clamp(ValueOf(x, row), source.Least, source.Most))]
            );

        int ValueOf(Number number, int row) =>
            number
                .Bits.Index()
                .Where(bit => bit.Item is Constant ? bit.Item.IsAllOnes : (row >> Array.IndexOf(varying, bit.Item) & 1) != 0)
                .Sum(bit => (number.IsSigned && bit.Index == number.Bits.Length - 1 ? -1 : 1) << bit.Index);
    }
}
