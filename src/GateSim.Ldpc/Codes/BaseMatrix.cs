namespace GateSim.Ldpc.Codes;

/// <summary>A quasi-cyclic code as a table of blocks, each of them empty or the shift of one <see cref="Circulant"/>.</summary>
internal sealed record BaseMatrix(int[][] Shifts, int CirculantSize)
{
    public const int Empty = -1;

    /// <summary>The matrix whose shift in block (i, j) is the i-th row factor times the j-th column factor.</summary>
    public static BaseMatrix OfProducts(int[] rowFactors, int[] columnFactors, int circulantSize) =>
        new([.. rowFactors.Select(row => columnFactors.Select(column => row * column % circulantSize).ToArray())], circulantSize);

    /// <summary>The base matrix of a code, or null if a block is a sum of several circulants, which has no one shift.</summary>
    public static BaseMatrix? Of(LdpcCode code, int circulantSize)
    {
        var shifts = new int[code.CheckCount / circulantSize][];
        for (int row = 0; row < shifts.Length; row++)
        {
            shifts[row] = [.. Enumerable.Repeat(Empty, code.Length / circulantSize)];
            foreach (int variable in code.VariablesOf(row * circulantSize))
            {
                (int column, int shift) = Math.DivRem(variable, circulantSize);
                if (shifts[row][column] != Empty)
                {
                    return null;
                }

                shifts[row][column] = shift;
            }
        }

        return new BaseMatrix(shifts, circulantSize);
    }

    /// <summary>The code whose matrix has each block written out.</summary>
    public LdpcCode ToCode(string name)
    {
        IEnumerable<Circulant> blocks =
            from row in Shifts.Index()
            from block in row.Item.Index()
            where block.Item != Empty
            select new Circulant(row.Index, block.Index, block.Item);
        return Circulant.Lift(name, blocks, CirculantSize, (Shifts.Length, Shifts[0].Length));
    }
}
