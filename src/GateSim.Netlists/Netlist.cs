using GateSim.Netlists.Cells;

namespace GateSim.Netlists;

/// <summary>
/// An immutable circuit of gates, registers and cells. Every net comes after its fanins, so one pass in order of
/// <see cref="NetId"/> evaluates it; only registers and clocked cells close loops. Make one with a <see cref="NetlistBuilder"/>.
/// </summary>
public sealed class Netlist
{
    private readonly Node[] nodes;
    private readonly Signal[] fanins;
    private Clocking? clocking;

    internal Netlist(string name, Node[] nodes, Signal[] fanins)
    {
        Name = name;
        this.nodes = nodes;
        this.fanins = fanins;
    }

    /// <summary>The name of the design.</summary>
    public string Name { get; }

    /// <summary>The number of nets, the constant included.</summary>
    public int NetCount => nodes.Length;

    /// <summary>The input ports in order of declaration, the clock included.</summary>
    public ImmutableArray<Port> Inputs { get; internal init; }

    /// <summary>The output ports in order of declaration.</summary>
    public ImmutableArray<Port> Outputs { get; internal init; }

    /// <summary>The flip-flops and latches in order of their nets, without those inside cells.</summary>
    public ImmutableArray<Register> Registers { get; internal init; }

    /// <summary>The adders, memories and other cells. <see cref="Lowered"/> has none.</summary>
    public ImmutableArray<Cell> Cells { get; internal init; } = [];

    /// <summary>
    /// The input that clocks the registers, or null if the clock is not a port, or there are several and none is the netlist's
    /// own.
    /// </summary>
    public NetId? Clock => Clocking.Own?.Net;

    /// <summary>Whether the registers change as that clock falls, and not as it rises.</summary>
    public bool ClocksOnFallingEdge => Clocking.Own?.IsInverted ?? Provenance.UnnamedClockFalls ?? false;

    /// <summary>The inputs that clock something, by themselves or through gates. A simulation makes them tick.</summary>
    public ImmutableArray<NetId> ClockInputs => Clocking.Inputs;

    /// <summary>What its reader had to assume, in sentences.</summary>
    public ImmutableArray<string> Warnings => Provenance.Warnings;

    /// <summary>The edge that <see cref="NetlistBuilder.Clock"/> declared.</summary>
    internal Signal? DeclaredClock { get; init; }

    internal Clocking Clocking => clocking ??= new Clocking(this);

    internal Provenance Provenance { get; init; } = new();

    /// <summary>All nets in topological order.</summary>
    public IEnumerable<NetId> Nets => Enumerable.Range(0, NetCount).Select(index => new NetId(index));

    /// <summary>What drives the net.</summary>
    public NetKind KindOf(NetId net) => nodes[net.Index].Kind;

    /// <summary>
    /// The signals that the net's gate reads. Empty for the constant, inputs, registers and the clocked outputs of cells.
    /// </summary>
    public ReadOnlySpan<Signal> FaninsOf(NetId net) => fanins.AsSpan(nodes[net.Index].FirstFanin, nodes[net.Index].FaninCount);

    /// <summary>A <see cref="NetKind.Lut"/>'s truth table: bit i is the output where fanin k equals bit k of i.</summary>
    public ulong TableOf(NetId net) => nodes[net.Index].Payload;

    /// <summary>The unit that the net belongs to, as a path such as <c>vnu12</c> or <c>top/alu</c>. Empty at the top.</summary>
    public string ScopeOf(NetId net) => OriginOf(net).Scope;

    /// <summary>The net's unit and its line of HDL. A LUT has those of the gate whose value it gives.</summary>
    public Origin OriginOf(NetId net) => nodes[net.Index].Origin;

    /// <summary>The net's hierarchical name. A net that was given none is named after its scope and index.</summary>
    public string NameOf(NetId net) => GivenNameOf(net) ?? Hierarchy.Join(ScopeOf(net), $"n{net.Index}");

    /// <summary>The number of nets of one kind.</summary>
    public int Count(NetKind kind) => nodes.Count(node => node.Kind == kind);

    /// <summary>The flip-flop that drives a <see cref="NetKind.Register"/> net.</summary>
    public Register RegisterAt(NetId net) =>
        KindOf(net) == NetKind.Register
            ? Registers[(int)nodes[net.Index].Payload]
            : throw new ArgumentException("The net is not a register's output.", nameof(net));

    /// <summary>The pin that drives a <see cref="NetKind.Cell"/> net.</summary>
    public CellPin PinAt(NetId net) =>
        KindOf(net) == NetKind.Cell
            ? nodes[net.Index].Pin
            : throw new ArgumentException("The net is not a cell's output.", nameof(net));

    /// <summary>The same circuit with every cell replaced by the gates and registers that define it.</summary>
    public Netlist Lowered() => Rewriting.Lowering.Expand(this, _ => true).Netlist;

    /// <summary>The cell that drives a net, if one does.</summary>
    internal Cell? CellAt(NetId net) => KindOf(net) == NetKind.Cell ? Cells[nodes[net.Index].Pin.Cell.Index] : null;

