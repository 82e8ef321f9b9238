namespace GateSim.Ldpc.Codes;

/// <summary>What follows from a code's matrix.</summary>
public sealed record CodeProperties
{
    private CodeProperties() { }

    /// <summary>The rank of H over GF(2).</summary>
    public int Rank { get; private init; }

    /// <summary>K, the number of information bits: N less the rank.</summary>
    public int Dimension { get; private init; }

    /// <summary>K / N.</summary>
    public double Rate { get; private init; }

    /// <summary>K over the bits that are transmitted: the rate that Eb/N0 goes by.</summary>
    public double TransmittedRate { get; private init; }

    /// <summary>The length of the shortest cycle in the Tanner graph, or null if it has none.</summary>
    public int? Girth { get; private init; }

    /// <summary>The largest Z for which H is made of Z by Z circulants. It is 1 if the code is not quasi-cyclic.</summary>
    public int CirculantSize { get; private init; }

    /// <summary>How many variables have each degree, by ascending degree.</summary>
    public ImmutableSortedDictionary<int, int> VariableDegrees { get; private init; } = ImmutableSortedDictionary<int, int>.Empty;

    /// <summary>How many checks have each degree, by ascending degree.</summary>
    public ImmutableSortedDictionary<int, int> CheckDegrees { get; private init; } = ImmutableSortedDictionary<int, int>.Empty;

    /// <summary>Analyses a code.</summary>
    public static CodeProperties Of(LdpcCode code)
    {
        int rank = code.Length - new Encoder(code).MessagePositions.Length;
        int circulantSize = Circulants.LargestSize(code);
        return new CodeProperties
        {
            Rank = rank,
            Dimension = code.Length - rank,
            Rate = (double)(code.Length - rank) / code.Length,
            TransmittedRate = (double)(code.Length - rank) / Math.Max(1, code.TransmittedCount),
            Girth = GirthSearch.Find(code, circulantSize),
            CirculantSize = circulantSize,
            VariableDegrees = code.Columns().CountBy(column => column.Length).ToImmutableSortedDictionary(),
            CheckDegrees = code.Rows().CountBy(row => row.Length).ToImmutableSortedDictionary(),
        };
    }
}
