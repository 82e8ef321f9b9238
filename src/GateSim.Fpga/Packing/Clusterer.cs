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
internal sealed class Clusterer(Elements elements, Cluster cluster, bool addUnrelated)
{
    private static readonly PackingTuning Tuning = PackingTuning.Standard;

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
            .OrderByDescending(element =>
                (
                    elements[element].Alignment,
                    elements[element].Criticality + (elements.InputCounts[element] / Tuning.SeedInputsPerCriticality)
                )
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
    public List<Macro> Macros { get; } = [];

    public ImmutableArray<Site> Run(CancellationToken cancellation)
    {
        // A chain's slices are spoken for, so that no CLB takes one of them for its own sake.
        List<int[]> chains = [.. elements.Chains.Where(chain => chain.Length > 1).OrderBy(chain => chain.Length)];
        chains.ForEach(chain => Array.ForEach(chain, element => isPacked[element] = true));
        for (; chains is [.., var longest]; cancellation.ThrowIfCancellationRequested())
        {
            chains.RemoveAt(chains.Count - 1);
            PackColumn(longest, cluster.HasRoomForTwoChains ? TakePartner(longest, chains) : []);
        }

        for (; nextSeed < seeds.Length; nextSeed++)
        {
            if (!isPacked[seeds[nextSeed]])
            {
                cancellation.ThrowIfCancellationRequested();
                Add(seeds[nextSeed], cluster.FindSite(seeds[nextSeed]));
                Complete(elements[seeds[nextSeed]]);
            }
        }

        return sites.ToImmutable();
    }

    private void PackColumn(int[] chain, int[] partner)
    {
        Macros.Add(new Macro(cluster.Block, chain.Length));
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
        HashSet<NetId> own = [.. NetsOf(chain).Where(net => elements.OnNet[net.Index].Length <= Tuning.LargeNet)];
        (int[] Chain, int Shared) best = others
            .TakeLast(Tuning.DistantCandidates)
            .Reverse()
            .Select(other => (other, NetsOf(other).Count(own.Contains)))
            .DefaultIfEmpty(([], 0))
            .MaxBy(other => other.Item2);
        return (best.Shared > 0 || addUnrelated) && others.Remove(best.Chain) ? best.Chain : [];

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
        while (seed.IsLoneFlipFlop && !holdsLogic && OfferLoneFlipFlops(seed) && Fill()) { }
        while (addUnrelated && OfferUnrelated() && Fill()) { }
        cluster.Close(sites);
        candidates.ForEach(candidate => attractions[candidate].IsCandidate = false);
        nets.ForEach(net => packedOnNet[net.Index] = (0, packedOnNet[net.Index].Inside + packedOnNet[net.Index].Elsewhere));
        candidates.Clear();
        nets.Clear();
        holdsLogic = false;
    }

    /// <summary>Adds the best candidates that fit, and returns whether there were any.</summary>
    private bool Fill()
    {
        for (bool added = false, isCrowded = false; ; )
        {
            int best = -1;
            float bestGain = -1;
            foreach (int candidate in candidates)
            {
                if (
                    isPacked[candidate]
                    || attractions[candidate].HasNoSite
                    || (GainOf(candidate) is var gain && gain <= bestGain)
                )
                {
                    continue;
                }

                if (cluster.HasPinsFor(candidate) && (!isCrowded || HasSite(candidate)))
                {
                    best = candidate;
                    bestGain = gain;
                }
            }

            if (best < 0)
            {
                return added;
            }

            // Finding a site takes longest, so only the best is asked for one, until the CLB is so full that one has none.
            if (cluster.FindSite(best) is >= 0 and int site)
            {
                Add(best, site);
                added = true;
            }
            else
            {
                isCrowded = true;
            }
        }

        bool HasSite(int element) => !(attractions[element].HasNoSite = cluster.FindSite(element) < 0);
    }

    private float GainOf(int element) =>
        (Tuning.TimingWeight * attractions[element].Timing)
        + ((1 - Tuning.TimingWeight) * attractions[element].Nets / elements.Nets[element].Length);

    private void Add(int element, int site)
    {
        cluster.Add(element, site);
        isPacked[element] = true;
        holdsLogic |= !elements[element].IsLoneFlipFlop;
        foreach (NetId net in elements.Nets[element])
        {
            float before = PullOf(net);
            if (packedOnNet[net.Index].Inside++ == 0)
            {
                nets.Add(net);
            }

            if (elements.OnNet[net.Index].Length <= Tuning.LargeNet)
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
        float outside = elements.OnNet[net.Index].Length - inside + (Tuning.PackedElsewhereWeight * elsewhere);
        return inside == 0 ? 0 : Tuning.SharingWeight + ((1 - Tuning.SharingWeight) / Math.Max(1, outside));
    }

    private void AttractCritical(NetId net, int element)
    {
        int driver = elements.DriverOf(net);
        foreach (ConnectionId connection in driver < 0 ? [] : elements.Atoms.Fanout[net.Index])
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
            foreach (int neighbour in elements.OnNet[net.Index].Length <= Tuning.SmallNet ? elements.OnNet[net.Index] : [])
            {
                foreach (NetId farNet in elements.Nets[neighbour])
                {
                    foreach (
                        int element in packedOnNet[farNet.Index].Inside == 0
                        && elements.OnNet[farNet.Index].Length <= Tuning.SmallNet
                            ? elements.OnNet[farNet.Index]
                            : []
                    )
                    {
                        Offer(element).Nets += Tuning.SharingWeight / Tuning.SecondNeighbourDiscount;
                    }
                }
            }
        }
    }

    private void OfferLargeNets()
    {
        int smallest = nets.Select(net => net.Index)
            .Where(net => elements.OnNet[net].Length > Tuning.LargeNet)
            .DefaultIfEmpty()
            .MinBy(net => elements.OnNet[net].Length);
        ReadOnlySpan<int> onNet = elements.OnNet[smallest];
        while (scanned[smallest] < onNet.Length && isPacked[onNet[scanned[smallest]]])
        {
            scanned[smallest]++;
        }

        foreach (
            int element in onNet.Slice(scanned[smallest], Math.Min(Tuning.DistantCandidates, onNet.Length - scanned[smallest]))
        )
        {
            Offer(element);
        }
    }

    /// <summary>Offers more flip-flops of a seed's control set or, once there are none, of another for the next slice.</summary>
    private bool OfferLoneFlipFlops(Element seed)
    {
        int before = candidates.Count;
        foreach (
            int controls in loneFlipFlops
                .Keys.Take(Tuning.DistantCandidates)
                .Prepend(seed.Slice.Controls)
                .Where(loneFlipFlops.ContainsKey)
                .TakeWhile(_ => candidates.Count == before)
        )
        {
            Stack<int> left = loneFlipFlops[controls];
            while (left.TryPeek(out int next) && isPacked[next])
            {
                left.Pop();
            }

            foreach (int element in left.Take(Tuning.DistantCandidates))
            {
                Offer(element);
            }

            _ = left.Count == 0 && loneFlipFlops.Remove(controls);
        }

        return candidates.Count > before;
    }

    /// <summary>Offers the next seeds, which are the largest elements, and the last, which fill any gap.</summary>
    private bool OfferUnrelated()
    {
        while (lastSeed > nextSeed && isPacked[seeds[lastSeed]])
        {
            lastSeed--;
        }

        int before = candidates.Count;
        for (int step = 1; step <= Tuning.UnrelatedCandidates && nextSeed + step <= lastSeed; step++)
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
