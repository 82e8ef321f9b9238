using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Packing;

/// <summary>
/// Deals a design's atoms out to elements. Each <see cref="SlicePrimitive"/> first takes what it needs beside it, by the public
/// methods here, and then the LUTs and flip-flops that are left are paired.
/// </summary>
internal sealed class ElementBuilder
{
    private readonly Device device;
    private readonly bool[] isTaken;
    private readonly Dictionary<object, int> numbers = [];

    public ElementBuilder(AtomGraph atoms, Device device, PackingTuning tuning)
    {
        this.device = device;
        Atoms = atoms;
        Tuning = tuning;
        isTaken = new bool[atoms.AtomCount];
        IsDedicated = new bool[atoms.ConnectionCount];
        foreach (SlicePrimitive model in device.Primitives.OfType<SlicePrimitive>())
        {
            model.PackChains(this);
        }

        IEnumerable<AtomId> primitives = atoms.Atoms.Where(atom => atoms.ModelOf(atom) is SlicePrimitive);
        foreach (AtomId atom in primitives.OrderByDescending(atom => atoms.PrimitiveOf(atom)!.Size).Where(atom => !isTaken[atom]))
        {
            ((SlicePrimitive)atoms.ModelOf(atom)!).Pack(this, atom);
        }

        foreach (AtomId flipFlop in atoms.Atoms.Where(atom => atoms.Is(atom, AtomKind.FlipFlop) && !isTaken[atom]))
        {
            Elements.Add(new Element([FlipFlopPart(flipFlop)], SliceLoadOf(flipFlop), 0));
        }

        foreach (AtomId lut in atoms.Atoms.Where(IsFreeLut))
        {
            Elements.Add(new Element([LutPart(lut, inside: 0)], default, 0));
        }
    }

    public AtomGraph Atoms { get; }

    public PackingTuning Tuning { get; }

    public ClbArchitecture Clb => device.Clb;

    public List<Element> Elements { get; } = [];

    /// <summary>The elements of each chain, a slice each, from the bottom up.</summary>
    public List<int[]> Chains { get; } = [];

    /// <summary>For each connection, whether it has a wire of its own, within a slice or up a chain.</summary>
    public bool[] IsDedicated { get; }

    public bool IsTaken(AtomId atom) => isTaken[atom];

    public bool IsFreeLut(AtomId atom) => Atoms.Is(atom, AtomKind.Lut) && !isTaken[atom];

    public void Take(AtomId atom) => isTaken[atom] = true;

    /// <summary>The number of some signals that the sites of a slice must share, for a <see cref="SliceLoad"/>.</summary>
    public int NumberOf(object signals) => numbers.TryAdd(signals, numbers.Count + 1) ? numbers.Count : numbers[signals];

    public void Dedicate(params IEnumerable<ConnectionId> connections)
    {
        foreach (ConnectionId connection in connections)
        {
            IsDedicated[connection] = true;
        }
    }

    /// <summary>1 if a net has readers besides a number of them that it reaches on dedicated wires.</summary>
    public int Leaves(NetId net, int inside) => Atoms.LeavesDesign[net.Index] || Atoms.Fanout[net.Index].Length > inside ? 1 : 0;

    /// <summary>1 if a net has readers besides those that have a dedicated wire so far.</summary>
    public int Leaves(NetId net) => Leaves(net, Atoms.Fanout[net.Index].ToArray().Count(connection => IsDedicated[connection]));

    public SitePart LutPart(AtomId lut, int inside) =>
        new(
            new Site { Lut = lut },
            new SiteLoad(1, Atoms.Inputs[lut].Length, 0, 0, Leaves(Atoms.Outputs[lut][0], inside)),
            Atoms.Inputs[lut].ToArray()
        );

    /// <summary>A LUT that only passes a connection on, or else a constant.</summary>
    public SitePart WirePart(ConnectionId? through)
    {
        NetId[] inputs = through is { } connection ? [Atoms.NetOf(connection)] : [];
        return new SitePart(default, new SiteLoad { Luts = 1, LutInputs = inputs.Length }, inputs);
    }

    public SitePart TakePrimitive(AtomId atom)
    {
        Take(atom);
        return new SitePart(
            new Site { Primitive = atom },
            new SiteLoad { Outputs = Atoms.Outputs[atom].ToArray().Sum(Leaves) },
            []
        );
    }

