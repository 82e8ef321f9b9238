namespace GateSim.Fpga.Mapping.Optimization;

/// <summary>
/// Regroups each tree of ANDs or of XORs so that its terms fill whole LUTs, by bin packing as in Chortle-crf (Francis, Rose
/// and Vranesic, 1991). A term that nothing else reads counts with all the pins of the logic that it would bring along.
/// </summary>
internal sealed class TermPacker(Netlist source, int lutInputs) : Rewriter(source)
{
    /// <summary>Only the latest bins are tried for a term, which keeps a huge gate linear.</summary>
    private const int OpenBins = 32;

    private readonly int[] readers = source.CountReaders();
    private readonly LutTerm?[] terms = new LutTerm?[source.NetCount];

    /// <summary>The gates that are only a part of their one reader's tree.</summary>
    private readonly HashSet<NetId> inner = [];

    public static MappingTrail Pack(MappingTrail gates, int lutInputs)
    {
        var packer = new TermPacker(gates.Netlist, lutInputs);
        Netlist netlist = gates.Netlist;
        foreach (NetId net in netlist.Nets.Where(net => netlist.KindOf(net) is NetKind.And or NetKind.Xor))
        {
            foreach (Signal fanin in netlist.FaninsOf(net))
            {
                if (!fanin.IsInverted && packer.readers[fanin.Index] == 1 && netlist.KindOf(fanin.Net) == netlist.KindOf(net))
                {
                    packer.inner.Add(fanin.Net);
                }
            }
        }

        return gates.Then(packer).Swept();
    }

    protected override Signal? RewriteGate(NetId net)
    {
        if (inner.Contains(net))
        {
            return Copy(net);
        }

        List<LutTerm> parts = [];
        var pending = new Stack<Signal>(Source.FaninsOf(net).ToArray());
        while (pending.TryPop(out Signal fanin))
        {
            if (inner.Contains(fanin.Net))
            {
                foreach (Signal below in Source.FaninsOf(fanin.Net))
                {
                    pending.Push(below);
                }
            }
            else
            {
                parts.Add(TermOf(fanin));
            }
        }

        LutTerm whole =
            Source.KindOf(net) == NetKind.Lut ? Joined(Copy(net), parts) : Pack(parts, Source.KindOf(net) == NetKind.And);
        terms[net.Index] = whole;
        return whole.Signal;
    }

    private static LutTerm Closed(LutTerm term) =>
        new(term.Signal, [term.Signal.Net], term.Pins.Length > 1 ? term.Level + 1 : term.Level);

    private LutTerm TermOf(Signal fanin) =>
        terms[fanin.Index] is not { } term
            ? new LutTerm(ImageOf(fanin), [ImageOf(fanin).Net], 0)
            : (readers[fanin.Index] == 1 ? term : Closed(term)) with
            {
                Signal = ImageOf(fanin),
            };

    /// <summary>A gate over some terms, of which the widest get LUTs of their own until the rest fit into its.</summary>
    private LutTerm Joined(Signal gate, List<LutTerm> parts)
    {
        parts.Sort((left, right) => right.Pins.Length.CompareTo(left.Pins.Length));
        for (int part = 0; part < parts.Count && PinsOf(parts).Length > lutInputs; part++)
        {
            parts[part] = Closed(parts[part]);
        }

        return new LutTerm(gate, PinsOf(parts), parts.Max(part => part.Level));
    }

    private static NetId[] PinsOf(IEnumerable<LutTerm> parts) => [.. parts.SelectMany(part => part.Pins).Distinct()];

    /// <summary>
    /// Best fit, widest terms first. Then the fullest bin becomes a LUT and a term of the others, until one is left.
    /// </summary>
    private LutTerm Pack(List<LutTerm> parts, bool isAnd)
    {
        List<LutTerm> bins = [];
        foreach (LutTerm part in parts.OrderByDescending(part => part.Pins.Length).ThenBy(part => part.Level))
        {
            Put(part);
        }

        while (bins.Count > 1)
        {
            int fullest = Enumerable
                .Range(0, Math.Min(bins.Count, OpenBins))
                .MaxBy(bin => (bins[bin].Pins.Length, -bins[bin].Level));
            LutTerm closed = Closed(bins[fullest]);
            bins.RemoveAt(fullest);
            Put(closed);
        }

        return bins[0];

        void Put(LutTerm term)
        {
            int best = -1;
            (int, int) least = (int.MaxValue, 0);
            for (int bin = Math.Max(0, bins.Count - OpenBins); bin < bins.Count; bin++)
            {
                int pins = bins[bin].Pins.Length + term.Pins.Count(pin => !bins[bin].Pins.Contains(pin));
                (int, int) cost = (pins - bins[bin].Pins.Length, -bins[bin].Level);
                if (pins <= lutInputs && cost.CompareTo(least) < 0)
                {
                    best = bin;
                    least = cost;
                }
            }

            if (best < 0)
            {
                bins.Add(term);
            }
            else
            {
                bins[best] = new LutTerm(
                    isAnd ? Builder.And(bins[best].Signal, term.Signal) : Builder.Xor(bins[best].Signal, term.Signal),
                    PinsOf([bins[best], term]),
                    Math.Max(bins[best].Level, term.Level)
                );
            }
        }
    }

    /// <summary>A signal, the pins that its LUT would have, and the LUTs on the longest way to those.</summary>
    private sealed record LutTerm(Signal Signal, NetId[] Pins, int Level);
}
