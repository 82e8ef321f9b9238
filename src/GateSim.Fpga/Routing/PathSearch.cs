using System.Runtime.CompilerServices;
using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Routing;

/// <summary>
/// A* from a net's tree to a tile's pins. A state is a tile's switch box with the kind of wire that led there, and an edge
/// is a bundle, so the graph has some thousand states where one of single tracks has a million. A wire costs its delay as
/// far as the connection is critical, and its price for the rest.
/// </summary>
internal sealed class PathSearch(RoutingGraph graph, Negotiation negotiation)
{
    private readonly RoutingTuning tuning = graph.Tuning;
    private readonly float[] prices = negotiation.Prices;
    private readonly Arrival[] arrivals = graph.Interconnect.Arrivals;
    private readonly Lookahead leastDelay = graph.Interconnect.LeastDelay;
    private readonly Lookahead leastPrice = negotiation.LeastPrice;

    /// <summary>The low bits of a state, which hold its arrival.</summary>
    private readonly int arrivalBits = ArrivalBitsOf(graph);
    private readonly Visit[] visits = new Visit[graph.Area.Area << ArrivalBitsOf(graph)];
    private readonly Tile[] tiles = [.. graph.Area.Tiles()];
    private readonly MinHeap frontier = new();
    private int search;
    private Tile target;
    private float criticality;
    private (float Delay, float Price) lookaheadWeights;

    /// <summary>The least total of a state on the frontier that ends the search. Dearer ones need not be kept.</summary>
    private float bound;

    /// <summary>
    /// What the cheapest way into the target costs beyond the lookahead's. Unaware of it, a search for a crowded tile floods its
    /// box.
    /// </summary>
    private float entryToll;

    public int StateCount => visits.Length;

    public int StateOf(int tile, int arrival) => (tile << arrivalBits) | arrival;

    public Tile TileOf(int state) => tiles[state >> arrivalBits];

    public void Begin(Tile sink, float connectionCriticality)
    {
        target = sink;
        criticality = connectionCriticality;
        bound = Lookahead.Unreachable;
        lookaheadWeights = (tuning.AStarFactor * criticality, tuning.AStarFactor * (1 - criticality) * negotiation.Inflation);
        entryToll = (1 - criticality) * CheapestEntry();
        search += 2;
        frontier.Clear();
    }

    /// <summary>Offers a state that the net already reaches, after the given delay.</summary>
    public void StartFrom(int state, int delay) =>
        Reach(state, tiles[state >> arrivalBits], ArrivalOf(state), criticality * delay, -1, -1);

    /// <summary>Finds the cheapest way within the bounds, and adds its bundles to the list from the target backward.</summary>
    /// <returns>The state that it starts from.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Find(in Region bounds, List<int> path)
    {
        int goal = graph.Area.IndexOf(target);
        int distance = TileOf(frontier.Least).DistanceTo(target);
        int patience = distance > tuning.LongConnection ? (int)(tuning.ExpansionsPerTile * distance) : int.MaxValue;
        int left = patience;
        int state = frontier.Pop();
        while (state >> arrivalBits != goal || !arrivals[ArrivalOf(state)].FeedsPins)
        {
            if (visits[state].Search == search)
            {
                visits[state].Search++;
                Expand(state, bounds);
                if (--left == 0)
                {
                    left = patience;
                    AimHarder();
                }
            }

            state = frontier.Pop();
        }

        for (; visits[state].Bundle >= 0; state = visits[state].Previous)
        {
            path.Add(visits[state].Bundle);
        }

        return state;
    }

    private static int ArrivalBitsOf(RoutingGraph graph) => int.Log2((2 * graph.Interconnect.Arrivals.Length) - 1);

    /// <summary>
    /// Where congestion makes every way dearer than the lookahead says, a search floods its box, which for a long connection
    /// takes a hundred times as long as following one way. So one that is slow trusts the lookahead more and more.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AimHarder()
    {
        lookaheadWeights = (
            lookaheadWeights.Delay * tuning.AimGrowth,
            Math.Min(tuning.MaxPresentFactor, lookaheadWeights.Price * tuning.AimGrowth)
        );
        frontier.Reorder(state => visits[state].Cost + LeftFrom(TileOf(state), ArrivalOf(state)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Ends(Tile at, int arrival) => at == target && arrivals[arrival].FeedsPins;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float LeftFrom(Tile at, int arrival)
    {
        int columns = at.X - target.X;
        int rows = at.Y - target.Y;
        return (lookaheadWeights.Delay * leastDelay.From(arrival, columns, rows))
            + (lookaheadWeights.Price * leastPrice.From(arrival, columns, rows))
            + (Ends(at, arrival) ? 0 : entryToll);
    }

    private float CheapestEntry()
    {
        float least = float.MaxValue;
        for (int index = 0; index < graph.Hops.Length && least > 0; index++)
        {
            ref readonly Hop hop = ref graph.Hops[index];
            for (int tap = 1; tap <= hop.Taps && arrivals[hop.Arrival].FeedsPins; tap++)
            {
                Tile start = hop.After(target, -tap);
                if (graph.Area.Contains(start))
                {
                    int bundle = (graph.Area.IndexOf(start) * graph.Hops.Length) + index;
                    least = Math.Min(least, prices[bundle] - negotiation.UsualPriceOf(index));
                }
            }
        }

        return least == float.MaxValue ? 0 : Math.Max(0, least);
    }

    private int ArrivalOf(int state) => state & ((1 << arrivalBits) - 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Expand(int state, in Region bounds)
    {
        int tile = state >> arrivalBits;
        Hop[] hops = graph.Hops;
        Tile from = tiles[tile];
        float soFar = visits[state].Cost;
        foreach (int index in arrivals[ArrivalOf(state)].Onward)
        {
            ref readonly Hop hop = ref hops[index];
            int bundle = (tile * hops.Length) + index;
            int stride = hop.DeltaX + (hop.DeltaY * graph.Area.Width);
            float cost = soFar + (criticality * hop.DelayPs) + ((1 - criticality) * prices[bundle]);
            for (int tap = hop.TapsWithin(from, bounds); tap > 0; tap--)
            {
                Reach(StateOf(tile + (tap * stride), hop.Arrival), hop.After(from, tap), hop.Arrival, cost, bundle, state);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reach(int state, Tile at, int arrival, float cost, int bundle, int previous)
    {
        ref Visit visit = ref visits[state];
        if (visit.Search < search || (visit.Search == search && cost < visit.Cost))
        {
            float left = LeftFrom(at, arrival);
            if (cost + left < bound)
            {
                visit = new Visit
                {
                    Search = search,
                    Cost = cost,
                    Bundle = bundle,
                    Previous = previous,
                };
                bound = Ends(at, arrival) ? cost : bound;
                frontier.Push(cost + left, state);
            }
        }
    }

    private struct Visit
    {
        /// <summary>The search that reached the state, plus one once it has been expanded.</summary>
        public int Search;
        public float Cost;
        public int Bundle;
        public int Previous;
    }
}
