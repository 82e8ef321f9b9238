namespace GateSim.Ldpc.Codes.Formats;

/// <summary>A circulant of a base matrix, and the line that states it. A block that is a sum has several.</summary>
internal readonly record struct Block(int? Line, Circulant Circulant)
{
    public static LdpcCode Lift(MatrixSource source, List<Block> blocks, long rows, long columns, int size)
    {
        source.CheckSize(blocks.FirstOrDefault().Line, rows * size, columns * size, (long)blocks.Count * size);
        var ones = new Ones(source, null, rows * size, columns * size);
        HashSet<Circulant> seen = [];
        foreach ((int? line, Circulant block) in blocks)
        {
            if (!seen.Add(block))
            {
                throw source.Fault(line, $"block ({block.Row}, {block.Column}) has the shift {block.Shift} twice.");
            }

            for (int offset = 0; offset < size; offset++)
            {
                (int row, int column) = block.OneAt(offset, size);
                ones.Add(line, row, column);
            }
        }

        return ones.ToCode();
    }
}
