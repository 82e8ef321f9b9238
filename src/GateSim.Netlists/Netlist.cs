namespace GateSim.Netlists;

/// <summary>
/// An immutable synchronous circuit with one clock. Every gate comes after its fanins, so one pass in order of
/// <see cref="NetId"/> evaluates it; only registers close loops. Make one with a <see cref="NetlistBuilder"/>.
/// </summary>
public sealed class Netlist
{
    private readonly Node[] nodes;
    private readonly Signal[] fanins;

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

    /// <summary>The flip-flops in order of their nets.</summary>
    public ImmutableArray<Register> Registers { get; internal init; }

    /// <summary>The input that clocks the registers, or null if the clock is not a port.</summary>
    public NetId? Clock { get; internal init; }

    /// <summary>Whether the registers change as the clock falls, and not as it rises.</summary>
    public bool ClocksOnFallingEdge { get; internal init; }

    /// <summary>The widest table in the netlist's file that had too many inputs for a LUT, and so became gates.</summary>
    internal (string Name, int Inputs)? WideTable { get; init; }

    /// <summary>All nets in topological order.</summary>
    public IEnumerable<NetId> Nets => Enumerable.Range(0, NetCount).Select(index => new NetId(index));

    /// <summary>What drives the net.</summary>
    public NetKind KindOf(NetId net) => nodes[net.Index].Kind;

    /// <summary>The signals that the net's gate reads. Empty for the constant, inputs and registers.</summary>
    public ReadOnlySpan<Signal> FaninsOf(NetId net) => fanins.AsSpan(nodes[net.Index].FirstFanin, nodes[net.Index].FaninCount);

    /// <summary>A <see cref="NetKind.Lut"/>'s truth table: bit i is the output where fanin k equals bit k of i.</summary>
    public ulong TableOf(NetId net) => nodes[net.Index].Payload;

    /// <summary>The unit that the net belongs to, as a path such as <c>vnu12</c> or <c>top/alu</c>. Empty at the top.</summary>
    public string ScopeOf(NetId net) => nodes[net.Index].Scope;

    /// <summary>The net's hierarchical name. A net that was given none is named after its scope and index.</summary>
    public string NameOf(NetId net) => GivenNameOf(net) ?? Hierarchy.Join(ScopeOf(net), $"n{net.Index}");

    /// <summary>The number of nets of one kind.</summary>
    public int Count(NetKind kind) => nodes.Count(node => node.Kind == kind);

    /// <summary>The flip-flop that drives a <see cref="NetKind.Register"/> net.</summary>
    public Register RegisterAt(NetId net) =>
        KindOf(net) == NetKind.Register
            ? Registers[(int)nodes[net.Index].Payload]
            : throw new ArgumentException("The net is not a register's output.", nameof(net));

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

    /// <summary>The signals that outputs and register pins read: where combinational paths end.</summary>
    internal IEnumerable<Signal> Sinks() =>
        Outputs
            .Select(port => port.Signal)
            .Concat(Registers.SelectMany(register => new[] { register.Data, register.Enable, register.Reset }));

    /// <summary>For each net, how many gates, register pins and outputs read it.</summary>
    internal int[] CountReaders()
    {
        var readers = new int[NetCount];
        foreach (Signal read in fanins.Concat(Sinks()))
        {
            readers[read.Index]++;
        }

        return readers;
    }

    /// <summary>For each net, whether an output or a kept net, or if asked any register, depends on it in some cycle.</summary>
    internal bool[] FindLiveNets(bool withAllRegisters = false)
    {
        var live = new bool[NetCount];
        var pending = new Stack<NetId>(Outputs.Select(port => port.Signal.Net).Concat(Nets.Where(IsRoot)));
        while (pending.TryPop(out NetId net))
        {
            if (live[net.Index])
            {
                continue;
            }

            live[net.Index] = true;
            foreach (Signal fanin in KindOf(net) == NetKind.Register ? PinsOf(RegisterAt(net)) : FaninsOf(net))
            {
                pending.Push(fanin.Net);
            }
        }

        return live;

        bool IsRoot(NetId net) => KindOf(net) == NetKind.Keep || (withAllRegisters && KindOf(net) == NetKind.Register);

        static Signal[] PinsOf(Register register) => [register.Data, register.Enable, register.Reset];
    }
}
