using System.Diagnostics;
using GateSim.Formal.Solving;

namespace GateSim.Formal;

/// <summary>
/// Induction over cycles. The paired registers agree at the start; and in any cycle in which they agree, for any
/// inputs, the outputs agree and so do the registers one cycle later. Each output and register is one obligation.
/// </summary>
internal sealed class Induction
{
    private const string InternalPoints = "internal points";

    /// <summary>Gates are at least so many times the LUTs that they map to.</summary>
    private const double FinerBy = 1.5;

    private readonly bool isReversed;
    private readonly Pairing pairing;
    private readonly CancellationToken stop;
    private readonly StepChecker steps;
    private readonly LogicGraph graph;
    private readonly Prover prover;
    private readonly Sweeper sweeper;
    private readonly TimeFrame reference;
    private readonly TimeFrame referenceNext;
    private readonly TimeFrame tested;
    private readonly OrderedDictionary<string, ObligationTally> tallies = [];

    /// <summary>Z3 gives up on a wide parity that is spelled in ANDs, and then would on the next as well.</summary>
    private bool asksDirectly = true;

    /// <summary>Sets up the proof. <paramref name="casesOf"/> gives simulated values for an input or a register.</summary>
    public Induction(
        Pairing pairing,
        Hypothesis hypothesis,
        ProofSession session,
        Func<string, ulong[]> casesOf,
        Sweeping sweeping
    )
    {
        this.pairing = pairing;
        Hypothesis = hypothesis;
        stop = session.Stop;
        Certificate = session.Options.OnQuery is null ? null : new Certificate();
        steps = new StepChecker(session.Solver, Certificate);
        graph = new LogicGraph(casesOf("").Length, steps);
        prover = new Prover(graph, session.Solver, Certificate);
        sweeper = new Sweeper(graph, prover, Certificate is null ? sweeping : Sweeping.Plain, stop);

        // The coarser netlist is merged into the finer, which has a twin for more of its nets.
        isReversed =
            sweeping != Sweeping.Plain
            && pairing.Reference.Registers.IsEmpty
            && pairing.Tested.Registers.IsEmpty
            && pairing.Tested.NetCount > FinerBy * pairing.Reference.NetCount;
        Dictionary<NetId, Signal> variables = [];
        reference = new TimeFrame(graph, pairing.Reference, SourceInReference, isReversed ? sweeper.Merge : sweeper.Reduce);
        referenceNext = new TimeFrame(graph, pairing.Reference, reference.NextOf);
        Dictionary<NetId, Signal> counterparts = pairing
            .Inputs.Concat(hypothesis.Registers)
            .ToDictionary(pair => pair.Tested.Net, pair => pair.Reference);
        tested = new TimeFrame(graph, pairing.Tested, SourceInTested, isReversed ? sweeper.Reduce : sweeper.Merge);

        Signal SourceInTested(NetId net) =>
            counterparts.TryGetValue(net, out Signal twin)
                ? reference[twin]
                : graph.Variable(casesOf(pairing.Tested.NameOf(net)));

        Signal SourceInReference(NetId net)
        {
            Signal first = hypothesis.Redundant.GetValueOrDefault(net, new Signal(net));
            if (!first.IsConstant && !variables.ContainsKey(first.Net))
            {
                variables[first.Net] = graph.Variable(casesOf(pairing.Reference.NameOf(first.Net)));
            }

            return first.IsConstant ? first : variables[first.Net].InvertIf(first.IsInverted);
        }
    }

    private enum Moment
    {
        Start,
        ThisCycle,
        NextCycle,
    }

    public Hypothesis Hypothesis { get; }

    /// <summary>Null unless one is asked for.</summary>
    public Certificate? Certificate { get; }

    public ImmutableArray<ObligationTally> Tallies =>
        [.. tallies.Values, .. new[] { steps.Parities, steps.Tables }.Where(tally => tally.Count > 0)];

    public bool IsProved => Tallies.All(tally => tally.Proved == tally.Count);

