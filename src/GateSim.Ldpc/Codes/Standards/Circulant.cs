namespace GateSim.Ldpc.Codes.Standards;

/// <summary>A shifted identity matrix at a place of a base matrix.</summary>
internal readonly record struct Circulant(int Row, int Column, int Shift)
{
    /// <summary>The code that some of them make, in blocks of a size.</summary>
    public static LdpcCode Lift(string name, IEnumerable<Circulant> circulants, int size)
    {
        Circulant[] all = [.. circulants];
        return new LdpcCode(
            name,
            size * (all.Max(block => block.Column) + 1),
            from row in all.GroupBy(block => block.Row).OrderBy(row => row.Key)
            from offset in Enumerable.Range(0, size)
            select row.Select(block => (block.Column * size) + ((offset + block.Shift) % size))
        );
    }
}
