using System.Collections;
using System.Numerics;
using GateSim.Netlists.Cells;

namespace GateSim.Netlists.Rtl;

/// <summary>
/// One copy of a module in a netlist that is being built. A net is built when it is first read, so only what an output depends
/// on is built at all, and no net may follow itself without a register. A decoder has a copy for each node, so they are small.
/// </summary>
internal sealed class ModuleCopy
{
    private static readonly Signal Unbuilt = new(-1);

    private readonly Flattener design;
    private readonly Module module;
    private readonly NetLayout layout;
    private readonly Origin origin;
    private readonly Signal[] values;
    private readonly ModuleCopy?[] copies;

    /// <summary>The copy around this one, and this one's place in it. The top has none.</summary>
    private readonly (ModuleCopy Copy, Submodule Submodule, int Lane) outer;

    /// <summary>The cell that stands for this copy, if its module is to stay whole.</summary>
    private readonly CellId? cell;
    private Dictionary<Store, (CellId Cell, StoredWord[] Reads)>? memories;

    /// <summary>The top of a design, with the bits of each input.</summary>
    public ModuleCopy(Flattener design, Module module, string scope, Signal[][] inputs)
        : this(design, module, scope, outer: default)
    {
        foreach ((InputPort port, Signal[] bits) in module.Inputs.Zip(inputs))
        {
            bits.CopyTo(values.AsSpan(layout[port.Net].Offset, port.Net.Width));
        }
    }

    private ModuleCopy(Flattener design, Module module, string scope, (ModuleCopy, Submodule, int) outer)
    {
        this.design = design;
        this.module = module;
        this.outer = outer;
        layout = design.LayoutOf(module);
        origin = new Origin(scope);
        copies = module.CopyCount == 0 ? [] : new ModuleCopy[module.CopyCount];
        values = new Signal[layout.Bits];
        Array.Fill(values, Unbuilt);
        if (design.Whole.TryGetValue(module, out ModuleCell? type))
        {
            cell = B.AddCell(type, scope);
            design.Unfinished.Enqueue((this, null));
        }
        else if (module.IsFlattenedInOrder)
        {
            BuildInOrder();
        }
    }

    private NetlistBuilder B => design.Builder;

    public Signal[] ValueOf(Expr word)
    {
        var bits = new Signal[word.Width];
        Evaluate(word, bits);
        return bits;
    }

    /// <summary>Connects a register or a memory. Given neither, it connects the copy's cell, or builds all its wires.</summary>
    public void Finish(Statement? part)
    {
        switch (part)
        {
            case Update update:
                Connect(update);
                break;
            case Store store:
                Connect(store);
                break;
            case null when cell is { } whole:
                foreach ((int port, InputPort input) in module.Inputs.Index())
                {
                    B.Connect(whole, port, BitsOf(input.Net));
                }

                break;
            default:
                foreach (Net wire in layout.Wires)
                {
                    BitsOf(wire);
                }

                break;
        }
    }

    private static IEnumerable<bool> DigitsOf(BigInteger value, int width) =>
        Enumerable.Range(0, width).Select(bit => !(value >> bit).IsEven);

    private Signal BitOf(Expr bit)
    {
        Signal signal = default;
        Evaluate(bit, new Span<Signal>(ref signal));
        return signal;
    }

    private void Evaluate(Expr word, Span<Signal> into)
    {
        switch (word)
        {
            case Net net:
                BitsOf(net).CopyTo(into);
                break;
            case Slice slice:
                BitsOf(slice.Whole).Slice(slice.Low, slice.Width).CopyTo(into);
                break;
            case Constant { Value: var value }:
                for (int bit = 0; bit < into.Length; bit++)
                {
                    into[bit] = Signal.Constant(!value.IsZero && !(value >> bit).IsEven);
                }

                break;
            case Concatenation:
                foreach (Expr part in word.Operands)
                {
                    Evaluate(part, into[^part.Width..]);
                    into = into[..^part.Width];
                }

                break;
            default:
                Operate(word).CopyTo(into);
                break;
        }
    }

    private Signal[] Operate(Expr word)
    {
        var operands = new Signal[word.Operands.Length][];
        for (int index = 0; index < operands.Length; index++)
        {
            operands[index] = ValueOf(word.Operands[index]);
        }

        B.Origin = origin;
        return word is StoredWord read ? Read(read, operands[0]) : design.Gates.Of(word, operands, module.AvoidsCarryChains);
    }

    private Span<Signal> BitsOf(Net net)
    {
        (Statement? driver, int number, int offset) = layout[net];
        Span<Signal> bits = values.AsSpan(offset, net.Width);
        if (bits[0] != Unbuilt)
        {
            return bits;
        }

        switch (driver)
        {
            case null:
                Expr actual = outer.Submodule.Inputs[number];
                int low = outer.Lane * net.Width;
                outer.Copy.Evaluate(actual.Width == net.Width ? actual : actual[low..(low + net.Width)], bits);
                break;
            case WireDefinition wire:
                Evaluate(wire.Value, bits);
                if (wire.IsKept)
                {
                    Name(net, bits, static (b, bit, name) => b.NamedKeep(bit, name));
                }

                break;
            case Update update:
                Evaluate(layout.States[number].Initial, bits);
                Name(net, bits, static (b, initial, name) => b.NamedRegister(name, initial == Signal.True));
                design.Unfinished.Enqueue((this, update));
                break;
            case Outputs { Submodule: var instance }:
                int width = instance.Module.Outputs[number].Value.Width;
                for (int lane = 0; lane < (instance.Copies ?? 1); lane++)
                {
                    CopyOf(instance, lane).Output(number, bits.Slice(lane * width, width));
                }

                break;
            default:
                throw new InvalidOperationException($"Nothing drives {net.Name} in {module.Unit}.");
        }

        return bits;
    }