    /// <summary>Takes a free LUT into a site, or returns null if it does not fit.</summary>
    public SitePart? WithLut(SitePart site, AtomId lut, int inside)
    {
        SitePart joined = site.With(LutPart(lut, inside));
        if (!device.Family.Admits(Clb, joined.Load))
        {
            return null;
        }

        Take(lut);
        return joined;
    }

    /// <summary>Takes the LUT that drives a connection into a site, or returns null unless that is free and fits.</summary>
    public SitePart? WithDriver(SitePart site, ConnectionId? connection)
    {
        if (
            connection is not { } into
            || !IsFreeLut(Atoms.SourceOf(into))
            || WithLut(site, Atoms.SourceOf(into), inside: 1) is not { } joined
        )
        {
            return null;
        }

        IsDedicated[into] = true;
        return joined;
    }

    /// <summary>Adds the chains of one kind of primitive, each as the sites that a function gives it.</summary>
    public void AddChains(PrimitiveKind kind, Func<ElementBuilder, AtomId[], IEnumerable<SitePart>> partsOf)
    {
        int tallest = Math.Max(1, (int)(device.Grid.Rows * Tuning.TallestChain));
        foreach (AtomId[] chain in Atoms.ChainsOf(kind, tallest * Clb.SitesPerSlice))
        {
            Dedicate(chain.Skip(1).SelectMany(Atoms.CascadeInto));
            SitePart[] parts = [.. partsOf(this, chain)];
            Chains.Add([.. parts.Chunk(Clb.SitesPerSlice).Select(slice => AddRigid(slice, default, Clb.SitesPerSlice))]);
        }
    }

    /// <summary>Adds an element, with a flip-flop behind each of its primitives where one fits, and returns its number.</summary>
    public int AddRigid(SitePart[] parts, SliceLoad slice, int alignment)
    {
        foreach (ref SitePart part in parts.AsSpan())
        {
            if (
                device.Family.RegisteredOutputOf(part.Contents, this) is not (var output, var outputs)
                || part.Load.Outputs + outputs > Clb.OutputsPerSite
            )
            {
                continue;
            }

            foreach (ConnectionId data in Atoms.Fanout[output.Index])
            {
                AtomId sink = Atoms.Sinks[data];
                bool isLoaded = Atoms.Is(sink, AtomKind.FlipFlop) && Atoms.Ports[data] == AtomGraph.DataPort;
                if (isLoaded && slice.With(SliceLoadOf(sink)) is { } shared)
                {
                    part = part.With(LoneFlipFlop(sink, outputs));
                    slice = shared;
                    Take(sink);
                    Dedicate(data);
                    break;
                }
            }
        }

        Elements.Add(new Element(parts, slice, alignment));
        return Elements.Count - 1;
    }

    private static SitePart LoneFlipFlop(AtomId flipFlop, int outputs, Feed feed = Feed.Direct) =>
        new(new Site { FlipFlop = new(flipFlop, feed) }, new SiteLoad { FlipFlops = 1, Outputs = outputs }, []);

    private SliceLoad SliceLoadOf(AtomId flipFlop)
    {
        var controls = ControlSet.Of(Atoms.Netlist, Atoms.RegisterOf(flipFlop));
        return new SliceLoad(NumberOf(controls.Clock ?? Signal.False), NumberOf(controls), 0);
    }

    /// <summary>A flip-flop with the LUT that feeds it or, failing that, with a way in for its data.</summary>
    private SitePart FlipFlopPart(AtomId flipFlop)
    {
        ConnectionId? data = Atoms.ConnectionInto(flipFlop, AtomGraph.DataPort);
        bool mayJoin = data is { } into && (Clb.ShowsRegisteredLut || Leaves(Atoms.NetOf(into), inside: 1) == 0);
        if (mayJoin && WithDriver(LoneFlipFlop(flipFlop, outputs: 1), data) is { } paired)
        {
            return paired;
        }

        return Clb.HasBypass
            ? LoneFlipFlop(flipFlop, outputs: 1, Feed.Bypass).WithBypass()
            : LoneFlipFlop(flipFlop, outputs: 1, Feed.LutAsWire).With(WirePart(data));
    }
}
