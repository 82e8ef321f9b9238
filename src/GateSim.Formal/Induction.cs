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

    private readonly Pairing pairing;
    private readonly LogicGraph graph;
    private readonly Prover prover;
    private readonly Sweeper sweeper;
    private readonly Frame reference;
    private readonly Frame referenceNext;
    private readonly Frame tested;
    private readonly OrderedDictionary<string, ObligationTally> tallies = [];

    /// <summary>Sets up the proof.</summary>
    /// <param name="pairing">The netlists and the hypothesis.</param>
    /// <param name="solver">Z3.</param>
    /// <param name="options">Where queries are reported.</param>
    /// <param name="casesOf">Simulated values for an input or a register, by name. Telling ones make for good lemmas.</param>
    public Induction(Pairing pairing, Z3Solver solver, ProofOptions options, Func<string, ulong[]> casesOf)
    {
        this.pairing = pairing;
        graph = new LogicGraph(casesOf("").Length);
        prover = new Prover(graph, solver, options.OnQuery);
        sweeper = new Sweeper(graph, prover);
        Dictionary<NetId, Signal> variables = [];
        reference = new Frame(graph, pairing.Reference, net => pairing.RedundantInReference.GetValueOrDefault(
                net,
                new Signal(net)
            )
                is var first
            && first.IsConstant
                ? first
            : variables.TryGetValue(first.Net, out Signal known) ? known
            : variables[first.Net] = graph.Variable(casesOf(pairing.Reference.NameOf(first.Net))));
        referenceNext = new Frame(graph, pairing.Reference, reference.NextOf);
        Dictionary<NetId, Signal> counterparts = pairing
            .Inputs.Concat(pairing.Registers)
            .ToDictionary(pair => pair.Tested.Net, pair => pair.Reference);
        tested = new Frame(
            graph,
            pairing.Tested,
            net =>
                counterparts.TryGetValue(net, out Signal twin)
                    ? reference[twin]
                    : graph.Variable(casesOf(pairing.Tested.NameOf(net))),
            sweeper.Merge
        );
    }

    private enum Moment
    {
        Start,
        ThisCycle,
        NextCycle,
    }

    public ImmutableArray<ObligationTally> Tallies => [.. tallies.Values];

    /// <summary>
    /// Works through the obligations until one fails or the token stops it, and returns the failure if there is one.
    /// </summary>
    public Run? Prove(Func<string, string> kindOfRegister, CancellationToken stop)
    {
        // Before the first edge every register is a constant, so the graph folds the reference's side to one.
        var start = new Frame(graph, pairing.Reference, net => Signal.Constant(pairing.Reference.RegisterAt(net).InitialValue));
        Obligation[] obligations =
        [
            .. pairing.Registers.Select(pair => new Obligation("initial values", pair, Moment.Start, start[pair.Reference])),
            .. pairing.Registers.Select(pair => new Obligation(
                kindOfRegister(pair.Name),
                pair,
                Moment.NextCycle,
                referenceNext[pair.Reference]
            )),
            .. pairing.Outputs.Select(pair => new Obligation("outputs", pair, Moment.ThisCycle, reference[pair.Reference])),
        ];
        foreach ((string kind, int count) in obligations.CountBy(obligation => obligation.Kind))
        {
            tallies[kind] = new ObligationTally(kind, count, 0, 0, 0, TimeSpan.Zero);
        }

        ProveRedundancy(start, stop);
        Sweep(stop);
        foreach (Obligation obligation in obligations.TakeWhile(_ => !stop.IsCancellationRequested))
        {
            (long begun, int queries) = (Stopwatch.GetTimestamp(), prover.Queries);
            Comparison outcome = prover.Decide(ActualOf(obligation), obligation.Expected);
            ObligationTally tally = tallies[obligation.Kind];
            tallies[obligation.Kind] = tally with
            {
                Proved = tally.Proved + (outcome.AreEqual == true ? 1 : 0),
                Refuted = outcome.AreEqual == false ? 1 : 0,
                Queries = tally.Queries + prover.Queries - queries,
                Duration = tally.Duration + Stopwatch.GetElapsedTime(begun),
            };
            if (outcome.Witness is { } witness)
            {
                return RunOf(obligation, witness);
            }
        }

        return null;
    }

    /// <summary>One that does not hold says nothing of the netlist under test, and so only stays open.</summary>
    private void ProveRedundancy(Frame start, CancellationToken stop)
    {
        const string Kind = "redundant registers";
        (long begun, int queries) = (Stopwatch.GetTimestamp(), prover.Queries);
        int proved = pairing
            .RedundantInReference.TakeWhile(_ => !stop.IsCancellationRequested)
            .Count(claim =>
                start[new Signal(claim.Key)] == start[claim.Value]
                && prover.Decide(referenceNext[new Signal(claim.Key)], referenceNext[claim.Value]).AreEqual == true
            );
        if (pairing.RedundantInReference.Count > 0)
        {
            tallies[Kind] = new ObligationTally(
                Kind,
                pairing.RedundantInReference.Count,
                proved,
                0,
                prover.Queries - queries,
                Stopwatch.GetElapsedTime(begun)
            );
        }
    }

    private Signal ActualOf(Obligation obligation) =>
        obligation.Moment switch
        {
            Moment.Start => Signal.Constant(pairing.Tested.RegisterAt(obligation.Pair.Tested.Net).InitialValue),
            Moment.ThisCycle => tested[obligation.Pair.Tested],
            _ => tested.NextOf(obligation.Pair.Tested.Net),
        };

    /// <summary>Builds the netlist under test from its inputs on, merging what it can into the reference.</summary>
    private void Sweep(CancellationToken stop)
    {
        (long begun, int queries) = (Stopwatch.GetTimestamp(), prover.Queries);
        sweeper.FixReference();
        bool[] isLive = pairing.Tested.FindLiveNets(withAllRegisters: true);
        foreach (NetId net in pairing.Tested.Nets.Where(net => isLive[net.Index]).TakeWhile(_ => !stop.IsCancellationRequested))
        {
            _ = tested[new Signal(net)];
        }

        tallies[InternalPoints] = new ObligationTally(
            InternalPoints,
            sweeper.Merges,
            sweeper.Merges,
            0,
            prover.Queries - queries,
            Stopwatch.GetElapsedTime(begun)
        );
    }

    private Run RunOf(Obligation failed, HashSet<int> witness)
    {
        Signal[] inputs = [.. pairing.Inputs.Select(input => reference[input.Reference])];
        Signal[] referenceState = [.. pairing.Reference.Registers.Select(register => reference[new Signal(register.Output)])];
        Signal[] testedState = [.. pairing.Tested.Registers.Select(register => tested[new Signal(register.Output)])];
        Converter<Signal, bool> valueOf = graph.Assign(witness);
        bool isFromStart = failed.Moment == Moment.Start || referenceState.Length + testedState.Length == 0;
        return new Run(
            failed.Pair,
            failed.Moment == Moment.NextCycle
                ? [Array.ConvertAll(inputs, valueOf), new bool[inputs.Length]]
                : [Array.ConvertAll(inputs, valueOf)],
            isFromStart ? null : (Array.ConvertAll(referenceState, valueOf), Array.ConvertAll(testedState, valueOf))
        );
    }

    private readonly record struct Obligation(string Kind, Pair Pair, Moment Moment, Signal Expected);
}
