namespace GateSim.Ldpc.Codes;

/// <summary>
/// A shifted identity matrix at a place of a base matrix. In blocks of Z by Z, a shift s in block (i, j) joins row i*Z + k to
/// column j*Z + (k + s) mod Z.
/// </summary>
internal readonly record struct Circulant(int Row, int Column, int Shift)
{
    /// <summary>The code that some circulants make. Unless its size in blocks is given, it ends with the last of them.</summary>
    public static LdpcCode Lift(string name, IEnumerable<Circulant> circulants, int size, (int Rows, int Columns)? blocks = null)
    {
        Circulant[] all = [.. circulants];
        (int rows, int columns) = blocks ?? (all.Max(block => block.Row) + 1, all.Max(block => block.Column) + 1);
        ILookup<int, Circulant> byRow = all.ToLookup(block => block.Row);
        IEnumerable<int[]> checks =
            from row in Enumerable.Range(0, rows)
            let blockRow = byRow[row].ToArray()
            from offset in Enumerable.Range(0, size)
            select Array.ConvertAll(blockRow, block => (block.Column * size) + ((offset + block.Shift) % size));
        return new LdpcCode(name, size * columns, checks);
    }
}
