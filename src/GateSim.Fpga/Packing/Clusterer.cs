namespace GateSim.Fpga.Packing;

/// <summary>
/// Greedy seed-based clustering, after T-VPack (Marquardt, Betz and Rose, 1999) and AAPack (Luu, Anderson and Rose,
/// 2011). A CLB starts from the most demanding element left, and takes the most attractive one that fits until none
/// does. Attraction comes from critical connections and from nets that the CLB could swallow whole.
/// </summary>
/// <remarks>
/// When no neighbour fits, it turns to elements two nets away, then to those on its large nets, and only for a
/// design that would not fit otherwise to unrelated ones.
/// </remarks>
internal sealed class Clusterer(Elements elements, Cluster cluster, bool addUnrelated)
{
    /// <summary>A net with more elements than this says little about which belong together.</summary>
    private const int LargeNet = 32;

    /// <summary>Only nets this small lead on to elements two nets away.</summary>
    private const int SmallNet = 5;
    private const int DistantCandidates = 32;
    private const float TimingWeight = 0.75f;
    private const float SharingWeight = 0.1f;

    private readonly bool[] isPacked = new bool[elements.Count];
    private readonly Attraction[] attractions = new Attraction[elements.Count];
    private readonly List<int> candidates = [];

    /// <summary>The CLB's nets, and for each net how many of its elements are in the CLB and in earlier ones.</summary>
    private readonly List<int> nets = [];
    private readonly (int Inside, int Elsewhere)[] packedOnNet = new (int, int)[elements.Cells.CellCount];

    /// <summary>For each large net, how many of its first elements are known to be packed.</summary>
    private readonly int[] scanned = new int[elements.Cells.CellCount];

    public ImmutableArray<Site> Run(CancellationToken cancellation)
    {
        ImmutableArray<Site>.Builder sites = ImmutableArray.CreateBuilder<Site>();
        int[] seeds =
        [
            .. Enumerable
                .Range(0, elements.Count)
                .OrderByDescending(element => elements[element].Criticality + (elements.Inputs[element].Length / 6f)),
        ];
        int lastUnpacked = seeds.Length - 1;
        for (int next = 0; next < seeds.Length; next++)
        {
            if (isPacked[seeds[next]])
            {
                continue;
            }

            cancellation.ThrowIfCancellationRequested();
            Add(seeds[next], cluster.FindSite(seeds[next]));
            Fill();
            OfferSecondNeighbours();
            Fill();
            do
            {
                OfferLargeNets();
            } while (Fill());

            while (addUnrelated && OfferUnrelated(seeds, next, ref lastUnpacked) && Fill()) { }

            Close(sites);
        }

        return sites.ToImmutable();
    }

    /// <summary>Adds the best candidates that fit, and returns whether there were any.</summary>
    private bool Fill()
    {
        for (bool added = false; ; added = true)
        {
            (int best, int bestSite, float bestGain) = (-1, -1, -1);
            foreach (int candidate in candidates)
            {
                if (
                    !isPacked[candidate]
                    && GainOf(candidate) is var gain
                    && gain > bestGain
                    && cluster.FindSite(candidate) is >= 0 and int site
                )
                {
                    (best, bestSite, bestGain) = (candidate, site, gain);
                }
            }

            if (best < 0)
            {
                return added;
            }

            Add(best, bestSite);
        }
    }

    private float GainOf(int element) =>
        (TimingWeight * attractions[element].Timing)
        + ((1 - TimingWeight) * attractions[element].Nets / elements.Nets[element].Length);

    private void Add(int element, int site)
    {
        cluster.Add(element, site);
        isPacked[element] = true;
        foreach (int net in elements.Nets[element])
        {
            float before = PullOf(net);
            if (packedOnNet[net].Inside++ == 0)
            {
                nets.Add(net);
            }

            if (elements.OnNet[net].Length <= LargeNet)
            {
                float change = PullOf(net) - before;
                foreach (int neighbour in elements.OnNet[net])
                {
                    Offer(neighbour).Nets += change;
                }

                AttractCritical(net, element);
            }
        }
    }

    /// <summary>A net pulls harder the fewer of its elements are outside, and less if some can never come in.</summary>
    private float PullOf(int net)
    {
        (int inside, int elsewhere) = packedOnNet[net];
        float outside = elements.OnNet[net].Length - inside + (0.5f * elsewhere);
        return inside == 0 ? 0 : SharingWeight + ((1 - SharingWeight) / Math.Max(1, outside));
    }

    private void AttractCritical(int net, int element)
    {
        int driver = elements.ElementOf[net];
        foreach (int connection in driver < 0 ? [] : elements.Cells.Fanout[net])
        {
            int sink = elements.ElementOf[elements.Cells.Sinks[connection]];
            if (sink >= 0 && (driver == element || sink == element))
            {
                ref float timing = ref Offer(driver == element ? sink : driver).Timing;
                timing = Math.Max(timing, elements.Criticalities[connection]);
            }
        }
    }

    private void OfferSecondNeighbours()
    {
        foreach (int net in nets)
        {
            foreach (int neighbour in elements.OnNet[net].Length <= SmallNet ? elements.OnNet[net] : [])
            {
                foreach (int farNet in elements.Nets[neighbour])
                {
                    foreach (
                        int element in packedOnNet[farNet].Inside == 0 && elements.OnNet[farNet].Length <= SmallNet
                            ? elements.OnNet[farNet]
                            : []
                    )
                    {
                        Offer(element).Nets += SharingWeight / 10;
                    }
                }
            }
        }
    }

    private void OfferLargeNets()
    {
        int smallest = nets.Where(net => elements.OnNet[net].Length > LargeNet)
            .DefaultIfEmpty()
            .MinBy(net => elements.OnNet[net].Length);
        ReadOnlySpan<int> onNet = elements.OnNet[smallest];
        while (scanned[smallest] < onNet.Length && isPacked[onNet[scanned[smallest]]])
        {
            scanned[smallest]++;
        }

        foreach (int element in onNet.Slice(scanned[smallest], Math.Min(DistantCandidates, onNet.Length - scanned[smallest])))
        {
            Offer(element);
        }
    }

    /// <summary>Offers the next seeds, which are the largest elements, and the last, which fill any gap.</summary>
    private bool OfferUnrelated(int[] seeds, int next, ref int last)
    {
        while (last > next && isPacked[seeds[last]])
        {
            last--;
        }

        int before = candidates.Count;
        for (int step = 1; step <= DistantCandidates * 4 && next + step <= last; step++)
        {
            Offer(seeds[next + step]);
            Offer(seeds[last + 1 - step]);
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

    private void Close(ImmutableArray<Site>.Builder sites)
    {
        cluster.Close(sites);
        candidates.ForEach(candidate => attractions[candidate].IsCandidate = false);
        nets.ForEach(net => packedOnNet[net] = (0, packedOnNet[net].Inside + packedOnNet[net].Elsewhere));
        candidates.Clear();
        nets.Clear();
    }

    private struct Attraction
    {
        public bool IsCandidate;
        public float Nets;
        public float Timing;
    }
}
