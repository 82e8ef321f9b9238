using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Timing;

/// <summary>Where paths start: a net that is steady some time after a trigger.</summary>
internal readonly record struct Launch(NetId Net, int Ps, int Trigger);

/// <summary>
/// Where paths end: a pin that must be steady some time before a trigger. A port without a pad has no connection, and
/// neither has the clock network.
/// </summary>
internal readonly record struct Capture(NetId Net, ConnectionId? Connection, int Ps, int Trigger)
{
    /// <summary>From the net's driver to the trigger.</summary>
    public int DelayWith(int[] connectionDelays) => Ps + (Connection is { } connection ? connectionDelays[connection] : 0);
}

/// <summary>A way through an atom, from a connection into it to one of its outputs.</summary>
internal readonly record struct Arc(ConnectionId Connection, NetId From, NetId To, int Ps);

/// <summary>
/// The delays within a design's atoms, and what starts and ends its paths, as in Tatum (Murray and Betz, 2018).
/// </summary>
internal sealed class TimingModel
{
    /// <summary>
    /// Paths without a requirement steer the flow only if they are so many times as long as the slowest clock's, before
    /// anything is placed. That guess is rough, and hurrying shorter ones would only cost the clocks speed.
    /// </summary>
    private const double DominantUntimedShare = 1.5;

    private readonly Device device;
    private readonly List<Arc> arcs;
    private readonly List<Launch> launches = [];
    private readonly List<Capture> captures = [];
    private readonly List<Latch> latches = [];
    private readonly Dictionary<int, int[]> triggersOfClock = [];
    private readonly Dictionary<Primitive, PrimitiveTiming> timings = [];
    private readonly HashSet<Signal> latchGates = [];
    private bool? hasDominantUntimedPaths;

    /// <param name="atoms">The design.</param>
    /// <param name="device">The device.</param>
    /// <param name="typicalWires">The wires that a connection is taken to need before anything is placed.</param>
    public TimingModel(AtomGraph atoms, Device device, int typicalWires)
    {
        this.device = device;
        int fastestWire = device.Wires.Where(wire => !wire.IsDirect).Min(wire => wire.DelayPs);
        TypicalConnectionPs = device.Delays.InputConnection + device.Delays.Crossbar + (typicalWires * fastestWire);
        Atoms = atoms;
        Requirements = new Requirements(Netlist);
        arcs = new List<Arc>(atoms.ConnectionCount);
        foreach (AtomId atom in atoms.Atoms)
        {
            Add(atom);
        }

        AddUntimedPorts();

        // An atom's later outputs may come after other atoms, so only their nets give the order.
        Arcs = Netlist.Cells.IsEmpty ? [.. arcs] : [.. arcs.OrderBy(arc => arc.To.Index)];
        ArcsInto = Adjacency.Group(Array.ConvertAll(Arcs, arc => arc.To.Index), Netlist.NetCount);
        Captures = [.. captures];
        Waves = MakeWaves();

        // A large design should not hold these twice.
        arcs = [];
        launches = [];
        captures = [];
    }

    public AtomGraph Atoms { get; }

    public Device Device => device;

    public Requirements Requirements { get; }

    /// <summary>A design without clocks has one nameless domain for its pads.</summary>
    public int DomainCount => Math.Max(1, Requirements.Sources.Count);

    /// <summary>The nets that clock flip-flops or blocks, gated and divided ones included.</summary>
    public int ClockNets => triggersOfClock.Keys.Select(literal => literal >> 1).Distinct().Count();

    /// <summary>In topological order, without those through latches.</summary>
    public Arc[] Arcs { get; }

    /// <summary>For each net, the positions of the arcs that end at it.</summary>
    public Adjacency ArcsInto { get; }

    public Capture[] Captures { get; }

    public Wave[] Waves { get; }

    /// <summary>The paths that lie wholly within one primitive.</summary>
    public List<(AtomId Atom, int Ps, int Trigger)> InnerPaths { get; } = [];

    /// <summary>The kinds of primitive that each trigger clocks.</summary>
    public HashSet<(int Trigger, PrimitiveKind Kind)> ClockedPrimitives { get; } = [];

    public bool HasLatches => latches.Count > 0;

    /// <summary>A guess at a connection that leaves its CLB on a few wires.</summary>
    public int TypicalConnectionPs { get; }

    /// <summary>
    /// Whether paths without a requirement are what would miss a target, so that the flow should hurry them too.
    /// </summary>
    public bool HasDominantUntimedPaths => hasDominantUntimedPaths ??= AreUntimedPathsDominant();

    private Netlist Netlist => Atoms.Netlist;

    /// <summary>What skew and jitter take from every period.</summary>
    private int ClockMargin => device.Clock.Skew + device.Clock.Uncertainty;

