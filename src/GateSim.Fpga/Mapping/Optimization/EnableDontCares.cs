namespace GateSim.Fpga.Mapping.Optimization;

/// <summary>
/// Simplifies logic that matters only while a flip-flop loads. HDL often gives a register's next value a default, as in
/// <c>next = load ? x : 0</c> beside <c>if (load) q &lt;= next</c>, and that multiplexer never does anything. What an enable
/// implies is carried back from the data pins, and a gate may assume whatever holds for all of its readers.
/// </summary>
internal sealed class EnableDontCares : Rewriter
{
    /// <summary>More than an enable ever tells of, but a bound on the work for a huge AND.</summary>
    private const int MostImplied = 64;

    /// <summary>What lies further behind an enable is data, and no select line.</summary>
    private const int DeepestImplication = 12;

    private static readonly ImmutableHashSet<Signal> Nothing = [];

    private readonly Dictionary<Signal, ImmutableHashSet<Signal>> implied = [];

    /// <summary>For each net, the signals that are 1 whenever anything depends on it.</summary>
    private readonly ImmutableHashSet<Signal>?[] assumptions;

    private EnableDontCares(Netlist source)
        : base(source)
    {
        assumptions = new ImmutableHashSet<Signal>?[source.NetCount];
        Dictionary<(Signal, Signal), ImmutableHashSet<Signal>> loading = [];
        foreach (Register register in source.Registers)
        {
            if (!loading.TryGetValue((register.Enable, register.Reset), out ImmutableHashSet<Signal>? known))
            {
                known = ImpliedBy(register.Enable, 0).Union(ImpliedBy(!register.Reset, 0));
                loading[(register.Enable, register.Reset)] = known;
            }

            Observe(register.Data, known);
        }

        IEnumerable<Signal> alwaysRead = source
            .Outputs.Select(port => port.Signal)
            .Concat(source.ClockPins())
            .Concat(source.Cells.SelectMany(cell => cell.Pins(clocks: false)))
            .Concat(source.Registers.SelectMany(register => register.Pins[1..]));
        foreach (Signal pin in alwaysRead)
        {
            Observe(pin, Nothing);
        }

        foreach (NetId net in source.Nets.Reverse())
        {
            assumptions[net.Index] = source.IsLogic(net) ? assumptions[net.Index] ?? Nothing : Nothing;
            foreach (Signal fanin in source.FaninsOf(net))
            {
                Observe(fanin, assumptions[net.Index]!);
            }
        }
    }

    public static MappingTrail Apply(MappingTrail trail)
    {
        var pass = new EnableDontCares(trail.Netlist);
        bool findsAny = trail.Netlist.Nets.Any(net =>
            pass.assumptions[net.Index] is { IsEmpty: false } known
            && trail.Netlist.FaninsOf(net).ToArray().Any(fanin => known.Contains(fanin) || known.Contains(!fanin))
        );
        return findsAny ? trail.Then(Rewrite.Of(trail.Netlist, pass) with { Assumptions = pass.assumptions! }).Swept() : trail;
    }

    protected override Signal? RewriteGate(NetId net)
    {
        ImmutableHashSet<Signal> known = assumptions[net.Index]!;
        Signal[] fanins = Array.ConvertAll(Source.FaninsOf(net).ToArray(), Assumed);
        return NetlistCopy.Gate(Builder, Source, net, fanins);

        Signal Assumed(Signal fanin) =>
            known.Contains(fanin) || known.Contains(!fanin) ? Signal.Constant(known.Contains(fanin)) : ImageOf(fanin);
    }

    private void Observe(Signal signal, ImmutableHashSet<Signal> known) =>
        assumptions[signal.Index] = assumptions[signal.Index] switch
        {
            null => known,
            var earlier when ReferenceEquals(earlier, known) => known,
            var earlier => earlier.IsEmpty || known.IsEmpty ? Nothing : earlier.Intersect(known),
        };

    /// <summary>A signal, and others that are 1 whenever it is: what every way of making it 1 has in common.</summary>
    private ImmutableHashSet<Signal> ImpliedBy(Signal signal, int depth)
    {
        if (signal.IsConstant)
        {
            return Nothing;
        }

        if (!implied.TryGetValue(signal, out ImmutableHashSet<Signal>? known))
        {
            ImmutableHashSet<Signal>[] ways =
            [
                .. (depth < DeepestImplication ? WaysOf(signal) : []).Select(way =>
                    way.Aggregate(Nothing, (all, term) => all.Count < MostImplied ? all.Union(ImpliedBy(term, depth + 1)) : all)
                ),
            ];
            known = ways.DefaultIfEmpty(Nothing).Aggregate((common, way) => common.Intersect(way)).Add(signal);
            implied[signal] = known;
        }

        return known;
    }

    /// <summary>The sets of fanins, each of which makes a signal 1 if all of its members are.</summary>
    private IEnumerable<Signal[]> WaysOf(Signal signal)
    {
        Signal[] fanins = Source.FaninsOf(signal.Net).ToArray();
        return Source.KindOf(signal.Net) switch
        {
            NetKind.And => signal.IsInverted ? fanins.Select(fanin => new[] { !fanin }) : [fanins],
            NetKind.Lut => Enumerable
                .Range(0, 1 << fanins.Length)
                .Where(row => (Source.TableOf(signal.Net) >> row & 1) == 1 != signal.IsInverted)
                .Select(row => fanins.Select((fanin, pin) => fanin.InvertIf((row >> pin & 1) == 0)).ToArray()),
            _ => [],
        };
    }
}
