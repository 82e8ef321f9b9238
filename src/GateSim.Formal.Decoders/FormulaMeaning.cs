using GateSim.Ldpc.Rules;

namespace GateSim.Formal.Decoders;

/// <summary>
/// What a formula means, in schoolbook arithmetic that shares nothing with the hardware generator. Every number is in two's
/// complement with a sign bit, and every operation is done one bit wider than its operands.
/// </summary>
internal sealed class FormulaMeaning(NetlistBuilder b)
{
    public static Signal[] Constant(int value) =>
        [.. Enumerable.Range(0, WidthOf(value, value)).Select(bit => Signal.Constant((value >> bit & 1) == 1))];

    public static int WidthOf(int least, int most) => 33 - int.LeadingZeroCount(Math.Max(0, Math.Max(~least, most)));

    /// <summary>A number that cannot be negative is stored without its sign.</summary>
    public static int StoredWidthOf(Bounds range) => WidthOf(range.Least, range.Most) - (range.Least < 0 ? 0 : 1);

    public static Signal[] Resized(Signal[] number, int width) =>
        [.. Enumerable.Range(0, width).Select(bit => number[Math.Min(bit, number.Length - 1)])];

    public static Signal[] Unsigned(params Signal[] bits) => [.. bits, Signal.False];

    public Signal[][] Of(Formula formula, Signal[][] inputs) =>
        formula.Evaluate(inputs, (step, operands) => Resized(Apply(formula, step, operands), WidthOf(step.Least, step.Most)));

    /// <summary>The number that some stored bits stand for: their own, or else the nearest within a range.</summary>
    public Signal[] Within(Bounds range, Signal[] bits)
    {
        Signal[] raw = range.Least < 0 ? bits : Unsigned(bits);
        if (range.Most - range.Least + 1 == 1 << bits.Length)
        {
            return raw;
        }

        // Where the range has both signs, the sign stays a variable, so that a parity of signs is cheap to prove.
        Signal[] nearest = Resized(Min(Max(raw, Constant(range.Least)), Constant(range.Most)), raw.Length);
        return range.Most >= 0 ? [.. nearest[..^1], raw[^1]] : nearest;
    }

    private Signal[] Max(Signal[] x, Signal[] y) => Choose(Less(x, y), y, x);

    private Signal[] Min(Signal[] x, Signal[] y) => Choose(Less(x, y), x, y);

    private Signal[] Apply(Formula formula, Step step, Signal[][] operands) =>
        (step.Operation, operands) switch
        {
            (Operation.Constant, _) => Constant(step.Least),
            (Operation.Add, [var x, var y]) => Add(x, y, Signal.False),
            (Operation.Subtract, [var x, var y]) => Subtract(x, y),
            (Operation.Multiply, [var x, var y]) => Multiply(x, y),
            (Operation.Min, [var x, var y]) => Min(x, y),
            (Operation.Max, [var x, var y]) => Max(x, y),
            (Operation.Abs, [var x]) => Choose(x[^1], Subtract(Constant(0), x), x),
            (Operation.Less, [var x, var y]) => Unsigned(Less(x, y)),
            (Operation.Select, [var condition, var x, var y]) => Choose(condition[0], x, y),
            (Operation.Parity, _) => Unsigned(b.Xor([.. operands.Select(condition => condition[0])])),
            _ => LookUp(step.Table!, formula.OperandsOf(step), operands),
        };

    private Signal[] Add(Signal[] x, Signal[] y, Signal carry)
    {
        var sum = new Signal[Math.Max(x.Length, y.Length) + 1];
        x = Resized(x, sum.Length);
        y = Resized(y, sum.Length);
        for (int bit = 0; bit < sum.Length; bit++)
        {
            sum[bit] = b.Xor(x[bit], y[bit], carry);
            carry = b.Mux(b.Xor(x[bit], y[bit]), carry, x[bit]);
        }

        return sum;
    }

    private Signal[] Subtract(Signal[] x, Signal[] y) => Add(x, Array.ConvertAll(y, bit => !bit), Signal.True);

    /// <summary>The sign bit weighs against the others.</summary>
    private Signal[] Multiply(Signal[] x, Signal[] y) =>
        y.Index()
            .Aggregate(Constant(0), (sum, bit) =>
            {
                Signal[] term = [.. new Signal[bit.Index], .. x.Select(own => b.And(own, bit.Item))];
                return bit.Index == y.Length - 1 ? Subtract(sum, term) : Add(sum, term, Signal.False);
            });

    private Signal Less(Signal[] x, Signal[] y) => Subtract(x, y)[^1];

    private Signal[] Choose(Signal condition, Signal[] x, Signal[] y)
    {
        int width = Math.Max(x.Length, y.Length);
        return [.. Resized(x, width).Zip(Resized(y, width), (one, other) => b.Mux(condition, one, other))];
    }

    /// <summary>Each value of the first operand has a table of the others. One beyond its range has the nearest.</summary>
    private Signal[] LookUp(ArraySegment<int> table, Step[] ranges, Signal[][] operands)
    {
        if (ranges is not [var range, .. var others])
        {
            return Constant(table[0]);
        }

        int size = table.Count / range.Count;
        return Enumerable
            .Range(1, range.Count - 1)
            .Aggregate(Part(0), (below, place) => Choose(Less(operands[0], Constant(range.Least + place)), below, Part(place)));

        Signal[] Part(int place) => LookUp(table.Slice(place * size, size), others, operands[1..]);
    }
}
