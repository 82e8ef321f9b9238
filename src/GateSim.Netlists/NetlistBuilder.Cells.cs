using System.Runtime.InteropServices;
using GateSim.Netlists.Cells;

namespace GateSim.Netlists;

// Cells. Words are least significant bit first.
public sealed partial class NetlistBuilder
{
    private readonly List<OpenCell> cells = [];

    /// <summary>The sum of two words of one width and a carry, in that width.</summary>
    public Signal[] Add(ReadOnlySpan<Signal> left, ReadOnlySpan<Signal> right, Signal carry = default) =>
        Add(left, right, carry, Resource.Auto);

    /// <summary>The difference of two words of one width, in that width.</summary>
    public Signal[] Subtract(ReadOnlySpan<Signal> left, ReadOnlySpan<Signal> right) => Add(left, Word.Not(right), Signal.True);

    /// <summary>Whether one word is less than another of its width.</summary>
    public Signal LessThan(ReadOnlySpan<Signal> left, ReadOnlySpan<Signal> right, bool withSigns = false)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(right.Length, left.Length);

        // Turning the signs over orders signed words as plain ones. Bits that are the same in both decide nothing.
        int sign = withSigns ? left.Length - 1 : -1;
        (Signal Left, Signal Right)[] bits =
        [
            .. left.ToArray()
                .Zip(right.ToArray())
                .Select((pair, bit) => (pair.First.InvertIf(bit == sign), pair.Second.InvertIf(bit == sign)))
                .Where(pair => pair.Item1 != pair.Item2),
        ];
        Signal[] a = Array.ConvertAll(bits, pair => pair.Left);
        Signal[] b = Array.ConvertAll(bits, pair => pair.Right);
        return bits.Length <= 1 || Word.IsConstant([.. a, .. b])
            ? Comparator.Ripple(this, a, b)
            : Apply(new Comparator(bits.Length), a, b)[0];
    }

    /// <summary>Whether two words of one width are the same.</summary>
    public Signal AreEqual(ReadOnlySpan<Signal> left, ReadOnlySpan<Signal> right)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(right.Length, left.Length);
        return And([.. left.ToArray().Zip(right.ToArray(), (one, other) => !Xor(one, other))]);
    }

    /// <summary>The low bits of the product of two words.</summary>
    public Signal[] Multiply(
        ReadOnlySpan<Signal> left,
        ReadOnlySpan<Signal> right,
        int width,
        bool withSigns = false,
        Resource resource = Resource.Auto
    )
    {
        Signal[] a = Operand(left);
        Signal[] b = Operand(right);
        int needed = Math.Min(width, a.Length + b.Length);
        return Word.Extend(Apply(new Multiplier(a.Length, b.Length, needed, resource), a, b), width, signed: true);

        Signal[] Operand(ReadOnlySpan<Signal> word) =>
            Word.Shortest(Word.Extend(word, Math.Max(1, Math.Min(width, word.Length + 1)), withSigns));
    }

    /// <summary>The word whose number is on the select bits. There must be one for every number, all of one width.</summary>
    public Signal[] Select(ReadOnlySpan<Signal> select, IReadOnlyList<Signal[]> words)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(words.Count, 1 << select.Length);
        if (select.IndexOfAny(Signal.False, Signal.True) is >= 0 and int known)
        {
            int value = select[known] == Signal.True ? 1 : 0;
            return Select(
                [.. select[..known], .. select[(known + 1)..]],
                [.. words.Where((_, number) => (number >> known & 1) == value)]
            );
        }

        return select switch
        {
            [] => words[0],
            [var only] => [.. words[1].Zip(words[0], (high, low) => SharedMux(only, high, low))],
            _ => Apply(new Multiplexer(select.Length, words[0].Length), select.ToArray(), [.. words.SelectMany(word => word)]),
        };
    }

    /// <summary>Adds a memory. <see cref="Read"/> and <see cref="Write"/> then connect each of its ports.</summary>
    public CellId Memory(string name, MemoryShape shape) => NamedMemory(Hierarchy.Join(Scope, name), shape);

    /// <summary>Connects a memory's read port, and returns the word at the address.</summary>
    public Signal[] Read(CellId memory, int port, ReadOnlySpan<Signal> address)
    {
        Connect(memory, port, address);
        return OutputOf(memory, port);
    }

    /// <summary>Connects a memory's write port.</summary>
    public void Write(CellId memory, int port, WritePort write)
    {
        int first = cells[memory.Index].Type is Memory type
            ? type.FirstInputOf(port)
            : throw new ArgumentException("The cell is no memory.", nameof(memory));
        Connect(memory, first, [write.Clock]);
        Connect(memory, first + 1, write.Address.AsSpan());
        Connect(memory, first + 2, write.Data.AsSpan());
        Connect(memory, first + 3, write.Enables.AsSpan());
    }

    /// <summary>As <see cref="Memory"/>, with a name that already holds its scope.</summary>
    internal CellId NamedMemory(string fullName, MemoryShape shape) => AddCell(new Memory(fullName, shape), fullName);

    /// <summary>Bits at either end that need no carry chain stay out of the adder.</summary>
    internal Signal[] Add(ReadOnlySpan<Signal> left, ReadOnlySpan<Signal> right, Signal carry, Resource resource)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(right.Length, left.Length);
        var sum = new Signal[left.Length];
        int first = 0;
        int last = left.Length - 1;
        for (; first <= last && KnownCarry(left[first], right[first], carry) is { } next; first++)
        {
            sum[first] = Xor(left[first], right[first], carry);
            carry = next;
        }

        // Where both operands only repeat a bit, the sum repeats its own from the second such place on.
        while (
            last >= first + 2
            && left[last] == left[last - 2]
            && left[last] == left[last - 1]
            && right[last] == right[last - 2]
            && right[last] == right[last - 1]
        )
        {
            last--;
        }

        if (first <= last)
        {
            Signal[] bits = Apply(
                new Adder(last + 1 - first, resource),
                left[first..(last + 1)].ToArray(),
                right[first..(last + 1)].ToArray(),
                [carry]
            );
            Word.Extend(bits, left.Length - first, signed: true).CopyTo(sum, first);
            if (last > first && left[last - 1] == right[last - 1])
            {
                sum.AsSpan(last).Fill(Xor(left[last], right[last], left[last - 1]));
            }
        }

        return sum;

        static Signal? KnownCarry(Signal a, Signal b, Signal c) =>
            a == b || a == c ? a
            : b == c ? b
            : a == !b ? c
            : a == !c ? b
            : b == !c ? a
            : null;
    }

    /// <summary>Whether a word holds a number. Its halves are decoded apart, so that many numbers share the gates.</summary>
    internal Signal IsValue(ReadOnlySpan<Signal> word, int value) =>
        word switch
        {
            [] => Signal.True,
            [var only] => only.InvertIf((value & 1) == 0),
            _ => And(IsValue(word[..(word.Length / 2)], value), IsValue(word[(word.Length / 2)..], value >> (word.Length / 2))),
        };

    /// <summary>Adds a cell with nothing connected.</summary>
    internal CellId AddCell(CellType type, string? fullName = null)
    {
        cells.Add(new OpenCell(type, fullName ?? Hierarchy.Join(Scope, $"cell{cells.Count}"), Origin));
        return new CellId(cells.Count - 1);
    }

    internal bool IsConnected(CellId cell, int port) => cells[cell.Index].Inputs[port] is not null;

    internal void Connect(CellId cell, int port, ReadOnlySpan<Signal> signals)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(signals.Length, cells[cell.Index].Type.Inputs[port].Width);
        cells[cell.Index].Inputs[port] ??= signals.ToArray();
    }

    /// <summary>The nets of an output port. The inputs that it follows must be connected, and the others may wait.</summary>
    internal Signal[] OutputOf(CellId cell, int port)
    {
        (CellType type, _, Origin origin) = cells[cell.Index];
        NetId[]?[] outputs = cells[cell.Index].Outputs;
        if (outputs[port] is null)
        {
            int first = fanins.Count;
            fanins.AddRange(type.Outputs[port].Follows.SelectMany(input => cells[cell.Index].Inputs[input]!));
            outputs[port] = [.. Enumerable.Range(nodes.Count, type.Outputs[port].Width).Select(index => new NetId(index))];
            for (int bit = 0; bit < type.Outputs[port].Width; bit++)
            {
                nodes.Add(
                    new Node(
                        NetKind.Cell,
                        first,
                        fanins.Count - first,
                        Node.PayloadOf(new CellPin(cell, port, bit)),
                        origin,
                        null
                    )
                );
            }
        }

        return Array.ConvertAll(outputs[port]!, net => new Signal(net));
    }

    /// <summary>Adds a cell with all its inputs, and returns its outputs end to end.</summary>
    internal Signal[] Apply(CellType type, params Signal[][] inputs)
    {
        CellId cell = AddCell(type);
        for (int port = 0; port < inputs.Length; port++)
        {
            Connect(cell, port, inputs[port]);
        }

        return [.. Enumerable.Range(0, type.Outputs.Length).SelectMany(port => OutputOf(cell, port))];
    }

    private ImmutableArray<Cell> BuildCells() => [.. cells.Select(cell => cell.Build())];

    /// <summary>A cell whose ports are connected, and whose outputs are asked for, one by one.</summary>
    private sealed record OpenCell(CellType Type, string Name, Origin Origin)
    {
        public Signal[]?[] Inputs { get; } = new Signal[Type.Inputs.Length][];

        public NetId[]?[] Outputs { get; } = new NetId[Type.Outputs.Length][];

        public Cell Build()
        {
            if (Array.IndexOf(Inputs, null) is >= 0 and int open)
            {
                throw new InvalidOperationException($"Port {Type.Inputs[open].Name} of {Name} is not connected.");
            }

            return new Cell(Type, Name, Origin, [.. Inputs.Select(Frozen)], [.. Outputs.Select(Frozen)]);
        }

        private static ImmutableArray<T> Frozen<T>(T[]? pins) => ImmutableCollectionsMarshal.AsImmutableArray(pins ?? []);
    }
}
