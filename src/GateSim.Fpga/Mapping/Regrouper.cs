namespace GateSim.Fpga.Mapping;

/// <summary>
/// Splits wide gates into trees that suit K-input LUTs. Cuts only find the groups that a netlist already has, so
/// parity is shaped here, while it is still a set of terms:
/// <list type="bullet">
/// <item>an XOR with one reader, itself an XOR, is merged into it;</item>
/// <item>terms that several wide sums have in common become one partial sum, which a sum that lacks one of them can
/// use too by adding that term back (after Paar, 1997, with cancellation);</item>
/// <item>the rest is grouped K at a time, earliest terms first;</item>
/// <item>a sum that only other sums read leaves its last few terms to them, if they fit. That saves it a LUT and a
/// level, and is how a 28-input check node comes to read five partial parities in each output.</item>
/// </list>
/// </summary>
internal sealed class Regrouper : Rewriter
{
    private readonly int lutInputs;
    private readonly MappingTuning tuning;

    /// <summary>For each XOR that is built, its terms: source nets, or from NetCount on, <see cref="partialSums"/>.</summary>
    private readonly HashSet<int>?[] sums;
    private readonly List<Signal> partialSums = [];

    /// <summary>For each net, the sums that have it as a term, and whether anything else reads it.</summary>
    private readonly List<int>?[] readers;
    private readonly bool[] hasOtherReader;

    /// <summary>The terms of the sums that were left to their readers.</summary>
    private readonly Dictionary<int, Signal[]> dissolved = [];

    /// <summary>The depth of each target net in gates, which stands in for its arrival time.</summary>
    private readonly Dictionary<int, int> levels = [];

    public Regrouper(Netlist source, int lutInputs, MappingTuning tuning)
        : base(source)
    {
        this.tuning = tuning;
        this.lutInputs = lutInputs;
        sums = new HashSet<int>?[source.NetCount];
        readers = new List<int>?[source.NetCount];
        hasOtherReader = new bool[source.NetCount];
        CollectSums();
    }

    protected override Signal? RewriteGate(NetId net)
    {
        if (Source.KindOf(net) == NetKind.Xor)
        {
            return sums[net.Index] is { } terms ? BuildSum(net.Index, terms) : null;
        }

        Signal[] fanins = ImagesOf(Source.FaninsOf(net));
        return Source.KindOf(net) == NetKind.And ? AndTree(Reduce(fanins, lutInputs, AndTree)) : Levelled(Copy(net), fanins);
    }

    private static void Toggle(HashSet<int> terms, int term)
    {
        if (!terms.Add(term))
        {
            terms.Remove(term);
        }
    }

    private void CollectSums()
    {
        var xorReaders = new int[Source.NetCount];
        foreach (NetId net in Source.Nets.Where(net => IsLive[net.Index]))
        {
            foreach (Signal fanin in Source.FaninsOf(net))
            {
                xorReaders[fanin.Index] += Source.KindOf(net) == NetKind.Xor ? 1 : 0;
                hasOtherReader[fanin.Index] |= Source.KindOf(net) != NetKind.Xor;
            }
        }

        foreach (Signal sink in Source.Sinks().Concat(Source.ClockPins()))
        {
            hasOtherReader[sink.Index] = true;
        }

        var pending = new Stack<int>();
        IEnumerable<NetId> liveXors = Source.Nets.Where(net => IsLive[net.Index] && Source.KindOf(net) == NetKind.Xor);
        foreach (NetId root in liveXors.Where(net => !IsMerged(net.Index)))
        {
            HashSet<int> terms = [];
            sums[root.Index] = terms;
            pending.Push(root.Index);
            while (pending.TryPop(out int net))
            {
                foreach (Signal fanin in Source.FaninsOf(new NetId(net)))
                {
                    if (IsMerged(fanin.Index))
                    {
                        pending.Push(fanin.Index);
                    }
                    else
                    {
                        Toggle(terms, fanin.Index);
                    }
                }
            }

            foreach (int term in terms)
            {
                readers[term] ??= [];
                readers[term]!.Add(root.Index);
            }
        }

        bool IsMerged(int net) => Source.KindOf(new NetId(net)) == NetKind.Xor && xorReaders[net] == 1 && !hasOtherReader[net];
    }

    private Signal? BuildSum(int net, HashSet<int> terms)
    {
        bool mayShare = true;
        while (mayShare && terms.Count > lutInputs)
        {
            mayShare = ShareTerms(net, terms);
        }

        Signal[] signals = [.. terms.Order().SelectMany(SignalsOf)];
        Signal[] root = Reduce(signals, lutInputs, Sum);
        int room = RoomInReaders(net, terms);
        Signal[]? fewer = room >= 2 && signals.Length > 2 ? Reduce(signals, room, Sum) : null;
        if (fewer is not null && LevelOf(fewer) <= LevelOf(root))
        {
            dissolved[net] = fewer;
            return null;
        }

        return Sum(root);
    }

