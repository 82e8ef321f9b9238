namespace GateSim.Ldpc.Codes;

/// <summary>What follows from a code's matrix.</summary>
public sealed class CodeProperties
{
    private CodeProperties(LdpcCode code)
    {
        Dimension = new Encoder(code).MessagePositions.Length;
        Rank = code.Length - Dimension;
        Rate = (double)Dimension / code.Length;
        TransmittedRate = (double)Dimension / Math.Max(1, code.TransmittedCount);
        CirculantSize = Circulants.LargestSize(code);
        Girth = GirthSearch.Find(code, CirculantSize);
        VariableDegrees = code.Columns().CountBy(column => column.Length).ToImmutableSortedDictionary();
        CheckDegrees = code.Rows().CountBy(row => row.Length).ToImmutableSortedDictionary();
    }

    /// <summary>The rank of H over GF(2).</summary>
    public int Rank { get; }

    /// <summary>K, the number of information bits: N less the rank.</summary>
    public int Dimension { get; }

    /// <summary>K / N.</summary>
    public double Rate { get; }

    /// <summary>K over the bits that are transmitted: the rate that Eb/N0 goes by.</summary>
    public double TransmittedRate { get; }

    /// <summary>The length of the shortest cycle in the Tanner graph, or null if it has none.</summary>
    public int? Girth { get; }

    /// <summary>The largest Z for which H is made of Z by Z circulants. It is 1 if the code is not quasi-cyclic.</summary>
    public int CirculantSize { get; }

    /// <summary>How many variables have each degree, by ascending degree.</summary>
    public ImmutableSortedDictionary<int, int> VariableDegrees { get; }

    /// <summary>How many checks have each degree, by ascending degree.</summary>
    public ImmutableSortedDictionary<int, int> CheckDegrees { get; }

    /// <summary>Analyses a code.</summary>
    public static CodeProperties Of(LdpcCode code) => new(code);
}
