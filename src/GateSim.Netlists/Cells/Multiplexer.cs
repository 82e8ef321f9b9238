namespace GateSim.Netlists.Cells;

/// <summary>One of 2^n words, by its number. The words stand end to end on the port <c>words</c>.</summary>
internal sealed class Multiplexer(int selectBits, int width)
    : WordCell(
        "multiplexer",
        [new("select", selectBits), new("words", width << selectBits)],
        [new("chosen", width) { Follows = [0, 1] }]
    )
{
    /// <summary>What one bit of the output is chosen from.</summary>
    public static Signal[] ChoicesOf(IReadOnlyList<Signal> words, int width, int bit) =>
        [.. Enumerable.Range(0, words.Count / width).Select(word => words[(word * width) + bit])];

    /// <summary>A tree of two-way multiplexers, with the lowest select bit at its leaves.</summary>
    public static Signal Tree(NetlistBuilder b, ReadOnlySpan<Signal> select, ReadOnlySpan<Signal> choices) =>
        select.IsEmpty
            ? choices[0]
            : b.SharedMux(
                select[^1],
                Tree(b, select[..^1], choices[(choices.Length / 2)..]),
                Tree(b, select[..^1], choices[..(choices.Length / 2)])
            );

    private protected override Signal[][] Define(NetlistBuilder b, Signal[][] inputs) =>
        [
            [.. Enumerable.Range(0, width).Select(bit => Tree(b, inputs[0], ChoicesOf(inputs[1], width, bit)))],
        ];
}
