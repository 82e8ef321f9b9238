namespace GateSim.Ldpc.Codes.Construction;

/// <summary>The size and degrees of a code with equal column weights, and row weights as even as they can be.</summary>
internal readonly record struct CodeShape(int Length, int VariableDegree, int CheckDegree)
{
    public long EdgeCount => (long)Length * VariableDegree;

    /// <summary>N dv / dc, with a half rounded up.</summary>
    public long CheckCount => ((2 * EdgeCount) + CheckDegree) / (2L * CheckDegree);
}
