using System.Runtime.CompilerServices;
using GateSim.Ldpc.Codes;

namespace GateSim.Ldpc.Patterns;

/// <summary>
/// Spares Gallager B the patterns that it provably corrects in its first iteration, where a bit flips exactly if its
/// unsatisfied checks reach its threshold.
/// </summary>
/// <remarks>
/// Let that iteration correct a prefix P, and also the single error v, and let v lie in no check that P leaves
/// unsatisfied. Then the unsatisfied checks of P + v are those of P and those of v. No count falls, so every error still
/// flips. A correct bit gains at most the checks that it shares with v: if P gave it none, it stays as it did for v alone,
/// and otherwise it stays unless it is a neighbour of v that P had brought that close to its threshold. Every v for which
/// one of these conditions fails is kept.
/// </remarks>
internal sealed class FirstIterationSieve
{
    private readonly LdpcCode code;
    private readonly int[] thresholds;
    private readonly bool[] failsAlone;
    private readonly int mostSharedChecks;
    private readonly bool[] isUnsatisfied;
    private readonly int[] objections;
    private readonly List<int> objected = [];

    public FirstIterationSieve(LdpcCode code)
    {
        this.code = code;
        mostSharedChecks = Overlap.MostSharedChecks(code);
        thresholds = [.. code.Columns().Select(column => Triggers.ThresholdOf(column.Length))];
        failsAlone = new bool[code.Length];
        isUnsatisfied = new bool[code.CheckCount];
        objections = new int[code.Length];
        for (int variable = 0; variable < code.Length; variable++)
        {
            failsAlone[variable] = !Corrects([variable]);
        }
    }

    /// <summary>Says for each variable whether the prefix with that one more error needs decoding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sift(ReadOnlySpan<int> prefix, Span<bool> isKept)
    {
        if (!Corrects(prefix))
        {
            isKept.Fill(true);
            return;
        }

        failsAlone.CopyTo(isKept);
        foreach (int variable in objected)
        {
            isKept[variable] = true;
            if (objections[variable] + mostSharedChecks >= thresholds[variable] && !prefix.Contains(variable))
            {
                Overlap.MarkNeighbours(code, variable, isKept);
            }
        }
    }

    /// <summary>Counts each variable's unsatisfied checks, and tells whether exactly the errors flip.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Corrects(ReadOnlySpan<int> errors)
    {
        foreach (int variable in objected)
        {
            objections[variable] = 0;
        }

        objected.Clear();
        foreach (int error in errors)
        {
            foreach (int check in code.ChecksOf(error))
            {
                isUnsatisfied[check] ^= true;
            }
        }

        int flips = 0;
        foreach (int error in errors)
        {
            foreach (int check in code.ChecksOf(error))
            {
                if (!isUnsatisfied[check])
                {
                    continue;
                }

                foreach (int variable in code.VariablesOf(check))
                {
                    objections[variable]++;
                    if (objections[variable] == 1)
                    {
                        objected.Add(variable);
                    }

                    flips += objections[variable] == thresholds[variable] ? 1 : 0;
                }

                isUnsatisfied[check] = false;
            }
        }

        bool allErrorsFlip = true;
        foreach (int error in errors)
        {
            allErrorsFlip &= objections[error] >= thresholds[error];
        }

        return allErrorsFlip && flips == errors.Length;
    }
}
