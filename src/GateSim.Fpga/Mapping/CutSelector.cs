using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Mapping;

/// <summary>
/// Chooses the LUTs by priority cuts (Mishchenko, Cho, Chatterjee and Brayton, 2007), with ties broken by edges as
/// in WireMap (Jang et al., 2008). Each pass visits the gates in order and keeps a few cuts for each. The first
/// pass finds the least depth; the others recover area within it, from two different starts.
/// </summary>
/// <remarks>
/// A gate's present cut always competes again, so the required depth can always be met. Gates may have up to K
/// fanins, whose cuts are united one fanin at a time. A kept net or a cell is a leaf to its readers, and an output to its
/// drivers.
/// </remarks>
internal sealed class CutSelector
{
    private static readonly CutGoal[] Passes =
    [
        CutGoal.Depth,
        CutGoal.AreaFlow,
        CutGoal.DepthThenArea,
        CutGoal.AreaFlow,
        CutGoal.ExactArea,
        CutGoal.ExactArea,
    ];

    private static readonly CutGoal[] HurriedPasses = [CutGoal.Depth, CutGoal.AreaFlow, CutGoal.ExactArea];

    private readonly Netlist netlist;
    private readonly MappingTuning tuning;
    private readonly int lutInputs;
    private readonly int[] levels;
    private readonly Cover cover;
    private readonly int[] lastReader;

    /// <summary>How many readers each gate is expected to have in the final cover.</summary>
    private readonly float[] expectedReaders;
    private readonly (int Depth, float Area, float Edges)[] flows;
    private readonly CutSet?[] cutSets;
    private readonly CutSet? lateCuts;
    private readonly Stack<CutSet> spareSets = new();
    private readonly CutSet[] partial;

    /// <param name="netlist">The gates.</param>
    /// <param name="device">The device, which says how slow its cells are.</param>
    /// <param name="tuning">The constants.</param>
    /// <param name="lutInputs">K.</param>
    /// <param name="keepsLateCuts">
    /// Whether a gate also hands on the cuts that are a level too deep for it to be a LUT. They are in time for a reader
    /// that takes the gate in, which otherwise never finds that cut.
    /// </param>
    public CutSelector(Netlist netlist, Device device, MappingTuning tuning, int lutInputs, bool keepsLateCuts = false)
    {
        lateCuts = keepsLateCuts ? new CutSet(tuning.CutsPerGate / 2) : null;
        this.netlist = netlist;
        this.lutInputs = lutInputs;
        this.tuning = tuning;
        partial = [new(tuning.PartialCuts), new(tuning.PartialCuts)];
        levels = Levels.Of(netlist, device);
        cover = new Cover(netlist, levels, tuning);
        lastReader = new int[netlist.NetCount];
        expectedReaders = Array.ConvertAll(netlist.CountReaders(), readers => (float)readers);
        flows = new (int, float, float)[netlist.NetCount];
        cutSets = new CutSet?[netlist.NetCount];
        for (int net = 0; net < netlist.NetCount; net++)
        {
            lastReader[net] = net;
            foreach (Signal fanin in netlist.FaninsOf(new NetId(net)))
            {
                lastReader[fanin.Index] = net;
            }
        }
    }

    /// <summary>The cover in which every gate is its own LUT.</summary>
    public static int[]?[] OnePerGate(Netlist netlist) =>
        [
            .. netlist.Nets.Select(net =>
                netlist.IsLogic(net) ? Array.ConvertAll(netlist.FaninsOf(net).ToArray(), fanin => fanin.Index) : null
            ),
        ];

    /// <summary>For each gate that becomes a LUT, the LUT's inputs.</summary>
    public int[]?[] Select(CancellationToken cancellation)
    {
        CutGoal[] passes = netlist.NetCount < tuning.FewestHurriedNets ? Passes : HurriedPasses;
        for (int pass = 0; pass < passes.Length; pass++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int net = 0; net < netlist.NetCount; net++)
            {
                Visit(net, passes[pass], hasCut: pass > 0);
            }

            cover.Update(net => flows[net].Depth);
            for (int net = 0; net < netlist.NetCount; net++)
            {
                expectedReaders[net] = (expectedReaders[net] + cover.ReadersOf(net)) / 2;
            }
        }

