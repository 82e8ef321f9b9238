using System.Numerics;
using GateSim.Netlists.Cells;
using GateSim.Netlists.Formats;

namespace GateSim.Netlists.Rtl;

/// <summary>
/// Restates a netlist as one module: buses as ports, a wire for each live gate, and operators and arrays for adders, comparators,
/// multipliers and memories. Any other cell must have been lowered.
/// </summary>
internal sealed class NetlistModule
{
    private readonly Netlist netlist;

    /// <summary>The bit that stands for each net.</summary>
    private readonly Expr[] bits;
    private readonly Dictionary<(Signal? Clock, bool IsLatch, Signal Clear, Signal Preset), Sensitivity> sensitivities = [];
    private readonly Dictionary<(ulong Rows, int Inputs), LogicTable> tables = [];
    private readonly Dictionary<Signal, Expr> resets = [];
    private readonly Expr? impliedClock;

    /// <param name="netlist">The netlist.</param>
    /// <param name="purpose">The module's comment.</param>
    /// <param name="comparer">Which names the language takes for the same.</param>
    public NetlistModule(Netlist netlist, string purpose, StringComparer comparer)
    {
        this.netlist = netlist;
        Module = new Module("", purpose) { IsNetlist = true };

        // Preprocessors look for quotes, backticks and comments even within an escaped name.
        Names = new(c => c is > ' ' and < '\x7F' and not ('`' or '"' or '\\' or '*'), comparer);
        bits = new Expr[netlist.NetCount];
        bits[Signal.False.Index] = Expr.False;

        // Ports have the first choice of names.
        foreach (Bus bus in Bus.Group(netlist.Inputs))
        {
            Module.Inputs.Add(new(PortOf(bus)));
            Assign(bus.Bits.Select(port => port.Signal.Net), Module.Inputs[^1].Net);
        }

        (Net Port, Bus Bus)[] outputs = [.. Bus.Group(netlist.Outputs).Select(bus => (PortOf(bus), bus))];
        impliedClock = netlist.Registers.Any(register => netlist.ClockOf(register) is null) ? ImpliedClock() : null;
        Name = Claim(netlist.Name);
        AddLogic();
        foreach ((Net port, Bus bus) in outputs)
        {
            Module.Outputs.Add(new(port, WordOf(bus.Bits.Select(bit => bit.Signal))));
        }
    }

    public Module Module { get; }

    /// <summary>The design's name, which no net has.</summary>
    public string Name { get; }

    /// <summary>The names that are taken, for the printer to go on from.</summary>
    public UniqueNames Names { get; }

    private string Claim(string name) => Names.Claim(name.Replace("//", "/_", StringComparison.Ordinal));

    private Net NetCalled(string name, int width = 1) => Module.Declare(Claim(name), width);

    private Net PortOf(Bus bus) => Module.Declare(Claim(bus.Name), bus);

    private void Assign(IEnumerable<NetId> nets, Net word)
    {
        foreach ((int bit, NetId net) in nets.Index())
        {
            bits[net.Index] = word[bit];
        }
    }

    private Expr BitOf(Signal signal) => signal.IsInverted ? ~bits[signal.Index] : bits[signal.Index];

    /// <summary>No signals are the number 0, as the address of a memory of one word is.</summary>
    private Expr WordOf(IEnumerable<Signal> signals) => Expr.Bus(signals.Select(BitOf).DefaultIfEmpty(Expr.False));

    /// <summary>Tools that write AIGER leave the port of its implied clock there unread. Without that, one is added.</summary>
    private Expr ImpliedClock()
    {
        int[] readers = netlist.CountReaders();
        IEnumerable<Port> unread = netlist.Inputs.Where(port => port.Name is "clk" or "clock" && readers[port.Signal.Index] == 0);
        Expr? clock = unread.Select(port => BitOf(port.Signal)).FirstOrDefault();
        if (clock is null)
        {
            Module.Inputs.Add(new(NetCalled("clk")));
            clock = Module.Inputs[^1].Net;
        }

        return netlist.ClocksOnFallingEdge ? ~clock : clock;
    }

