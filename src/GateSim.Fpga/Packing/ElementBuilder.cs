using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Packing;

/// <summary>Deals a design's atoms out to elements: first those that a primitive needs beside it, and then the rest.</summary>
internal sealed partial class ElementBuilder
{
    private static readonly Part Nothing = new(default, default, []);

    private readonly AtomGraph atoms;
    private readonly ClbArchitecture clb;
    private readonly bool[] isTaken;
    private readonly Dictionary<object, int> numbers = [];

    public ElementBuilder(AtomGraph atoms, Device device)
    {
        this.atoms = atoms;
        clb = device.Clb;
        isTaken = new bool[atoms.AtomCount];
        IsDedicated = new bool[atoms.ConnectionCount];

        int tallest = Math.Max(1, (int)(device.Grid.Rows * PackingTuning.Standard.TallestChain));
        foreach (AtomId[] chain in atoms.ChainsOf(PrimitiveKind.Carry, tallest * clb.SitesPerSlice))
        {
            Dedicate(chain.Skip(1).SelectMany(atoms.CascadeInto));
            Part[] parts = device.Carry!.IsMajority ? [.. AdderParts(chain)] : [.. chain.Select(CarryPart)];
            Chains.Add([.. parts.Chunk(clb.SitesPerSlice).Select(slice => AddRigid(slice, default, clb.SitesPerSlice))]);
        }

        AtomId[] primitives = [.. atoms.Atoms.Where(atom => atoms.Is(atom, AtomKind.Primitive))];
        foreach (AtomId atom in primitives.OrderByDescending(atom => atoms.PrimitiveOf(atom)!.Size).Where(atom => !isTaken[atom]))
        {
            Primitive primitive = atoms.PrimitiveOf(atom)!;
            if (primitive.Kind == PrimitiveKind.WideMux)
            {
                AddRigid(MuxParts(atom), default, primitive.Size);
            }
            else if (primitive.Kind is PrimitiveKind.LutRam or PrimitiveKind.ShiftRegister)
            {
                AddMemory(atom, primitive);
            }
        }

        foreach (AtomId flipFlop in atoms.Atoms.Where(atom => atoms.Is(atom, AtomKind.FlipFlop) && !isTaken[atom]))
        {
            AddFlipFlop(flipFlop);
        }

        foreach (AtomId lut in atoms.Atoms.Where(IsFreeLut))
        {
            Elements.Add(new Element([LutPart(lut, inside: 0)], default, 0));
        }
    }

    public List<Element> Elements { get; } = [];

    /// <summary>The elements of each carry chain, a slice each, from the bottom up.</summary>
    public List<int[]> Chains { get; } = [];

    /// <summary>For each connection, whether it has a wire of its own, within a slice or up a chain.</summary>
    public bool[] IsDedicated { get; }

    private bool IsFreeLut(AtomId atom) => atoms.Is(atom, AtomKind.Lut) && !isTaken[atom];

    private int NumberOf(object signals) => numbers.TryAdd(signals, numbers.Count + 1) ? numbers.Count : numbers[signals];

    private void Dedicate(params IEnumerable<ConnectionId> connections)
    {
        foreach (ConnectionId connection in connections)
        {
            IsDedicated[connection] = true;
        }
    }

    /// <summary>1 if a net has readers besides a number of them that it reaches on dedicated wires.</summary>
    private int Leaves(NetId net, int inside) => atoms.LeavesDesign[net.Index] || atoms.Fanout[net.Index].Length > inside ? 1 : 0;

    private Part LutPart(AtomId lut, int inside) =>
        new(
            new Site { Lut = lut },
            new SiteLoad(1, atoms.Inputs[lut].Length, 0, 0, Leaves(atoms.Outputs[lut][0], inside)),
            atoms.Inputs[lut].ToArray()
        );

    private Part WirePart(ConnectionId? through) =>
        new(
            default,
            new SiteLoad(1, through is null ? 0 : 1, 0, 0, 0),
            through is { } connection ? [atoms.NetOf(connection)] : []
        );