    /// <summary>Whether it gave up before its obligations, for <see cref="Sweeping.Insistent"/> to be tried.</summary>
    public bool IsStuck => sweeper.IsStuck;

    /// <summary>The obligation that failed, if one did.</summary>
    public DifferingRun? Failure { get; private set; }

    /// <summary>A state from which the reference's own registers part, against the hypothesis. It names no pair.</summary>
    public DifferingRun? BrokenRedundancy { get; private set; }

    /// <summary>Works through the obligations until one fails or the time is up.</summary>
    public void Prove(Func<string, string> kindOfRegister)
    {
        Announce("the reference");
        if (isReversed)
        {
            Build(tested);
            Sweep(reference);
        }

        // Before the first edge every register is a constant, so the graph folds the reference's side to one.
        var start = new TimeFrame(graph, pairing.Reference, net =>
            Signal.Constant(pairing.Reference.RegisterAt(net).InitialValue)
        );
        Obligation[] obligations =
        [
            .. Hypothesis.Registers.Select(pair => Oblige("initial values", pair, Moment.Start, start)),
            .. Hypothesis.Registers.Select(pair => Oblige(kindOfRegister(pair.Name), pair, Moment.NextCycle, referenceNext)),
            .. pairing.Outputs.Select(pair => Oblige("outputs", pair, Moment.ThisCycle, reference)),
        ];
        foreach ((string kind, int count) in obligations.CountBy(obligation => obligation.Kind))
        {
            Expect(kind, count);
        }

        ProveRedundancy(start);
        if (!isReversed)
        {
            Sweep(tested);
        }

        foreach (Obligation obligation in obligations.TakeWhile(_ => !stop.IsCancellationRequested && !IsStuck))
        {
            (long Timestamp, int Queries) begun = Now();
            Equality outcome = Decide(obligation);
            Tally(obligation.Kind, begun, proved: outcome.AreEqual == true ? 1 : 0, refuted: outcome.AreEqual == false ? 1 : 0);
            if (outcome.Witness is { } witness)
            {
                Failure = RunOf(obligation, witness);
                return;
            }
        }
    }

    private static Obligation Oblige(string kind, Pair pair, Moment moment, TimeFrame frame) =>
        new(kind, pair, moment, frame[pair.Reference]);

    /// <summary>An output that is a parity goes to Z3 as it is written, and the graph is the second opinion.</summary>
    private Equality Decide(Obligation obligation)
    {
        Announce(obligation.Kind, obligation.Pair.Name);
        Answer direct = Answer.Unknown;
        bool isParity =
            obligation.Moment == Moment.ThisCycle && graph[obligation.Expected.Index] is { IsXor: true, IsLinear: true };
        Pair pair = obligation.Pair;
        if (asksDirectly && isParity && DirectMiter.ScriptOf((tested, pair.Tested), (reference, pair.Reference)) is { } script)
        {
            direct = prover.AskDirectly(script);
            asksDirectly = direct != Answer.Unknown;
        }

        // To the direct query a register that holds a function of the reference's is free, so its "sat" may be empty.
        Equality outcome = prover.Decide(ActualOf(obligation), obligation.Expected);
        bool deniesProof = direct == Answer.Sat && outcome.AreEqual == true && Hypothesis.Registers is [];
        return deniesProof || (direct == Answer.Unsat && outcome.AreEqual == false)
            ? throw new InvalidOperationException($"Z3 and the normal form disagree about {obligation.Pair.Name}.")
            : outcome;
    }

    private (long, int) Now() => (Stopwatch.GetTimestamp(), prover.Queries);

    private void Expect(string kind, int count) => tallies[kind] = new ObligationTally(kind, count, 0, 0, 0, TimeSpan.Zero);