    /// <summary>The nets are in topological order, so each wire is declared before it is read.</summary>
    private void AddLogic()
    {
        bool[] isLive = netlist.FindLiveNets(withAllRegisters: true);
        foreach (Register register in netlist.Registers)
        {
            var state = new State(NetCalled(netlist.NameOf(register.Output)), Expr.Of(register.InitialValue));
            bits[register.Output.Index] = Module.Add(state).Net;
        }

        bool[] isCellLive = [.. netlist.Cells.Select(cell => cell.Outputs.Any(port => port.Any(net => isLive[net.Index])))];
        Store?[] stores = [.. netlist.Cells.Select((cell, index) => isCellLive[index] ? StoreOf(cell) : null)];
        foreach (NetId net in netlist.Nets)
        {
            NetKind kind = netlist.KindOf(net);
            if (isLive[net.Index] && (netlist.IsLogic(net) || kind == NetKind.Keep))
            {
                if (kind == NetKind.Lut)
                {
                    DeclareTable(net);
                }

                var wire = new GateWire(NetCalled(netlist.NameOf(net)), kind == NetKind.Keep, this, net);
                bits[net.Index] = Module.Add(wire).Net;
            }
            else if (kind == NetKind.Cell && netlist.PinAt(net) is { Bit: 0, Cell.Index: var cell } pin && isCellLive[cell])
            {
                AddOutput(netlist.Cells[cell], pin.Port, stores[cell]);
            }
        }

        // Finding a sensitivity may add a wire, which would cut a run of changes in two.
        Transition[] changes =
        [
            .. netlist.Registers.Select(UpdateOf),
            .. netlist.Cells.Zip(stores).Where(memory => memory.Second is not null).SelectMany(WritesOf!),
        ];
        Module.Statements.AddRange(changes);
    }

    private Expr GateOf(NetId net)
    {
        ReadOnlySpan<Signal> fanins = netlist.FaninsOf(net);
        var terms = new Expr[fanins.Length];
        for (int pin = 0; pin < terms.Length; pin++)
        {
            terms[pin] = BitOf(fanins[pin]);
        }

        return netlist.KindOf(net) switch
        {
            NetKind.And => new Chain(Operator.And, terms),
            NetKind.Xor => new Chain(Operator.Xor, terms),
            NetKind.Lut => LookUp(tables[(netlist.TableOf(net), terms.Length)], terms),
            _ => terms[0],
        };
    }

    private void DeclareTable(NetId lut)
    {
        (ulong Rows, int Inputs) key = (netlist.TableOf(lut), netlist.FaninsOf(lut).Length);
        if (!tables.ContainsKey(key))
        {
            ulong rows = key.Rows & (ulong.MaxValue >> (64 - (1 << key.Inputs)));
            tables[key] = Module.Add(new LogicTable(Claim($"TABLE_{tables.Count}"), key.Inputs, rows));
        }
    }

    private static TableBit LookUp(LogicTable table, Expr[] inputs)
    {
        Array.Reverse(inputs);
        return new TableBit(table, inputs is [var only] ? only : new Concatenation(inputs));
    }

    /// <summary>A piece of a memory says in its name where it begins, so that each bit reads back under its old name.</summary>
    private Store? StoreOf(Cell cell)
    {
        if (cell.Type is not Memory { Shape: var shape } memory)
        {
            return null;
        }

        BigInteger[] contents = [.. Enumerable.Range(0, shape.Contents is null ? 0 : shape.Words).Select(FirstValueOf)];
        string name = Claim($"{memory.ArrayName}@{shape.Origin.Word}.{shape.Origin.Bit}");
        return Module.Add(new Store(name, shape.AddressBits, shape.Width, IsBlock: false, contents));

        BigInteger FirstValueOf(int word) =>
            Enumerable
                .Range(0, shape.Width)
                .Where(bit => shape.StartsHigh(word, bit))
                .Aggregate(BigInteger.Zero, (value, bit) => value | (BigInteger.One << bit));
    }

