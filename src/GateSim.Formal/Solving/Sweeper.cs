using System.Runtime.InteropServices;

namespace GateSim.Formal.Solving;

/// <summary>How hard a <see cref="Sweeper"/> tries.</summary>
internal enum Sweeping
{
    /// <summary>For netlists that are built alike. Every step is a query, as a certificate needs.</summary>
    Plain,

    /// <summary>
    /// For one that is an optimised form of the other. The reference is simplified, and small windows are decided by trying every
    /// case.
    /// </summary>
    Thorough,

    /// <summary>Lemmas also get larger windows and more effort, which is wasted on those that a proof can do without.</summary>
    Insistent,
}

/// <summary>
/// Merges internal points (Kuehlmann et al., 2002; Mishchenko et al., FRAIGs, 2005). A net of the netlist under test
/// that simulates like a node of the reference is proved equal to it and replaced by it, so the next comparison
/// starts from shared nodes. A refuted guess becomes a further simulated case, which rules out its like.
/// </summary>
internal sealed class Sweeper(LogicGraph graph, Prover prover, Sweeping effort, CancellationToken stop)
{
    private const int GuessesPerNet = 6;
    private const int TwinsPerNet = 16;

    /// <summary>A local proof fails in microseconds, and a net that is seldom 1 simulates like very many.</summary>
    private const int LocalGuessesPerNet = 256;

    /// <summary>The guesses for which a local proof is sought by queries, and in the reference by trying.</summary>
    private const int LikeliestGuesses = 3;

    /// <summary>The effort of a last try, as a multiple of an ordinary one's, and how many may be in vain.</summary>
    private const int LastEfforts = 10;
    private const int MostVainLastTries = 4;

    private const int MostOpenNets = 3;

    /// <summary>By how many the queries that fail to simplify the reference may outnumber those that do.</summary>
    private const int MostVainReductions = 300;

    /// <summary>Bounds the memory that refuted guesses take, to 100 MB.</summary>
    private const long MostRefinedWords = 12_500_000;

    private readonly Dictionary<int, List<int>> alike = [];
    private readonly Dictionary<int, Signal> merged = [];

    /// <summary>The nodes of the reference that some net under test is equal to.</summary>
    private readonly HashSet<int> cutPoints = [];

    /// <summary>For each refuted guess, a word of values for the first nodes of the graph. It grows on demand.</summary>
    private readonly List<List<ulong>> refinements = [];
    private readonly SeededRandom random = new(1);
    private int referenceNodes;
    private int openNets;
    private int vainReductions;
    private int vainLastTries;

    public int Merges { get; private set; }

    /// <summary>Whether so many likely lemmas are open that it is better to begin again, and insist.</summary>
    public bool IsStuck => effort == Sweeping.Thorough && openNets >= MostOpenNets;

    /// <summary>Makes the nodes so far the ones that later nets are compared with.</summary>
    public void FixReference()
    {
        for (; referenceNodes < graph.Count; referenceNodes++)
        {
            if (!merged.ContainsKey(referenceNodes))
            {
                ref List<int>? twins = ref CollectionsMarshal.GetValueRefOrAddDefault(alike, KeyOf(referenceNodes), out _);
                twins ??= [];
                twins.Add(referenceNodes);
            }
        }
    }

    /// <summary>
    /// Replaces a net of the reference by an earlier node that is equal for a reason close by. A mapper finds those too, and each
    /// that stayed would have to be proved again wherever the two are read.
    /// </summary>
    public Signal Reduce(Signal signal) =>
        effort != Sweeping.Plain && !stop.IsCancellationRequested ? Reduce(signal, restates: true) : signal;

    /// <summary>A signal of the reference that is proved equal to this one, or else the signal itself.</summary>
    public Signal Merge(Signal signal)
    {
        int node = signal.Index;
        if ((node < referenceNodes && !merged.ContainsKey(node)) || graph[node].IsLinear)
        {
            cutPoints.Add(node);
            return signal;
        }

        if (!merged.TryGetValue(node, out Signal image))
        {
            image = (stop.IsCancellationRequested || IsStuck ? null : FindEqual(signal.Plain)) ?? signal.Plain;
            merged[node] = image;
            cutPoints.Add(image.Index);
            Merges += image == signal.Plain ? 0 : 1;
        }

        return image.InvertIf(signal.IsInverted);
    }

    private Signal Reduce(Signal signal, bool restates)
    {
        Signal net = signal.Plain;
        if (net.Index >= referenceNodes && !graph[net.Index].IsLinear)
        {
            Signal[] guesses = [.. NearestTo(net).Take(LikeliestGuesses)];
            Signal? found = First(guesses, guess => prover.AreLocallyEqual(net, guess, cutPoints))
                ?? First(guesses is [{ IsConstant: false }] && vainReductions < MostVainReductions ? guesses : [], IsNear)
                ?? (restates ? prover.Simplified(net) : null);
            if (found is { } equal)
            {
                // A new node may have a twin in turn, which must not be the net that it replaces.
                merged[net.Index] = equal;
                merged[net.Index] = Reduce(equal, restates: false);
            }

            FixReference();
        }

        return merged.TryGetValue(net.Index, out Signal image) ? image.InvertIf(signal.IsInverted) : signal;

        bool IsNear(Signal guess)
        {
            int queries = prover.Queries;
            bool isEqual = prover.AreNearlyLocallyEqual(net, guess, cutPoints);
            vainReductions += isEqual ? -1 : prover.Queries - queries;
            return isEqual;
        }
    }

