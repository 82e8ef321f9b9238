namespace GateSim.Ldpc.Hardware;

/// <summary>How one check node is split: which part each input goes to, and each part in its turn.</summary>
/// <param name="OfInput">For each input, its part or <see cref="Total"/>.</param>
/// <param name="OfPart">The same for each part.</param>
internal sealed record ParityTree(int[] OfInput, int[] OfPart)
{
    /// <summary>Stands for the node's own parity, in which all parts end.</summary>
    public const int Total = -1;

    /// <summary>Deals the inputs, in their order, to a number of parts. One way keeps only the total, and none keeps nothing.</summary>
    public static ParityTree? InWays(int ways, int inputs) =>
        Math.Min(ways, inputs) switch
        {
            0 => null,
            1 => new([.. Enumerable.Repeat(Total, inputs)], []),
            int count => new(
                [.. Enumerable.Range(1, inputs).Select(end => (int)((((long)end * count) - 1) / inputs))],
                [.. Enumerable.Repeat(Total, count)]
            ),
        };
}
