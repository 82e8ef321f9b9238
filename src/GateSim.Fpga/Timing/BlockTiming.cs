using GateSim.Fpga.Devices;
using GateSim.Fpga.Packing;

namespace GateSim.Fpga.Timing;

/// <summary>
/// Times a packed design for given delays on the wires between its blocks. The placer passes estimates, and the
/// router the delays of its routes.
/// </summary>
internal sealed class BlockTiming
{
    private readonly PackedDesign packing;

    /// <summary>Each connection's delay within blocks, without its LUT pin.</summary>
    private readonly int[] fixedDelays;
    private readonly LutPins pins;

    public BlockTiming(PackedDesign packing)
    {
        this.packing = packing;
        AtomGraph atoms = packing.Atoms;
        Graph = new TimingGraph(packing.Timing, packing.Timing.HasDominantUntimedPaths);
        ConnectionDelays = new int[atoms.ConnectionCount];
        Criticalities = new float[packing.Nets.Blocks.Items.Length];

        pins = new LutPins(packing);
        int[] exits = new int[atoms.AtomCount];
        Feed[] feeds = new Feed[atoms.AtomCount];
        foreach (Site site in packing.Sites)
        {
            Describe(site, exits, feeds);
        }

        fixedDelays = [.. atoms.Connections.Select(connection => FixedDelayOf(connection, exits, feeds))];
    }

    public TimingGraph Graph { get; }

    public int[] ConnectionDelays { get; }

    /// <summary>For each terminal of <see cref="BlockNets"/>, its most critical connection.</summary>
    public float[] Criticalities { get; }

    /// <summary>Times the design, given the delay on the wires to each terminal.</summary>
    public void Analyze(int[] wireDelays)
    {
        int[] terminals = packing.Nets.TerminalOf;
        for (int connection = 0; connection < terminals.Length; connection++)
        {
            int onWires = terminals[connection] < 0 ? 0 : wireDelays[terminals[connection]];
            ConnectionDelays[connection] = fixedDelays[connection] + pins.Delays[connection] + onWires;
        }

        Graph.Analyze(ConnectionDelays);
        Array.Clear(Criticalities);
        for (int connection = 0; connection < terminals.Length; connection++)
        {
            int terminal = terminals[connection];
            if (terminal >= 0)
            {
                Criticalities[terminal] = Math.Max(Criticalities[terminal], Graph.Criticalities[connection]);
            }
        }
    }

    /// <summary>Assigns the LUTs' pins by the last analysis, and returns whether that moved any.</summary>
    public bool AssignLutPins() => pins.Assign(Graph.Margins);

    /// <summary>Notes for each LUT and flip-flop of a site the delay out of it and, for a flip-flop, how it is fed.</summary>
    private void Describe(Site site, int[] exits, Feed[] feeds)
    {
        Delays delays = packing.Device.Delays;
        Set(site.Lut, delays.LutOutput);
        Set(site.SecondLut, delays.SecondLutOutput);
        Set(site.FlipFlop.Atom, delays.FlipFlopOutput, site.FlipFlop.Feed);
        Set(site.SecondFlipFlop.Atom, delays.SecondFlipFlopOutput, site.SecondFlipFlop.Feed);

        void Set(AtomId atom, int exit, Feed feed = default)
        {
            if (atom.Exists)
            {
                exits[atom] = exit;
                feeds[atom] = feed;
            }
        }
    }

    private int FixedDelayOf(ConnectionId connection, int[] exits, Feed[] feeds)
    {
        AtomGraph atoms = packing.Atoms;
        Delays delays = packing.Device.Delays;
        AtomId source = atoms.SourceOf(connection);
        AtomId sink = atoms.Sinks[connection];
        NetId net = atoms.NetOf(connection);
        var driver = atoms.ModelOf(source) as SlicePrimitive;
        if (packing.Layout.IsDedicated[connection])
        {
            bool leavesClb = packing.Blocks.OfDriver[net.Index] != packing.Blocks.OfSink[connection];
            return atoms.Is(sink, AtomKind.FlipFlop)
                ? delays.LutToFlipFlop
                : driver?.OwnWirePs(leavesClb, atoms.Is(sink, AtomKind.Lut), delays) ?? 0;
        }

        int exit = driver?.ExitPs(atoms.Netlist.PinAt(net).Port, delays) ?? (source.Exists ? exits[source] : 0);
        int toSite = exit + EntryOf(connection);
        int throughLut = toSite + delays.LutPins[0] + delays.SmallLut;
        int port = atoms.Ports[connection];
        return (atoms.Kinds[sink], port) switch
        {
            (AtomKind.OutputPad, _) => exit + delays.InputConnection,
            (AtomKind.FlipFlop, AtomGraph.DataPort) when feeds[sink] == Feed.LutAsWire => throughLut + delays.LutToFlipFlop,
            (AtomKind.FlipFlop, AtomGraph.DataPort) => toSite + delays.Bypass,
            (AtomKind.FlipFlop, AtomGraph.EnablePort) => toSite + delays.Enable,
            (AtomKind.FlipFlop, _) => toSite + delays.Reset,
            _ when atoms.ModelOf(sink) is SlicePrimitive reader => reader.IsFedByLut(port)
                ? throughLut
                : toSite + reader.EntryPs(port),
            _ => toSite,
        };
    }

    /// <summary>The way to a site: from a global buffer, from another site of its CLB, or from a wire.</summary>
    private int EntryOf(ConnectionId connection)
    {
        Device device = packing.Device;
        if (packing.IsGlobal[connection])
        {
            return device.Clock.GlobalBuffers!.Delay;
        }

        int detour = (int)(device.Fitted.DetourPs?.Value ?? 0);
        bool isLocal = packing.Nets.TerminalOf[connection] < 0;
        return detour + (isLocal ? device.Delays.LocalConnection : device.Delays.InputConnection + device.Delays.Crossbar);
    }
}
