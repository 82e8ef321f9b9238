using System.Numerics;
using System.Runtime.InteropServices;

namespace GateSim.Netlists;

/// <summary>
/// Builds a <see cref="Netlist"/>. Constants are folded and equal AND and XOR gates are merged as they are made.
/// Signals keep their meaning in the finished netlist.
/// </summary>
/// <param name="name">The name of the design.</param>
public sealed partial class NetlistBuilder(string name)
{
    private readonly List<Node> nodes = [new Node(NetKind.Constant, 0, 0, 0, Origin.Top, null)];
    private readonly List<Signal> fanins = [];
    private readonly OrderedDictionary<string, Signal> inputs = [];
    private readonly OrderedDictionary<string, Signal> outputs = [];
    private readonly OrderedDictionary<NetId, Register> registers = [];
    private readonly Dictionary<int, int> gateByHash = [];
    private readonly List<Signal> operands = [];
    private Signal? clock;

    /// <summary>The unit that new nets belong to, as a path. <see cref="Enter"/> changes it for a block of code.</summary>
    public string Scope
    {
        get => Origin.Scope;
        set => Origin = value == Origin.Scope && Origin.Source is null ? Origin : new Origin(value);
    }

    /// <summary>Where new nets come from: their <see cref="Scope"/>, and their line of HDL.</summary>
    public Origin Origin { get; set; } = Origin.Top;

    /// <summary>See <see cref="Netlist.Provenance"/>.</summary>
    internal Provenance Provenance { get; set; } = new();

    /// <summary>Puts the nets made until the result is disposed into a unit within the current one.</summary>
    public IDisposable Enter(string unit)
    {
        var exit = new ScopeExit(this, Origin);
        Scope = Hierarchy.Join(Scope, unit);
        return exit;
    }

    /// <summary>Adds an input port.</summary>
    public Signal Input(string name)
    {
        Signal input = AddNode(NetKind.Input, [], 0, name);
        AddPort(inputs, name, input);
        return input;
    }

    /// <summary>Adds a bus of input ports, least significant bit first.</summary>
    public Signal[] Input(string name, int width) => [.. Enumerable.Range(0, width).Select(bit => Input($"{name}[{bit}]"))];

    /// <summary>Adds the input port that clocks every register that is given no other clock.</summary>
    public Signal Clock(string name, bool onFallingEdge = false)
    {
        if (clock is not null)
        {
            throw new InvalidOperationException("A netlist has one clock of its own. Add others as inputs, and use ClockWith.");
        }

        Signal input = Input(name);
        clock = input.InvertIf(onFallingEdge);
        return input;
    }

    /// <summary>Adds an output port.</summary>
    public void Output(string name, Signal signal) => AddPort(outputs, name, signal);

    /// <summary>Adds a bus of output ports, least significant bit first.</summary>
    public void Output(string name, IReadOnlyList<Signal> bits)
    {
        for (int bit = 0; bit < bits.Count; bit++)
        {
            Output($"{name}[{bit}]", bits[bit]);
        }
    }

    /// <summary>Adds a flip-flop and returns its output. It holds its value until <see cref="Drive"/> connects it.</summary>
    public Signal Register(string name, bool initialValue = false) => NamedRegister(Hierarchy.Join(Scope, name), initialValue);

    /// <summary>Connects a flip-flop's pins. The reset is synchronous, and wins over the enable.</summary>
    public void Drive(Signal register, Signal data, Signal? enable = null, Signal reset = default, bool resetValue = false) =>
        Redefine(Declared(register) with { Data = data, Enable = enable ?? Signal.True, Reset = reset, ResetValue = resetValue });

    /// <summary>Puts a flip-flop on the rising edge of a signal. For the falling edge, give the complement.</summary>
    public void ClockWith(Signal register, Signal clock) => Redefine(Declared(register) with { Clock = clock });

    /// <summary>Makes a register a latch, which follows its data for as long as the gate is 1.</summary>
    public void LatchWith(Signal register, Signal gate) => Redefine(Declared(register) with { Clock = gate, IsLatch = true });

    /// <summary>Connects the pins that make a register 0 or 1 at once, whatever its clock does. The first wins.</summary>
    public void ResetAsynchronously(Signal register, Signal clear, Signal preset = default) =>
        Redefine(Declared(register) with { Clear = clear, Preset = preset });

    /// <summary>The AND of any number of signals, as one gate.</summary>
    public Signal And(params ReadOnlySpan<Signal> signals)
    {
        Span<Signal> terms = Sorted(signals);
        int count = 0;
        foreach (Signal term in terms)
        {
            if (term == Signal.False || (count > 0 && terms[count - 1] == !term))
            {
                return Signal.False;
            }

            if (term != Signal.True && (count == 0 || terms[count - 1] != term))
            {
                terms[count++] = term;
            }
        }

        return count == 0 ? Signal.True : SharedGate(NetKind.And, terms[..count]);
    }