    /// <summary>Replaces each bit of a net by a node that has that bit's name.</summary>
    private void Name(Net net, Span<Signal> bits, Func<NetlistBuilder, Signal, string, Signal> add)
    {
        B.Origin = origin;
        string[] names = net.BitNames(origin.Scope);
        for (int bit = 0; bit < bits.Length; bit++)
        {
            bits[bit] = add(B, bits[bit], names[bit]);
        }
    }

    private void Connect(Update update)
    {
        Span<Signal> registers = BitsOf(update.Net);
        Signal[] data = ValueOf(update.Data);
        Signal[] resetValue = ValueOf(update.ResetValue);
        Signal enable = BitOf(update.Enable);
        Signal reset = BitOf(update.Reset);
        for (int bit = 0; bit < registers.Length; bit++)
        {
            B.Drive(registers[bit], data[bit], enable, reset, resetValue[bit] == Signal.True);
            if (update.Sensitivity is { } sensitivity)
            {
                Action<Signal, Signal> clockWith = sensitivity.IsLatch ? B.LatchWith : B.ClockWith;
                clockWith(registers[bit], BitOf(sensitivity.Clock));
                B.ResetAsynchronously(registers[bit], BitOf(sensitivity.Clear), BitOf(sensitivity.Preset));
            }
        }
    }

    private Signal[] Read(StoredWord word, Signal[] address)
    {
        Store store = word.Store;
        memories ??= [];
        if (!memories.TryGetValue(store, out (CellId Cell, StoredWord[] Reads) memory))
        {
            StoredWord[] reads = [.. module.Words().OfType<StoredWord>().Where(read => read.Store == store).Distinct()];
            bool[]? contents = store.Contents?.SelectMany(value => DigitsOf(value, store.Width)).ToArray();
            var shape = new MemoryShape(store.Words, store.Width, reads.Length, WritesTo(store).Count())
            {
                Resource = store.IsBlock ? Resource.Block : Resource.Auto,
                Contents = contents is null ? null : new BitArray(contents) { Length = store.Words * store.Width },
            };
            memory = (B.Memory(store.Name, shape), reads);
            memories[store] = memory;
            design.Unfinished.Enqueue((this, store));
        }

        return B.Read(memory.Cell, Array.IndexOf(memory.Reads, word), address.AsSpan(..store.AddressBits));
    }

    private IEnumerable<Write> WritesTo(Store store) =>
        module.Statements.OfType<Write>().Where(write => write.Word.Store == store);

    private void Connect(Store store)
    {
        (CellId memory, StoredWord[] reads) = memories![store];
        foreach ((int port, Write write) in WritesTo(store).Index())
        {
            Signal[] address = ValueOf(write.Word.Address)[..store.AddressBits];
            var data = new Signal[store.Width];
            var enables = new Signal[store.Width];
            Evaluate(write.Data, data.AsSpan(write.Low, write.Data.Width));
            Array.Fill(enables, BitOf(write.Enable), write.Low, write.Data.Width);
            Signal clock = write.Sensitivity is null ? design.Clock : BitOf(write.Sensitivity.Clock);
            B.Write(memory, port, new(clock, [.. address], [.. data], [.. enables]));
        }

        foreach ((int port, StoredWord unread) in reads.Index().Where(read => !B.IsConnected(memory, read.Index)))
        {
            B.Connect(memory, port, ValueOf(unread.Address).AsSpan(..store.AddressBits));
        }
    }

    private ModuleCopy CopyOf(Submodule instance, int lane)
    {
        ref ModuleCopy? copy = ref copies[instance.FirstCopy + lane];
        if (copy is null)
        {
            string name = instance.Copies is null ? instance.Scope : $"{instance.Scope}{lane}";
            string scope = name.Length == 0 ? origin.Scope : Hierarchy.Join(origin.Scope, name);
            copy = new(design, instance.Module, scope, (this, instance, lane));
        }

        return copy;
    }

    private void Output(int port, Span<Signal> into)
    {
        if (cell is not { } whole)
        {
            Evaluate(module.Outputs[port].Value, into);
            return;
        }

        if (!module.IsClocked)
        {
            Finish(null);
        }

        B.OutputOf(whole, port).CopyTo(into);
    }

    /// <summary>
    /// Makes the first register of every instance, then the second of each, and so on. Their wires wait, since those may read
    /// this copy's inputs, and then come instance by instance.
    /// </summary>
    private void BuildInOrder()
    {
        List<ModuleCopy> units = [];
        foreach (Submodule instance in module.Submodules)
        {
            for (int lane = 0; lane < (instance.Copies ?? 1); lane++)
            {
                units.Add(CopyOf(instance, lane));
                design.Unfinished.Enqueue((units[^1], null));
            }
        }

        for (int rank = 0; units.Count > 0; rank++)
        {
            units.RemoveAll(unit => unit.layout.States.Count <= rank);
            foreach (ModuleCopy unit in units)
            {
                unit.BitsOf(unit.layout.States[rank].Net);
            }
        }
    }
}
