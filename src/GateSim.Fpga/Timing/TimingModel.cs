using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Timing;

/// <summary>One edge of a clock.</summary>
/// <param name="Domain">The clock's position in <see cref="TimingModel.Clocks"/>.</param>
/// <param name="IsFalling">Which edge.</param>
internal readonly record struct ClockEdge(int Domain, bool IsFalling);

/// <summary>Where paths start: a net that is steady some time after an edge. A pad has no edge, and goes with any.</summary>
internal readonly record struct Launch(NetId Net, int Ps, ClockEdge? Edge);

/// <summary>Where paths end: a pin that must be steady some time before an edge.</summary>
internal readonly record struct Capture(ConnectionId Connection, int Ps, ClockEdge? Edge);

/// <summary>A way through an atom, from a connection into it to one of its outputs.</summary>
internal readonly record struct Arc(ConnectionId Connection, NetId From, NetId To, int Ps);

/// <summary>The fastest that the data sheet lets a clock run, whatever its paths, and the part of the device that sets that.</summary>
internal readonly record struct Ceiling(double Mhz, string Cause);

/// <summary>
/// The delays within a design's atoms, and its clock domains, as in Tatum (Murray and Betz, 2018). Each net that clocks
/// something is a domain, whatever drives it. Latches and ports without pads neither start nor end paths.
/// </summary>
internal sealed class TimingModel
{
    private readonly List<NetId?> clocks = [];
    private readonly List<ClockEdge> edges = [];
    private readonly Dictionary<int, ClockEdge> edgeOfClock = [];

    private readonly HashSet<(int Domain, PrimitiveKind Kind)> clockedPrimitives = [];
    private readonly SpeedGrade? grade;

    /// <summary>What skew and jitter take from every period.</summary>
    private readonly int clockMargin;

    public TimingModel(AtomGraph atoms, Device device)
    {
        (grade, clockMargin) = (device.SpeedGrade, device.Clock.Skew + device.Clock.Uncertainty);
        (Atoms, Delays delays, Netlist netlist) = (atoms, device.Delays, atoms.Netlist);
        List<Arc> arcs = new(atoms.ConnectionCount);
        Dictionary<Primitive, PrimitiveTiming> timings = [];
        foreach (AtomId atom in atoms.Atoms)
        {
            switch (atoms.Kinds[atom])
            {
                case AtomKind.Lut:
                    ReadOnlySpan<NetId> inputs = atoms.Inputs[atom];
                    for (int pin = 0; pin < inputs.Length; pin++)
                    {
                        arcs.Add(
                            new Arc(
                                new ConnectionId(atoms.Inputs.StartOf(atom) + pin),
                                inputs[pin],
                                atoms.Outputs[atom][0],
                                inputs.Length <= device.Clb.PairedLutInputs ? delays.SmallLut : delays.Lut
                            )
                        );
                    }

                    break;
                case AtomKind.FlipFlop
                    when atoms.RegisterOf(atom) is { IsLatch: false } register && EdgeOf(netlist.ClockOf(register)) is var edge:
                    Launches.Add(new Launch(register.Output, delays.ClockToQ, edge));
                    CaptureAll(atom, delays.Setup + clockMargin, edge);
                    break;
                case AtomKind.InputPad:
                    Launches.Add(new Launch(atoms.Outputs[atom][0], delays.PadIn, null));
                    break;
                case AtomKind.OutputPad:
                    CaptureAll(atom, delays.PadOut, null);
                    break;
                case AtomKind.Primitive when atoms.PrimitiveOf(atom) is { } primitive:
                    AddPrimitive(
                        atom,
                        timings.GetValueOrDefault(primitive) ?? (timings[primitive] = new PrimitiveTiming(primitive, device)),
                        arcs
                    );
                    break;
            }
        }

        // An atom's later outputs may come after other atoms, so only their nets give the order.
        Arcs = netlist.Cells.IsEmpty ? [.. arcs] : [.. arcs.OrderBy(arc => arc.To.Index)];
        Edges = edges.Count > 0 ? [.. edges] : [default];
    }

