using GateSim.Fpga.Devices;
using GateSim.Fpga.Mapping;

namespace GateSim.Fpga;

internal enum AtomKind : byte
{
    InputPad,
    Lut,
    FlipFlop,
    Primitive,
    OutputPad,
}

/// <summary>What becomes of a design's ports.</summary>
internal enum PortModel
{
    /// <summary>They have no place, and their paths are no part of a period, as in a vendor's out-of-context run.</summary>
    Ignored,

    /// <summary>Paths start and end at them, but they have no place, and no wires lead to them.</summary>
    Timed,
    Placed,
}

/// <summary>
/// A mapped netlist as the physical stages see it: atoms with any number of inputs and outputs, and a connection from a
/// net's driver to each pin that reads it. Constants and clocks are not connections, and kept nets are seen through.
/// </summary>
internal sealed class AtomGraph
{
    /// <summary>The port of a flip-flop's data pin. Its others follow in the order of <see cref="Register.Pins"/>.</summary>
    public const int DataPort = 0,
        EnablePort = 1;

    /// <summary>For each atom, the net that it drives, or for an output pad the position of its port.</summary>
    private readonly List<int> netOrPort = [];

    private readonly HashSet<string> blackBoxPins;

    /// <summary>What the device says of each cell of the netlist.</summary>
    private readonly PrimitiveModel?[] models;

    public AtomGraph(LutNetlist mapped, PortModel portModel)
    {
        Netlist netlist = mapped.Netlist;
        bool hasPads = portModel != PortModel.Ignored;
        PortModel = portModel;
        Netlist = netlist;
        DriverOf = new AtomId[netlist.NetCount];
        LeavesDesign = new bool[netlist.NetCount];
        blackBoxPins = netlist.Provenance.Boundary.PinsOfBlackBoxes();
        models = mapped.Device.ModelsOf(netlist);
        List<AtomKind> kinds = [];
        List<int> starts = [0];
        List<int> nets = [];
        List<int> ports = [];
        var atomOfCell = new AtomId[netlist.Cells.Length];
        int[] readers = hasPads ? netlist.CountReaders() : [];
        foreach (NetId net in netlist.Nets)
        {
            DriverOf[net.Index] = netlist.KindOf(net) switch
            {
                NetKind.Input when NeedsPad(net) => Add(AtomKind.InputPad, net.Index, []),
                NetKind.Lut when !mapped.ResetGates.ContainsKey(net) => Add(AtomKind.Lut, net.Index, netlist.FaninsOf(net)),
                NetKind.Register => Add(AtomKind.FlipFlop, net.Index, netlist.RegisterAt(net).Pins),
                NetKind.Cell => PrimitiveAt(net),
                _ => default,
            };
        }

        foreach ((int port, Port output) in netlist.Outputs.Index().Where(output => HasPad(output.Item.Name)))
        {
            Add(AtomKind.OutputPad, port, [output.Signal]);
        }

        foreach (Signal read in netlist.Outputs.Select(port => port.Signal).Concat(netlist.ClockPins()))
        {
            LeavesDesign[netlist.DriverOf(read).Index] = true;
        }

        var inputs = new Adjacency([.. starts], [.. nets]);
        Kinds = [.. kinds];
        Ports = [.. ports];
        Inputs = new(inputs);
        Sinks = Array.ConvertAll(inputs.Owners(), atom => new AtomId(atom));
        Fanout = new(Adjacency.Group(inputs.Items, netlist.NetCount));
        Outputs = new(Adjacency.Group([.. DriverOf.Select((atom, net) => IsUnusedPin(net) ? -1 : atom)], Kinds.Length));

        bool NeedsPad(NetId input) => HasPad(netlist.NameOf(input)) && (readers[input.Index] > 0 || input == netlist.Clock);

        bool IsUnusedPin(int net) => netlist.KindOf(new NetId(net)) == NetKind.Cell && !LeavesDesign[net] && Fanout[net].IsEmpty;

        AtomId Add(AtomKind kind, int origin, ReadOnlySpan<Signal> pins)
        {
            for (int pin = 0; pin < pins.Length; pin++)
            {
                Connect(pins[pin], pin);
            }

            kinds.Add(kind);
            netOrPort.Add(origin);
            starts.Add(nets.Count);
            return new AtomId(kinds.Count - 1);
        }

        AtomId PrimitiveAt(NetId net)
        {
            int index = netlist.PinAt(net).Cell.Index;
            if (atomOfCell[index].Exists)
            {
                return atomOfCell[index];
            }

            Cell cell = netlist.Cells[index];
            foreach (int port in Enumerable.Range(0, cell.Inputs.Length).Where(port => !cell.Type.Inputs[port].IsClock))
            {
                foreach (Signal pin in cell.Inputs[port])
                {
                    Connect(pin, port);
                }
            }

            atomOfCell[index] = Add(AtomKind.Primitive, net.Index, []);
            return atomOfCell[index];
        }

        void Connect(Signal pin, int port)
        {
            if (netlist.DriverOf(mapped.ResetGates.GetValueOrDefault(pin.Net, pin)) is { IsConstant: false } driver)
            {
                nets.Add(driver.Index);
                ports.Add(port);
            }
        }
    }

    public Netlist Netlist { get; }

    public PortModel PortModel { get; }

    /// <summary>Whether a port is an atom. The pins of a black box never are, since nothing says where it lies.</summary>
    public bool HasPad(string port) => PortModel != PortModel.Ignored && !blackBoxPins.Contains(port);

    public AtomKind[] Kinds { get; }

