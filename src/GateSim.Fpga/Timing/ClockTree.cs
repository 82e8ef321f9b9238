namespace GateSim.Fpga.Timing;

/// <summary>The moments at which a net rises, or those at which it falls.</summary>
/// <param name="Net">A clock's source, or a flip-flop that divides one. Null is a netlist's own clock that is not a port.</param>
/// <param name="IsFalling">Which of the two.</param>
/// <param name="Parent">The edge that clocks that flip-flop, so that each moment of this edge is one of its parent's.</param>
internal sealed record ClockEdge(NetId? Net, bool IsFalling, ClockEdge? Parent = null)
{
    public int Depth { get; } = Parent is null ? 0 : Parent.Depth + 1;

    public NetId? Source { get; } = Parent is null ? Net : Parent.Source;

    /// <summary>This edge, its parent, and so on to an edge of the source.</summary>
    public IEnumerable<ClockEdge> Lineage()
    {
        for (ClockEdge? edge = this; edge is not null; edge = edge.Parent)
        {
            yield return edge;
        }
    }
}

/// <summary>
/// Follows each clock pin back through gates, multiplexers and dividers to its sources, and gives the requirement for each
/// pair of edges. A gated clock only leaves edges out, so it has those of the clock that it is made from.
/// </summary>
internal sealed class ClockTree
{
    /// <summary>The half periods in one whole period.</summary>
    public const int WholePeriod = 2;

    /// <summary>No path needs more half periods, and a long ripple counter's would overflow.</summary>
    private const int MostHalfPeriods = 1 << 16;

    private readonly Netlist netlist;
    private readonly HashSet<NetId> certainClocks;
    private readonly Dictionary<(Signal Pin, bool MustTick), ClockEdge[]> edgesOfPin = [];
    private readonly Dictionary<NetId, Divider> dividers = [];

    public ClockTree(Netlist netlist)
    {
        this.netlist = netlist;
        IEnumerable<NetId> gatesOfBothLevels = netlist
            .Registers.Where(register => register.IsLatch)
            .Select(netlist.ClockOf)
            .OfType<Signal>()
            .Select(netlist.DriverOf)
            .Distinct()
            .GroupBy(gate => gate.Net)
            .Where(levels => levels.Count() > 1)
            .Select(levels => levels.Key);
        certainClocks = [.. netlist.Clocking.Edges.Select(edge => edge.Net), .. gatesOfBothLevels];
    }

    /// <summary>The edges at which a flip-flop's or a block's clock pin can rise. There is at least one.</summary>
    public ClockEdge[] EdgesOf(Signal? pin) => EdgesOf(pin, mustTick: true);

    /// <summary>
    /// The edges at which a latch opens, and those at which it closes. There are none if no clock drives its gate.
    /// </summary>
    public (ClockEdge[] Opening, ClockEdge[] Closing) WindowOf(Register latch) =>
        netlist.ClockOf(latch) is { } gate
            ? (EdgesOf(gate, mustTick: false), EdgesOf(!gate, mustTick: false))
            : ([new ClockEdge(null, IsFalling: false)], [new ClockEdge(null, IsFalling: true)]);

    /// <summary>
    /// The least time from one edge to the next moment of another, in half periods of their source. It is 0 if they have
    /// different sources, of whose phases nothing is known.
    /// </summary>
    public int HalfPeriodsBetween(ClockEdge launch, ClockEdge capture)
    {
        if (launch.Source != capture.Source)
        {
            return 0;
        }

        if (launch.Depth != capture.Depth)
        {
            return launch.Depth > capture.Depth
                ? HalfPeriodsBetween(launch.Parent!, capture)
                : HalfPeriodsBetween(launch, capture.Parent!);
        }

        if (launch.Parent is null)
        {
            return launch.IsFalling == capture.IsFalling ? WholePeriod : 1;
        }

        int ofParents = HalfPeriodsBetween(launch.Parent, capture.Parent!);
        if (launch.Net != capture.Net || launch.Parent != capture.Parent)
        {
            return ofParents;
        }

        NetId flipFlop = launch.Net!.Value;
        if (!dividers.TryGetValue(flipFlop, out Divider? divider))
        {
            divider = new Divider(netlist, netlist.RegisterAt(flipFlop));
            dividers[flipFlop] = divider;
        }

        return (int)Math.Min(MostHalfPeriods, (long)ofParents * divider.CyclesBetween(launch.IsFalling, capture.IsFalling));
    }

