namespace GateSim.Fpga.Mapping;

/// <summary>The cut that each gate has at present, which gates that makes LUTs of, and how deep each may be.</summary>
internal sealed class Cover
{
    private readonly int horizon;
    private readonly float sharedLutCost;
    private readonly int[] levels;
    private readonly Netlist netlist;
    private readonly int[] sinks;
    private readonly bool[] isLogic;
    private readonly Cut[] cuts;
    private readonly int[] readers;
    private readonly int[] required;

    /// <summary>
    /// The nets whose reader counts <see cref="Suspend"/> has lowered, and those that <see cref="CostOf"/> has raised.
    /// </summary>
    private readonly List<int> lowered = [];
    private readonly List<int> raised = [];
    private readonly Stack<int> pending = new();
    private bool isSuspended;

    public Cover(Netlist netlist, int[] levels, MappingTuning tuning)
    {
        this.netlist = netlist;
        this.levels = levels;
        horizon = tuning.ExactAreaLevels;
        sharedLutCost = tuning.SharedLutCost;
        sinks =
        [
            .. netlist.Sinks().Concat(netlist.ClockPins()).Select(sink => sink.Index),
            .. netlist.Nets.Where(net => netlist.KindOf(net) == NetKind.Keep).Select(net => net.Index),
        ];
        isLogic = [.. netlist.Nets.Select(netlist.IsLogic)];
        cuts = new Cut[netlist.NetCount];
        readers = new int[netlist.NetCount];
        required = new int[netlist.NetCount];
        Array.Fill(required, int.MaxValue);
    }

    public ref readonly Cut this[int net] => ref cuts[net];

    public int ReadersOf(int net) => readers[net];

    /// <summary>The deepest that a gate may be without making the design deeper. Unbounded for a gate that is no LUT.</summary>
    public int RequiredDepthOf(int net) => required[net];

    /// <summary>Walks back from the outputs to count readers and to set required depths.</summary>
    public void Update(Func<int, int> depthOf)
    {
        Array.Clear(readers);
        Array.Fill(required, int.MaxValue);
        int depth = sinks.Select(depthOf).DefaultIfEmpty().Max();
        foreach (int sink in sinks)
        {
            Read(sink, depth);
        }

        for (int net = netlist.NetCount - 1; net > 0; net--)
        {
            if (!isLogic[net])
            {
                foreach (Signal fanin in netlist.FaninsOf(new NetId(net)))
                {
                    Read(fanin.Index, required[net] - levels[net]);
                }
            }
            else if (readers[net] > 0)
            {
                foreach (int leaf in cuts[net].Leaves)
                {
                    Read(leaf, required[net] - 1);
                }
            }
        }

        void Read(int net, int deepest)
        {
            readers[net]++;
            required[net] = Math.Min(required[net], deepest);
        }
    }

    /// <summary>Takes a gate's LUT out of the cover until <see cref="Choose"/>, so that its cuts compete fairly.</summary>
    public void Suspend(int net)
    {
        isSuspended = readers[net] > 0;
        if (isSuspended)
        {
            Lower(cuts[net], horizon);
        }
    }

    /// <summary>The LUTs and LUT inputs that a cut would add to the cover.</summary>
    public (float Luts, int Edges) CostOf(in Cut cut)
    {
        (float, int) cost = (0, 0);
        Raise(cut, horizon, ref cost);
        Undo(raised, -1);
        return cost;
    }

    public void Choose(int net, in Cut cut)
    {
        if (isSuspended)
        {
            // The new cut is counted in before the old one is counted out, so only what really changes is walked.
            Undo(lowered, +1);
            Spread(cut, +1);
            Spread(cuts[net], -1);
            isSuspended = false;
        }

        cuts[net] = cut;
    }

    private void Lower(in Cut cut, int reach)
    {
        foreach (int leaf in cut.Leaves)
        {
            lowered.Add(leaf);
            readers[leaf]--;
            if (readers[leaf] == 0 && isLogic[leaf] && reach > 0)
            {
                Lower(cuts[leaf], reach - 1);
            }
        }
    }

    private void Raise(in Cut cut, int reach, ref (float Luts, int Edges) cost)
    {
        cost.Luts++;
        cost.Edges += cut.Size;
        foreach (int leaf in cut.Leaves)
        {
            if (readers[leaf] == 0 && isLogic[leaf] && reach > -horizon)
            {
                readers[leaf]++;
                raised.Add(leaf);
                Raise(cuts[leaf], reach - 1, ref cost);
            }
            else if (isLogic[leaf])
            {
                cost.Luts += sharedLutCost / (readers[leaf] + 1);
            }
        }
    }

    private void Undo(List<int> changed, int step)
    {
        foreach (int net in changed)
        {
            readers[net] += step;
        }

        changed.Clear();
    }

    /// <summary>Counts a cut in or out, with every LUT that thereby gains its first reader or loses its last.</summary>
    private void Spread(in Cut cut, int step)
    {
        Count(cut);
        while (pending.TryPop(out int net))
        {
            Count(cuts[net]);
        }

        void Count(in Cut counted)
        {
            foreach (int leaf in counted.Leaves)
            {
                readers[leaf] += step;
                if (readers[leaf] == Math.Max(step, 0) && isLogic[leaf])
                {
                    pending.Push(leaf);
                }
            }
        }
    }
}
