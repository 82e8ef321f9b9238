namespace GateSim.Ldpc.Codes.Standards;

/// <summary>The codes of the Consultative Committee for Space Data Systems.</summary>
internal static class Ccsds
{
    private const int NearEarthSize = 511;

    /// <summary>The table of the permutations' shifts has seven block sizes M, doubling from this one.</summary>
    private const int SmallestBlock = 128;
    private const int BlockSizes = 7;

    /// <summary>An AR4JA permutation is four circulants of a quarter of its size.</summary>
    private const int Quarters = 4;

    private static readonly int[] TelecommandLengths = [128, 256, 512];
    private static readonly int[] Ar4jaDimensions = [1024, 4096, 16384];
    private static readonly (string Name, int InformationBlocks)[] Ar4jaRates = [("r12", 2), ("r23", 4), ("r45", 8)];

    /// <summary>
    /// The AR4JA matrix of rate 4/5, whose last columns are those of the lower rates. A block is the sum of the permutations with
    /// these numbers, where 0 is the identity. The last block column is punctured.
    /// </summary>
    private static readonly string[] Protograph =
    [
        "-        -        -        -        -       -        -  -    0  -    0+1",
        "21+22+23 0        15+16+17 0        9+10+11 0        0  0    -  0    2+3+4",
        "0        24+25+26 0        18+19+20 0       12+13+14 0  5+6  -  7+8  0",
    ];

    public static StandardFamily Telecommand =>
        new(
            "CCSDS telecommand",
            "ccsds-tc-N",
            $"N: {string.Join(", ", TelecommandLengths)}",
            from length in TelecommandLengths
            select StandardFamily.Code($"ccsds-tc-{length}", name =>
                Circulant.Lift(name, new StandardTable("ccsds", $"tc-{length}").Circulants(), length / 8)
            )
        );

    public static StandardFamily Ar4ja =>
        new(
            "CCSDS AR4JA",
            "ccsds-ar4ja-K-RATE",
            $"K: {string.Join(", ", Ar4jaDimensions)}. RATE: {string.Join(", ", Ar4jaRates.Select(rate => rate.Name))}",
            from dimension in Ar4jaDimensions
            from rate in Ar4jaRates
            select StandardFamily.Code($"ccsds-ar4ja-{dimension}-{rate.Name}", name =>
                BuildAr4ja(name, rate.InformationBlocks, dimension / rate.InformationBlocks)
            )
        );

    public static StandardFamily NearEarth =>
        StandardFamily.OfOne("CCSDS C2", "ccsds-c2", name =>
            Circulant.Lift(name, new StandardTable("ccsds", "c2").Circulants(), NearEarthSize)
        );

    /// <summary>CCSDS 131.0-B, 7.4.2: permutation k takes quarter j to quarter theta_k + j, shifted by phi_k(j, M).</summary>
    private static LdpcCode BuildAr4ja(string name, int informationBlocks, int blockSize)
    {
        int[][] table = new StandardTable("ccsds", "ar4ja").Numbers();
        IEnumerable<string[]> rows = Protograph.Select(row => row.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        int sizeColumn = 1 + int.Log2(blockSize / SmallestBlock);
        IEnumerable<Circulant> circulants =
            from block in StandardTable.CirculantsIn(rows.Select(row => row[^(informationBlocks + Protograph.Length)..]))
            from quarter in Enumerable.Range(0, Quarters)
            let permutation = block.Shift
            let theta = permutation == 0 ? 0 : table[permutation - 1][0]
            let phi = permutation == 0 ? 0 : table[permutation - 1][sizeColumn + (BlockSizes * quarter)]
            select new Circulant(
                (Quarters * block.Row) + quarter,
                (Quarters * block.Column) + ((theta + quarter) % Quarters),
                phi
            );
        LdpcCode code = Circulant.Lift(name, circulants, blockSize / Quarters);
        return code.With(punctured: [.. Enumerable.Range(code.Length - blockSize, blockSize)]);
    }
}
