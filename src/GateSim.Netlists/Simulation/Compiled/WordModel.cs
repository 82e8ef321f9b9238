using GateSim.Netlists.Cells;

namespace GateSim.Netlists.Simulation.Compiled;

/// <summary>Up to 64 bits of each word of a memory, in the slots from <paramref name="First"/> on.</summary>
internal readonly record struct MemoryColumn(MemoryShape Shape, int Bit, int First)
{
    public int Width => Math.Min(64, Shape.Width - Bit);
}

/// <summary>A column's write port. Its enables, address and data wait in three slots until the cycle has done reading.</summary>
internal readonly record struct ColumnWrite(int Slot, int First, int Words);

/// <summary>
/// A netlist with one clock as assignments to 64-bit slots. Registers and inputs come first, a bus to a slot. Memories and what
/// is computed follow.
/// </summary>
internal sealed class WordModel
{
    private readonly Netlist netlist;
    private readonly WordFinder finder;
    private readonly List<(Term State, Wanted[] Bits)> registers = [];
    private readonly Dictionary<CellId, MemoryColumn[]> memories = [];

    public WordModel(Netlist netlist, int budget)
    {
        this.netlist = netlist;
        finder = new WordFinder(netlist, Terms, LocateCell) { Budget = budget };
        IEnumerable<Port> states = netlist.Registers.Select(state => new Port(netlist.NameOf(state.Output), new(state.Output)));
        foreach (IGrouping<(Signal, Signal), Wanted> word in WordsOf(states).SelectMany(word => word.GroupBy(ControlsOf)))
        {
            registers.Add((Hold([.. word]), [.. word]));
        }

        foreach (Wanted[] word in WordsOf(netlist.Inputs))
        {
            Hold(word);
        }

        foreach ((int index, Cell cell) in netlist.Cells.Index())
        {
            if (cell.Type is Memory { Shape: var shape })
            {
                IEnumerable<int> lowestBits = Enumerable.Range(0, (shape.Width + 63) / 64).Select(column => 64 * column);
                memories[new(index)] =
                [
                    .. lowestBits.Select(bit => new MemoryColumn(shape, bit, NewSlots(1 << shape.AddressBits))),
                ];
            }
        }

        // The wide words go first, so that single bits are taken from words and not words put together from single bits.
        var writes =
            from memory in memories
            let cell = netlist.Cells[memory.Key.Index]
            from write in ((Memory)cell.Type).WritesOf(cell.Inputs)
            from column in memory.Value
            select (write, column);
        foreach ((WritePort write, MemoryColumn column) in writes)
        {
            AddWrite(write, column);
        }

        foreach ((Term state, Wanted[] bits) in registers.OrderByDescending(register => register.Bits.Length))
        {
            Advancing.Add(new Assignment((int)state.Value, Forced(NextStateOf(state, bits), bits)));
            Forcing.Add(new Assignment((int)state.Value, Forced(state, bits)));
        }

        foreach (Wanted[] word in WordsOf(netlist.Outputs))
        {
            finder.Word(word);
        }

        IsWithinBudget = !finder.HasGivenUp;
        finder.Budget = int.MaxValue;

        (Signal, Signal) ControlsOf(Wanted bit) =>
            (netlist.RegisterAt(bit.Signal.Net).Enable, netlist.RegisterAt(bit.Signal.Net).Reset);
    }

    public Terms Terms { get; } = new();

    /// <summary>Whether the search for words ended within its budget. If not, the model is wrong and must not be used.</summary>
    public bool IsWithinBudget { get; }

    /// <summary>What reads each slot of registers or inputs, in the order of the slots.</summary>
    public List<Term> Held { get; } = [];

    public int SlotCount { get; private set; }

    /// <summary>The next states, and what the write ports are to do.</summary>
    public List<Assignment> Advancing { get; } = [];

    /// <summary>The states after one step of the asynchronous resets.</summary>
    public List<Assignment> Forcing { get; } = [];

    public List<ColumnWrite> Writes { get; } = [];

    public IEnumerable<MemoryColumn> Columns => memories.Values.SelectMany(columns => columns);

    /// <summary>Whether a cell is one operation or an array, and need not be taken apart.</summary>
    public static bool IsWordWide(CellType type) =>
        type is Memory or Multiplexer
        || (type is Adder or Comparator or Multiplier && type.Inputs.Concat(type.Outputs).All(port => port.Width <= 64));

    public int NewSlots(int count)
    {
        SlotCount += count;
        return SlotCount - count;
    }

    public Location LocationOf(NetId net) =>
        finder.LocationOf(new Signal(net)) is var location && !finder.HasGivenUp
            ? location
            : throw new InsufficientExecutionStackException();