    private void AddOutput(Cell cell, int port, Store? store)
    {
        int width = cell.Outputs[port].Length;
        Expr value = cell.Type switch
        {
            Adder => Input(0) + Input(1) + Input(2).Resized(width),
            Comparator => Input(0).IsBelow(Input(1)),
            Multiplier => Expr.Multiply(Input(0), Input(1), width),
            Memory => store![Input(port)],
            _ => throw new NotSupportedException($"A {cell.Type.Name} has no form in HDL."),
        };
        Net vector = NetCalled($"{cell.Name}_{cell.Type.Outputs[port].Name}", width);
        Assign(cell.Outputs[port], Module.Add(new WireDefinition(vector, value)).Net);

        Expr Input(int number) => WordOf(cell.Inputs[number]);
    }

    private Update UpdateOf(Register register) =>
        new(
            (Net)BitOf(new Signal(register.Output)),
            BitOf(register.Data),
            BitOf(register.Enable),
            ResetOf(register.Reset),
            Expr.Of(register.ResetValue),
            SensitivityOf(netlist.ClockOf(register), register.IsLatch, register.Clear, register.Preset)
        );

    /// <summary>Registers share a test of their reset only if it is one object, which fresh complements are not.</summary>
    private Expr ResetOf(Signal reset)
    {
        resets.TryAdd(reset, BitOf(reset));
        return resets[reset];
    }

    /// <summary>A write for each run of a port's bits that have one enable, where that is not always 0.</summary>
    private IEnumerable<Transition> WritesOf((Cell Cell, Store Store) memory)
    {
        var type = (Memory)memory.Cell.Type;
        foreach (WritePort write in type.WritesOf(memory.Cell.Inputs).Where(write => !write.Clock.IsConstant))
        {
            StoredWord word = memory.Store[WordOf(write.Address)];
            Expr isWithin = ~word.Address.IsAtLeast(type.Shape.Words);
            int low = 0;
            while (low < write.Enables.Length)
            {
                Signal enable = write.Enables[low];
                int end = low + write.Enables.Skip(low).TakeWhile(other => other == enable).Count();
                if (enable != Signal.False)
                {
                    yield return new Write(
                        word,
                        BitOf(enable) & isWithin,
                        WordOf(write.Data[low..end]),
                        low,
                        SensitivityOf(write.Clock)
                    );
                }

                low = end;
            }
        }
    }

    private Sensitivity SensitivityOf(Signal? clock, bool isLatch = false, Signal clear = default, Signal preset = default)
    {
        if (!sensitivities.TryGetValue((clock, isLatch, clear, preset), out Sensitivity? sensitivity))
        {
            Expr edge = clock is { } signal ? BitOf(signal) : impliedClock!;
            if (edge is Constant)
            {
                // HDL waits only on a net. A constant has no edge, but one that started at 1 would seem to have risen.
                edge = Module.Add(new WireDefinition(NetCalled("constant_clock"), isLatch ? edge : Expr.False)).Net;
            }

            sensitivity = new Sensitivity(edge, isLatch) { Clear = BitOf(clear), Preset = BitOf(preset) };
            sensitivities[(clock, isLatch, clear, preset)] = sensitivity;
        }

        return sensitivity;
    }

    /// <summary>A gate's value is made anew whenever it is read, so that a large netlist is not held twice.</summary>
    private sealed record GateWire(Net Net, bool IsKept, NetlistModule Restated, NetId Gate)
        : WireDefinition(Net, Expr.False, IsKept)
    {
        public override Expr Value => Restated.GateOf(Gate);
    }
}