    /// <summary>
    /// Arithmetic has nodes that are equal for a distant reason, as a sum is to its saturated form if it never saturates. Merging
    /// with any but the net's own twin would need that reason, here and again at each gate that follows, so the twin comes first.
    /// </summary>
    private Signal? FindEqual(Signal net)
    {
        Signal[] guesses = [.. NearestTo(net).Take(TwinsPerNet)];
        Signal? found =
            effort != Sweeping.Plain
                ? First(NearestTo(net).Take(LocalGuessesPerNet), guess => prover.AreLocallyEqual(net, guess, cutPoints))
                    ?? First(guesses.Take(LikeliestGuesses), guess => prover.AreNearlyLocallyEqual(net, guess, cutPoints))
                : null;
        List<Signal> undecided = [];
        found ??= First(guesses, guess => prover.AreTwins(net, guess, cutPoints))
            ?? First(NearestTo(net).Take(GuessesPerNet), guess =>
                Learn(guess, effort == Sweeping.Insistent ? prover.Insist(net, guess, 1) : prover.Try(net, guess))
            )
            ?? First(undecided.TakeWhile(_ => effort == Sweeping.Insistent && vainLastTries < MostVainLastTries), LastTry);
        openNets += found is null && undecided.Count > 0 ? 1 : 0;
        return found;

        bool Learn(Signal guess, Equality outcome)
        {
            if (outcome.AreEqual is null)
            {
                undecided.Add(guess);
            }

            Refine(outcome.Witness);
            return outcome.AreEqual == true;
        }

        bool LastTry(Signal guess)
        {
            bool? areEqual = prover.Insist(net, guess, LastEfforts).AreEqual;
            vainLastTries += areEqual is null ? 1 : 0;
            return areEqual == true;
        }
    }

    /// <summary>The reference's signals that simulate like a net: a constant first, then those about as deep as it is.</summary>
    private IEnumerable<Signal> NearestTo(Signal net) =>
        (alike.GetValueOrDefault(KeyOf(net.Index)) ?? [])
            .OrderBy(other =>
                other == 0 || effort == Sweeping.Plain ? -1 : Math.Abs(graph.LevelOf(other) - graph.LevelOf(net.Index))
            )
            .Select(other => LogicGraph.SignalOf(other).InvertIf(PhaseOf(other) != PhaseOf(net.Index)))
            .Where(guess => Survives(net.Index, guess));

    private static Signal? First(IEnumerable<Signal> guesses, Func<Signal, bool> holds) =>
        guesses.Where(holds).Cast<Signal?>().FirstOrDefault();

    private bool PhaseOf(int node) => (graph.ValuesOf(node)[0] & 1) != 0;

    /// <summary>A hash of a node's simulated values, which its complement shares.</summary>
    private int KeyOf(int node)
    {
        ulong hash = 0;
        foreach (ulong word in graph.ValuesOf(node))
        {
            hash = (hash ^ (hash >> 29) ^ TruthTable.InvertIf(word, PhaseOf(node))) * 0x9E3779B97F4A7C15;
        }

        return (int)(hash >> 32);
    }

    private bool Survives(int node, Signal guess)
    {
        for (int index = refinements.Count - 1; index >= 0; index--)
        {
            List<ulong> values = refinements[index];
            if (ValueIn(values, node) != TruthTable.InvertIf(values[guess.Index], guess.IsInverted))
            {
                return false;
            }
        }

        return true;
    }

    private ulong ValueIn(List<ulong> values, int node)
    {
        if (values.Count <= node)
        {
            Simulate(values, node + 1, _ => 0);
        }

        return values[node];
    }

    /// <summary>Extends a list of the nodes' values to a length.</summary>
    private void Simulate(List<ulong> values, int count, Func<int, ulong> valueOfVariable)
    {
        Func<int, ulong> valueOf = known => values[known];
        for (int node = values.Count; node < count; node++)
        {
            values.Add(graph[node].Operands.Length > 0 ? graph.Evaluate(node, valueOf) : valueOfVariable(node));
        }
    }

    /// <summary>Simulates the witness in the first lane, and with a few bits flipped in each of the others.</summary>
    private void Refine(HashSet<int>? witness)
    {
        if (witness is null || (long)refinements.Count * graph.Count > MostRefinedWords)
        {
            return;
        }

        List<ulong> values = [0];
        Simulate(values, graph.Count, variable => TruthTable.Constant(witness.Contains(variable)) ^ (2UL << random.Next(63)));

        refinements.Add(values);
    }
}
