using GateSim.Netlists.Cells;
using GateSim.Netlists.Rewriting;
using GateSim.Netlists.Rtl;

namespace GateSim.Formal.Decoders.Cores;

/// <summary>Gives meaning to the symbols of a <see cref="SymbolicSimulator"/>. A symbol's lowest bit inverts it.</summary>
internal interface ISymbols
{
    /// <summary>The outputs of a unit, end to end, from its inputs likewise.</summary>
    void Apply(Module unit, ReadOnlySpan<long> inputs, Span<long> outputs);

    /// <summary>The conjunction of two different symbols.</summary>
    long And(long one, long other);
}

/// <summary>
/// Simulates a netlist in which a net is 0, 1, unknown or a symbol. Gates pass a symbol on where known values select it, and make
/// anything else unknown, so whatever it finds holds for every value of the symbols and of the unknown bits.
/// </summary>
internal sealed class SymbolicSimulator
{
    /// <summary>The first value that is no constant. With its inverse, it stands for any value at all.</summary>
    public const long Unknown = 2;

    private readonly Netlist netlist;
    private readonly ISymbols symbols;

    /// <summary>The gates, and the first net of each cell, in the order of evaluation.</summary>
    private readonly NetId[] order;
    private readonly (Signal[] Inputs, NetId[] Outputs)[] pins;
    private readonly long[] values;
    private readonly long[]?[] memories;
    private readonly long[] next;

    /// <summary>Starts from a state of which nothing is known, but for the contents of its ROMs.</summary>
    public SymbolicSimulator(Netlist design, ISymbols symbols)
    {
        netlist = Lowering.Expand(design, type => type is not (ModuleCell or Memory)).Netlist;
        this.symbols = symbols;
        order =
        [
            .. netlist
                .Nets.Where(net => netlist.IsLogic(net) || netlist.KindOf(net) == NetKind.Cell)
                .DistinctBy(net => netlist.IsLogic(net) ? ~net.Index : netlist.PinAt(net).Cell.Index),
        ];
        pins =
        [
            .. netlist.Cells.Select(cell =>
                (cell.Inputs.SelectMany(port => port).ToArray(), cell.Outputs.SelectMany(port => port).ToArray())
            ),
        ];
        values = [0, .. Enumerable.Repeat(Unknown, netlist.NetCount - 1)];
        memories = [.. netlist.Cells.Select(cell => cell.Type is Memory { Shape: var shape } ? ContentsOf(shape) : null)];
        next = new long[netlist.Registers.Length];
    }

    /// <summary>A copy that goes its own way from here.</summary>
    public SymbolicSimulator(SymbolicSimulator other)
    {
        netlist = other.netlist;
        symbols = other.symbols;
        order = other.order;
        pins = other.pins;
        next = other.next;
        values = [.. other.values];
        memories = [.. other.memories.Select(words => (long[]?)words?.Clone())];
    }

    public Netlist Netlist => netlist;

    public long this[Signal signal]
    {
        get => values[signal.Index] ^ (signal.IsInverted ? 1 : 0);
        set => values[signal.Index] = value;
    }

    /// <summary>The number on some bits, the lowest first, or null unless all are constant.</summary>
    public static int? NumberOf(ReadOnlySpan<long> bits)
    {
        int number = 0;
        for (int bit = 0; bit < bits.Length; bit++)
        {
            if (bits[bit] >= Unknown)
            {
                return null;
            }

            number |= (int)bits[bit] << bit;
        }

        return number;
    }

    /// <summary>Gives every net its value in this cycle.</summary>
    public void Settle()
    {
        foreach (NetId net in order)
        {
            ReadOnlySpan<Signal> fanins = netlist.FaninsOf(net);
            switch (netlist.KindOf(net))
            {
                case NetKind.And:
                    values[net.Index] = And(fanins);
                    break;
                case NetKind.Xor:
                    values[net.Index] = Xor(fanins);
                    break;
                case NetKind.Lut:
                    values[net.Index] = LookUp(netlist.TableOf(net), fanins);
                    break;
                default:
                    Evaluate(netlist.PinAt(net).Cell.Index);
                    break;
            }
        }
    }

    /// <summary>The clock edge that ends a settled cycle.</summary>
    public void Tick()
    {
        for (int cell = 0; cell < memories.Length; cell++)
        {
            if (netlist.Cells[cell].Type is Memory { Shape.WritePorts: > 0 } memory)
            {
                Write(cell, memory.Shape);
            }
        }

        for (int index = 0; index < next.Length; index++)
        {
            ref readonly Register register = ref netlist.Registers.ItemRef(index);
            next[index] = Choose(
                this[register.Reset],
                register.ResetValue ? 1 : 0,
                Choose(this[register.Enable], this[register.Data], values[register.Output.Index])
            );
        }

        for (int index = 0; index < next.Length; index++)
        {
            values[netlist.Registers.ItemRef(index).Output.Index] = next[index];
        }
    }

