using GateSim.Fpga.Devices;
using GateSim.Fpga.Placement;
using GateSim.Fpga.Timing;

namespace GateSim.Fpga.Routing;

/// <summary>
/// Timing-driven negotiated routing (McMurchie and Ebeling, 1995). As in AIR (Murray, Zhong and Betz, 2020), an
/// iteration reroutes only the branches that are on overused bundles, or that are critical and slow.
/// </summary>
/// <remarks>
/// Nets go in batches. One thread rips a batch up, all threads route it against prices that stand still, and one
/// thread books the result in order, routing again the few nets that all went for the same wire. What is in a batch
/// never depends on the threads, so neither does the result.
/// </remarks>
internal sealed class PathFinder
{
    private readonly RoutingTuning tuning;
    private readonly PlacedDesign placement;
    private readonly RoutingGraph graph;
    private readonly Adjacency nets;
    private readonly RouteTrees trees;
    private readonly Negotiation negotiation;
    private readonly BlockTiming timing;
    private readonly NetRouter[] routers;
    private readonly int[] leastDelays;
    private readonly float[] criticalities;
    private readonly int[] order;
    private readonly SeededRandom random = new(1);
    private readonly List<(int Net, int KeptWires)> batch = [];

    /// <summary>For each bundle, the number of the last batch that took one of its wires.</summary>
    private readonly int[] lastBatch;
    private int batches;
    private bool resolvesConflicts;
    private float maxCriticality;
    private int[] renumbered = [];

    public PathFinder(PlacedDesign placement, int channelWidth, int threads, RoutingTuning tuning)
    {
        this.tuning = tuning;
        maxCriticality = tuning.MaxCriticality;
        this.placement = placement;
        graph = new RoutingGraph(placement, channelWidth, tuning);
        nets = placement.Packing.Nets.Blocks;
        trees = new RouteTrees(placement.Packing.Nets);
        timing = new BlockTiming(placement.Packing);
        order = [.. Enumerable.Range(0, nets.Count)];

        negotiation = new Negotiation(graph);
        routers =
        [
            .. Enumerable
                .Range(0, threads)
                .Select(_ => new NetRouter(placement, graph, trees, new PathSearch(graph, negotiation))),
        ];

        lastBatch = new int[graph.Capacities.Length];
        criticalities = new float[nets.Items.Length];
        leastDelays = new int[nets.Items.Length];
        foreach ((int terminal, int net) in nets.Owners().Index())
        {
            Tile source = placement.Tiles[nets[net][0]];
            Tile sink = placement.Tiles[nets.Items[terminal]];
            leastDelays[terminal] = (int)graph.Interconnect.LeastDelay.Between(sink.X - source.X, sink.Y - source.Y);
        }
    }

    /// <summary>Routes, and then spends up to a number of further iterations on shortening the critical path.</summary>
    public RoutedDesign Run(int timingIterations, Action<double>? progress, CancellationToken cancellation)
    {
        List<int> overuse = [];
        bool isImpossible = CutBound.IsExceeded(placement, graph);
        if (isImpossible && leastDelays.Length > tuning.WidespreadOveruse)
        {
            negotiation.GiveUp();
        }

        (RouteTrees Trees, int Iterations, long CriticalPath)? best = null;
        long ideal = Retime(leastDelays);
        int rerouted = nets.Items.Length;
        while (true)
        {
            // Nets of one batch do not see each other, and would all take the last free wire across a crowded cut.
            int batchSize = Math.Max(
                1,
                Math.Min(placement.Footprint.Width + placement.Footprint.Height, rerouted / tuning.BatchesPerIteration)
            );

            resolvesConflicts = (overuse is [.., int last] ? last : leastDelays.Length) <= tuning.WidespreadOveruse;

            // Hurrying critical sinks makes new overuse, so it rests while the last of that is cleared.
            bool isSettling = overuse is [.., > 0] && overuse.Min() <= tuning.NegligibleOveruse;
            float tolerance = isSettling ? float.MaxValue : 1 + (overuse.Count * tuning.SlownessPerIteration);
            rerouted = Iterate(overuse.Count, batchSize, tolerance, cancellation);
            overuse.Add(negotiation.EndIteration());
            maxCriticality =
                overuse[^1] == 0
                    ? tuning.MaxCriticality
                    : Math.Max(tuning.YieldedCriticality, 1 - ((1 - maxCriticality) * tuning.YieldGrowth));
            long criticalPath = Retime(trees.Delays);
            if (overuse[^1] == 0 && criticalPath < (best?.CriticalPath ?? long.MaxValue))
            {
                best = (trees.Copy(), overuse.Count, criticalPath);
            }

            // The last detours before a legal routing are made blind to their effect on timing, so it may be worth going on.
            if (best is { } legal && (legal.CriticalPath <= ideal * tuning.NearlyIdeal || timingIterations-- == 0))
            {
                return new RoutedDesign(placement, graph, legal.Trees, [.. overuse.Take(legal.Iterations)]);
            }

            if (best is null && (isImpossible || Convergence.IsHopeless(overuse, tuning)))
            {
                return new RoutedDesign(placement, graph, trees, [.. overuse]);
            }

            progress?.Invoke(1 - (Math.Log(1 + overuse.Min()) / Math.Log(2 + overuse.Max())));
        }
    }

