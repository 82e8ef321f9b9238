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

        fixedDelays =
        [
            .. atoms.Connections.Select(connection =>
                FixedDelayOf(
                    connection,
                    atoms.SourceOf(connection) is { Exists: true } source ? exits[source] : 0,
                    feeds[atoms.Sinks[connection]]
                )
            ),
        ];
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
            if (terminals[connection] >= 0)
            {
                Criticalities[terminals[connection]] = Math.Max(
                    Criticalities[terminals[connection]],
                    Graph.Criticalities[connection]
                );
            }
        }
    }

    /// <summary>Assigns the LUTs' pins by the last analysis, and returns whether that moved any.</summary>
    public bool AssignLutPins() => pins.Assign(Graph.Slacks);

    /// <summary>Notes for each atom of a site the delay out of it and, for a flip-flop, how it is fed.</summary>
    private void Describe(Site site, int[] exits, Feed[] feeds)
    {
        Device device = packing.Device;
        Delays delays = packing.Device.Delays;
        Set(site.Lut, delays.LutOutput);
        Set(site.SecondLut, delays.SecondLutOutput);
        Set(site.FlipFlop.Atom, delays.FlipFlopOutput, site.FlipFlop.Feed);
        Set(site.SecondFlipFlop.Atom, delays.SecondFlipFlopOutput, site.SecondFlipFlop.Feed);
        Set(
            site.Primitive,
            packing.Atoms.PrimitiveOf(site.Primitive)?.Kind switch
            {
                PrimitiveKind.Carry => device.Carry!.Output,
                PrimitiveKind.WideMux => device.WideMuxes!.Output,
                _ => delays.LutOutput,
            }
        );

        void Set(AtomId atom, int exit, Feed feed = default)
        {
            if (atom.Exists)
            {
                exits[atom] = exit;
                feeds[atom] = feed;
            }
        }
    }

    private int FixedDelayOf(ConnectionId connection, int exit, Feed feed)
    {
        AtomGraph atoms = packing.Atoms;
        Delays delays = packing.Device.Delays;
        AtomId sink = atoms.Sinks[connection];
        int port = atoms.Ports[connection];
        NetId net = atoms.NetOf(connection);
        CarryChain? carry = packing.Device.Carry;
        if (packing.Layout.IsDedicated[connection])
        {
            return atoms.Is(sink, AtomKind.FlipFlop) ? delays.LutToFlipFlop
                : atoms.PrimitiveOf(atoms.SourceOf(connection))?.Kind != PrimitiveKind.Carry ? 0
                : (packing.Blocks.OfDriver[net.Index] == packing.Blocks.OfSink[connection] ? 0 : carry!.NextSlice)
                    + (atoms.Is(sink, AtomKind.Lut) ? Math.Max(0, carry!.CarryToSum - delays.Lut) : 0);
        }

        // A full adder's carry comes out through the LUT of a further site.
        exit += atoms.IsMajorityCarry(net) ? carry!.CarryToSum : 0;
        int detour = (int)(packing.Device.Fitted.DetourPs?.Value ?? 0);
        int entry =
            packing.IsGlobal[connection] ? packing.Device.Clock.GlobalBuffers!.Delay
            : packing.Nets.TerminalOf[connection] < 0 ? detour + delays.LocalConnection
            : detour + delays.InputConnection + delays.Crossbar;
        int toSite = exit + entry;
        int throughLut = toSite + delays.LutPins[0] + delays.SmallLut;
        return (atoms.Kinds[sink], atoms.PrimitiveOf(sink)?.Kind) switch
        {
            (AtomKind.OutputPad, _) => exit + delays.InputConnection,
            (AtomKind.FlipFlop, _) => port switch
            {
                AtomGraph.DataPort => feed == Feed.LutAsWire ? throughLut + delays.LutToFlipFlop : toSite + delays.Bypass,
                AtomGraph.EnablePort => toSite + (delays.Enable ?? delays.Bypass),
                _ => toSite + (delays.Reset ?? delays.Bypass),
            },
            (_, PrimitiveKind.Carry) when port == Primitive.CarryIn => toSite + carry!.LutToCarry,
            (_, PrimitiveKind.Carry) when port == Primitive.Propagate && !carry!.IsMajority => throughLut,
            (_, PrimitiveKind.WideMux) when port != Primitive.Select => throughLut,
            _ => toSite,
        };
    }
}
