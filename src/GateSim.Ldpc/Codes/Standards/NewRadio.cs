using System.Numerics;

namespace GateSim.Ldpc.Codes.Standards;

/// <summary>The codes of 5G NR: 3GPP TS 38.212, 5.3.2.</summary>
internal static class NewRadio
{
    private const int LargestSize = 384;

    /// <summary>The first two block columns, which are the heaviest, are never sent.</summary>
    private const int PuncturedBlocks = 2;

    /// <summary>The lifting sizes of a set are its number here times a power of two.</summary>
    private static readonly int[] Sets = [2, 3, 5, 7, 9, 11, 13, 15];

    /// <summary>For each base graph, the block of the buffer at which each redundancy version begins: Table 5.4.2.1-2.</summary>
    private static readonly int[][] StartingBlocks =
    [
        [0, 17, 33, 56],
        [0, 13, 25, 43],
    ];

    public static string LiftingSizes => $"{string.Join(", ", Sets)} times a power of two, up to {LargestSize}";

    public static StandardFamily Family =>
        new(
            "5G NR",
            "nr-bgG-zZ",
            $"G: 1, 2. Z: {LiftingSizes}",
            from code in Codes
            select StandardFamily.Code(code.Name, name => Build(name, code.Graph, code.Size))
        );

    private static IEnumerable<(string Name, int Graph, int Size)> Codes =>
        from graph in Enumerable.Range(1, 2)
        from size in Enumerable.Range(1, LargestSize)
        where SetOf(size) is not null
        select ($"nr-bg{graph}-z{size}", graph, size);

    /// <summary>The set that a lifting size belongs to, or null if it is none.</summary>
    public static int? SetOf(int size) =>
        size <= LargestSize
        && Array.FindIndex(Sets, least => size % least == 0 && BitOperations.IsPow2(size / least)) is >= 0 and int set
            ? set
            : null;

    /// <summary>The column at which a redundancy version begins, or null if the code is not one of these.</summary>
    public static int? StartOf(LdpcCode code, int redundancyVersion) =>
        Codes
            .Where(known => known.Name == code.Name)
            .Select(known => (int?)(PuncturedBlocks + StartingBlocks[known.Graph - 1][redundancyVersion]) * known.Size)
            .FirstOrDefault();

    private static LdpcCode Build(string name, int graph, int size)
    {
        int set = SetOf(size)!.Value;
        int[][] table = new StandardTable("nr", $"bg{graph}").Numbers();
        LdpcCode code = Circulant.Lift(name, table.Select(line => new Circulant(line[0], line[1], line[2 + set])), size);
        return code.With(punctured: [.. Enumerable.Range(0, PuncturedBlocks * size)]);
    }
}
