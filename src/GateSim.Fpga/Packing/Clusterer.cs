namespace GateSim.Fpga.Packing;

/// <summary>
/// Greedy seed-based clustering, after T-VPack (Marquardt, Betz and Rose, 1999) and AAPack (Luu, Anderson and Rose,
/// 2011). A CLB starts from the most demanding element left, and takes the most attractive one that fits until none
/// does. Attraction comes from critical connections and from nets that the CLB could swallow whole.
/// </summary>
/// <remarks>
/// When no neighbour fits, it turns to elements two nets away, then to those on its large nets, and only for a
/// design that would not fit otherwise to unrelated ones. Carry chains go first, each up a column of CLBs of its own.
/// </remarks>
internal sealed class Clusterer(Elements elements, Cluster cluster, PackingTuning tuning, bool addUnrelated)
{
    private readonly bool[] isPacked = new bool[elements.Count];
    private readonly Attraction[] attractions = new Attraction[elements.Count];
    private readonly List<int> candidates = [];

    /// <summary>The CLB's nets, and for each net how many of its elements are in the CLB and in earlier ones.</summary>
    private readonly List<NetId> nets = [];
    private readonly (int Inside, int Elsewhere)[] packedOnNet = new (int, int)[elements.Atoms.Netlist.NetCount];

    /// <summary>For each large net, how many of its first elements are known to be packed.</summary>
    private readonly int[] scanned = new int[elements.Atoms.Netlist.NetCount];

    private readonly ImmutableArray<Site>.Builder sites = ImmutableArray.CreateBuilder<Site>();

    /// <summary>The elements in the order in which they start CLBs, and the first and last that may be unpacked.</summary>
    private readonly int[] seeds =
    [
        .. Enumerable
            .Range(0, elements.Count)
            .OrderByDescending(element => elements[element].Alignment)
            .ThenByDescending(element =>
                elements[element].Criticality + (elements.InputCounts[element] / tuning.SeedInputsPerCriticality)
            ),
    ];
    private int nextSeed;
    private bool holdsLogic;
    private int lastSeed = elements.Count - 1;

    /// <summary>The lone flip-flops by control set, less some that are known to be packed.</summary>
    private readonly Dictionary<int, Stack<int>> loneFlipFlops = Enumerable
        .Range(0, elements.Count)
        .Reverse()
        .Where(element => elements[element].IsLoneFlipFlop)
        .GroupBy(element => elements[element].Slice.Controls)
        .ToDictionary(set => set.Key, set => new Stack<int>(set));

    /// <summary>The CLBs of each carry chain that spans several.</summary>
    private readonly List<Macro> macros = [];

    public Layout Run(CancellationToken cancellation)
    {
        // A chain's slices are spoken for, so that no CLB takes one of them for its own sake.
        List<int[]> chains = [.. elements.Chains.Where(chain => chain.Length > 1).OrderBy(chain => chain.Length)];
        foreach (int element in chains.SelectMany(chain => chain))
        {
            isPacked[element] = true;
        }

        while (chains is [.., var longest])
        {
            cancellation.ThrowIfCancellationRequested();
            chains.RemoveAt(chains.Count - 1);
            PackColumn(longest, cluster.HasRoomForTwoChains ? TakePartner(longest, chains) : []);
        }

        for (nextSeed = 0; nextSeed < seeds.Length; nextSeed++)
        {
            if (!isPacked[seeds[nextSeed]])
            {
                cancellation.ThrowIfCancellationRequested();
                Add(seeds[nextSeed], cluster.FindSite(seeds[nextSeed]));
                Complete(elements[seeds[nextSeed]]);
            }
        }

        return new Layout(sites.ToImmutable(), [], [.. macros], elements.IsDedicated);
    }

    private void PackColumn(int[] chain, int[] partner)
    {
        macros.Add(new Macro(cluster.Block, chain.Length));
        foreach ((int row, int element) in chain.Index())
        {
            Add(element, cluster.FirstSiteOfLastSlice);
            if (row < partner.Length)
            {
                Add(partner[row], 0);
            }

            Complete(elements[element]);
        }
    }