    private Part PrimitivePart(AtomId atom)
    {
        isTaken[atom] = true;
        int outputs = atoms
            .Outputs[atom]
            .ToArray()
            .Sum(net => Leaves(net, atoms.Fanout[net.Index].ToArray().Count(connection => IsDedicated[connection])));
        return Nothing with
        {
            Contents = new Site { Primitive = atom },
            Load = new SiteLoad(0, 0, 0, 0, outputs),
        };
    }

    /// <summary>The site with the LUT that drives a connection, if that is free and fits.</summary>
    private Part? WithDriver(Part site, ConnectionId? connection)
    {
        if (
            connection is not { } into
            || !IsFreeLut(atoms.SourceOf(into))
            || site.With(LutPart(atoms.SourceOf(into), inside: 1)) is var joined && !clb.Admits(joined.Load)
        )
        {
            return null;
        }

        isTaken[atoms.SourceOf(into)] = true;
        Dedicate(into);
        return joined;
    }

    private static Part WithBypass(Part site) => site with { Load = site.Load with { Bypasses = 1 } };

    private Part CarryPart(AtomId carry)
    {
        ConnectionId? propagate = atoms.ConnectionInto(carry, Primitive.Propagate);
        ConnectionId? generate = atoms.ConnectionInto(carry, Primitive.Generate);
        Part site = PrimitivePart(carry);
        site = WithDriver(site, propagate) ?? site.With(WirePart(propagate));
        site = generate is null ? site : WithDriver(site, generate) ?? WithBypass(site);
        foreach (
            AtomId lut in site
                .LutInputs.Where(net => atoms.Fanout[net.Index].Length <= PackingTuning.Standard.LargeNet)
                .SelectMany(net => atoms.Fanout[net.Index].ToArray())
                .Select(connection => atoms.Sinks[connection])
        )
        {
            if (
                IsFreeLut(lut)
                && !FeedsLutPin(lut)
                && site.InputsInCommon(atoms.Inputs[lut]) >= PackingTuning.Standard.CompanionInputs
                && site.With(LutPart(lut, inside: 0)) is var joined
                && clb.Admits(joined.Load)
            )
            {
                site = joined;
                isTaken[lut] = true;
            }
        }

        return site;
    }

    /// <summary>Whether some primitive needs the LUT as its own.</summary>
    private bool FeedsLutPin(AtomId lut) =>
        atoms
            .Fanout[atoms.Outputs[lut][0].Index]
            .ToArray()
            .Any(connection =>
                atoms.PrimitiveOf(atoms.Sinks[connection])?.Kind switch
                {
                    PrimitiveKind.Carry => atoms.Ports[connection] == Primitive.Propagate,
                    PrimitiveKind.WideMux => atoms.Ports[connection] != Primitive.Select,
                    _ => false,
                }
            );

    /// <summary>
    /// Each half holds the LUT or the F7 that feeds it, or else passes its signal through. The select pin is the bypass of the
    /// lower half's last site.
    /// </summary>
    private Part[] MuxParts(AtomId mux)
    {
        int half = atoms.PrimitiveOf(mux)!.Size / 2;
        Part[] parts = [.. Half(Primitive.WhenLow), .. Half(Primitive.WhenHigh)];
        parts[half - 1] = WithBypass(parts[half - 1].With(PrimitivePart(mux)));
        return parts;

        Part[] Half(int port)
        {
            ConnectionId? data = atoms.ConnectionInto(mux, port);
            if (
                half > 1
                && data is { } into
                && atoms.PrimitiveOf(atoms.SourceOf(into)) == Primitive.F7
                && !isTaken[atoms.SourceOf(into)]
            )
            {
                Dedicate(into);
                return MuxParts(atoms.SourceOf(into));
            }

            return
            [
                WithDriver(Nothing, data) ?? WirePart(data) with { Contents = new Site { FeedsWideMux = true } },
                .. Enumerable.Repeat(Nothing, half - 1),
            ];
        }
    }

