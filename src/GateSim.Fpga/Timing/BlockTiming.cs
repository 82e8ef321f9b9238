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
    private readonly int[] pinDelays;

    public BlockTiming(PackedDesign packing)
    {
        this.packing = packing;
        AtomGraph atoms = packing.Atoms;
        Graph = new TimingGraph(packing.Timing);
        ConnectionDelays = new int[atoms.ConnectionCount];
        Criticalities = new float[packing.Nets.Blocks.Items.Length];

        // Until pins are assigned, every input is taken to get an average one.
        int typicalPin = (int)packing.Device.Delays.LutPins.Average();
        (int[] exits, Feed[] feeds) = (new int[atoms.AtomCount], new Feed[atoms.AtomCount]);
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
        pinDelays = Array.ConvertAll(atoms.Sinks, sink =>
            atoms.Is(sink, AtomKind.Lut) || atoms.PrimitiveOf(sink)?.Kind is PrimitiveKind.LutRam or PrimitiveKind.ShiftRegister
                ? typicalPin
                : 0
        );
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
            ConnectionDelays[connection] = fixedDelays[connection] + pinDelays[connection] + onWires;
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

    /// <summary>Gives each site's fastest pins to the nets with the least slack in the last analysis, as a router would.</summary>
    public void AssignLutPins()
    {
        (AtomGraph atoms, ImmutableArray<int> pins) = (packing.Atoms, packing.Device.Delays.LutPins);
        List<ConnectionId> connections = [];
        List<NetId> nets = [];
        foreach (Site site in packing.Sites)
        {
            connections.Clear();
            nets.Clear();
            foreach (AtomId lut in (ReadOnlySpan<AtomId>)[site.Lut, site.SecondLut])
            {
                connections.AddRange(lut.Exists ? atoms.ConnectionsInto(lut) : []);
            }

            connections.Sort((left, right) => (Graph.Slacks[left], left.Index).CompareTo((Graph.Slacks[right], right.Index)));
            int fastest = site.SecondLut.Exists ? pins.Length - packing.Device.Clb.PairedLutInputs : 0;
            foreach (ConnectionId connection in connections)
            {
                if (!nets.Contains(atoms.NetOf(connection)))
                {
                    nets.Add(atoms.NetOf(connection));
                }

                pinDelays[connection] = pins[fastest + nets.IndexOf(atoms.NetOf(connection))];
            }
        }
    }

    /// <summary>Notes for each atom of a site the delay out of it and, for a flip-flop, how it is fed.</summary>
    private void Describe(Site site, int[] exits, Feed[] feeds)
    {
        (Device device, Delays delays) = (packing.Device, packing.Device.Delays);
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
                (exits[atom], feeds[atom]) = (exit, feed);
            }
        }
    }

    private int FixedDelayOf(ConnectionId connection, int exit, Feed feed)
    {
        (AtomGraph atoms, Delays delays) = (packing.Atoms, packing.Device.Delays);
        (AtomId sink, int port) = (atoms.Sinks[connection], atoms.Ports[connection]);
        int toSite =
            exit + (packing.Nets.TerminalOf[connection] < 0 ? delays.LocalConnection : delays.InputConnection + delays.Crossbar);
        int throughLut = toSite + delays.LutPins[^1] + delays.SmallLut;
        return (atoms.Kinds[sink], atoms.PrimitiveOf(sink)?.Kind) switch
        {
            (var kind, _) when packing.Layout.IsDedicated[connection] => kind == AtomKind.FlipFlop ? delays.LutToFlipFlop : 0,
            (AtomKind.OutputPad, _) => exit + delays.InputConnection,
            (AtomKind.FlipFlop, _) => port == AtomGraph.DataPort && feed == Feed.LutAsWire
                ? throughLut + delays.LutToFlipFlop
                : toSite + delays.Bypass,
            (_, PrimitiveKind.Carry) when port == Primitive.CarryIn => toSite + packing.Device.Carry!.LutToCarry,
            (_, PrimitiveKind.Carry) when port == Primitive.Propagate => throughLut,
            (_, PrimitiveKind.WideMux) when port != Primitive.Select => throughLut,
            _ => toSite,
        };
    }
}
