using GateSim.Netlists.Cells;

namespace GateSim.Netlists.Rtl;

/// <summary>The gates and cells of each operator, on words with the least significant bit first.</summary>
internal sealed class OperatorGates(NetlistBuilder b)
{
    public Signal[] Of(Expr word, Signal[][] operands, bool avoidsCarryChains) =>
        word switch
        {
            Repetition copies => Repeat(operands[0], copies.Count),
            Complement => Word.Not(operands[0]),
            Chain { Operator: Operator.Add, Operands: [_, Constant { Value.IsOne: true }] } when avoidsCarryChains => Increment(
                operands[0]
            ),
            Chain { Operator: Operator.Add } => Sum(operands),
            Chain { Operator: Operator.Subtract } => operands.Aggregate((left, right) => b.Subtract(left, right)),
            Chain chain => Gates(chain.Operator, operands),
            Product => b.Multiply(operands[0], operands[1], word.Width, withSigns: true, Resource.Logic),
            Relation { IsLess: true } when avoidsCarryChains => [Less(operands[0], operands[1])],
            Relation { IsLess: true } => [b.LessThan(operands[0], operands[1])],
            Relation => [b.AreEqual(operands[0], operands[1])],
            Choice => Choose(operands[0][0], operands[1], operands[2]),
            Selection => Select(operands[0], operands[1..]),
            Thermometer => LowOnes(operands[0], word.Width),
            _ => [LookUp(((TableBit)word).Table.Luts, operands[0])],
        };

    private static Signal[] Repeat(Signal[] word, int count)
    {
        var bits = new Signal[word.Length * count];
        for (int copy = 0; copy < count; copy++)
        {
            word.CopyTo(bits, copy * word.Length);
        }

        return bits;
    }

    private Signal[] Gates(Operator joint, Signal[][] operands)
    {
        var results = new Signal[operands[0].Length];
        var terms = new Signal[operands.Length];
        for (int bit = 0; bit < results.Length; bit++)
        {
            for (int term = 0; term < terms.Length; term++)
            {
                terms[term] = operands[term][bit];
            }

            results[bit] = joint switch
            {
                Operator.And => b.And(terms),
                Operator.Or => b.Or(terms),
                _ => b.Xor(terms),
            };
        }

        return results;
    }

    private Signal[] Choose(Signal condition, Signal[] then, Signal[] otherwise)
    {
        var results = new Signal[then.Length];
        for (int bit = 0; bit < results.Length; bit++)
        {
            results[bit] = b.SharedMux(condition, then[bit], otherwise[bit]);
        }

        return results;
    }

    private Signal[] Select(Signal[] number, Signal[][] words) =>
        b.Select(number, [.. Enumerable.Range(0, 1 << number.Length).Select(value => words[value < words.Length ? value : 0])]);

    /// <summary>A term of one bit is the carry into the adder before it.</summary>
    private Signal[] Sum(Signal[][] terms) =>
        terms switch
        {
            [var only] => only,
            [var left, var right, [var carry, .. var above], .. var rest] when above.All(bit => bit == Signal.False) => Sum([
                b.Add(left, right, carry),
                .. rest,
            ]),
            _ => Sum([b.Add(terms[0], terms[1]), .. terms[2..]]),
        };

    private Signal[] LowOnes(Signal[] count, int width) =>
        [
            .. Enumerable
                .Range(0, width)
                .Select(bit => bit >> count.Length > 0 ? Signal.False : Comparator.Ripple(b, Word.Of(bit, count.Length), count)),
        ];

    private Signal LookUp(ReadOnlySpan<ulong> luts, ReadOnlySpan<Signal> row) =>
        luts is [var only]
            ? b.Lut(row, only)
            : b.Mux(row[^1], LookUp(luts[(luts.Length / 2)..], row[..^1]), LookUp(luts[..(luts.Length / 2)], row[..^1]));

    private Signal[] Increment(Signal[] word) => [.. word.Select((bit, position) => b.Xor(bit, b.And(word.AsSpan(..position))))];

    /// <summary>Compares two words of one width as a balanced tree, so that 32 bits take few levels.</summary>
    private Signal Less(Signal[] left, Signal[] right)
    {
        if (left.Length <= TruthTable.MaxInputs / 2)
        {
            return b.Lut([.. left, .. right], row => row % (1 << left.Length) < row >> left.Length);
        }

        int half = left.Length / 2;
        Signal isHighLess = Less(left[half..], right[half..]);
        return b.Or(isHighLess, b.And(b.AreEqual(left.AsSpan(half), right.AsSpan(half)), Less(left[..half], right[..half])));
    }
}