        return
        [
            .. netlist.Nets.Select(net =>
                netlist.IsLogic(net) && cover.ReadersOf(net.Index) > 0 ? cover[net.Index].Leaves.ToArray() : null
            ),
        ];
    }

    private void Visit(int net, CutGoal goal, bool hasCut)
    {
        ReadOnlySpan<Signal> fanins = netlist.FaninsOf(new NetId(net));
        if (netlist.IsLogic(new NetId(net)))
        {
            CutSet cuts = spareSets.TryPop(out CutSet? spare)
                ? spare
                : new CutSet(tuning.CutsPerGate, spare: tuning.CutsPerGate / 2);
            cutSets[net] = cuts;
            cuts.Clear();
            lateCuts?.Clear();
            Choose(net, fanins, goal, hasCut, cuts);
            if (lateCuts is not null)
            {
                foreach (ref readonly Cut late in lateCuts.Cuts)
                {
                    cuts.Append(late);
                }
            }

            cuts.Append(Cut.Of(net));
            Release(net, net);
        }
        else
        {
            flows[net].Depth = 0;
            foreach (Signal fanin in fanins)
            {
                flows[net].Depth = Math.Max(flows[net].Depth, flows[fanin.Index].Depth);
            }

            flows[net].Depth += levels[net];
        }

        foreach (Signal fanin in fanins)
        {
            Release(fanin.Index, net);
        }
    }

    private void Release(int net, int reader)
    {
        if (lastReader[net] == reader && cutSets[net] is { } cuts)
        {
            spareSets.Push(cuts);
            cutSets[net] = null;
        }
    }

    private void Choose(int net, ReadOnlySpan<Signal> fanins, CutGoal goal, bool hasCut, CutSet cuts)
    {
        if (goal == CutGoal.ExactArea)
        {
            cover.Suspend(net);
        }

        int required = cover.RequiredDepthOf(net);
        Cut direct = default;
        foreach (Signal fanin in fanins)
        {
            Cut soFar = direct;
            direct.TryUnite(soFar, Cut.Of(fanin.Index), lutInputs);
        }

        Cut present = hasCut ? cover[net] : direct;
        Offer(ref present, cuts, goal, int.MaxValue);
        Offer(ref direct, cuts, goal, required);

        Span<Cut> leaves = [Cut.Of(fanins[0].Index), default];
        scoped ReadOnlySpan<Cut> united = cutSets[fanins[0].Index] is { } first ? first.Cuts : leaves[..1];
        for (int pin = 1; pin < fanins.Length; pin++)
        {
            bool isLast = pin == fanins.Length - 1;
            CutSet into = isLast ? cuts : partial[pin % 2];
            if (!isLast)
            {
                into.Clear();
            }

            leaves[1] = Cut.Of(fanins[pin].Index);
            ReadOnlySpan<Cut> next = cutSets[fanins[pin].Index] is { } set ? set.Cuts : leaves[1..];
            CutGoal ranking = isLast || goal != CutGoal.ExactArea ? goal : CutGoal.AreaFlow;
            int deepest = isLast || lateCuts is null || required == int.MaxValue ? required : required + 1;
            UniteAll(united, next, into, ranking, deepest);
            united = into.Cuts;
        }

        // A gate of one fanin, an inverter, has that fanin's cuts.
        if (fanins.Length == 1)
        {
            UniteAll(united, [default], cuts, goal, required);
        }

        Cut best = cuts.Cuts[0];
        cover.Choose(net, best);
        Estimate(ref best);
        float readers = Math.Max(1, expectedReaders[net]);
        flows[net] = (best.Depth, best.Area / readers, best.Edges / readers);
    }

    private void UniteAll(ReadOnlySpan<Cut> lefts, ReadOnlySpan<Cut> rights, CutSet into, CutGoal goal, int required)
    {
        Cut union = default;
        foreach (ref readonly Cut left in lefts)
        {
            foreach (ref readonly Cut right in rights)
            {
                if (union.TryUnite(left, right, lutInputs))
                {
                    Offer(ref union, into, goal, required);
                }
            }
        }
    }

    private void Offer(ref Cut cut, CutSet into, CutGoal goal, int required)
    {
        if (into.HasSubsetOf(cut))
        {
            return;
        }

        Estimate(ref cut);
        if (cut.Depth <= required)
        {
            if (goal == CutGoal.ExactArea)
            {
                (cut.Area, cut.Edges) = cover.CostOf(cut);
            }

            into.Offer(cut, goal);
        }
        else if (cut.Depth == required + 1 && lateCuts?.HasSubsetOf(cut) == false && !partial.Contains(into))
        {
            lateCuts.Offer(cut, CutGoal.AreaFlow);
        }
    }

    private void Estimate(ref Cut cut)
    {
        int depth = 0;
        float area = 1;
        float edges = cut.Size;
        foreach (int leaf in cut.Leaves)
        {
            ref (int Depth, float Area, float Edges) flow = ref flows[leaf];
            depth = Math.Max(depth, flow.Depth);
            area += flow.Area;
            edges += flow.Edges;
        }

        cut.Depth = depth + 1;
        cut.Area = area;
        cut.Edges = edges;
    }
}
