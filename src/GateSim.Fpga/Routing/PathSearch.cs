using System.Runtime.CompilerServices;
using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Routing;

/// <summary>
/// A* from a set of tiles to one. A state is a tile's switch box and an edge is a bundle, so the graph has a few
/// thousand states where one of single tracks has a million. A wire costs its delay as far as the connection is
/// critical, and its price for the rest.
/// </summary>
internal sealed class PathSearch(RoutingGraph graph, Negotiation negotiation, Lookahead leastDelay, Lookahead leastPrice)
{
    private static readonly RoutingTuning Tuning = RoutingTuning.Standard;

    private readonly float[] prices = negotiation.Prices;
    private readonly Visit[] visits = new Visit[graph.Area.Area];
    private readonly Tile[] tiles = [.. graph.Area.Tiles()];
    private readonly MinHeap frontier = new();
    private int search;
    private Tile target;
    private float criticality;
    private (float Delay, float Price) lookaheadWeights;

    public void Begin(Tile sink, float connectionCriticality)
    {
        (target, criticality) = (sink, connectionCriticality);
        lookaheadWeights = (Tuning.AStarFactor * criticality, Tuning.AStarFactor * (1 - criticality) * negotiation.Inflation);
        search += 2;
        frontier.Clear();
    }

    /// <summary>Offers a tile that the net already reaches, after the given delay.</summary>
    public void StartFrom(int tile, int delay) => Reach(tile, tiles[tile], criticality * delay, -1);

    /// <summary>Finds the cheapest way within the bounds, and adds its bundles to the list from the target backward.</summary>
    /// <returns>The tile that it starts from.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Find(in Region bounds, List<int> path)
    {
        int goal = graph.Area.IndexOf(target);
        for (int tile; (tile = frontier.Pop()) != goal;)
        {
            if (visits[tile].Search == search)
            {
                visits[tile].Search++;
                Expand(tile, goal, bounds);
            }
        }

        for (; visits[goal].Bundle >= 0; goal = visits[goal].Bundle / graph.Hops.Length)
        {
            path.Add(visits[goal].Bundle);
        }

        return goal;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Expand(int tile, int goal, in Region bounds)
    {
        (Hop[] hops, Tile from, float soFar) = (graph.Hops, tiles[tile], visits[tile].Cost);
        for (int index = 0, bundle = tile * hops.Length; index < hops.Length; index++, bundle++)
        {
            ref readonly Hop hop = ref hops[index];
            float cost = soFar + (criticality * hop.DelayPs) + ((1 - criticality) * prices[bundle]);
            int stride = hop.DeltaX + (hop.DeltaY * graph.Area.Width);
            for (int span = Math.Min(hop.Length, RoutingGraph.Room(from, hop, bounds)); span >= hop.FirstTap; span--)
            {
                int next = tile + (span * stride);
                if (next != goal || hop.FeedsPins)
                {
                    Reach(next, hop.After(from, span), cost, bundle);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reach(int tile, Tile at, float cost, int bundle)
    {
        ref Visit visit = ref visits[tile];
        if (visit.Search < search || (visit.Search == search && cost < visit.Cost))
        {
            visit = new Visit
            {
                Search = search,
                Cost = cost,
                Bundle = bundle,
            };
            (int columns, int rows) = (at.X - target.X, at.Y - target.Y);
            frontier.Push(
                cost
                    + (lookaheadWeights.Delay * leastDelay.Between(columns, rows))
                    + (lookaheadWeights.Price * leastPrice.Between(columns, rows)),
                tile
            );
        }
    }

    private struct Visit
    {
        /// <summary>The search that reached the tile, plus one once it has been expanded.</summary>
        public int Search;
        public float Cost;
        public int Bundle;
    }
}
