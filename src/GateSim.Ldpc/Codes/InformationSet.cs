namespace GateSim.Ldpc.Codes;

/// <summary>Where a codeword shows its message.</summary>
internal static class InformationSet
{
    /// <summary>The first K positions, as every standard has it, or else the last K, or else any that fix the rest.</summary>
    public static ImmutableArray<int> Of(LdpcCode code, Encoder encoder)
    {
        int dimension = encoder.MessagePositions.Length;
        int rank = code.Length - dimension;
        return rank == 0 || AreIndependent(dimension) ? [.. Enumerable.Range(0, dimension)]
            : AreIndependent(0) ? [.. Enumerable.Range(rank, dimension)]
            : encoder.MessagePositions;

        bool AreIndependent(int firstColumn) =>
            new Encoder(code.Submatrix(code.CheckCount, [.. Enumerable.Range(firstColumn, rank)])).MessagePositions.IsEmpty;
    }
}