    /// <summary>The edge that clocks a register, or null if the clock is not a port.</summary>
    internal Signal? ClockOf(Register register) => register.Clock ?? DeclaredClock;

    /// <summary>This netlist with more said about where it came from, or with other initial values.</summary>
    internal Netlist With(Provenance provenance, Func<Register, bool>? initialValueOf = null) =>
        new(Name, nodes, fanins)
        {
            Inputs = Inputs,
            Outputs = Outputs,
            Registers = initialValueOf is null
                ? Registers
                : [.. Registers.Select(register => register with { InitialValue = initialValueOf(register) })],
            Cells = Cells,
            DeclaredClock = DeclaredClock,
            Provenance = provenance,
        };

    internal string? GivenNameOf(NetId net) => nodes[net.Index].Name;

    /// <summary>Whether an AND, an XOR or a LUT drives the net.</summary>
    internal bool IsLogic(NetId net) => nodes[net.Index].Kind is NetKind.And or NetKind.Xor or NetKind.Lut;

    /// <summary>A gate's value in 64 cases at once, given the values of its fanins with their inversions applied.</summary>
    internal ulong Evaluate(NetId net, ReadOnlySpan<ulong> arguments)
    {
        if (KindOf(net) == NetKind.Lut)
        {
            return TruthTable.Apply(TableOf(net), arguments);
        }

        ulong value = arguments[0];
        foreach (ulong argument in arguments[1..])
        {
            value = KindOf(net) == NetKind.And ? value & argument : value ^ argument;
        }

        return value;
    }

    /// <summary>The signal that a chain of kept nets copies.</summary>
    internal Signal DriverOf(Signal signal)
    {
        while (KindOf(signal.Net) == NetKind.Keep)
        {
            signal = FaninsOf(signal.Net)[0].InvertIf(signal.IsInverted);
        }

        return signal;
    }

    /// <summary>The signals that outputs and the pins of registers and cells read, but for clocks: where the gates end.</summary>
    internal IEnumerable<Signal> Sinks() =>
        Outputs
            .Select(port => port.Signal)
            .Concat(Registers.SelectMany(register => register.Pins))
            .Concat(Cells.SelectMany(cell => cell.Pins(clocks: false)));

    /// <summary>The signals on the clock pins of cells, and of those registers that name one.</summary>
    internal IEnumerable<Signal> ClockPins() =>
        Registers.Select(register => register.Clock).OfType<Signal>().Concat(Cells.SelectMany(cell => cell.Pins(clocks: true)));

    /// <summary>For each net, how many gates, pins and outputs read it.</summary>
    internal int[] CountReaders()
    {
        var readers = new int[NetCount];
        for (int net = 0; net < NetCount; net++)
        {
            // The pins of a cell are among the sinks, and count once however many outputs follow them.
            if (nodes[net].Kind == NetKind.Cell)
            {
                continue;
            }

            foreach (Signal fanin in FaninsOf(new NetId(net)))
            {
                readers[fanin.Index]++;
            }
        }

        foreach (Signal read in Sinks().Concat(ClockPins()))
        {
            readers[read.Index]++;
        }

        return readers;
    }

    /// <summary>The nets that some signals follow without a clock edge, and their own.</summary>
    internal HashSet<NetId> ConeOf(IEnumerable<Signal> signals)
    {
        HashSet<NetId> cone = [];
        var pending = new Stack<Signal>(signals);
        while (pending.TryPop(out Signal signal))
        {
            if (cone.Add(signal.Net))
            {
                foreach (Signal fanin in FaninsOf(signal.Net))
                {
                    pending.Push(fanin);
                }
            }
        }

        return cone;
    }

    /// <summary>For each net, whether an output or a kept net, or if asked any register, depends on it in some cycle.</summary>
    internal bool[] FindLiveNets(bool withAllRegisters = false)
    {
        var live = new bool[NetCount];
        var isCellLive = new bool[Cells.Length];
        var pending = new Stack<NetId>(Outputs.Select(port => port.Signal.Net).Concat(Nets.Where(IsRoot)));
        while (pending.TryPop(out NetId net))
        {
            if (live[net.Index])
            {
                continue;
            }

            live[net.Index] = true;
            foreach (Signal read in ReadBy(net))
            {
                pending.Push(read.Net);
            }
        }

        return live;

        bool IsRoot(NetId net) => KindOf(net) == NetKind.Keep || (withAllRegisters && KindOf(net) == NetKind.Register);

        ReadOnlySpan<Signal> ReadBy(NetId net)
        {
            if (CellAt(net) is not { } cell)
            {
                return KindOf(net) == NetKind.Register ? RegisterAt(net).PinsAndClock : FaninsOf(net);
            }

            bool wasLive = isCellLive[PinAt(net).Cell.Index];
            isCellLive[PinAt(net).Cell.Index] = true;
            return wasLive ? [] : cell.Inputs.SelectMany(pins => pins).ToArray();
        }
    }
}
