using GateSim.Fpga.Timing;

namespace GateSim.Fpga.Packing;

/// <summary>A design's elements, their nets, and how critical each connection is before anything is placed.</summary>
internal sealed class Elements
{
    private readonly Element[] items;
    private readonly int[] drivers;

    public Elements(TimingModel model, PackingTuning tuning)
    {
        Atoms = model.Atoms;
        var builder = new ElementBuilder(Atoms, model.Device, tuning);
        Chains = builder.Chains;
        IsDedicated = builder.IsDedicated;

        // Every connection is taken to leave its CLB on a few wires, so that criticality follows the levels of logic. Only
        // those into a primitive are known not to.
        var timing = new TimingGraph(model, model.HasDominantUntimedPaths);
        int typical = model.TypicalConnectionPs;
        timing.Analyze([
            .. Atoms.Connections.Select(connection =>
                IsDedicated[connection] && Atoms.Is(Atoms.Sinks[connection], AtomKind.Primitive) ? 0 : typical
            ),
        ]);
        Criticalities = timing.Criticalities;

        AtomId[][] members =
        [
            .. builder.Elements.Select(element =>
                element.Parts is [var only] ? only.Contents.Atoms : [.. element.Parts.SelectMany(part => part.Contents.Atoms)]
            ),
        ];
        items = [.. builder.Elements.Zip(members, (element, atoms) => element with { Criticality = CriticalityOf(atoms) })];
        ElementOf = [.. Enumerable.Repeat(-1, Atoms.AtomCount)];
        foreach ((int element, AtomId[] atoms) in members.Index())
        {
            foreach (AtomId atom in atoms)
            {
                ElementOf[atom] = element;
            }
        }

        drivers = Array.ConvertAll(Atoms.DriverOf, atom => atom.Exists ? ElementOf[atom] : -1);
        InputCounts = new int[items.Length];
        Adjacency nets = ListNets(members);
        Nets = new(nets);
        OnNet = nets.Transpose(Atoms.Netlist.NetCount);
    }

    public AtomGraph Atoms { get; }

    public int Count => items.Length;

    /// <inheritdoc cref="ElementBuilder.Chains"/>
    public List<int[]> Chains { get; }

    /// <inheritdoc cref="ElementBuilder.IsDedicated"/>
    public bool[] IsDedicated { get; }

    /// <summary>For each atom, its element, or -1 for one that is not in a CLB.</summary>
    public int[] ElementOf { get; }

    /// <summary>How many nets each element reads from others.</summary>
    public int[] InputCounts { get; }

    /// <summary>The nets that each element reads or drives.</summary>
    public IdLists<NetId> Nets { get; }

    /// <summary>The elements on each net.</summary>
    public Adjacency OnNet { get; }

    public float[] Criticalities { get; }

    public Element this[int element] => items[element];

    /// <summary>The element that drives a net, or -1.</summary>
    public int DriverOf(NetId net) => drivers[net.Index];

    /// <summary>That of the most critical connection into an element's first atom.</summary>
    private float CriticalityOf(AtomId[] members)
    {
        if (members is not [var atom, ..])
        {
            return 0;
        }
        float criticality = 0;
        foreach (float input in Criticalities.AsSpan(Atoms.Inputs.StartOf(atom), Atoms.Inputs[atom].Length))
        {
            criticality = Math.Max(criticality, input);
        }

        return criticality;
    }

    private Adjacency ListNets(AtomId[][] members)
    {
        var starts = new int[members.Length + 1];
        List<int> nets = [];
        for (int element = 0; element < members.Length; element++)
        {
            foreach (AtomId atom in members[element])
            {
                foreach (NetId net in Atoms.Inputs[atom])
                {
                    if (DriverOf(net) != element && nets.IndexOf(net.Index, starts[element]) < 0)
                    {
                        nets.Add(net.Index);
                        InputCounts[element]++;
                    }
                }

                foreach (NetId net in Atoms.Outputs[atom])
                {
                    nets.Add(net.Index);
                }
            }

            starts[element + 1] = nets.Count;
        }

        return new Adjacency(starts, [.. nets]);
    }
}
