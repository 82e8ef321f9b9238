using GateSim.Formal.Solving;

namespace GateSim.Formal;

/// <summary>The solver and the clock of one proof, and the rule that only a complete proof is called one.</summary>
internal sealed class ProofSession : IDisposable
{
    public const string OneClock =
        "Logic is two-valued and settles within each cycle of the one clock; timing is not part of the proof.";
    public const string DeltaCycles =
        "Logic is two-valued and has no delay, and each flip-flop or latch takes one delta cycle; timing is not part of the proof.";
    public const string SampledResets =
        "An asynchronous reset is looked at once a cycle, so a pulse between two clock edges is not part of the proof.";
    private const string Trusted = "Z3 is trusted, and so is GateSim's own normal form of ANDs and parities.";

    private readonly CancellationToken cancellation;
    private readonly CancellationTokenSource deadline;

    public ProofSession(ProofOptions options, CancellationToken cancellation)
    {
        Require.That(options.Timeout is not { Ticks: < 0 }, "timeout", options.Timeout?.TotalSeconds, "at least 0");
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

    public Z3Solver Solver { get; }

    /// <summary>Is set when the time is up or the user interrupts.</summary>
    public CancellationToken Stop => deadline.Token;

    public ProofResult Conclude(
        Induction induction,
        Counterexample? counterexample,
        bool isConclusive,
        string claim,
        params string[] assumptions
    )
    {
        cancellation.ThrowIfCancellationRequested();
        ProofVerdict verdict =
            counterexample is not null && isConclusive ? ProofVerdict.Counterexample
            : induction.Tallies.All(tally => tally.Proved == tally.Count) ? ProofVerdict.Proved
            : ProofVerdict.Unknown;
        return new ProofResult(verdict, induction.Tallies, counterexample, claim, [.. assumptions, Trusted]);
    }

    public void Dispose()
    {
        Solver.Dispose();
        deadline.Dispose();
    }
}