    public AtomGraph Atoms { get; }

    /// <summary>
    /// Each domain's net, or null for a clock that is not a port. A design without any has one nameless domain for its pads.
    /// </summary>
    public IReadOnlyList<NetId?> Clocks => clocks;

    public int DomainCount => Math.Max(1, clocks.Count);

    /// <summary>The edges that anything is clocked by.</summary>
    public ClockEdge[] Edges { get; }

    /// <summary>In topological order.</summary>
    public Arc[] Arcs { get; }

    public List<Launch> Launches { get; } = [];

    public List<Capture> Captures { get; } = [];

    /// <summary>The paths that lie wholly within one primitive.</summary>
    public List<(AtomId Atom, int Ps, int Domain)> InnerPaths { get; } = [];

    public string NameOf(int domain) => clocks.ElementAtOrDefault(domain) is { } net ? Atoms.Netlist.NameOf(net) : "clock";

    public Ceiling? CeilingOf(int domain)
    {
        (double? Mhz, string Cause)[] limits =
        [
            (domain < clocks.Count ? grade?.ClockBufferMhz : null, "clock buffer"),
            (clockedPrimitives.Contains((domain, PrimitiveKind.BlockRam)) ? grade?.BlockRamMhz : null, "block RAM"),
            (clockedPrimitives.Contains((domain, PrimitiveKind.Dsp)) ? grade?.DspMhz : null, "DSP block"),
        ];
        return limits.MinBy(limit => limit.Mhz ?? double.MaxValue) is ({ } mhz, var cause) ? new Ceiling(mhz, cause) : null;
    }

    private void CaptureAll(AtomId atom, int setup, ClockEdge? edge)
    {
        for (int connection = Atoms.Inputs.StartOf(atom); connection < Atoms.Inputs.StartOf(atom + 1); connection++)
        {
            Captures.Add(new Capture(new ConnectionId(connection), setup, edge));
        }
    }

    private ClockEdge EdgeOf(Signal? pin)
    {
        Signal? clock = pin is { } given ? Atoms.Netlist.DriverOf(given) : null;
        if (!edgeOfClock.TryGetValue(clock?.Literal ?? -1, out ClockEdge edge))
        {
            if (!clocks.Contains(clock?.Net))
            {
                clocks.Add(clock?.Net);
            }

            edges.Add(
                edgeOfClock[clock?.Literal ?? -1] = edge = new ClockEdge(clocks.IndexOf(clock?.Net), clock?.IsInverted ?? false)
            );
        }

        return edge;
    }

    private void AddPrimitive(AtomId atom, PrimitiveTiming timing, List<Arc> arcs)
    {
        Cell cell = Atoms.CellOf(atom);
        ConnectionId[] inputs = [.. Atoms.ConnectionsInto(atom)];
        foreach (NetId net in Atoms.Outputs[atom])
        {
            int port = Atoms.Netlist.PinAt(net).Port;
            arcs.AddRange(
                inputs
                    .Where(input => cell.Type.Outputs[port].Follows.Contains(Atoms.Ports[input]))
                    .Select(input => new Arc(input, Atoms.NetOf(input), net, timing.Through(Atoms.Ports[input], port)))
            );
            Launches.AddRange(timing.Launches[port].Select(launch => new Launch(net, launch.Ps, EdgeAt(launch))));
        }

        Captures.AddRange(
            inputs.SelectMany(input =>
                timing.Setups[Atoms.Ports[input]].Select(setup => new Capture(input, setup.Ps + clockMargin, EdgeAt(setup)))
            )
        );
        InnerPaths.AddRange(timing.Periods.Select(path => (atom, path.Ps, EdgeAt(path).Domain)));

        ClockEdge EdgeAt(ClockedDelay delay)
        {
            ClockEdge edge = EdgeOf(cell.Inputs[delay.ClockPort][0]);
            clockedPrimitives.Add((edge.Domain, Atoms.PrimitiveOf(atom)!.Kind));
            return edge;
        }
    }
}