    /// <summary>
    /// Times the design, and sets how far each sink is routed for speed. A sink that was critical is not soon forgotten.
    /// </summary>
    private long Retime(int[] wireDelays)
    {
        timing.Analyze(wireDelays);
        timing.AssignLutPins();
        for (int terminal = 0; terminal < criticalities.Length; terminal++)
        {
            float criticality = timing.Criticalities[terminal];
            criticalities[terminal] = Math.Min(
                maxCriticality,
                Math.Max(criticality * criticality, criticalities[terminal] * tuning.CriticalityDecay)
            );
        }

        return timing.Graph.CriticalPath;
    }

    /// <summary>Gives every net its turn, and returns how many sinks were routed.</summary>
    private int Iterate(int iteration, int batchSize, float tolerance, CancellationToken cancellation)
    {
        random.Shuffle(order.AsSpan());
        int total = 0;
        int inBatch = 0;
        foreach (int net in order)
        {
            int sinks = RipUp(net, tolerance);
            if (sinks > 0)
            {
                batch.Add((net, trees.Wires[net].Length));
                total += sinks;
                inBatch += sinks;
            }

            if (inBatch >= batchSize || net == order[^1])
            {
                cancellation.ThrowIfCancellationRequested();
                RouteBatch(margin: tuning.NetMargin + (iteration / tuning.IterationsPerMarginTile));
                inBatch = 0;
            }
        }

        return total;
    }

    /// <summary>Nets that went for the same wire are a batch of their own if they are many, and else take turns.</summary>
    private void RouteBatch(int margin)
    {
        const int NetsPerThread = 4;
        while (batch.Count > 0)
        {
            Crew.ForEach(batch.Count, Math.Min(routers.Length, batch.Count / NetsPerThread), (thread, index) =>
                routers[thread].Route(batch[index].Net, criticalities, margin)
            );
            batches++;
            bool defers = batch.Count >= tuning.FewestDeferring;
            int deferred = 0;
            for (int index = 0; index < batch.Count; index++)
            {
                (int net, int keptWires) = batch[index];
                if (index > 0 && resolvesConflicts && ConflictsWithinBatch(trees.Wires[net].AsSpan(keptWires)))
                {
                    trees.Truncate(net, keptWires, nets.StartOf(net)..nets.StartOf(net + 1));
                    if (defers)
                    {
                        batch[deferred++] = batch[index];
                        continue;
                    }

                    routers[0].Route(net, criticalities, margin);
                }

                foreach (RoutedWire wire in trees.Wires[net].AsSpan(keptWires))
                {
                    negotiation.Use(wire.Bundle, +1);
                    lastBatch[wire.Bundle] = batches;
                }
            }

            batch.RemoveRange(deferred, batch.Count - deferred);
        }
    }

    /// <summary>Whether earlier nets of the batch have overfilled a bundle that looked cheap to all of them.</summary>
    private bool ConflictsWithinBatch(ReadOnlySpan<RoutedWire> wires)
    {
        foreach (RoutedWire wire in wires)
        {
            if (lastBatch[wire.Bundle] == batches && negotiation.IsOverused(wire.Bundle))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Frees the wires that serve only sinks to be rerouted, and returns the number of those sinks.</summary>
    /// <param name="net">The net.</param>
    /// <param name="tolerance">How many times its least delay a critical sink may take.</param>
    private int RipUp(int net, float tolerance)
    {
        const int Bad = -3;
        const int Idle = -2;
        const int Needed = 0;
        RoutedWire[] wires = trees.Wires[net];
        if (renumbered.Length < wires.Length)
        {
            renumbered = new int[2 * wires.Length];
        }

        int[] state = renumbered;
        for (int wire = 0; wire < wires.Length; wire++)
        {
            state[wire] =
                negotiation.IsOverused(wires[wire].Bundle) || (wires[wire].Parent >= 0 && state[wires[wire].Parent] == Bad)
                    ? Bad
                    : Idle;
        }

        int sinks = 0;
        Span<int> lastWires = trees.LastWires.AsSpan(nets.StartOf(net)..nets.StartOf(net + 1));
        for (int sink = 1, terminal = nets.StartOf(net) + 1; sink < lastWires.Length; sink++, terminal++)
        {
            bool isSlow =
                timing.Criticalities[terminal] > tuning.RerouteCriticality
                && trees.Delays[terminal] > leastDelays[terminal] * tolerance;
            if (lastWires[sink] == RouteTrees.Unrouted || isSlow || (lastWires[sink] >= 0 && state[lastWires[sink]] == Bad))
            {
                lastWires[sink] = RouteTrees.Unrouted;
                sinks++;
            }

            for (int wire = lastWires[sink]; wire >= 0 && state[wire] != Needed; wire = wires[wire].Parent)
            {
                state[wire] = Needed;
            }
        }

        if (sinks == 0)
        {
            return 0;
        }

        // From here on, a needed wire's state is its new position.
        int kept = 0;
        var remaining = new RoutedWire[state.AsSpan(0, wires.Length).Count(Needed)];
        for (int wire = 0; wire < wires.Length; wire++)
        {
            if (state[wire] == Needed)
            {
                remaining[kept] = wires[wire].Parent < 0 ? wires[wire] : wires[wire] with { Parent = state[wires[wire].Parent] };
                state[wire] = kept++;
            }
            else
            {
                negotiation.Use(wires[wire].Bundle, -1);
            }
        }

        foreach (ref int wire in lastWires[1..])
        {
            wire = wire < 0 ? wire : state[wire];
        }

        trees.Wires[net] = remaining;
        return sinks;
    }
}
