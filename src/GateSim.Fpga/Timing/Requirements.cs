namespace GateSim.Fpga.Timing;

/// <summary>What starts or ends paths: a clock's edge, the ports of one kind that are not timed, or else the pads.</summary>
/// <param name="Edge">The edge, if it is one.</param>
/// <param name="Port">The kind of those ports' paths, if it is they.</param>
internal readonly record struct Trigger(ClockEdge? Edge, UntimedKind? Port)
{
    /// <summary>Ports that are timed go with every clock.</summary>
    public static Trigger Pads => default;
}

/// <summary>
/// The time that a path may take for each pair of triggers, as in Tatum's constraints. It is counted in half periods of a
/// domain, which is one source with all the clocks that are made from it.
/// </summary>
internal sealed class Requirements(Netlist netlist)
{
    /// <summary>What a pair of triggers has that no requirement covers.</summary>
    public const int None = 0;

    private readonly OrderedDictionary<Trigger, int> domains = [];
    private readonly List<NetId?> sources = [];

    public ClockTree Clocks { get; } = new(netlist);

    /// <summary>Each domain's source, or null for a clock that is not a port.</summary>
    public IReadOnlyList<NetId?> Sources => sources;

    public int TriggerCount => domains.Count;

    public Trigger this[int trigger] => domains.GetAt(trigger).Key;

    /// <summary>Each port with the kind of the untimed paths that start or end at it. Nothing else decides that.</summary>
    public IEnumerable<(Port Port, bool IsInput, UntimedKind Kind)> Ports()
    {
        HashSet<string> ofBlackBoxes = netlist.Provenance.Boundary.PinsOfBlackBoxes();
        return netlist
            .Inputs.Select(port => (port, true, KindOf(port, UntimedKind.Input)))
            .Concat(netlist.Outputs.Select(port => (port, false, KindOf(port, UntimedKind.Output))));

        UntimedKind KindOf(Port port, UntimedKind side) => ofBlackBoxes.Contains(port.Name) ? UntimedKind.BlackBox : side;
    }

    /// <summary>A trigger's number, which it gets when it is first asked for.</summary>
    public int NumberOf(Trigger trigger)
    {
        if (trigger.Edge is { } edge && !sources.Contains(edge.Source))
        {
            sources.Add(edge.Source);
        }

        domains.TryAdd(trigger, trigger.Edge is null ? 0 : sources.IndexOf(trigger.Edge.Source), out int number);
        return number;
    }

    public int[] NumbersOf(ClockEdge[] edges) => Array.ConvertAll(edges, edge => NumberOf(new Trigger(edge, null)));

    /// <summary>A trigger's domain, or null for ports that are not timed. Pads that are timed lie in domain 0.</summary>
    public int? DomainOf(int trigger) => this[trigger].Port is null ? domains.GetAt(trigger).Value : null;

    public int HalfPeriods(int launch, int capture)
    {
        if (this[launch].Port is not null || this[capture].Port is not null)
        {
            return None;
        }

        return this[launch].Edge is { } from && this[capture].Edge is { } to
            ? Clocks.HalfPeriodsBetween(from, to)
            : ClockTree.WholePeriod;
    }

    /// <summary>The kinds of a path without a requirement. One from an input to an output is of both.</summary>
    public UntimedKind[] KindsOf(int launch, int capture) =>
        (this[launch].Port, this[capture].Port) switch
        {
            ({ } start, { } end) when start != end => [start, end],
            var (start, end) => [start ?? end ?? UntimedKind.Crossing],
        };
}