    /// <summary>
    /// Edges that are some moments of another add nothing, and several of one parent are as close as the parent's own.
    /// </summary>
    private static ClockEdge[] Simplified(IEnumerable<ClockEdge> found)
    {
        HashSet<ClockEdge> edges = [.. found];
        ClockEdge[] shared =
        [
            .. edges
                .Select(edge => edge.Parent)
                .OfType<ClockEdge>()
                .Where(parent => edges.Count(edge => edge.Parent == parent) > 1),
        ];
        edges.UnionWith(shared);
        return [.. edges.Where(edge => !edge.Lineage().Skip(1).Any(edges.Contains))];
    }

    private ClockEdge[] EdgesOf(Signal? given, bool mustTick)
    {
        if (given is null)
        {
            return [new ClockEdge(null, IsFalling: false)];
        }

        Signal pin = netlist.DriverOf(given.Value);
        if (!edgesOfPin.TryGetValue((pin, mustTick), out ClockEdge[]? edges))
        {
            // A clock that is made from a flip-flop that it clocks meets this entry, and is not followed round again.
            edgesOfPin[(pin, mustTick)] = [];
            edges = Follow(pin, mustTick);
            edgesOfPin[(pin, mustTick)] = edges;
        }

        return edges;
    }

    /// <summary>
    /// Of the nets that a clock is made from, some are enables and selects. The clocks are those that look like one, or failing
    /// that the stored ones, or failing that all inputs.
    /// </summary>
    private ClockEdge[] Follow(Signal pin, bool mustTick)
    {
        var cone = new ClockCone(netlist, pin);
        NetId[] inputs = [.. cone.Nets.Where(net => netlist.KindOf(net) == NetKind.Input)];
        NetId[] stored = [.. cone.Nets.Where(net => EdgesBehind(net).Length > 0)];
        IEnumerable<NetId>[] candidates = [inputs.Concat(stored).Where(LooksLikeClock), stored, mustTick ? inputs : []];
        foreach (IEnumerable<NetId> clocks in candidates)
        {
            if (Simplified(clocks.SelectMany(clock => EdgesThrough(cone, clock))) is [_, ..] edges)
            {
                return edges;
            }
        }

        return mustTick ? [new ClockEdge(pin.Net, pin.IsInverted)] : [];
    }

    private bool LooksLikeClock(NetId net) =>
        certainClocks.Contains(net) || Clocking.IsNamedAsClock(netlist.NameOf(net)) || RunsFreely(net);

    /// <summary>Whether a flip-flop follows from its own state in every cycle, as a toggle or a counter's bit does.</summary>
    private bool RunsFreely(NetId net) =>
        FlipFlopAt(net) is { } flipFlop && flipFlop.Enable == Signal.True && netlist.ConeOf([flipFlop.Data]).Contains(net);

    private Register? FlipFlopAt(NetId net) =>
        netlist.KindOf(net) == NetKind.Register && netlist.RegisterAt(net) is { IsLatch: false } flipFlop ? flipFlop : null;

    /// <summary>The edges at which a register or a block with a clock changes a net.</summary>
    private ClockEdge[] EdgesBehind(NetId net)
    {
        if (netlist.KindOf(net) != NetKind.Register)
        {
            return [.. (netlist.CellAt(net)?.Pins(clocks: true) ?? []).SelectMany(pin => EdgesOf(pin))];
        }

        Register register = netlist.RegisterAt(net);
        return EdgesOf(netlist.ClockOf(register), mustTick: !register.IsLatch);
    }

    /// <summary>The edges at which a change of one net can make a cone's pin rise.</summary>
    private IEnumerable<ClockEdge> EdgesThrough(ClockCone cone, NetId clock)
    {
        if (netlist.KindOf(clock) == NetKind.Input)
        {
            return cone.ChangesThatRaise(clock, null).Select(isFalling => new ClockEdge(clock, isFalling));
        }

        // A strobe is not worth edges of its own, each of which costs a pass over the design.
        bool divides = FlipFlopAt(clock) is not null && LooksLikeClock(clock);
        return from parent in EdgesBehind(clock)
            from isFalling in cone.ChangesThatRaise(clock, parent)
            select divides ? new ClockEdge(clock, isFalling, parent) : parent;
    }
}