    /// <summary>
    /// Of the next few chains in length, the one that has the most small nets in common with a chain, to stand beside it.
    /// </summary>
    private int[] TakePartner(int[] chain, List<int[]> others)
    {
        HashSet<NetId> own = [.. NetsOf(chain).Where(net => elements.OnNet[net.Index].Length <= tuning.LargeNet)];
        (int[] Chain, int Shared) best = others
            .TakeLast(tuning.DistantCandidates)
            .Reverse()
            .Select(other => (Chain: other, Shared: NetsOf(other).Count(own.Contains)))
            .DefaultIfEmpty((Chain: [], Shared: 0))
            .MaxBy(other => other.Shared);
        if (best.Shared == 0 && !addUnrelated)
        {
            return [];
        }

        others.Remove(best.Chain);
        return best.Chain;

        IEnumerable<NetId> NetsOf(int[] members) => members.SelectMany(element => elements.Nets[element].ToArray());
    }

    /// <summary>Fills the CLB around its seed, and closes it.</summary>
    private void Complete(Element seed)
    {
        Fill();
        OfferSecondNeighbours();
        Fill();
        do
        {
            OfferLargeNets();
        } while (Fill());

        // Flip-flops with nothing but a clock in common would otherwise take a CLB each.
        FillWhile(() => seed.IsLoneFlipFlop && !holdsLogic && OfferLoneFlipFlops(seed));
        FillWhile(() => addUnrelated && OfferUnrelated());
        cluster.Close(sites);
        foreach (int candidate in candidates)
        {
            attractions[candidate].IsCandidate = false;
        }

        foreach (NetId net in nets)
        {
            (int inside, int elsewhere) = packedOnNet[net.Index];
            packedOnNet[net.Index] = (0, inside + elsewhere);
        }

        candidates.Clear();
        nets.Clear();
        holdsLogic = false;
    }

    /// <summary>Fills the CLB for as long as new candidates are offered and some of them fit.</summary>
    private void FillWhile(Func<bool> offersMore)
    {
        bool hasGrown = true;
        while (hasGrown && offersMore())
        {
            hasGrown = Fill();
        }
    }

    /// <summary>Adds the best candidates that fit, and returns whether there were any.</summary>
    private bool Fill()
    {
        // Finding a site takes longest, so only the best is asked for one, until the CLB is so full that one has none.
        bool added = false;
        bool isCrowded = false;
        while (BestCandidate(mustHaveSite: isCrowded) is { } best)
        {
            int site = cluster.FindSite(best);
            if (site < 0)
            {
                isCrowded = true;
                continue;
            }

            Add(best, site);
            added = true;
        }

        return added;
    }

    private int? BestCandidate(bool mustHaveSite)
    {
        int? best = null;
        float bestGain = -1;
        foreach (int candidate in candidates)
        {
            if (isPacked[candidate] || attractions[candidate].HasNoSite)
            {
                continue;
            }

            float gain = GainOf(candidate);
            if (gain <= bestGain || !cluster.HasPinsFor(candidate))
            {
                continue;
            }

            if (mustHaveSite && cluster.FindSite(candidate) < 0)
            {
                attractions[candidate].HasNoSite = true;
                continue;
            }

            best = candidate;
            bestGain = gain;
        }

        return best;
    }

    private float GainOf(int element) =>
        (tuning.TimingWeight * attractions[element].Timing)
        + ((1 - tuning.TimingWeight) * attractions[element].Nets / elements.Nets[element].Length);

    private void Add(int element, int site)
    {
        cluster.Add(element, site);
        isPacked[element] = true;
        holdsLogic |= !elements[element].IsLoneFlipFlop;
        foreach (NetId net in elements.Nets[element])
        {
            float before = PullOf(net);
            packedOnNet[net.Index].Inside++;
            if (packedOnNet[net.Index].Inside == 1)
            {
                nets.Add(net);
            }

            if (elements.OnNet[net.Index].Length <= tuning.LargeNet)
            {
                float change = PullOf(net) - before;
                foreach (int neighbour in elements.OnNet[net.Index])
                {
                    Offer(neighbour).Nets += change;
                }

                AttractCritical(net, element);
            }
        }
    }