    public string NameOf(int domain) =>
        Requirements.Sources.ElementAtOrDefault(domain) is { } net ? Netlist.NameOf(net) : "clock";

    /// <summary>
    /// The shortest period at which a delay fits into some half periods. With latches it is even, since times are then
    /// counted from edges that are whole half periods apart.
    /// </summary>
    public long PeriodFor(long ps, int halfPeriods)
    {
        long step = HasLatches ? 2 : 1;
        long perStep = step * halfPeriods;
        return ps <= 0 ? 0 : step * (((ClockTree.WholePeriod * ps) + perStep - 1) / perStep);
    }

    private bool AreUntimedPathsDominant()
    {
        var delays = new int[Atoms.ConnectionCount];
        int typical = TypicalConnectionPs + (int)device.Delays.LutPins.Average();
        for (int connection = 0; connection < delays.Length; connection++)
        {
            delays[connection] = Atoms.PrimitiveOf(Atoms.Sinks[connection]) is { Kind.IsGate: true } ? 0 : typical;
        }

        var graph = new TimingGraph(this, hurriesUntimed: false);
        graph.FindPeriods(delays);
        double fastestClockPs = 1e6 / (device.SpeedGrade?.ClockBufferMhz ?? double.PositiveInfinity);
        return graph.LongestUntimed() > DominantUntimedShare * Math.Max(graph.CriticalPath, fastestClockPs);
    }

    private void Add(AtomId atom)
    {
        Delays delays = device.Delays;
        switch (Atoms.Kinds[atom])
        {
            case AtomKind.Lut:
                int through = Atoms.Inputs[atom].Length <= device.Clb.PairedLutInputs ? delays.SmallLut : delays.Lut;
                for (int connection = Atoms.Inputs.StartOf(atom); connection < Atoms.Inputs.StartOf(atom + 1); connection++)
                {
                    NetId input = Atoms.Inputs.Items[connection];
                    arcs.Add(new Arc(new ConnectionId(connection), input, Atoms.Outputs[atom][0], through));
                }

                break;
            case AtomKind.FlipFlop when Atoms.RegisterOf(atom).IsLatch:
                AddLatch(atom, Atoms.RegisterOf(atom));
                break;
            case AtomKind.FlipFlop:
                Register register = Atoms.RegisterOf(atom);
                foreach (int trigger in TriggersOf(Netlist.ClockOf(register)))
                {
                    launches.Add(new Launch(register.Output, delays.ClockToQ, trigger));
                    CaptureAll(atom, delays.Setup + ClockMargin, trigger);
                }

                break;
            case AtomKind.InputPad:
                launches.Add(new Launch(Atoms.Outputs[atom][0], delays.PadIn, Requirements.NumberOf(Trigger.Pads)));
                break;
            case AtomKind.OutputPad:
                CaptureAll(atom, delays.PadOut, Requirements.NumberOf(Trigger.Pads));
                break;
            default:
                AddPrimitive(atom, Atoms.PrimitiveOf(atom)!);
                break;
        }
    }

    private void AddUntimedPorts()
    {
        foreach ((Port port, bool isInput, UntimedKind kind) in Requirements.Ports().Where(end => !Atoms.HasPad(end.Port.Name)))
        {
            int trigger = Requirements.NumberOf(new Trigger(null, kind));
            NetId net = Netlist.DriverOf(port.Signal).Net;
            if (isInput)
            {
                launches.Add(new Launch(net, 0, trigger));
            }
            else
            {
                captures.Add(new Capture(net, null, 0, trigger));
            }
        }
    }

    /// <summary>
    /// No device file has a latch's own delays, so it is taken to be as slow from each pin as a flip-flop from its clock.
    /// </summary>
    private void AddLatch(AtomId atom, Register register)
    {
        int through = device.Delays.ClockToQ;
        (ClockEdge[] opening, ClockEdge[] closing) = Requirements.Clocks.WindowOf(register);
        var latch = new Latch(
            register.Output,
            [.. Atoms.ConnectionsInto(atom).Select(pin => new Arc(pin, Atoms.NetOf(pin), register.Output, through))],
            Requirements.NumbersOf(opening),
            Requirements.NumbersOf(closing)
        );
        latches.Add(latch);

        // A gate that no clock drives comes from the ports.
        Trigger ports = Atoms.PortModel == PortModel.Ignored ? new Trigger(null, UntimedKind.Input) : Trigger.Pads;
        int[] opens = latch.Opening is [] ? [Requirements.NumberOf(ports)] : latch.Opening;
        launches.AddRange(opens.Select(trigger => new Launch(register.Output, through, trigger)));
        foreach (int trigger in latch.Closing)
        {
            CaptureAll(atom, device.Delays.Setup + ClockMargin, trigger);
        }
        if (Netlist.ClockOf(register) is { } gate && latchGates.Add(gate))
        {
            CaptureClockLogic(Netlist.DriverOf(gate).Net, opens);
        }
    }