    /// <summary>The nets that each atom reads. A position in this list is a connection.</summary>
    public IdLists<NetId> Inputs { get; }

    /// <summary>The nets that each atom drives, less a primitive's unused ones.</summary>
    public IdLists<NetId> Outputs { get; }

    /// <summary>Each net's connections.</summary>
    public IdLists<ConnectionId> Fanout { get; }

    /// <summary>The atom that drives each net. A port without a pad has none.</summary>
    public AtomId[] DriverOf { get; }

    /// <summary>For each net, whether an output or the clock network reads it.</summary>
    public bool[] LeavesDesign { get; }

    /// <summary>The atom at which each connection ends.</summary>
    public AtomId[] Sinks { get; }

    /// <summary>The port at which each connection ends.</summary>
    public int[] Ports { get; }

    public int AtomCount => Kinds.Length;

    public int ConnectionCount => Sinks.Length;

    public IEnumerable<AtomId> Atoms => Enumerable.Range(0, AtomCount).Select(index => new AtomId(index));

    public IEnumerable<ConnectionId> Connections => Enumerable.Range(0, ConnectionCount).Select(index => new ConnectionId(index));

    public NetId NetOf(ConnectionId connection) => Inputs.Items[connection];

    public AtomId SourceOf(ConnectionId connection) => DriverOf[NetOf(connection).Index];

    public IEnumerable<ConnectionId> ConnectionsInto(AtomId atom) =>
        Enumerable.Range(Inputs.StartOf(atom), Inputs[atom].Length).Select(index => new ConnectionId(index));

    /// <summary>The first connection into a port, or null if its pins are constants.</summary>
    public ConnectionId? ConnectionInto(AtomId atom, int port) =>
        Array.IndexOf(Ports, port, Inputs.StartOf(atom), Inputs[atom].Length) is >= 0 and int index
            ? new ConnectionId(index)
            : null;

    public bool Is(AtomId atom, AtomKind kind) => atom.Exists && Kinds[atom] == kind;

    public Register RegisterOf(AtomId flipFlop) => Netlist.RegisterAt(new NetId(netOrPort[flipFlop]));

    public Cell CellOf(AtomId primitive) => Netlist.CellAt(new NetId(netOrPort[primitive]))!;

    public Primitive? PrimitiveOf(AtomId atom) => Is(atom, AtomKind.Primitive) ? (Primitive)CellOf(atom).Type : null;

    /// <summary>The net on an output of a primitive that has one bit, if anything reads it.</summary>
    public NetId? OutputOf(AtomId primitive, int port) =>
        CellOf(primitive).Outputs[port] is [var net] && Outputs[primitive].Contains(net) ? net : null;

    /// <summary>What the device says of a primitive, or null for any other atom.</summary>
    public PrimitiveModel? ModelOf(AtomId atom) =>
        Is(atom, AtomKind.Primitive) ? models[Netlist.PinAt(new NetId(netOrPort[atom])).Cell.Index] : null;

    /// <summary>The atom at the end of each of a net's connections.</summary>
    public AtomId[] ReadersOf(NetId net) => Array.ConvertAll(Fanout[net.Index].ToArray(), connection => Sinks[connection]);

    public Origin OriginOf(AtomId atom) =>
        Is(atom, AtomKind.OutputPad) ? Origin.Top : Netlist.OriginOf(new NetId(netOrPort[atom]));

    public string ScopeOf(AtomId atom) => OriginOf(atom).Scope;

    public string NameOf(AtomId atom) =>
        Kinds[atom] switch
        {
            AtomKind.OutputPad => Netlist.Outputs[netOrPort[atom]].Name,
            AtomKind.Primitive => $"{CellOf(atom).Name} ({CellOf(atom).Type.Name})",
            _ => Netlist.NameOf(new NetId(netOrPort[atom])),
        };

    /// <summary>
    /// The primitives of one kind as chains, each from the bottom up, in which an atom feeds the cascade pins of the next.
    /// A chain is cut where it would be longer than a limit.
    /// </summary>
    public List<AtomId[]> ChainsOf(PrimitiveKind kind, int longest)
    {
        AtomId[] members = [.. Atoms.Where(atom => PrimitiveOf(atom)?.Kind == kind)];
        Dictionary<AtomId, AtomId> above = [];
        foreach (AtomId atom in members)
        {
            AtomId[] sources = [.. CascadeInto(atom).Select(SourceOf).Distinct()];
            if (sources is [var below] && PrimitiveOf(below)?.Kind == kind && CascadeInto(atom).All(IsFromLastPort))
            {
                above.TryAdd(below, atom);
            }
        }

        // Blocks that feed each other in a ring, through their registers, are cut at the first of them.
        HashSet<AtomId> chained = [];
        return [.. members.Except(above.Values).Concat(members).SelectMany(bottom => Upward(bottom).Chunk(longest))];

        IEnumerable<AtomId> Upward(AtomId bottom)
        {
            AtomId atom = bottom;
            while (atom.Exists && chained.Add(atom))
            {
                yield return atom;
                atom = above.GetValueOrDefault(atom);
            }
        }

        bool IsFromLastPort(ConnectionId link) =>
            Netlist.CellAt(NetOf(link)) is { } cell && Netlist.PinAt(NetOf(link)).Port == cell.Outputs.Length - 1;
    }

    public IEnumerable<ConnectionId> CascadeInto(AtomId primitive) =>
        ConnectionsInto(primitive).Where(connection => PrimitiveOf(primitive)!.Inputs[Ports[connection]].IsCascade);
}
