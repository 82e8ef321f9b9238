namespace GateSim.Formal.Solving;

/// <summary>
/// One cycle of a netlist in a <see cref="LogicGraph"/>. A net is built when it is first asked for. One function says what each
/// input and register is in this cycle. The other sees each gate as it is built, and may put an equal signal in its place.
/// </summary>
internal sealed class TimeFrame(
    LogicGraph graph,
    Netlist netlist,
    Func<NetId, Signal> sourceOf,
    Func<Signal, Signal>? simplify = null
)
{
    private readonly Signal?[] images = new Signal?[netlist.NetCount];
    private readonly Stack<NetId> pending = new();

    public Netlist Netlist => netlist;

    public Signal this[Signal signal] => Build(signal.Net).InvertIf(signal.IsInverted);

    /// <summary>Builds a net and its cone, as far as they are new. It does not recurse, so any depth will do.</summary>
    public Signal Build(NetId root)
    {
        if (images[root.Index] is { } known)
        {
            return known;
        }

        pending.Push(root);
        while (pending.TryPeek(out NetId net))
        {
            int waiting = pending.Count;
            foreach (Signal fanin in netlist.FaninsOf(net))
            {
                if (images[fanin.Index] is null)
                {
                    pending.Push(fanin.Net);
                }
            }

            if (pending.Count == waiting)
            {
                pending.Pop();
                images[net.Index] ??= BuildGate(net);
            }
        }

        return images[root.Index]!.Value;
    }

    /// <summary>What a register holds in the next cycle.</summary>
    public Signal NextOf(NetId state)
    {
        Register register = netlist.RegisterAt(state);
        return graph.Mux(
            this[register.Reset],
            Signal.Constant(register.ResetValue),
            graph.Mux(this[register.Enable], this[register.Data], this[new Signal(state)])
        );
    }

    private Signal BuildGate(NetId net)
    {
        Signal[] fanins = Array.ConvertAll(netlist.FaninsOf(net).ToArray(), fanin => this[fanin]);
        Signal built = netlist.KindOf(net) switch
        {
            NetKind.Constant => Signal.False,
            NetKind.Input or NetKind.Register => sourceOf(net),
            NetKind.Lut => graph.Table(netlist.TableOf(net), fanins),
            NetKind.Xor => Trees.Balanced(fanins, graph.Xor),
            _ => Trees.Balanced(fanins, graph.And),
        };
        return simplify?.Invoke(built) ?? built;
    }
}
