using GateSim.Netlists.Cells;

namespace GateSim.Netlists.Rewriting;

/// <summary>
/// A copy of one netlist inside another that is being built. A net is copied when it is first asked for, so the copy's
/// outputs can be used before all of its inputs exist: a memory is read before what it is written with is known.
/// </summary>
/// <param name="builder">The netlist that is being built. New nets go into its present scope.</param>
/// <param name="original">The netlist to copy.</param>
/// <param name="boundary">What stands for a net at which the copy ends, such as an input. Null for any other.</param>
internal sealed class NetlistCopy(NetlistBuilder builder, Netlist original, Func<NetId, Signal?> boundary)
{
    private readonly Dictionary<int, Signal> images = new() { [0] = Signal.False };
    private readonly Dictionary<CellId, CellId> cells = [];

    /// <summary>What is left to connect: registers and cells, which may read nets that are not copied yet.</summary>
    private readonly Queue<Action> unconnected = [];

    /// <summary>A copy of a netlist whose inputs, by their positions, are given signals.</summary>
    public static NetlistCopy Of(NetlistBuilder builder, Netlist original, Func<int, Signal> input)
    {
        Dictionary<NetId, int> positions = original.Inputs.Index().ToDictionary(port => port.Item.Signal.Net, port => port.Index);
        return new NetlistCopy(builder, original, net => positions.TryGetValue(net, out int position) ? input(position) : null);
    }

    /// <summary>An AND, XOR or LUT of one netlist, built in another over new fanins and shared with its equals there.</summary>
    public static Signal Gate(NetlistBuilder builder, Netlist original, NetId gate, Signal[] fanins) =>
        original.KindOf(gate) switch
        {
            NetKind.And => builder.And(fanins),
            NetKind.Xor => builder.Xor(fanins),
            _ => builder.SharedLut(fanins, original.TableOf(gate)),
        };

    /// <summary>Whether each net keeps its own origin, and does not take the one that the builder has at the time.</summary>
    public bool KeepsOrigins { get; set; }

    public Signal OutputAt(int position) => ImageOf(original.Outputs[position].Signal);

    public Signal ImageOf(Signal signal)
    {
        var pending = new Stack<NetId>();
        Ask(signal.Net);
        while (pending.TryPeek(out NetId net))
        {
            if (images.ContainsKey(net.Index))
            {
                pending.Pop();
                continue;
            }

            int waiting = pending.Count;
            foreach (Signal fanin in original.FaninsOf(net))
            {
                Ask(fanin.Net);
            }

            // Asking for one output of a cell can copy its others.
            if (pending.Count == waiting && !images.ContainsKey(net.Index))
            {
                Copy(net);
            }
        }

        return Known(signal);

        void Ask(NetId net)
        {
            if (images.ContainsKey(net.Index))
            {
                return;
            }

            if (boundary(net) is { } outside)
            {
                images[net.Index] = outside;
            }
            else
            {
                pending.Push(net);
            }
        }
    }

    /// <summary>Connects the registers and cells that have been copied, and all that they read in turn.</summary>
    public void Finish()
    {
        while (unconnected.TryDequeue(out Action? connect))
        {
            connect();
        }
    }

    private Signal Known(Signal signal) => images[signal.Index].InvertIf(signal.IsInverted);

    private void Copy(NetId net)
    {
        builder.Origin = KeepsOrigins ? original.OriginOf(net) : builder.Origin;
        if (original.CellAt(net) is { } cell)
        {
            CopyPort(cell, original.PinAt(net));
            return;
        }

        Signal[] fanins = Array.ConvertAll(original.FaninsOf(net).ToArray(), Known);
        images[net.Index] = original.KindOf(net) switch
        {
            NetKind.Register => CopyRegister(original.RegisterAt(net)),
            NetKind.Keep => builder.NamedKeep(fanins[0], original.NameOf(net)),
            _ => Gate(builder, original, net, fanins),
        };
    }

    private Signal CopyRegister(Register register)
    {
        Signal image = builder.NamedRegister(original.NameOf(register.Output), register.InitialValue);
        unconnected.Enqueue(() =>
            builder.Redefine((register with { Clock = original.ClockOf(register) }).Moved(image, ImageOf, ImageOf))
        );
        return image;
    }

    private void CopyPort(Cell cell, CellPin pin)
    {
        if (!cells.TryGetValue(pin.Cell, out CellId copy))
        {
            copy = builder.AddCell(cell.Type, cell.Type is Memory or Primitive { Kind.IsGate: false } ? cell.Name : null);
            cells[pin.Cell] = copy;
            unconnected.Enqueue(() => Connect(Enumerable.Range(0, cell.Inputs.Length)));
        }

        Connect(cell.Type.Outputs[pin.Port].Follows);
        foreach ((NetId net, Signal image) in cell.Outputs[pin.Port].Zip(builder.OutputOf(copy, pin.Port)))
        {
            images.TryAdd(net.Index, image);
        }

        void Connect(IEnumerable<int> ports)
        {
            foreach (int port in ports)
            {
                builder.Connect(copy, port, [.. cell.Inputs[port].Select(ImageOf)]);
            }
        }
    }
}
