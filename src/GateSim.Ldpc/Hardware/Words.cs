using System.Numerics;

namespace GateSim.Ldpc.Hardware;

/// <summary>Unsigned arithmetic on arrays of signals, least significant bit first.</summary>
internal static class Words
{
    /// <summary>The bits needed to count up to a value.</summary>
    public static int WidthOf(int largest) => BitOperations.Log2((uint)largest) + 1;

    public static Signal[] Registers(this NetlistBuilder b, string name, int width, long initialValue = 0) =>
        [.. Enumerable.Range(0, width).Select(bit => b.Register($"{name}[{bit}]", bit < 64 && (initialValue >> bit & 1) != 0))];

    public static Signal[] Increment(this NetlistBuilder b, Signal[] word) =>
        [.. word.Select((bit, position) => b.Xor(bit, b.And(word.AsSpan(..position))))];

    /// <summary>Compares with a constant, as a balanced tree, so that 32 bits take few levels.</summary>
    public static Signal AtLeast(this NetlistBuilder b, Signal[] word, long constant)
    {
        if (constant <= 0 || constant >> word.Length != 0)
        {
            return Signal.Constant(constant <= 0);
        }

        if (word.Length <= TruthTable.MaxInputs)
        {
            return b.Lut(word, value => value >= constant);
        }

        int half = word.Length / 2;
        (long high, long low) = Math.DivRem(constant, 1L << half);
        return low == 0
            ? b.AtLeast(word[half..], high)
            : b.Or(b.AtLeast(word[half..], high + 1), b.And(b.AtLeast(word[half..], high), b.AtLeast(word[..half], low)));
    }

    /// <summary>Compares two words of one width, as a balanced tree.</summary>
    public static Signal Less(this NetlistBuilder b, Signal[] left, Signal[] right)
    {
        int half = left.Length / 2;
        return left.Length <= TruthTable.MaxInputs / 2
            ? b.Lut([.. left, .. right], row => row % (1 << left.Length) < row >> left.Length)
            : b.Or(
                b.Less(left[half..], right[half..]),
                b.And(b.Equal(left[half..], right[half..]), b.Less(left[..half], right[..half]))
            );
    }

    public static Signal Equal(this NetlistBuilder b, Signal[] left, Signal[] right) =>
        b.And([
            .. Enumerable
                .Range(0, Math.Max(left.Length, right.Length))
                .Select(bit => !b.Xor(left.ElementAtOrDefault(bit), right.ElementAtOrDefault(bit))),
        ]);

    /// <summary>From the top bit down, a side drops out once it shows a 0 where the maximum has a 1.</summary>
    public static Signal[] Max(this NetlistBuilder b, Signal[] left, Signal[] right)
    {
        var max = new Signal[Math.Max(left.Length, right.Length)];
        Signal leftIn = Signal.True;
        Signal rightIn = Signal.True;
        for (int bit = max.Length - 1; bit >= 0; bit--)
        {
            Signal fromLeft = b.And(leftIn, left.ElementAtOrDefault(bit));
            Signal fromRight = b.And(rightIn, right.ElementAtOrDefault(bit));
            max[bit] = b.Or(fromLeft, fromRight);
            if (bit > 0)
            {
                leftIn = b.And(leftIn, b.Or(fromLeft, !fromRight));
                rightIn = b.And(rightIn, b.Or(fromRight, !fromLeft));
            }
        }

        return max;
    }

    /// <summary>The number of ones, by counters that each turn up to six bits of one weight into a three-bit number.</summary>
    public static Signal[] CountOnes(this NetlistBuilder b, Signal[] bits)
    {
        Queue<Signal>[] byWeight =
        [
            .. Enumerable.Range(0, WidthOf(bits.Length)).Select(weight => new Queue<Signal>(weight == 0 ? bits : [])),
        ];
        foreach ((int weight, Queue<Signal> column) in byWeight.Index())
        {
            while (column.Count > 1)
            {
                Signal[] group =
                [
                    .. Enumerable.Range(0, Math.Min(column.Count, TruthTable.MaxInputs)).Select(_ => column.Dequeue()),
                ];
                for (int digit = 0; digit < WidthOf(group.Length) && weight + digit < byWeight.Length; digit++)
                {
                    byWeight[weight + digit].Enqueue(b.Lut(group, row => (int.PopCount(row) >> digit & 1) != 0));
                }
            }
        }

        return [.. byWeight.Select(column => column.SingleOrDefault())];
    }
}