    private void AddPrimitive(AtomId atom, Primitive primitive)
    {
        if (!timings.TryGetValue(primitive, out PrimitiveTiming? timing))
        {
            timing = new PrimitiveTiming(primitive, Atoms.ModelOf(atom)!.DelaysOf(primitive, device.Delays));
            timings[primitive] = timing;
        }

        Cell cell = Atoms.CellOf(atom);
        ConnectionId[] inputs = [.. Atoms.ConnectionsInto(atom)];
        foreach (NetId net in Atoms.Outputs[atom])
        {
            int port = Netlist.PinAt(net).Port;
            arcs.AddRange(
                inputs
                    .Where(input => cell.Type.Outputs[port].Follows.Contains(Atoms.Ports[input]))
                    .Select(input => new Arc(input, Atoms.NetOf(input), net, timing.Through(Atoms.Ports[input], port)))
            );
            launches.AddRange(
                timing.Launches[port].SelectMany(TriggersAt, (launch, trigger) => new Launch(net, launch.Ps, trigger))
            );
        }

        foreach (ConnectionId input in inputs)
        {
            NetId net = Atoms.NetOf(input);
            captures.AddRange(
                timing
                    .Setups[Atoms.Ports[input]]
                    .SelectMany(TriggersAt, (setup, trigger) => new Capture(net, input, setup.Ps + ClockMargin, trigger))
            );
        }

        InnerPaths.AddRange(timing.Periods.SelectMany(TriggersAt, (path, trigger) => (atom, path.Ps, trigger)));

        IEnumerable<int> TriggersAt(ClockedDelay delay)
        {
            int[] triggers = TriggersOf(cell.Inputs[delay.ClockPort][0]);
            ClockedPrimitives.UnionWith(triggers.Select(trigger => (trigger, primitive.Kind)));
            return triggers;
        }
    }

    private void CaptureAll(AtomId atom, int setup, int trigger)
    {
        for (int connection = Atoms.Inputs.StartOf(atom); connection < Atoms.Inputs.StartOf(atom + 1); connection++)
        {
            captures.Add(new Capture(Atoms.Inputs.Items[connection], new ConnectionId(connection), setup, trigger));
        }
    }

    /// <summary>The enable of a clock's gate must have settled by the edge that it lets through.</summary>
    private void CaptureClockLogic(NetId clock, int[] triggers)
    {
        if (!Netlist.FaninsOf(clock).IsEmpty)
        {
            captures.AddRange(triggers.Select(trigger => new Capture(clock, null, 0, trigger)));
        }
    }

    private int[] TriggersOf(Signal? pin)
    {
        Signal? clock = pin is { } given ? Netlist.DriverOf(given) : null;
        if (!triggersOfClock.TryGetValue(clock?.Literal ?? -1, out int[]? triggers))
        {
            triggers = Requirements.NumbersOf(Requirements.Clocks.EdgesOf(clock));
            triggersOfClock[clock?.Literal ?? -1] = triggers;
            CaptureClockLogic(clock?.Net ?? default, triggers);
        }

        return triggers;
    }

    private Wave[] MakeWaves()
    {
        Latch[] marked = Latches.WithLoopsMarked(latches, Arcs, Netlist.NetCount);
        HashSet<NetId> inLoops = [.. marked.Where(latch => latch.IsInLoop).Select(latch => latch.Output)];
        ILookup<int, Launch> byTrigger = launches.ToLookup(launch => launch.Trigger);
        int pads = Requirements.NumberOf(Trigger.Pads);
        int[] triggers = [.. Enumerable.Range(0, Requirements.TriggerCount)];
        bool[] sides = inLoops.Count > 0 ? [false, true] : [false];
        List<Wave> waves = [];
        foreach (int trigger in triggers)
        {
            bool isEdge = Requirements[trigger].Edge is not null;
            if (trigger == pads ? Requirements.Sources.Count > 0 : !isEdge && !byTrigger.Contains(trigger))
            {
                continue;
            }

            int[] halfPeriods = Array.ConvertAll(triggers, capture => Requirements.HalfPeriods(trigger, capture));
            foreach (bool isFromLoop in sides)
            {
                Launch[] own =
                [
                    .. byTrigger[trigger]
                        .Concat(isEdge ? byTrigger[pads] : [])
                        .Where(launch => inLoops.Contains(launch.Net) == isFromLoop),
                ];
                waves.Add(new Wave(waves.Count, trigger, Requirements.DomainOf(trigger), isFromLoop, own, halfPeriods));
            }
        }

        Latches.Join([.. waves], marked);
        return [.. waves];
    }
}