    /// <summary>How many of a sum's terms each of its readers has pins for, or 0 if it has to be a gate of its own.</summary>
    private int RoomInReaders(int net, HashSet<int> terms)
    {
        // A reader's term that the sum has too cancels, unless it is hidden in one of the sum's groups.
        bool cancels = terms.Count <= lutInputs;
        return hasOtherReader[net] || readers[net] is not { } sumsReading ? 0 : lutInputs - sumsReading.Max(PinsTakenIn);

        int PinsTakenIn(int reader) =>
            sums[reader]!.Count > lutInputs
                ? lutInputs
                : sums[reader]!.Where(term => term != net && !(cancels && terms.Contains(term))).Sum(WidthOf);

        // A sum that comes later may be left to its readers too, but then it sees this one's width.
        int WidthOf(int term) => dissolved.TryGetValue(term, out Signal[]? left) ? left.Length : 1;
    }

    /// <summary>Takes a partial sum out of a wide sum and the later ones that gain by it, or returns false.</summary>
    private bool ShareTerms(int net, HashSet<int> terms)
    {
        int[] partners =
        [
            .. terms
                .Where(term => CanShare(term) && readers[term]!.Count <= tuning.MostSharingSums)
                .SelectMany(term =>
                    readers[term]!.Where(sum => sum >= net && sums[sum]!.Count > lutInputs && sums[sum]!.Contains(term))
                )
                .CountBy(sum => sum)
                .Where(overlap => overlap.Value > 2)
                .Select(overlap => overlap.Key),
        ];
        if (partners.Length < 2)
        {
            return false;
        }

        // Only the earliest terms are shared, so that no partial sum waits for a late one.
        int earliest = terms.Where(CanShare).Min(term => LevelOf(SignalsOf(term)));
        (int Term, int Sums)[] ranked =
        [
            .. partners
                .SelectMany(sum => sums[sum]!)
                .Where(term => CanShare(term) && LevelOf(SignalsOf(term)) == earliest)
                .CountBy(term => term)
                .Select(uses => (uses.Key, uses.Value))
                .OrderBy(uses => (-uses.Value, uses.Key)),
        ];
        int[] group =
        [
            .. ranked
                .Where(uses => 2 * uses.Sums > (terms.Contains(uses.Term) ? ranked[0].Sums : partners.Length))
                .Take(lutInputs)
                .Select(uses => uses.Term),
        ];
        int[] gaining = [.. partners.Where(sum => (2 * group.Count(sums[sum]!.Contains)) - group.Length > 1)];
        if (gaining.Length < 2 || !gaining.Contains(net))
        {
            return false;
        }

        partialSums.Add(Sum([.. group.SelectMany(SignalsOf)]));
        foreach (int sum in gaining)
        {
            sums[sum]!.SymmetricExceptWith(group.Append(sums.Length + partialSums.Count - 1));
        }

        return true;

        bool CanShare(int term) => term < net && !dissolved.ContainsKey(term);
    }

    private Signal[] SignalsOf(int term) =>
        term >= sums.Length
            ? [partialSums[term - sums.Length]]
            : dissolved.GetValueOrDefault(term) ?? [ImageOf(new Signal(new NetId(term)))];

    /// <summary>Groups the earliest signals until at most <paramref name="limit"/> are left. Full groups come first.</summary>
    private Signal[] Reduce(Signal[] signals, int limit, Func<Signal[], Signal> gate)
    {
        if (signals.Length <= limit)
        {
            return signals;
        }

        var earliest = new PriorityQueue<Signal, (int Level, int Order)>(
            signals.Select((signal, place) => (signal, (LevelOf([signal]), place)))
        );
        int order = signals.Length;
        while (earliest.Count > limit)
        {
            // A group stops short of later signals where the earlier ones alone bring the count within the limit.
            List<Signal> group = [earliest.Dequeue(), earliest.Dequeue()];
            while (
                group.Count < lutInputs
                && earliest.TryPeek(out _, out (int Level, int) next)
                && (next.Level <= LevelOf([group[^1]]) || earliest.Count >= limit)
            )
            {
                group.Add(earliest.Dequeue());
            }

            Signal combined = gate([.. group]);
            earliest.Enqueue(combined, (LevelOf([combined]), order));
            order++;
        }

        return [.. Enumerable.Range(0, earliest.Count).Select(_ => earliest.Dequeue())];
    }

    private Signal Sum(Signal[] terms) => Levelled(Builder.Xor(terms), terms);

    /// <summary>Two inputs a gate, so that a LUT can also take part of the group along with the gates below it.</summary>
    private Signal AndTree(Signal[] terms)
    {
        return Levelled(Pairs(terms), terms);

        Signal Pairs(ReadOnlySpan<Signal> part)
        {
            int first = part.Length > 4 ? 4 : 2;
            return part.Length <= 2 ? Builder.And(part) : Builder.And(Pairs(part[..first]), Pairs(part[first..]));
        }
    }

    private Signal Levelled(Signal gate, Signal[] fanins)
    {
        if (!gate.IsConstant && !fanins.Any(fanin => fanin.Net == gate.Net))
        {
            levels.TryAdd(gate.Index, LevelOf(fanins) + 1);
        }

        return gate;
    }

    private int LevelOf(ReadOnlySpan<Signal> signals)
    {
        int level = 0;
        foreach (Signal signal in signals)
        {
            level = Math.Max(level, levels.GetValueOrDefault(signal.Index));
        }

        return level;
    }
}
