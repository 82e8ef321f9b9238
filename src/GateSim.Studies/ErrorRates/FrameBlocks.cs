namespace GateSim.Studies.ErrorRates;

/// <summary>
/// How frames are dealt to shards: in blocks, by turns. A block is about a thousandth of all the frames before it, so a
/// shard's record grows only with the logarithm of its frames, and decoding one block again costs a merge little.
/// Checkpoints depend on this layout.
/// </summary>
internal static class FrameBlocks
{
    private const int SmallestSizeBits = 8;
    private const int BlocksPerDoublingBits = 10;

    public static long NumberOf(long frame) =>
        ((long)(SizeBits(frame) - SmallestSizeBits) << BlocksPerDoublingBits) + (frame >> SizeBits(frame));

    /// <summary>The runs of frames between two that a shard decodes.</summary>
    public static IEnumerable<(long First, long End)> Of(Shard shard, long from, long end)
    {
        while (from < end)
        {
            long next = shard.Count == 1 ? end : Math.Min(end - 1, from | ((1L << SizeBits(from)) - 1)) + 1;
            if (NumberOf(from) % shard.Count == shard.Index)
            {
                yield return (from, next);
            }

            from = next;
        }
    }

    private static int SizeBits(long frame) => Math.Max(SmallestSizeBits, (int)long.Log2(frame) - BlocksPerDoublingBits);
}