    /// <summary>Books some decided obligations of a kind, with the queries and the time that have gone since a mark.</summary>
    private void Tally(string kind, (long Timestamp, int Queries) begun, int proved, int refuted = 0)
    {
        ObligationTally tally = tallies[kind];
        int queries = tally.Queries + prover.Queries - begun.Queries;
        TimeSpan duration = tally.Duration + Stopwatch.GetElapsedTime(begun.Timestamp);
        tallies[kind] = new ObligationTally(kind, tally.Count, tally.Proved + proved, refuted, queries, duration);
    }

    private void Announce(string step, string? name = null) =>
        Certificate?.Step = name is null ? step : $"{step}: {Spelling.Quote(name)}";

    /// <summary>Proves the reference's redundant registers. A false claim is no fault of the design, and stays open.</summary>
    private void ProveRedundancy(TimeFrame start)
    {
        const string Kind = "redundant registers";
        (long Timestamp, int Queries) begun = Now();
        int proved = Hypothesis
            .Redundant.TakeWhile(_ => !stop.IsCancellationRequested)
            .Count(claim => start[new Signal(claim.Key)] == start[claim.Value] && IsKept(claim.Key, claim.Value));
        if (Hypothesis.Redundant.Count > 0)
        {
            Expect(Kind, Hypothesis.Redundant.Count);
            Tally(Kind, begun, proved);
        }

        bool IsKept(NetId register, Signal twin)
        {
            Announce(Kind, pairing.Reference.NameOf(register));
            Equality outcome = prover.Decide(referenceNext[new Signal(register)], referenceNext[twin]);
            BrokenRedundancy ??= outcome.Witness is { } witness
                ? RunOf(new Obligation(Kind, default, Moment.NextCycle, twin), witness)
                : null;
            return outcome.AreEqual == true;
        }
    }

    private Signal ActualOf(Obligation obligation) =>
        obligation.Moment switch
        {
            Moment.Start => Signal.Constant(pairing.Tested.RegisterAt(obligation.Pair.Tested.Net).InitialValue),
            Moment.ThisCycle => tested[obligation.Pair.Tested],
            _ => tested.NextOf(obligation.Pair.Tested.Net),
        };

    private void Build(TimeFrame frame)
    {
        bool[] isLive = frame.Netlist.FindLiveNets(withAllRegisters: true);
        foreach (NetId net in frame.Netlist.Nets.Where(net => isLive[net.Index]).TakeWhile(_ => !stop.IsCancellationRequested))
        {
            Announce(InternalPoints, Certificate is null ? null : frame.Netlist.NameOf(net));
            frame.Build(net);
        }
    }

    /// <summary>Builds one netlist from its inputs on, merging what it can into the other.</summary>
    private void Sweep(TimeFrame frame)
    {
        (long Timestamp, int Queries) begun = Now();
        sweeper.FixReference();
        Build(frame);
        Expect(InternalPoints, sweeper.Merges);
        Tally(InternalPoints, begun, sweeper.Merges);
    }

    private DifferingRun RunOf(Obligation failed, HashSet<int> witness)
    {
        Signal[] inputs = [.. pairing.Inputs.Select(input => reference[input.Reference])];
        Signal[] referenceState = [.. pairing.Reference.Registers.Select(register => reference[new Signal(register.Output)])];
        Signal[] testedState = [.. pairing.Tested.Registers.Select(register => tested[new Signal(register.Output)])];
        Converter<Signal, bool> valueOf = graph.Assign(witness);
        bool[] Values(Signal[] signals) => Array.ConvertAll(signals, valueOf);
        bool isFromStart = failed.Moment == Moment.Start || referenceState.Length + testedState.Length == 0;
        List<bool[]> cycles = failed.Moment == Moment.NextCycle ? [Values(inputs), new bool[inputs.Length]] : [Values(inputs)];
        (bool[], bool[])? state = isFromStart ? null : (Values(referenceState), Values(testedState));
        return new DifferingRun(failed.Pair, cycles, state, IsInternal: failed.Moment != Moment.ThisCycle);
    }

    private readonly record struct Obligation(string Kind, Pair Pair, Moment Moment, Signal Expected);
}
