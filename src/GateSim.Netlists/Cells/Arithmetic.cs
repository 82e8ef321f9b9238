namespace GateSim.Netlists.Cells;

/// <summary><c>sum = a + b + carry</c>, as wide as the operands.</summary>
internal sealed class Adder(int width, Resource resource)
    : WordCell("adder", [new("a", width), new("b", width), new("carry", 1)], [new("sum", width) { Follows = [0, 1, 2] }])
{
    public Resource Resource => resource;

    private protected override Signal[][] Define(NetlistBuilder b, Signal[][] inputs)
    {
        Signal[] left = inputs[0];
        Signal[] right = inputs[1];
        Signal carry = inputs[2][0];
        var sum = new Signal[width];
        for (int bit = 0; bit < width; bit++)
        {
            Signal propagate = b.Xor(left[bit], right[bit]);
            sum[bit] = b.Xor(propagate, carry);
            carry = b.Mux(propagate, carry, left[bit]);
        }

        return [sum];
    }
}

/// <summary><c>less = a &lt; b</c>, without signs.</summary>
internal sealed class Comparator(int width)
    : WordCell("comparator", [new("a", width), new("b", width)], [new("less", 1) { Follows = [0, 1] }])
{
    /// <summary>The highest bit in which the words differ decides.</summary>
    public static Signal Ripple(NetlistBuilder b, ReadOnlySpan<Signal> left, ReadOnlySpan<Signal> right)
    {
        Signal less = Signal.False;
        for (int bit = 0; bit < left.Length; bit++)
        {
            less = b.Mux(b.Xor(left[bit], right[bit]), right[bit], less);
        }

        return less;
    }

    private protected override Signal[][] Define(NetlistBuilder b, Signal[][] inputs) =>
        [
            [Ripple(b, inputs[0], inputs[1])],
        ];
}

/// <summary>The low bits of <c>a * b</c>. Both are in two's complement, so an operand without a sign has a 0 on top.</summary>
internal sealed class Multiplier(int leftWidth, int rightWidth, int width, Resource resource)
    : WordCell("multiplier", [new("a", leftWidth), new("b", rightWidth)], [new("product", width) { Follows = [0, 1] }])
{
    public Resource Resource => resource;

    /// <summary>Long multiplication. The top bit of <c>b</c> has a negative weight, so its row is subtracted.</summary>
    private protected override Signal[][] Define(NetlistBuilder b, Signal[][] inputs)
    {
        var product = new Signal[width];
        foreach ((int shift, Signal digit) in inputs[1].Take(width).Index())
        {
            Signal[] row = Array.ConvertAll(Word.Extend(inputs[0], width - shift, signed: true), bit => b.And(bit, digit));
            Signal[] sum = shift == rightWidth - 1 ? b.Subtract(product.AsSpan(shift), row) : b.Add(product.AsSpan(shift), row);
            sum.CopyTo(product, shift);
        }

        return [product];
    }
}
