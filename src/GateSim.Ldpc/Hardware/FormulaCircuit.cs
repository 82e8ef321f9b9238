using GateSim.Ldpc.Rules;
using GateSim.Netlists.Cells;

namespace GateSim.Ldpc.Hardware;

/// <summary>A number in hardware: just the bits that its range needs, lowest first, in two's complement if it can be negative.</summary>
internal sealed record Number(Signal[] Bits, bool IsSigned)
{
    public static int WidthOf(int least, int most) =>
        least == 0 && most == 0 ? 0
        : least < 0 ? 1 + BitsOf(Math.Max(~least, most))
        : BitsOf(most);

    public static Number Of(Signal bit) => new([bit], false);

    /// <summary>The same number in another width, which must hold it.</summary>
    public Signal[] In(int width) =>
        [
            .. Enumerable
                .Range(0, width)
                .Select(bit =>
                    bit < Bits.Length ? Bits[bit]
                    : IsSigned ? Bits[^1]
                    : Signal.False
                ),
        ];

    private static int BitsOf(int value) => 32 - int.LeadingZeroCount(value);
}

/// <summary>Builds a formula. A step with few input bits is a truth table, a sum is an adder, and a comparison is a tree.</summary>
/// <param name="b">The netlist.</param>
/// <param name="parityOf">Builds a parity, so that a check node can split its own.</param>
internal sealed class FormulaCircuit(NetlistBuilder b, Func<Signal[], Signal> parityOf)
{
    public Number[] Build(Formula formula, IReadOnlyList<Number> inputs) =>
        formula.Evaluate(inputs, (step, operands) =>
            new Number(Build(formula, step, [.. operands.Zip(formula.OperandsOf(step), Narrowed)]), step.Least < 0)
        );

    private static Number Narrowed(Number number, Step range) =>
        new(number.In(Number.WidthOf(range.Least, range.Most)), range.Least < 0);

    private static (Signal[] Left, Signal[] Right, bool IsSigned) Aligned(Number left, Number right)
    {
        bool isSigned = left.IsSigned || right.IsSigned;
        int width = new[] { left, right }.Max(number => number.Bits.Length + (isSigned && !number.IsSigned ? 1 : 0));
        return (left.In(width), right.In(width), isSigned);
    }

    private Signal[] Build(Formula formula, Step step, Number[] operands)
    {
        int width = Number.WidthOf(step.Least, step.Most);
        Signal[] varying =
        [
            .. operands.SelectMany(operand => operand.Bits).Where(bit => bit != Signal.False && bit != Signal.True).Distinct(),
        ];
        if (step.Operation == Operation.Parity)
        {
            return [parityOf([.. operands.Select(operand => operand.In(1)[0])])];
        }

        if (step.Operation == Operation.Table || (varying.Length <= TruthTable.MaxInputs && step.Operation != Operation.Select))
        {
            return Tabulate(formula, step, operands, varying);
        }

        Signal[] x = operands[0].In(width);
        Signal[] y = operands[^1].In(width);
        return step.Operation switch
        {
            Operation.Add => b.Add(x, y),
            Operation.Subtract => b.Subtract(x, y),
            Operation.Multiply => b.Multiply(x, y, width, resource: Resource.Logic),
            Operation.Min => Mux(Less(operands[0], operands[1]), x, y),
            Operation.Max => Mux(Less(operands[0], operands[1]), y, x),
            Operation.Abs => Mux(operands[0].Bits[^1], b.Subtract(new Signal[width], x), x),
            Operation.Less => [Less(operands[0], operands[1])],
            _ => Mux(operands[0].In(1)[0], operands[1].In(width), y),
        };
    }

    /// <summary>With their signs turned over, signed numbers are in the order of plain ones.</summary>
    private Signal Less(Number left, Number right)
    {
        (Signal[] x, Signal[] y, bool isSigned) = Aligned(left, right);
        return isSigned ? b.Less([.. x[..^1], !x[^1]], [.. y[..^1], !y[^1]]) : b.Less(x, y);
    }

    private Signal[] Mux(Signal select, Signal[] whenTrue, Signal[] whenFalse) =>
        [.. whenTrue.Zip(whenFalse, (one, other) => b.Mux(select, one, other))];

    /// <summary>An operand outside its range never occurs, and is taken as the nearest within it.</summary>
    private Signal[] Tabulate(Formula formula, Step step, Number[] operands, Signal[] varying)
    {
        Step[] ranges = formula.OperandsOf(step);
        int[] results =
        [
            .. Enumerable
                .Range(0, 1 << varying.Length)
                .Select(row =>
                    formula.Apply(
                        step,
                        [.. operands.Zip(ranges, (operand, range) => Math.Clamp(ValueOf(operand, row), range.Least, range.Most))]
                    )
                ),
        ];
        return [.. Enumerable.Range(0, Number.WidthOf(step.Least, step.Most)).Select(bit => Split(bit, 0, varying.Length))];

        int ValueOf(Number number, int row) =>
            number
                .Bits.Index()
                .Where(bit =>
                    bit.Item == Signal.True || (bit.Item != Signal.False && (row >> Array.IndexOf(varying, bit.Item) & 1) != 0)
                )
                .Sum(bit => (number.IsSigned && bit.Index == number.Bits.Length - 1 ? -1 : 1) << bit.Index);

        Signal Split(int bit, int first, int inputs) =>
            inputs <= TruthTable.MaxInputs
                ? b.Lut(varying.AsSpan(0, inputs), row => (results[first + row] >> bit & 1) != 0)
                : b.Mux(varying[inputs - 1], Split(bit, first + (1 << (inputs - 1)), inputs - 1), Split(bit, first, inputs - 1));
    }
}
