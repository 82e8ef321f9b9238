using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GateSim.Ldpc.Codes;

namespace GateSim.Ldpc.Patterns;

/// <summary>
/// The variables at which one more error could change what Gallager B does with a pattern. It follows the pattern's wrong
/// messages alone, which are few.
/// </summary>
/// <remarks>
/// Let the decoder correct a pattern P, and let x be a variable with three checks or more, none of which ever gets a wrong
/// message in that run. Let also no neighbour of x be so near to flipping a message in the first iteration that the checks which
/// it shares with x would do it. In the run of P + x, all checks of x then object to it in the first iteration, so its decision
/// and its messages turn right, and the objections that its neighbours get change nothing. No wrong reply reaches x later. From
/// the first decision on, the run is that of P, so P + x is corrected too. Every other x is within reach.
/// </remarks>
internal sealed class Reach
{
    /// <summary>A run that takes longer or spreads further is rare, and reaches nearly all. It is not followed.</summary>
    private const int MostIterations = 6;
    private const int MostWrongMessages = 128;

    private readonly LdpcCode code;
    private readonly int iterations;
    private readonly int mostSharedChecks;

    /// <summary>The variables that are within the reach of any pattern.</summary>
    private readonly bool[] always;
    private readonly bool[] isError;
    private readonly bool[] isOdd;

    /// <summary>For each variable, how many of its checks have an odd number of wrong messages.</summary>
    private readonly int[] oddChecks;

    /// <summary>For each variable, a bit for each of its edges on which it sends a wrong message.</summary>
    private readonly ulong[] wrongEdges;

    /// <summary>The errors, and all variables that have sent a wrong message since.</summary>
    private readonly List<int> senders = [];

    /// <summary>The variables that have an odd check now.</summary>
    private readonly List<int> hearers = [];
    private readonly List<int> checks = [];
    private readonly List<int> wrongBits = [];

    public Reach(LdpcCode code, int maxIterations)
    {
        this.code = code;
        iterations = Math.Min(maxIterations, MostIterations);
        mostSharedChecks = Overlap.MostSharedChecks(code);
        always = new bool[code.Length];
        isError = new bool[code.Length];
        isOdd = new bool[code.CheckCount];
        oddChecks = new int[code.Length];
        wrongEdges = new ulong[code.Length];
        for (int variable = 0; variable < code.Length; variable++)
        {
            always[variable] |= code.ChecksOf(variable).Length < 3;
            MarkIfNearlyFlipping(variable, always);
        }
    }

    /// <summary>Whether a variable's edges fit into one word.</summary>
    public static bool Suits(LdpcCode code) => code.Columns().All(column => column.Length < 64);

    /// <summary>Says for each variable whether it is within reach. All are, if the pattern is not seen to be corrected.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Mark(ReadOnlySpan<int> errors, Span<bool> isWithin)
    {
        always.CopyTo(isWithin);
        foreach (int error in errors)
        {
            isError[error] = true;
            wrongEdges[error] = (1UL << code.ChecksOf(error).Length) - 1;
            senders.Add(error);
        }

        bool isCorrected = false;
        for (int iteration = 1; iteration <= iterations && !isCorrected; iteration++)
        {
            ReadOnlySpan<int> decided = iteration == 1 ? errors : CollectionsMarshal.AsSpan(wrongBits);
            if (IsCodeword(decided) || Send(isWithin) > MostWrongMessages)
            {
                break;
            }

            foreach (int variable in hearers)
            {
                if (iteration == 1 && !isError[variable])
                {
                    MarkIfNearlyFlipping(variable, isWithin);
                }
            }

            Vote();
            isCorrected = wrongBits.Count == 0;
        }

        Forget();
        if (!isCorrected)
        {
            isWithin.Fill(true);
        }
    }

    /// <summary>The objections from its other checks that flip a variable's message. No fewer flip its decision.</summary>
    private static int NeededOf(int degree) => (degree / 2) + 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MarkIfNearlyFlipping(int variable, Span<bool> isWithin)
    {
        if (oddChecks[variable] + mostSharedChecks >= NeededOf(code.ChecksOf(variable).Length))
        {
            Overlap.MarkNeighbours(code, variable, isWithin);
        }
    }

    /// <summary>Whether some wrong bits are a codeword, at which the decoder stops. No check may be odd beforehand.</summary>
    private bool IsCodeword(ReadOnlySpan<int> word)
    {
        bool isSatisfied = true;
        foreach (int variable in word)
        {
            foreach (int check in code.ChecksOf(variable))
            {
                isOdd[check] ^= true;
            }
        }

        foreach (int variable in word)
        {
            foreach (int check in code.ChecksOf(variable))
            {
                isSatisfied &= !isOdd[check];
                isOdd[check] = false;
            }
        }

        return isSatisfied;
    }

    /// <summary>Takes the wrong messages to their checks, and returns their number. It also lists the hearers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Send(Span<bool> isWithin)
    {
        foreach (int sender in senders)
        {
            ReadOnlySpan<int> own = code.ChecksOf(sender);
            for (ulong rest = wrongEdges[sender]; rest != 0; rest &= rest - 1)
            {
                int check = own[(int)ulong.TrailingZeroCount(rest)];
                isOdd[check] ^= true;
                checks.Add(check);
            }
        }

        // A check is listed once for each of its wrong messages, and counts at the first.
        Span<int> listed = CollectionsMarshal.AsSpan(checks);
        for (int index = 0; index < listed.Length; index++)
        {
            int counts = isOdd[listed[index]] && !listed[..index].Contains(listed[index]) ? 1 : 0;
            foreach (int variable in code.VariablesOf(listed[index]))
            {
                isWithin[variable] = true;
                oddChecks[variable] += counts;
                if (counts > 0 && oddChecks[variable] == 1)
                {
                    hearers.Add(variable);
                }
            }
        }

        return listed.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Vote()
    {
        // A correct variable that sends nothing wrong hears a wrong reply from each odd check, and mostly from too few.
        foreach (int variable in hearers)
        {
            if (oddChecks[variable] >= NeededOf(code.ChecksOf(variable).Length) && !senders.Contains(variable))
            {
                senders.Add(variable);
            }
        }

        wrongBits.Clear();
        foreach (int variable in senders)
        {
            ReadOnlySpan<int> own = code.ChecksOf(variable);
            ulong received = isError[variable] ? (1UL << own.Length) - 1 : 0;
            ulong objections = wrongEdges[variable] ^ received;
            ulong flips = 0;
            for (int edge = 0; edge < own.Length; edge++)
            {
                objections ^= (isOdd[own[edge]] ? 1UL : 0) << edge;
            }

            int count = (int)ulong.PopCount(objections);
            for (int edge = 0; edge < own.Length; edge++)
            {
                flips |= (count - (int)(objections >> edge & 1) >= NeededOf(own.Length) ? 1UL : 0) << edge;
            }

            wrongEdges[variable] = received ^ flips;
            if (isError[variable] != count >= Triggers.ThresholdOf(own.Length))
            {
                wrongBits.Add(variable);
            }
        }

        ClearChecks();
    }

    private void ClearChecks()
    {
        foreach (int check in checks)
        {
            isOdd[check] = false;
        }

        foreach (int variable in hearers)
        {
            oddChecks[variable] = 0;
        }

        checks.Clear();
        hearers.Clear();
    }

    private void Forget()
    {
        ClearChecks();
        foreach (int sender in senders)
        {
            isError[sender] = false;
            wrongEdges[sender] = 0;
        }

        senders.Clear();
    }
}
