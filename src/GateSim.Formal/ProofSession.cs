using GateSim.Formal.Solving;

namespace GateSim.Formal;

/// <summary>The solver and the clock of one proof, and the rule that only a complete proof is called one.</summary>
internal sealed class ProofSession : IDisposable
{
    public const string OneClock =
        "Logic is two-valued and settles within each cycle of the one clock; timing is not part of the proof.";
    public const string DeltaCycles =
        "Logic is two-valued and has no delay, and each flip-flop or latch changes just after its inputs do (one delta "
        + "cycle); timing is not part of the proof.";
    public const string SampledResets =
        "An asynchronous reset is looked at once a cycle, so a pulse between two clock edges is not part of the proof.";
    public const string OutOfTime =
        $"the time ran out before the proof was complete. A longer {OptionName.Timeout} may let it finish";
    private const string Trusted =
        "Z3 is trusted, and so is GateSim's reading of the netlists, its cutting of the proof into steps, "
        + "and its trying of every case of a small step.";
    private const string ByPosition = "Ports are paired by their positions, whatever their names.";
    private const string OppositeEdges =
        "the netlists agree cycle by cycle, but their clock edges differ: "
        + "one acts on the rising edge and the other on the falling one";
    private const string NoInduction =
        "the registers could not be shown to agree from one cycle to the next, yet no run from reset was found to differ "
        + "at an output. The two may store their state differently, as after retiming, or differ only in rare cases";

    private readonly CancellationToken cancellation;
    private readonly CancellationTokenSource deadline;

    public ProofSession(ProofOptions options, CancellationToken cancellation)
    {
        Require.That(options.Timeout is not { Ticks: < 0 }, "timeout", options.Timeout?.TotalSeconds, "at least 0");
        Options = options;
        this.cancellation = cancellation;
        deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Solver = new Z3Solver(deadline.Token);
        if (options.Timeout is { TotalMilliseconds: < 1 })
        {
            deadline.Cancel();
        }
        else if (options.Timeout is { TotalMilliseconds: < int.MaxValue } timeout)
        {
            deadline.CancelAfter(timeout);
        }
    }

    public ProofOptions Options { get; }

    public Z3Solver Solver { get; }

    /// <summary>Is set when the time is up or the user interrupts.</summary>
    public CancellationToken Stop => deadline.Token;

    /// <summary>
    /// Takes attempts, one for each choice of initial values, until one is a proof. Without one, the netlists are called
    /// different only if they are so from every choice.
    /// </summary>
    public ProofResult Conclude(IEnumerable<Attempt> attempts)
    {
        Attempt? best = null;
        foreach (Attempt attempt in attempts)
        {
            cancellation.ThrowIfCancellationRequested();
            if (best is null || attempt.Verdict == ProofVerdict.Proved || (best.IsConclusive && !attempt.IsConclusive))
            {
                best = attempt;
            }

            // A difference stands only once the next choice is tried, even if there is no time left for that one.
            if (best.Verdict == ProofVerdict.Proved || (Stop.IsCancellationRequested && !best.IsConclusive))
            {
                break;
            }
        }

        Sides sides = best!.Sides!;
        Induction induction = best.Induction;
        foreach (string script in induction.Certificate?.Scripts ?? [])
        {
            Options.OnQuery!(script);
        }

        string[] byPosition = Options.Match == PortMatch.Order ? [ByPosition] : [];
        ImmutableArray<string> assumptions = [.. sides.Assumptions, .. byPosition, .. best.Assumptions, Trusted];
        var result = new ProofResult(best.Verdict, induction.Tallies, best.Counterexample, best.Claim, assumptions);
        return best.Verdict switch
        {
            ProofVerdict.Proved when sides.HaveOppositeEdges => result with
            {
                Verdict = ProofVerdict.Unknown,
                Obligations = result.Obligations.Add(new ObligationTally("clock edge", 1, 0, 0, 0, TimeSpan.Zero)),
                Reason = OppositeEdges,
            },
            ProofVerdict.Unknown when best.Counterexample is null && Stop.IsCancellationRequested => result with
            {
                Reason = OutOfTime,
            },
            ProofVerdict.Unknown => result with { Reason = NoInduction },
            _ => result,
        };
    }

    public void Dispose()
    {
        Solver.Dispose();
        deadline.Dispose();
    }
}
