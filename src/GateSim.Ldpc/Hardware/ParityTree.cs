using GateSim.Ldpc.Codes;

namespace GateSim.Ldpc.Hardware;

/// <summary>How one check node is split: which part each input goes to, and each part in its turn.</summary>
/// <param name="OfInput">For each input, its part or <see cref="Total"/>.</param>
/// <param name="OfPart">For each part, the part that reads it or <see cref="Total"/>.</param>
internal sealed record ParityTree(int[] OfInput, int[] OfPart)
{
    /// <summary>Stands for the node's own parity, in which all parts end.</summary>
    public const int Total = -1;

    /// <summary>How a decoder's options split each check node of a code. Null stands for one that is not split.</summary>
    public static ParityTree?[] OfChecks(LdpcCode code, DecoderOptions options)
    {
        CheckPartition? partition = options.Ways.IsAuto
            ? options.Ways.Partition ?? CheckPartition.InOrder(code, TruthTable.MaxInputs)
            : null;
        return [.. code.Rows().Select((row, check) => partition?.TreeOf(check) ?? InWays(options.Ways.Count, row.Length))];
    }

    /// <summary>Deals the inputs in their order to some parts. One way keeps only the total, and none keeps nothing.</summary>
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
