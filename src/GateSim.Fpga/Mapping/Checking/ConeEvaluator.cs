namespace GateSim.Fpga.Mapping.Checking;

/// <summary>Truth tables of signals over nets whose tables are assumed, for <see cref="RewriteChecker"/>.</summary>
internal sealed class ConeEvaluator(Netlist netlist)
{
    private readonly Dictionary<int, ulong> known = [];
    private readonly List<int> cone = [];
    private readonly List<NetId> assumed = [];

    public void Reset()
    {
        known.Clear();
        assumed.Clear();
        known[0] = 0;
    }

    public bool IsKnown(NetId net) => known.ContainsKey(net.Index);

    public void Assume(NetId net, ulong table)
    {
        known[net.Index] = table;
        assumed.Add(net);
    }

    /// <summary>The signal's table, or null if it depends on an input, a register or a kept net that is not assumed.</summary>
    public ulong? ValueOf(Signal signal) =>
        IsKnown(signal.Net) || TryCompute(signal.Net) ? TruthTable.InvertIf(known[signal.Index], signal.IsInverted) : null;

    /// <summary>
    /// Whether the signal has a table, in all rows that can occur. Merging equal gates can make a gate of a cone one of its
    /// own leaves, and then no row occurs in which that leaf differs from what the others make it.
    /// </summary>
    public bool CanEqual(Signal signal, ulong table)
    {
        ulong? differing = ValueOf(signal) ^ table;
        for (int leaf = 0; differing > 0 && leaf < assumed.Count; leaf++)
        {
            NetId net = assumed[leaf];
            ulong given = known[assumed[leaf].Index];
            differing &= TryCompute(net) ? ~(given ^ known[net.Index]) : ulong.MaxValue;
            known[net.Index] = given;
        }

        return differing == 0;
    }

    private bool TryCompute(NetId root)
    {
        cone.Clear();
        cone.Add(root.Index);
        for (int next = 0; next < cone.Count; next++)
        {
            var net = new NetId(cone[next]);
            if (!netlist.IsLogic(net))
            {
                foreach (int visited in cone.Skip(1))
                {
                    known.Remove(visited);
                }
                return false;
            }

            foreach (Signal fanin in netlist.FaninsOf(net))
            {
                if (known.TryAdd(fanin.Index, 0))
                {
                    cone.Add(fanin.Index);
                }
            }
        }

        cone.Sort();
        foreach (int index in cone)
        {
            ReadOnlySpan<Signal> fanins = netlist.FaninsOf(new NetId(index));
            known[index] = netlist.Evaluate(new NetId(index), Array.ConvertAll(fanins.ToArray(), fanin => ValueOf(fanin)!.Value));
        }

        return true;
    }
}
