namespace GateSim.Fpga.Timing;

/// <summary>The gates before a clock pin, and which way they pass the changes of each net on.</summary>
internal sealed class ClockCone(Netlist netlist, Signal pin)
{
    private readonly Dictionary<ClockEdge, Dictionary<NetId, Raises>> afterEdge = [];

    /// <summary>The changes of a net that can make the pin rise.</summary>
    [Flags]
    private enum Raises
    {
        Never = 0,
        Rising = 1,
        Falling = 2,
        Either = Rising | Falling,
    }

    /// <summary>In topological order.</summary>
    public NetId[] Nets { get; } = [.. netlist.ConeOf([pin]).OrderBy(net => net.Index)];

    private Dictionary<NetId, Raises> AtAnyTime => field ??= Sensitize([]);

    /// <summary>For each way in which a net can make the pin rise, whether it is by falling.</summary>
    /// <param name="net">The net.</param>
    /// <param name="cause">The edge just after which it changes, if any. That may have shut its gate.</param>
    public IEnumerable<bool> ChangesThatRaise(NetId net, ClockEdge? cause)
    {
        if (cause is not null && !afterEdge.ContainsKey(cause))
        {
            afterEdge[cause] = Sensitize(LevelsAfter(cause));
        }

        Raises raises = (cause is null ? AtAnyTime : afterEdge[cause]).GetValueOrDefault(net);
        if (raises.HasFlag(Raises.Rising))
        {
            yield return false;
        }

        if (raises.HasFlag(Raises.Falling))
        {
            yield return true;
        }
    }

    private static Raises Inverted(Raises raises) =>
        raises switch
        {
            Raises.Rising => Raises.Falling,
            Raises.Falling => Raises.Rising,
            _ => raises,
        };

    private Dictionary<NetId, bool> LevelsAfter(ClockEdge cause)
    {
        Dictionary<NetId, bool> levels = [];
        foreach (ClockEdge edge in cause.Lineage().Where(edge => edge.Net is not null))
        {
            levels[edge.Net!.Value] = !edge.IsFalling;
        }

        foreach (NetId net in Nets.Where(IsSmallGate))
        {
            if (netlist.Evaluate(net, ArgumentsOf(net, levels)) is (0 or ulong.MaxValue) and var constant)
            {
                levels[net] = constant != 0;
            }
        }

        return levels;
    }

    private Dictionary<NetId, Raises> Sensitize(Dictionary<NetId, bool> levels)
    {
        Dictionary<NetId, Raises> raises = new() { [pin.Net] = pin.IsInverted ? Raises.Falling : Raises.Rising };
        foreach (NetId net in Enumerable.Reverse(Nets).Where(net => raises.GetValueOrDefault(net) != Raises.Never))
        {
            ReadOnlySpan<Signal> fanins = netlist.FaninsOf(net);
            for (int input = 0; input < fanins.Length; input++)
            {
                Raises passed = Through(net, input, raises[net], levels);
                raises[fanins[input].Net] =
                    raises.GetValueOrDefault(fanins[input].Net) | (fanins[input].IsInverted ? Inverted(passed) : passed);
            }
        }

        return raises;
    }

    private Raises Through(NetId gate, int input, Raises output, Dictionary<NetId, bool> levels)
    {
        if (!IsSmallGate(gate))
        {
            return netlist.KindOf(gate) == NetKind.Keep ? output : Raises.Either;
        }

        ulong[] arguments = ArgumentsOf(gate, levels);
        arguments[input] = 0;
        ulong whenLow = netlist.Evaluate(gate, arguments);
        arguments[input] = ulong.MaxValue;
        ulong whenHigh = netlist.Evaluate(gate, arguments);
        Raises following = (whenHigh & ~whenLow) != 0 ? output : Raises.Never;
        Raises opposing = (whenLow & ~whenHigh) != 0 ? Inverted(output) : Raises.Never;
        return following | opposing;
    }

    private bool IsSmallGate(NetId net) => netlist.IsLogic(net) && netlist.FaninsOf(net).Length <= TruthTable.MaxInputs;

    /// <summary>A gate's inputs as truth tables: a constant where the level is known, and otherwise a variable.</summary>
    private ulong[] ArgumentsOf(NetId gate, Dictionary<NetId, bool> levels) =>
        [
            .. netlist
                .FaninsOf(gate)
                .ToArray()
                .Select(
                    (fanin, input) =>
                        levels.TryGetValue(netlist.DriverOf(fanin).Net, out bool level)
                            ? TruthTable.Constant(level != netlist.DriverOf(fanin).IsInverted)
                            : TruthTable.Variable(input)
                ),
        ];
}
