namespace GateSim.Formal.Decoders;

/// <summary>Schoolbook arithmetic, lowest bit first. It is written to be believed, not to be small or fast.</summary>
internal sealed class Arithmetic(NetlistBuilder b)
{
    public static Signal[] Number(long value) =>
        [.. Enumerable.Range(0, 64 - (int)long.LeadingZeroCount(value)).Select(bit => Signal.Constant((value >> bit & 1) == 1))];

    /// <summary>The word plus one bit, without the last carry.</summary>
    public Signal[] Add(Signal[] word, Signal bit)
    {
        var sum = new Signal[word.Length];
        for (int position = 0; position < word.Length; position++)
        {
            sum[position] = b.Xor(word[position], bit);
            bit = b.And(word[position], bit);
        }

        return sum;
    }

    public Signal[] Count(IReadOnlyCollection<Signal> bits) => bits.Aggregate(new Signal[Number(bits.Count).Length], Add);

    /// <summary>The highest bit in which the two differ decides.</summary>
    public Signal Greater(Signal[] left, Signal[] right) =>
        Zip(left, right)
            .Aggregate(Signal.False, (below, bits) =>
                b.Or(b.And(bits.Left, !bits.Right), b.And(b.Or(bits.Left, !bits.Right), below))
            );

    public Signal Equal(Signal[] left, Signal[] right) =>
        b.And([.. Zip(left, right).Select(bits => !b.Xor(bits.Left, bits.Right))]);

    /// <summary>Each bit comes from the word that the bits above show to be greater, or from either at a tie.</summary>
    public Signal[] Maximum(ReadOnlySpan<Signal[]> words)
    {
        if (words.Length == 1)
        {
            return words[0];
        }

        Signal[] left = Maximum(words[..(words.Length / 2)]);
        Signal[] right = Maximum(words[(words.Length / 2)..]);
        return
        [
            .. Zip(left, right)
                .Select(
                    (bits, position) =>
                    {
                        Signal[] leftAbove = [.. left.Skip(position + 1)];
                        Signal[] rightAbove = [.. right.Skip(position + 1)];
                        return b.Or(
                            b.And(bits.Left, !Greater(rightAbove, leftAbove)),
                            b.And(bits.Right, !Greater(leftAbove, rightAbove))
                        );
                    }
                ),
        ];
    }

    private static IEnumerable<(Signal Left, Signal Right)> Zip(Signal[] left, Signal[] right) =>
        Enumerable
            .Range(0, Math.Max(left.Length, right.Length))
            .Select(bit => (left.ElementAtOrDefault(bit), right.ElementAtOrDefault(bit)));
}