    /// <summary>A flag that is set while <see cref="Forcing"/> would change something.</summary>
    public Term IsForced()
    {
        IEnumerable<Signal> controls = netlist.Registers.SelectMany(register => new[] { register.Clear, register.Preset });
        Term acts = controls.Distinct().Select(finder.Flag).Aggregate(Terms.Or);
        Term changes = registers.Select(word => Terms.Xor(word.State, Forced(word.State, word.Bits))).Aggregate(Terms.Or);
        return Terms.And(acts, Terms.Not(Terms.Equal(changes, Terms.Zero)));
    }

    private static IEnumerable<Wanted[]> WordsOf(IEnumerable<Port> ports)
    {
        // A name can stand twice, and a bus would then lose one of the two.
        ILookup<string, Port> named = ports.ToLookup(port => port.Name);
        return Bus.Group(named.Select(same => same.First()))
            .SelectMany(bus => bus.Bits.Chunk(64))
            .Concat(named.SelectMany(same => same.Skip(1)).Chunk(1))
            .Select(word => word.Select((port, position) => new Wanted(position, port.Signal)).ToArray());
    }

    /// <summary>Gives some inputs or registers a slot. One alone is a flag.</summary>
    private Term Hold(Wanted[] bits)
    {
        Term state = Terms.Load(NewSlots(1), bits is [_] ? ulong.MaxValue : WordFinder.PositionsOf(bits), isFlag: bits is [_]);
        foreach (Wanted bit in bits)
        {
            finder.Locate(bit.Signal.Net, state, bit.Position);
        }

        Held.Add(state);
        return state;
    }

    private Term Pins(Wanted[] bits, Func<Register, Signal> pin) =>
        bits is [var only]
            ? finder.Flag(pin(netlist.RegisterAt(only.Signal.Net)))
            : finder.Exactly(Array.ConvertAll(bits, bit => bit with { Signal = pin(netlist.RegisterAt(bit.Signal.Net)) }));

    private Term NextStateOf(Term state, Wanted[] bits)
    {
        Register first = netlist.RegisterAt(bits[0].Signal.Net);
        Term data = Pins(bits, register => register.Data);
        return Terms.Select(
            finder.Flag(first.Reset),
            Pins(bits, register => Signal.Constant(register.ResetValue)),
            Terms.Select(finder.Flag(first.Enable), data, state)
        );
    }

    private Term Forced(Term state, Wanted[] bits) =>
        Terms.And(Terms.Or(state, Pins(bits, register => register.Preset)), Terms.Not(Pins(bits, register => register.Clear)));

    private void AddWrite(WritePort write, MemoryColumn column)
    {
        Term data = finder.Number(write.Data.Slice(column.Bit, column.Width));
        Term enables = finder.Number(write.Enables.Slice(column.Bit, column.Width));
        Term isIdle = Terms.Equal(enables, Terms.Zero);
        Writes.Add(new ColumnWrite(SlotCount, column.First, column.Shape.Words));
        Advancing.Add(new Assignment(NewSlots(1), enables));
        foreach (Term pins in new[] { finder.Number(write.Address), data })
        {
            int slot = NewSlots(1);
            Advancing.Add(new Assignment(slot, Terms.Select(isIdle, Terms.Load(slot, ulong.MaxValue, isFlag: false), pins)));
        }
    }

    /// <summary>Computes the output port that a net belongs to.</summary>
    private void LocateCell(NetId net)
    {
        (CellId id, int port, _) = netlist.PinAt(net);
        Cell cell = netlist.Cells[id.Index];
        foreach ((int column, NetId[] nets) in cell.Outputs[port].Chunk(64).Index())
        {
            Term word = cell.Type switch
            {
                Adder => Terms.Add(Terms.Add(Operand(0), Operand(1)), Operand(2)),
                Comparator => Terms.Less(Operand(0), Operand(1)),
                Multiplier => Terms.Multiply(Signed(0), Signed(1)),
                Memory => Terms.Read(memories[id][column].First, Operand(port), Terms.LowBits(nets.Length)),
                _ => Chosen(cell.Inputs[0].Length, 0),
            };
            foreach ((int position, NetId output) in nets.Index())
            {
                finder.Locate(output, word, position);
            }

            Term Chosen(int selectBits, int first)
            {
                ImmutableArray<Signal> bits = cell.Inputs[1].Slice((first * cell.Outputs[0].Length) + (64 * column), nets.Length);
                if (selectBits == 0)
                {
                    return bits is [var only]
                        ? finder.Flag(only)
                        : finder.Word([.. bits.Select((bit, at) => new Wanted(at, bit))]);
                }

                int top = selectBits - 1;
                return Terms.Select(finder.Flag(cell.Inputs[0][top]), Chosen(top, first + (1 << top)), Chosen(top, first));
            }
        }

        Term Operand(int input) => finder.Number(cell.Inputs[input]);

        Term Signed(int input) => finder.Number(Word.Extend(cell.Inputs[input].AsSpan(), cell.Outputs[0].Length, signed: true));
    }
}