    /// <summary>A net pulls harder the fewer of its elements are outside, and less if some can never come in.</summary>
    private float PullOf(NetId net)
    {
        (int inside, int elsewhere) = packedOnNet[net.Index];
        float outside = elements.OnNet[net.Index].Length - inside + (tuning.PackedElsewhereWeight * elsewhere);
        return inside == 0 ? 0 : tuning.SharingWeight + ((1 - tuning.SharingWeight) / Math.Max(1, outside));
    }

    private void AttractCritical(NetId net, int element)
    {
        int driver = elements.DriverOf(net);
        if (driver < 0)
        {
            return;
        }

        foreach (ConnectionId connection in elements.Atoms.Fanout[net.Index])
        {
            int sink = elements.ElementOf[elements.Atoms.Sinks[connection]];
            if (sink >= 0 && (driver == element || sink == element))
            {
                ref float timing = ref Offer(driver == element ? sink : driver).Timing;
                timing = Math.Max(timing, elements.Criticalities[connection]);
            }
        }
    }

    private void OfferSecondNeighbours()
    {
        foreach (NetId net in nets)
        {
            foreach (int neighbour in OnSmallNet(net))
            {
                foreach (NetId farNet in elements.Nets[neighbour])
                {
                    if (packedOnNet[farNet.Index].Inside > 0)
                    {
                        continue;
                    }

                    foreach (int element in OnSmallNet(farNet))
                    {
                        Offer(element).Nets += tuning.SharingWeight / tuning.SecondNeighbourDiscount;
                    }
                }
            }
        }
    }

    /// <summary>The elements on a net that is small enough to lead on to them, and otherwise none.</summary>
    private ReadOnlySpan<int> OnSmallNet(NetId net) =>
        elements.OnNet[net.Index].Length <= tuning.SmallNet ? elements.OnNet[net.Index] : [];

    private void OfferLargeNets()
    {
        int smallest = nets.Select(net => net.Index)
            .Where(net => elements.OnNet[net].Length > tuning.LargeNet)
            .DefaultIfEmpty()
            .MinBy(net => elements.OnNet[net].Length);
        ReadOnlySpan<int> onNet = elements.OnNet[smallest];
        while (scanned[smallest] < onNet.Length && isPacked[onNet[scanned[smallest]]])
        {
            scanned[smallest]++;
        }

        ReadOnlySpan<int> rest = onNet[scanned[smallest]..];
        foreach (int element in rest[..Math.Min(tuning.DistantCandidates, rest.Length)])
        {
            Offer(element);
        }
    }

    /// <summary>Offers more flip-flops of a seed's control set or, once there are none, of another for the next slice.</summary>
    private bool OfferLoneFlipFlops(Element seed)
    {
        int before = candidates.Count;
        IEnumerable<int> controlSets = loneFlipFlops.Keys.Take(tuning.DistantCandidates).Prepend(seed.Slice.Controls);
        foreach (int controls in controlSets.Where(loneFlipFlops.ContainsKey))
        {
            Stack<int> left = loneFlipFlops[controls];
            while (left.TryPeek(out int next) && isPacked[next])
            {
                left.Pop();
            }

            foreach (int element in left.Take(tuning.DistantCandidates))
            {
                Offer(element);
            }

            if (left.Count == 0)
            {
                loneFlipFlops.Remove(controls);
            }

            if (candidates.Count > before)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Offers the next seeds, which are the largest elements, and the last, which fill any gap.</summary>
    private bool OfferUnrelated()
    {
        while (lastSeed > nextSeed && isPacked[seeds[lastSeed]])
        {
            lastSeed--;
        }

        int before = candidates.Count;
        for (int step = 1; step <= tuning.UnrelatedCandidates && nextSeed + step <= lastSeed; step++)
        {
            Offer(seeds[nextSeed + step]);
            Offer(seeds[lastSeed + 1 - step]);
        }

        return candidates.Count > before;
    }

    private ref Attraction Offer(int element)
    {
        if (!attractions[element].IsCandidate && !isPacked[element])
        {
            attractions[element] = new Attraction { IsCandidate = true };
            candidates.Add(element);
        }

        return ref attractions[element];
    }

    private struct Attraction
    {
        public bool IsCandidate;
        public bool HasNoSite;
        public float Nets;
        public float Timing;
    }
}
