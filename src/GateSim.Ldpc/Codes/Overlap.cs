using System.Runtime.CompilerServices;

namespace GateSim.Ldpc.Codes;

/// <summary>How far the columns of a matrix overlap.</summary>
internal static class Overlap
{
    /// <summary>Marks every variable that shares a check with a given one, and that one too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void MarkNeighbours(LdpcCode code, int variable, Span<bool> isMarked)
    {
        foreach (int check in code.ChecksOf(variable))
        {
            foreach (int neighbour in code.VariablesOf(check))
            {
                isMarked[neighbour] = true;
            }
        }
    }

    /// <summary>The most checks that two variables share. Without cycles of length 4 it is at most 1.</summary>
    public static int MostSharedChecks(LdpcCode code)
    {
        var shared = new (int With, int Checks)[code.Length];
        int most = 0;
        for (int variable = 0; variable < code.Length; variable++)
        {
            foreach (int check in code.ChecksOf(variable))
            {
                foreach (int other in code.VariablesOf(check))
                {
                    shared[other] = (variable, shared[other].With == variable ? shared[other].Checks + 1 : 1);
                    most = other == variable ? most : Math.Max(most, shared[other].Checks);
                }
            }
        }

        return most;
    }
}