    /// <summary>The OR of any number of signals, as one gate.</summary>
    public Signal Or(params ReadOnlySpan<Signal> signals) => !And(Array.ConvertAll(signals.ToArray(), signal => !signal));

    /// <summary>The parity of any number of signals, as one gate. The mapper decides how a wide one is split.</summary>
    public Signal Xor(params ReadOnlySpan<Signal> signals)
    {
        Span<Signal> terms = Sorted(signals);
        int count = 0;
        bool inverted = false;
        foreach (Signal term in terms)
        {
            inverted ^= term.IsInverted;
            if (count > 0 && terms[count - 1] == term.Plain)
            {
                count--;
            }
            else if (!term.IsConstant)
            {
                terms[count++] = term.Plain;
            }
        }

        return (count == 0 ? Signal.False : SharedGate(NetKind.Xor, terms[..count])).InvertIf(inverted);
    }

    /// <summary><paramref name="whenTrue"/> where <paramref name="select"/> is 1, else <paramref name="whenFalse"/>.</summary>
    public Signal Mux(Signal select, Signal whenTrue, Signal whenFalse) => Lut([select, whenTrue, whenFalse], TruthTable.Mux);

    /// <summary>Any function of up to six signals. Its argument holds the value of signal k in bit k.</summary>
    public Signal Lut(ReadOnlySpan<Signal> signals, Func<int, bool> function)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(signals.Length, TruthTable.MaxInputs);
        return Lut(signals, TruthTable.Of(signals.Length, function));
    }

    /// <summary>
    /// A truth table over up to six signals: bit i is the output where signal k equals bit k of i. Constant, repeated
    /// and unused inputs are dropped, and a buffer makes no node. Equal LUTs are not merged, and an inverter stays a
    /// LUT, so that a netlist that was mapped elsewhere keeps its shape.
    /// </summary>
    public Signal Lut(ReadOnlySpan<Signal> signals, ulong table)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(signals.Length, TruthTable.MaxInputs);
        Span<Signal> nets = stackalloc Signal[TruthTable.MaxInputs];
        int used = TruthTable.Simplify(ref table, signals, nets);
        return used == 0 ? Signal.Constant(table != 0)
            : table == TruthTable.Variable(0) ? nets[0]
            : AddNode(NetKind.Lut, nets[..used], table, null);
    }

    /// <summary>A named copy of a signal that no optimisation looks through or removes.</summary>
    public Signal Keep(Signal signal, string name) => NamedKeep(signal, Hierarchy.Join(Scope, name));

    /// <summary>Freezes what has been built so far.</summary>
    public Netlist Build() =>
        new(name, [.. nodes], [.. fanins])
        {
            Inputs = [.. inputs.Select(PortOf)],
            Outputs = [.. outputs.Select(PortOf)],
            Registers = [.. registers.Values],
            Cells = BuildCells(),
            DeclaredClock = clock,
            Provenance = Provenance,
        };

    /// <summary>Makes room at once for a netlist of a known size, which spares copying it as it grows.</summary>
    internal void Reserve(int nets, int pins, int sharedGates = 0)
    {
        nodes.EnsureCapacity(nets);
        fanins.EnsureCapacity(pins);
        gateByHash.EnsureCapacity(sharedGates);
    }

    /// <summary>Whether a gate or a cell drives the signal.</summary>
    internal bool IsLogic(Signal signal) => nodes[signal.Index].Kind is NetKind.And or NetKind.Xor or NetKind.Lut or NetKind.Cell;

    /// <summary>Sets everything about a register that has been added.</summary>
    internal void Redefine(Register register) => registers[register.Output] = register;

    /// <summary>
    /// As <see cref="Lut(ReadOnlySpan{Signal}, ulong)"/>, but equal tables are merged, and an inverter or an AND is not made a
    /// table.
    /// </summary>
    internal Signal SharedLut(ReadOnlySpan<Signal> signals, ulong table)
    {
        Span<Signal> sorted = stackalloc Signal[TruthTable.MaxInputs];
        Span<Signal> nets = stackalloc Signal[TruthTable.MaxInputs];
        nets = nets[..TruthTable.Simplify(ref table, signals, nets)];
        sorted = sorted[..nets.Length];
        nets.CopyTo(sorted);
        MemoryMarshal.Cast<Signal, int>(sorted).Sort();
        Span<ulong> variables = stackalloc ulong[nets.Length];
        for (int pin = 0; pin < nets.Length; pin++)
        {
            variables[pin] = TruthTable.Variable(sorted.IndexOf(nets[pin]));
        }

        table = TruthTable.Apply(table, variables);
        return PlainGate(sorted, table)
            ?? SharedGate(NetKind.Lut, sorted, TruthTable.InvertIf(table, (table & 1) != 0)).InvertIf((table & 1) != 0);
    }

    internal Signal SharedMux(Signal select, Signal whenTrue, Signal whenFalse) =>
        whenTrue == whenFalse ? whenTrue : SharedLut([select, whenTrue, whenFalse], TruthTable.Mux);

    /// <summary>The AND or the XOR that a table is, with any inversions, or null if it is neither.</summary>
    internal Signal? PlainGate(ReadOnlySpan<Signal> signals, ulong table)
    {
        ulong parity = TruthTable.Parity(signals.Length);
        if (table == parity || table == ~parity)
        {
            return Xor(signals).InvertIf(table != parity);
        }

        bool inverted = BitOperations.PopCount(table) > 32;
        ulong rows = TruthTable.InvertIf(table, inverted);
        int row = BitOperations.TrailingZeroCount(rows);
        return BitOperations.PopCount(rows) == 64 >> signals.Length
            ? And([.. signals.ToArray().Select((input, pin) => input.InvertIf((row >> pin & 1) == 0))]).InvertIf(inverted)
            : null;
    }

    /// <summary>As <see cref="Register"/>, with a name that already holds its scope.</summary>
    internal Signal NamedRegister(string fullName, bool initialValue)
    {
        Signal output = AddNode(NetKind.Register, [], (ulong)registers.Count, fullName);
        registers.Add(output.Net, new Register(output.Net, output, Signal.True, Signal.False, false, initialValue));
        return output;
    }

    /// <summary>As <see cref="Keep"/>, with a name that already holds its scope.</summary>
    internal Signal NamedKeep(Signal signal, string fullName) => AddNode(NetKind.Keep, [signal], 0, fullName);

    /// <summary>Names the net that carries <paramref name="signal"/> uninverted, unless it has a name.</summary>
    internal void OfferName(Signal signal, string? fullName)
    {
        if (!signal.IsInverted && !signal.IsConstant && nodes[signal.Index].Name is null)
        {
            nodes[signal.Index] = nodes[signal.Index] with { Name = fullName };
        }
    }

    private static void AddPort(OrderedDictionary<string, Signal> ports, string name, Signal signal)
    {
        if (!ports.TryAdd(name, signal))
        {
            throw new ArgumentException($"There is already a port named '{name}'.", nameof(name));
        }
    }

    private Port PortOf(KeyValuePair<string, Signal> port) =>
        new(port.Key, port.Value) { IsAscending = Provenance.Boundary.Ascending.Contains(port.Key) };

    private Register Declared(Signal register) =>
        !register.IsInverted && registers.TryGetValue(register.Net, out Register declared)
            ? declared
            : throw new ArgumentException("The signal is not a register's output.", nameof(register));

    private Span<Signal> Sorted(ReadOnlySpan<Signal> signals)
    {
        operands.Clear();
        operands.AddRange(signals);
        Span<Signal> sorted = CollectionsMarshal.AsSpan(operands);
        MemoryMarshal.Cast<Signal, int>(sorted).Sort();
        return sorted;
    }

    private Signal SharedGate(NetKind kind, ReadOnlySpan<Signal> terms, ulong table = 0)
    {
        if (terms.Length == 1)
        {
            return terms[0];
        }

        var hash = new HashCode();
        hash.Add((kind, table));
        hash.AddBytes(MemoryMarshal.AsBytes(terms));
        // The first place to look lies by the gate's latest fanin, and so mostly in the cache. The rest are scattered.
        int scattered = hash.ToHashCode();
        int key = terms[^1].Literal ^ (scattered & 1);
        for (; gateByHash.TryGetValue(key, out int index); key = scattered++ | int.MinValue)
        {
            Node node = nodes[index];
            if (
                node.Kind == kind
                && node.Payload == table
                && terms.SequenceEqual(CollectionsMarshal.AsSpan(fanins).Slice(node.FirstFanin, node.FaninCount))
            )
            {
                return new Signal(new NetId(index));
            }
        }

        gateByHash.Add(key, nodes.Count);
        return AddNode(kind, terms, table, null);
    }

    private Signal AddNode(NetKind kind, ReadOnlySpan<Signal> terms, ulong payload, string? fullName)
    {
        foreach (Signal term in terms)
        {
            if (term.Index >= nodes.Count)
            {
                throw new ArgumentException($"Signal {term} was not made by this builder.", nameof(terms));
            }
        }

        nodes.Add(new Node(kind, fanins.Count, terms.Length, payload, Origin, fullName));
        fanins.AddRange(terms);
        return new Signal(new NetId(nodes.Count - 1));
    }

    private sealed class ScopeExit(NetlistBuilder builder, Origin outer) : IDisposable
    {
        public void Dispose() => builder.Origin = outer;
    }
}
