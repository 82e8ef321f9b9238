using GateSim.Netlists.Cells;

namespace GateSim.Netlists.Simulation.Compiled;

/// <summary>Up to 64 bits of each word of a memory, in the slots from <paramref name="First"/> on.</summary>
internal readonly record struct MemoryColumn(MemoryShape Shape, int Bit, int First)
{
    public int Width => Math.Min(64, Shape.Width - Bit);
}

/// <summary>A write port of a column. Its enables, address and data wait in three slots until the cycle has read all it needs.</summary>
internal readonly record struct ColumnWrite(int Slot, int First, int Words);

/// <summary>
/// A netlist with one clock as assignments to 64-bit slots. Registers and inputs come first, a bus to a slot. Memories and what
/// is computed follow.
/// </summary>
internal sealed class WordModel
{
    private readonly Netlist netlist;
    private readonly Packer packer;
    private readonly List<(Term State, Wanted[] Bits)> registers = [];
    private readonly Dictionary<CellId, MemoryColumn[]> memories = [];

    public WordModel(Netlist netlist, int budget)
    {
        this.netlist = netlist;
        packer = new Packer(netlist, Terms, LocateCell) { Budget = budget };
        IEnumerable<Port> states = netlist.Registers.Select(register => new Port(
            netlist.NameOf(register.Output),
            new Signal(register.Output)
        ));
        foreach (IGrouping<(Signal, Signal), Wanted> word in WordsOf(states).SelectMany(word => word.GroupBy(ControlsOf)))
        {
            registers.Add((Hold([.. word]), [.. word]));
        }

        Array.ForEach([.. WordsOf(netlist.Inputs)], word => Hold(word));
        foreach ((int index, Cell cell) in netlist.Cells.Index())
        {
            if (cell.Type is Memory { Shape: var shape })
            {
                memories[new CellId(index)] =
                [
                    .. Enumerable
                        .Range(0, (shape.Width + 63) / 64)
                        .Select(column => new MemoryColumn(shape, 64 * column, NewSlots(1 << shape.AddressBits))),
                ];
            }
        }

        // The wide words go first, so that single bits are taken from words and not words put together from single bits.
        AddWrites();
        foreach ((Term state, Wanted[] bits) in registers.OrderByDescending(register => register.Bits.Length))
        {
            Advancing.Add(new Assignment((int)state.Value, Forced(NextStateOf(state, bits), bits)));
            Forcing.Add(new Assignment((int)state.Value, Forced(state, bits)));
        }

        Array.ForEach([.. WordsOf(netlist.Outputs)], word => packer.Word(word));
        IsWithinBudget = !packer.HasGivenUp;
        packer.Budget = int.MaxValue;

        (Signal, Signal) ControlsOf(Wanted bit) =>
            (netlist.RegisterAt(bit.Signal.Net).Enable, netlist.RegisterAt(bit.Signal.Net).Reset);
    }

    public Terms Terms { get; } = new();

    /// <summary>If not, the model is wrong.</summary>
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

    public int NewSlots(int count) => (SlotCount += count) - count;

    public Location LocationOf(NetId net) =>
        packer.LocationOf(new Signal(net)) is var location && !packer.HasGivenUp
            ? location
            : throw new InsufficientExecutionStackException();

    /// <summary>A flag that is set while <see cref="Forcing"/> would change something.</summary>
    public Term IsForced() =>
        Terms.And(
            netlist
                .Registers.SelectMany(register => new[] { register.Clear, register.Preset })
                .Distinct()
                .Select(packer.Flag)
                .Aggregate(Terms.Or),
            Terms.Not(
                Terms.Equal(
                    registers
                        .Select(register => Terms.Xor(register.State, Forced(register.State, register.Bits)))
                        .Aggregate(Terms.Or),
                    Terms.Zero
                )
            )
        );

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
        Term state = Terms.Load(NewSlots(1), bits is [_] ? ulong.MaxValue : Packer.PositionsOf(bits), isFlag: bits is [_]);
        Array.ForEach(bits, bit => packer.Locate(bit.Signal.Net, state, bit.Position));
        Held.Add(state);
        return state;
    }

    private Term Pins(Wanted[] bits, Func<Register, Signal> pin) =>
        bits is [var only]
            ? packer.Flag(pin(netlist.RegisterAt(only.Signal.Net)))
            : packer.Exactly(Array.ConvertAll(bits, bit => bit with { Signal = pin(netlist.RegisterAt(bit.Signal.Net)) }));

    private Term NextStateOf(Term state, Wanted[] bits)
    {
        Register first = netlist.RegisterAt(bits[0].Signal.Net);
        Term data = Pins(bits, register => register.Data);
        return Terms.Select(
            packer.Flag(first.Reset),
            Pins(bits, register => Signal.Constant(register.ResetValue)),
            Terms.Select(packer.Flag(first.Enable), data, state)
        );
    }

    private Term Forced(Term state, Wanted[] bits) =>
        Terms.And(Terms.Or(state, Pins(bits, register => register.Preset)), Terms.Not(Pins(bits, register => register.Clear)));

    private void AddWrites()
    {
        foreach ((CellId id, MemoryColumn[] columns) in memories)
        {
            Cell cell = netlist.Cells[id.Index];
            foreach (
                (WritePort write, MemoryColumn column) in ((Memory)cell.Type)
                    .WritesOf(cell.Inputs)
                    .SelectMany(write => columns.Select(column => (write, column)))
            )
            {
                Term data = packer.Number(write.Data.Slice(column.Bit, column.Width));
                Term enables = packer.Number(write.Enables.Slice(column.Bit, column.Width));
                Term isIdle = Terms.Equal(enables, Terms.Zero);
                Writes.Add(new ColumnWrite(SlotCount, column.First, column.Shape.Words));
                Advancing.Add(new Assignment(NewSlots(1), enables));
                foreach (Term pins in new[] { packer.Number(write.Address), data })
                {
                    int slot = NewSlots(1);
                    Advancing.Add(
                        new Assignment(slot, Terms.Select(isIdle, Terms.Load(slot, ulong.MaxValue, isFlag: false), pins))
                    );
                }
            }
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
                packer.Locate(output, word, position);
            }

            Term Chosen(int selectBits, int first)
            {
                ImmutableArray<Signal> bits = cell.Inputs[1].Slice((first * cell.Outputs[0].Length) + (64 * column), nets.Length);
                return selectBits > 0
                        ? Terms.Select(
                            packer.Flag(cell.Inputs[0][selectBits - 1]),
                            Chosen(selectBits - 1, first + (1 << (selectBits - 1))),
                            Chosen(selectBits - 1, first)
                        )
                    : bits is [var only] ? packer.Flag(only)
                    : packer.Word([.. bits.Select((bit, position) => new Wanted(position, bit))]);
            }
        }

        Term Operand(int input) => packer.Number(cell.Inputs[input]);

        Term Signed(int input) => packer.Number(Word.Extend(cell.Inputs[input].AsSpan(), cell.Outputs[0].Length, signed: true));
    }
}