    private static long[] ContentsOf(MemoryShape shape) =>
        [
            .. Enumerable
                .Range(0, shape.Words * shape.Width)
                .Select(bit =>
                    shape.WritePorts > 0 ? Unknown
                    : shape.StartsHigh(bit / shape.Width, bit % shape.Width) ? 1
                    : 0
                ),
        ];

    private static long Choose(long condition, long then, long otherwise) =>
        condition == 1 ? then
        : condition == 0 || then == otherwise ? otherwise
        : Unknown;

    private long And(ReadOnlySpan<Signal> fanins)
    {
        foreach (Signal fanin in fanins)
        {
            if (this[fanin] == 0)
            {
                return 0;
            }
        }

        long product = 1;
        foreach (Signal fanin in fanins)
        {
            product = And(product, this[fanin]);
        }

        return product;
    }

    /// <summary>Neither is 0.</summary>
    private long And(long one, long other) =>
        other == 1 || other == one ? one
        : one == 1 ? other
        : symbols.And(one, other);

    private long Xor(ReadOnlySpan<Signal> fanins)
    {
        long sum = 0;
        foreach (Signal fanin in fanins)
        {
            sum = sum < Unknown || this[fanin] < Unknown ? sum ^ this[fanin] : Unknown;
        }

        return sum;
    }

    /// <summary>The table's last input chooses between its two halves.</summary>
    private long LookUp(ulong table, ReadOnlySpan<Signal> fanins)
    {
        if (fanins is not [.. var rest, var last])
        {
            return (long)(table & 1);
        }

        if (table == TruthTable.Mux && fanins.Length == 3 && this[fanins[0]] < Unknown)
        {
            return this[fanins[2 - (int)this[fanins[0]]]];
        }

        long select = this[last];
        ulong upper = table >> (1 << rest.Length);
        return select < Unknown
            ? LookUp(select == 1 ? upper : table, rest)
            : (LookUp(upper, rest), LookUp(table, rest)) switch
            {
                var (high, low) when high == low => low,
                (var high, < Unknown and var low) => And(select, high ^ low) ^ low,
                (< Unknown and var high, var low) => And(select ^ 1, low ^ high) ^ high,
                _ => Unknown,
            };
    }

    private int? NumberOn(ReadOnlySpan<Signal> bits) => NumberOf(Read(bits, stackalloc long[bits.Length]));

    private Span<long> Read(ReadOnlySpan<Signal> bits, Span<long> into)
    {
        for (int bit = 0; bit < bits.Length; bit++)
        {
            into[bit] = this[bits[bit]];
        }

        return into;
    }

    private void Evaluate(int cell)
    {
        (Signal[] inputs, NetId[] outputs) = pins[cell];
        if (netlist.Cells[cell].Type is Memory { Shape: var shape })
        {
            int? address = NumberOn(inputs.AsSpan(0, shape.AddressBits));
            for (int bit = 0; bit < outputs.Length; bit++)
            {
                values[outputs[bit].Index] = address is { } word ? memories[cell]![(word * shape.Width) + bit] : Unknown;
            }

            return;
        }

        Span<long> results = stackalloc long[outputs.Length];
        results.Fill(Unknown);
        symbols.Apply(((ModuleCell)netlist.Cells[cell].Type).Module, Read(inputs, stackalloc long[inputs.Length]), results);
        for (int bit = 0; bit < outputs.Length; bit++)
        {
            values[outputs[bit].Index] = results[bit];
        }
    }

    /// <summary>The register that reads a word as it is written gets an unknown one, as from a block RAM.</summary>
    private void Write(int cell, MemoryShape shape)
    {
        // The pins are the address to read, the clock, the address and data to write, and one enable for all bits.
        (Signal[] inputs, NetId[] outputs) = pins[cell];
        long[] words = memories[cell]!;
        int bits = shape.AddressBits;
        long enable = this[inputs[^1]];
        if (enable == 0)
        {
            return;
        }

        int? address = NumberOn(inputs.AsSpan(bits + 1, bits));
        if (address is null || address == NumberOn(inputs.AsSpan(0, bits)))
        {
            foreach (NetId net in outputs)
            {
                values[net.Index] = Unknown;
            }
        }

        if (address is not { } word)
        {
            Array.Fill(words, Unknown);
            return;
        }

        for (int bit = 0; bit < shape.Width; bit++)
        {
            int place = (word * shape.Width) + bit;
            words[place] = Choose(enable, this[inputs[(2 * bits) + 1 + bit]], words[place]);
        }
    }
}
