using System.Globalization;

namespace GateSim.Ldpc.Codes.Standards;

/// <summary>One table of a standard, from the files in <c>Tables</c>, where a line such as <c>[648-r12]</c> opens each.</summary>
internal sealed class StandardTable(string file, string section)
{
    /// <summary>The numbers of each line.</summary>
    public int[][] Numbers() => [.. Cells().Select(line => Array.ConvertAll(line, Parse))];

    /// <summary>The circulants of a base matrix, in which a block is <c>-</c>, a shift, or a sum such as <c>0+7</c>.</summary>
    public static IEnumerable<Circulant> CirculantsIn(IEnumerable<string[]> rows) =>
        from row in rows.Index()
        from block in row.Item.Index()
        where block.Item != "-"
        from shift in block.Item.Split('+')
        select new Circulant(row.Index, block.Index, Parse(shift));

    public IEnumerable<Circulant> Circulants() => CirculantsIn(Cells());

    private static int Parse(string number) => int.Parse(number, CultureInfo.InvariantCulture);

    private IEnumerable<string[]> Cells()
    {
        using var reader = new StreamReader(typeof(StandardTable).Assembly.GetManifestResourceStream($"{file}.txt")!);
        return reader
            .ReadToEnd()
            .Split('\n', StringSplitOptions.TrimEntries)
            .SkipWhile(line => line != $"[{section}]")
            .Skip(1)
            .TakeWhile(line => line.Length > 0)
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries));
    }
}
