namespace GateSim.Ldpc.Codes;

/// <summary>Detects quasi-cyclic structure from the matrix alone.</summary>
internal static class Circulants
{
    public static int LargestSize(LdpcCode code, Predicate<int>? fits = null) =>
        Enumerable
            .Range(1, Math.Min(code.Length, code.CheckCount))
            .Where(size => code.Length % size == 0 && code.CheckCount % size == 0)
            .LastOrDefault(size => size > 1 && FirstBreak(code, size) is null && fits?.Invoke(size) != false, 1);

    /// <summary>The first row that is not its predecessor in the block, rotated by one; null if there is none.</summary>
    public static int? FirstBreak(LdpcCode code, int size)
    {
        for (int check = 1; check < code.CheckCount; check++)
        {
            if (check % size != 0 && !IsRotation(code.VariablesOf(check - 1), code.VariablesOf(check), size))
            {
                return check;
            }
        }

        return null;
    }

    private static bool IsRotation(ReadOnlySpan<int> row, ReadOnlySpan<int> next, int size)
    {
        foreach (int variable in row)
        {
            if (next.BinarySearch(variable - (variable % size) + ((variable + 1) % size)) < 0)
            {
                return false;
            }
        }

        return row.Length == next.Length;
    }
}
