namespace GateSim.Ldpc.Codes;

/// <summary>
/// A shifted identity matrix at a place of a base matrix. In blocks of Z by Z, a shift s in block (i, j) joins row i*Z + k to
/// column j*Z + (k + s) mod Z.
/// </summary>
internal readonly record struct Circulant(int Row, int Column, int Shift)
{
    /// <summary>The code that some of them make, in blocks of a size.</summary>
    public static LdpcCode Lift(string name, IEnumerable<Circulant> circulants, int size)
    {
        Circulant[] all = [.. circulants];
        return new LdpcCode(
            name,
            size * (all.Max(block => block.Column) + 1),
            all.GroupBy(block => block.Row).OrderBy(row => row.Key).SelectMany(row => RowsOf([.. row], size))
        );
    }

    /// <summary>The rows of the full matrix that one row of blocks makes.</summary>
    public static IEnumerable<int[]> RowsOf(Circulant[] blockRow, int size) =>
        Enumerable.Range(0, size).Select(offset => Array.ConvertAll(blockRow, block => block.OneAt(offset, size).Column));

    /// <summary>Where the one in its row of that offset lies in the full matrix.</summary>
    public (int Row, int Column) OneAt(int offset, int size) =>
        ((Row * size) + offset, (Column * size) + ((offset + Shift) % size));
}
