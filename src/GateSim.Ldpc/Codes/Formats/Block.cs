namespace GateSim.Ldpc.Codes.Formats;

/// <summary>A circulant of a base matrix, and the line that states it. A block that is a sum has several.</summary>
internal readonly record struct Block(int? Line, int Row, int Column, int Shift)
{
    public static LdpcCode Lift(MatrixSource source, List<Block> blocks, long rows, long columns, int size)
    {
        source.CheckSize(blocks.FirstOrDefault().Line, rows * size, columns * size, (long)blocks.Count * size);
        var ones = new Ones(source, null, rows * size, columns * size);
        HashSet<Block> seen = [];
        foreach (Block block in blocks)
        {
            if (!seen.Add(block with { Line = null }))
            {
                throw source.Fault(block.Line, $"block ({block.Row}, {block.Column}) has the shift {block.Shift} twice.");
            }

            for (int offset = 0; offset < size; offset++)
            {
                ones.Add(block.Line, (block.Row * size) + offset, (block.Column * size) + ((offset + block.Shift) % size));
            }
        }

        return ones.ToCode();
    }
}
