namespace GateSim.Fpga.Mapping.Optimization;

/// <summary>A LUT gets other inputs, and goes on computing what it did.</summary>
/// <param name="Lut">The LUT.</param>
/// <param name="Fanins">Its new inputs.</param>
/// <param name="Table">Its function of them.</param>
/// <param name="Window">Nets of which both the old function and the new are functions, so that the two can be compared.</param>
internal sealed record Edit(NetId Lut, int[] Fanins, ulong Table, int[] Window);

/// <summary>
/// A netlist of LUTs that can be edited. It keeps each net's readers, its level, and the level that it may not pass.
/// </summary>
internal sealed class LutNetwork
{
    private readonly Netlist netlist;
    private readonly int[][] fanins;
    private readonly ulong[] tables;
    private readonly List<int>[] readers;
    private readonly bool[] isPinned;
    private readonly int[] added;
    private readonly int[] levels;
    private readonly int[] required;
    private readonly List<Edit> edits = [];
    private readonly Stack<int> pending = new();

    /// <summary>Starts from a netlist, and the levels that each net's driver adds.</summary>
    public LutNetwork(Netlist netlist, int[] added)
    {
        this.added = added;
        this.netlist = netlist;
        fanins = [.. netlist.Nets.Select(net => Array.ConvertAll(netlist.FaninsOf(net).ToArray(), fanin => fanin.Index))];
        tables = [.. netlist.Nets.Select(netlist.TableOf)];
        readers = [.. netlist.Nets.Select(_ => new List<int>())];
        isPinned = new bool[Count];
        levels = new int[Count];
        required = new int[Count];
        foreach (Signal pin in netlist.Sinks().Concat(netlist.ClockPins()))
        {
            isPinned[pin.Index] = true;
        }

        for (int net = 0; net < Count; net++)
        {
            levels[net] = LevelFromFanins(net);
            foreach (int fanin in fanins[net])
            {
                readers[fanin].Add(net);
                isPinned[fanin] |= !IsLut(net);
            }
        }

        Array.Fill(required, levels.Max());
        for (int net = Count - 1; net > 0; net--)
        {
            Tighten(net);
        }
    }

    public int Count => fanins.Length;

    public bool IsEdited => edits.Count > 0;

    public bool IsLut(int net) => netlist.KindOf(new NetId(net)) == NetKind.Lut;

    /// <summary>Whether something other than a LUT reads the net.</summary>
    public bool IsPinned(int net) => isPinned[net];

    public bool IsUsed(int net) => isPinned[net] || readers[net].Count > 0;

    public int[] FaninsOf(int net) => fanins[net];

    public ulong TableOf(int net) => tables[net];

    public List<int> ReadersOf(int net) => readers[net];

    /// <summary>Whether a LUT could read a net without making the design deeper.</summary>
    public bool IsEarlyEnough(int net, int reader) => levels[net] < required[reader];

    public void Apply(Edit edit)
    {
        int lut = edit.Lut.Index;
        int[] before = fanins[lut];
        edits.Add(edit);
        fanins[lut] = edit.Fanins;
        tables[lut] = edit.Table;
        foreach (int fanin in edit.Fanins)
        {
            readers[fanin].Add(lut);
        }

        Release(lut, before);
        while (pending.TryPop(out int unused))
        {
            Release(unused, fanins[unused]);
        }

        pending.Push(lut);
        while (pending.TryPop(out int net))
        {
            int level = LevelFromFanins(net);
            if (level != levels[net])
            {
                levels[net] = level;
                foreach (int reader in readers[net])
                {
                    pending.Push(reader);
                }
            }
        }

        Tighten(lut);
    }

    /// <summary>The netlist as it now is, with the edits for the checker to follow.</summary>
    public Rewrite ToRewrite() => Rewrite.Of(netlist, new Emitter(this)) with { Edits = [.. edits] };

    private int LevelFromFanins(int net)
    {
        int level = 0;
        foreach (int fanin in fanins[net])
        {
            level = Math.Max(level, levels[fanin]);
        }

        return level + added[net];
    }

    private void Tighten(int reader)
    {
        pending.Push(reader);
        while (pending.TryPop(out int net))
        {
            int deepest = required[net] - added[net];
            foreach (int fanin in fanins[net])
            {
                if (deepest < required[fanin])
                {
                    required[fanin] = deepest;
                    if (edits.Count > 0)
                    {
                        pending.Push(fanin);
                    }
                }
            }
        }
    }

    private void Release(int reader, int[] nets)
    {
        foreach (int net in nets)
        {
            readers[net].Remove(reader);
            if (IsLut(net) && !IsUsed(net))
            {
                pending.Push(net);
            }
        }
    }

    /// <summary>An edit may have made a LUT read a later one, which is then built ahead of its turn.</summary>
    private sealed class Emitter(LutNetwork network) : Rewriter(network.netlist)
    {
        private readonly Signal?[] built = new Signal?[network.Count];

        protected override Signal? RewriteGate(NetId net)
        {
            Stack<int> waiting = network.pending;
            if (network.IsUsed(net.Index))
            {
                waiting.Push(net.Index);
            }

            while (waiting.TryPeek(out int lut))
            {
                int pin = Array.FindIndex(network.fanins[lut], fanin => network.IsLut(fanin) && built[fanin] is null);
                if (pin >= 0)
                {
                    waiting.Push(network.fanins[lut][pin]);
                    continue;
                }

                Builder.Origin = Source.OriginOf(new NetId(lut));
                waiting.Pop();
                built[lut] ??= Builder.Lut(
                    Array.ConvertAll(network.fanins[lut], fanin => built[fanin] ?? ImageOf(new Signal(new NetId(fanin)))),
                    network.tables[lut]
                );
            }

            return built[net.Index];
        }
    }
}