    /// <summary>A LUT RAM has the slice's write port to itself. Shift registers need only the same clock and enable.</summary>
    private void AddMemory(AtomId atom, Primitive primitive)
    {
        Cell cell = atoms.CellOf(atom);
        Signal clock = atoms.Netlist.DriverOf(cell.Pins(clocks: true).FirstOrDefault());
        Part[] parts =
        [
            .. Enumerable.Repeat(
                new Part(new Site { IsMemory = true }, new SiteLoad(2, 0, 0, 1, Math.Min(2, clb.OutputsPerSite)), []),
                primitive.Size
            ),
        ];
        parts[0] = parts[0] with { Contents = parts[0].Contents with { Primitive = atom } };
        isTaken[atom] = true;
        object writes = primitive.Kind == PrimitiveKind.LutRam ? atom : ShiftEnableOf(cell);
        AddRigid(
            parts,
            new SliceLoad(NumberOf(clock), 0, NumberOf((clock, writes))),
            primitive.Size == 1 ? 1 : clb.SitesPerSlice
        );
    }

    public static Signal ShiftEnableOf(Cell cell) =>
        cell
            .Inputs.Where((_, port) => cell.Type.Inputs[port].Name.EndsWith("enable", StringComparison.Ordinal))
            .Select(pins => pins[0])
            .FirstOrDefault(Signal.True);

    private SliceLoad SliceLoadOf(AtomId flipFlop)
    {
        var controls = ControlSet.Of(atoms.Netlist, atoms.RegisterOf(flipFlop));
        return new SliceLoad(NumberOf(controls.Clock ?? Signal.False), NumberOf(controls), 0);
    }

    /// <summary>Adds an element, with a flip-flop behind each of its primitives where one fits.</summary>
    private int AddRigid(Part[] parts, SliceLoad slice, int alignment)
    {
        foreach (ref Part part in parts.AsSpan())
        {
            foreach (ConnectionId data in RegisteredOutputOf(part.Contents) is { } output ? atoms.Fanout[output.Index] : [])
            {
                AtomId sink = atoms.Sinks[data];
                if (
                    part.Load.FlipFlops == 0
                    && atoms.Is(sink, AtomKind.FlipFlop)
                    && atoms.Ports[data] == AtomGraph.DataPort
                    && slice.With(SliceLoadOf(sink)) is { } shared
                    && part.With(
                        new Part(
                            new Site { FlipFlop = new(sink, Feed.Direct) },
                            new SiteLoad(0, 0, 1, 0, clb.HasLogicCells ? 0 : Leaves(atoms.NetOf(data), inside: 1)),
                            []
                        )
                    )
                        is var joined
                    && joined.Load.Outputs <= clb.OutputsPerSite
                )
                {
                    part = joined;
                    slice = shared;
                    isTaken[sink] = true;
                    Dedicate(data);
                }
            }
        }

        Elements.Add(new Element(parts, slice, alignment));
        return Elements.Count - 1;
    }

    /// <summary>The net that a flip-flop of a rigid site could take. That of a logic cell hides it from other readers.</summary>
    private NetId? RegisteredOutputOf(Site site)
    {
        AtomId driver = clb.HasLogicCells && !site.MakesSum ? site.Lut : site.Primitive;
        return driver.Exists && atoms.Outputs[driver] is [var output, ..] && !(clb.HasLogicCells && Leaves(output, inside: 1) > 0)
            ? output
            : null;
    }

    private void AddFlipFlop(AtomId flipFlop)
    {
        ConnectionId? data = atoms.ConnectionInto(flipFlop, AtomGraph.DataPort);
        bool mayJoin = data is { } into && (clb.ShowsRegisteredLut || Leaves(atoms.NetOf(into), inside: 1) == 0);
        Part alone = new(new Site { FlipFlop = new(flipFlop, Feed.Direct) }, new SiteLoad(0, 0, 1, 0, 1), []);
        Part part = (mayJoin ? WithDriver(alone, data) : null)
            ?? (clb.HasBypass ? WithBypass(alone) : alone.With(WirePart(data))) with
            {
                Contents = new Site { FlipFlop = new(flipFlop, clb.HasBypass ? Feed.Bypass : Feed.LutAsWire) },
            };
        Elements.Add(new Element([part], SliceLoadOf(flipFlop), 0));
    }
}
