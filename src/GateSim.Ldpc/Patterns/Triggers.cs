using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Kernels;

namespace GateSim.Ldpc.Patterns;

/// <summary>
/// Finds the patterns that Gallager B may not correct in its first iteration. A check of a variable is touched if another
/// variable of it is in error, and a bit flips if its unsatisfied checks reach its threshold.
/// </summary>
/// <remarks>
/// A pattern has a trigger if a correct variable has as many touched checks as its threshold, or an error has so many that the
/// rest fall short of its threshold. Without one, exactly the errors flip. A pattern keeps its trigger whatever errors are added,
/// since touched checks stay touched, and an error needs no more of them than a correct variable does.
/// </remarks>
internal sealed class Triggers(LdpcCode code)
{
    private readonly int mostSharedChecks = Overlap.MostSharedChecks(code);
    private readonly int[] thresholds = [.. code.Columns().Select(column => ThresholdOf(column.Length))];
    private readonly int[] errorsIn = new int[code.CheckCount];

    /// <summary>For each variable, its checks that hold an error, itself included.</summary>
    private readonly int[] touches = new int[code.Length];
    private readonly List<int> touched = [];
    private int[]? nearness;

    /// <summary>The unsatisfied checks that flip a bit.</summary>
    public static int ThresholdOf(int degree) => ((degree + 1) / 2) + 1;

    /// <summary>Whether every pattern of a weight that has a trigger keeps one without some member.</summary>
    public bool AreLighterThan(int weight) =>
        Enumerable
            .Range(0, code.Length)
            .All(variable => IsLighter(thresholds[variable], 0, weight) && IsLighter(LimitOfError(variable), 1, weight));

    public bool AnyIn(ReadOnlySpan<int> errors)
    {
        bool hasOne = Touch(errors);
        Forget();
        return hasOne;
    }

    /// <summary>Says for each variable whether a pattern may have a trigger with that one more error.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MarkPossible(ReadOnlySpan<int> errors, Span<bool> isPossible)
    {
        // A variable with fewer touched checks is neither an error, nor near a trigger as one or as a correct variable.
        nearness ??=
        [
            .. thresholds.Select((threshold, variable) => Math.Min(LimitOfError(variable), threshold - mostSharedChecks)),
        ];
        bool hasOne = Touch(errors);
        isPossible.Fill(hasOne);
        for (int variable = 0; variable < isPossible.Length && !hasOne; variable++)
        {
            if (touches[variable] < nearness[variable])
            {
                continue;
            }

            isPossible[variable] |= touches[variable] >= LimitOfError(variable);
            int missing = errors.Contains(variable)
                ? LimitOfError(variable) - SharedChecksOf(variable)
                : thresholds[variable] - touches[variable];
            if (missing <= mostSharedChecks)
            {
                Overlap.MarkNeighbours(code, variable, isPossible);
            }
        }

        Forget();
    }

    /// <summary>
    /// Whether a trigger of so many touched checks, and of its own errors, needs fewer errors than the weight, or more than the
    /// weight can touch.
    /// </summary>
    private bool IsLighter(int checks, int own, int weight) =>
        Math.Max(0, checks) + own < weight || checks > (weight - own) * mostSharedChecks;

    private int LimitOfError(int variable) => code.ChecksOf(variable).Length - thresholds[variable] + 1;

    private int SharedChecksOf(int error)
    {
        int shared = 0;
        foreach (int check in code.ChecksOf(error))
        {
            shared += errorsIn[check] > 1 ? 1 : 0;
        }

        return shared;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Touch(ReadOnlySpan<int> errors)
    {
        foreach (int error in errors)
        {
            foreach (int check in code.ChecksOf(error))
            {
                errorsIn[check]++;
                if (errorsIn[check] == 1)
                {
                    touched.Add(check);
                }
            }
        }

        // An error has all its checks, which must not count as a correct variable's would.
        int[] counts = touches;
        int[] limits = thresholds;
        int reaching = 0;
        bool hasOne = false;
        foreach (int check in CollectionsMarshal.AsSpan(touched))
        {
            foreach (int variable in code.VariablesOf(check))
            {
                int count = counts.At(variable) + 1;
                counts.At(variable) = count;
                reaching += count == limits.At(variable) ? 1 : 0;
            }
        }

        foreach (int error in errors)
        {
            reaching -= touches[error] >= thresholds[error] ? 1 : 0;
            hasOne |= SharedChecksOf(error) >= LimitOfError(error);
        }

        return hasOne || reaching > 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forget()
    {
        int[] counts = touches;
        foreach (int check in CollectionsMarshal.AsSpan(touched))
        {
            errorsIn[check] = 0;
            foreach (int variable in code.VariablesOf(check))
            {
                counts.At(variable) = 0;
            }
        }

        touched.Clear();
    }
}
