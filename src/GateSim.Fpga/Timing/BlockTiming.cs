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
        CellGraph cells = packing.Cells;
        Graph = new TimingGraph(cells, packing.Device);
        ConnectionDelays = new int[cells.ConnectionCount];
        Criticalities = new float[packing.Nets.Blocks.Items.Length];
        fixedDelays = new int[cells.ConnectionCount];
        pinDelays = new int[cells.ConnectionCount];

        // Until pins are assigned, every input is taken to get an average one.
        int typicalPin = (int)packing.Device.Delays.LutPins.Average();
        int[] exits = ExitDelays(packing);
        for (int connection = 0; connection < cells.ConnectionCount; connection++)
        {
            fixedDelays[connection] = FixedDelayOf(connection, exits[cells.Drivers[connection]]);
            pinDelays[connection] = cells.Kinds[cells.Sinks[connection]] == CellKind.Lut ? typicalPin : 0;
        }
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
        (CellGraph cells, ImmutableArray<int> pins) = (packing.Cells, packing.Device.Delays.LutPins);
        List<int> connections = [];
        List<int> nets = [];
        foreach (Site site in packing.Sites)
        {
            connections.Clear();
            nets.Clear();
            foreach (int lut in (ReadOnlySpan<int>)[site.Lut, site.SecondLut])
            {
                connections.AddRange(lut < 0 ? [] : Enumerable.Range(cells.Inputs.StartOf(lut), cells.Inputs[lut].Length));
            }

            connections.Sort((left, right) => (Graph.Slacks[left], left).CompareTo((Graph.Slacks[right], right)));
            int fastest = site.SecondLut < 0 ? 0 : pins.Length - packing.Device.Clb.PairedLutInputs;
            foreach (int connection in connections)
            {
                if (!nets.Contains(cells.Drivers[connection]))
                {
                    nets.Add(cells.Drivers[connection]);
                }

                pinDelays[connection] = pins[fastest + nets.IndexOf(cells.Drivers[connection])];
            }
        }
    }

    private static int[] ExitDelays(PackedDesign packing)
    {
        Delays delays = packing.Device.Delays;
        var exits = new int[packing.Cells.CellCount];
        foreach (Site site in packing.Sites)
        {
            Set(site.Lut, delays.LutOutput);
            Set(site.SecondLut, delays.SecondLutOutput);
            Set(site.FlipFlop.Cell, delays.FlipFlopOutput);
            Set(site.SecondFlipFlop.Cell, delays.SecondFlipFlopOutput);
        }

        return exits;

        void Set(int cell, int delay)
        {
            if (cell >= 0)
            {
                exits[cell] = delay;
            }
        }
    }

    private int FixedDelayOf(int connection, int exit)
    {
        (CellGraph cells, Delays delays) = (packing.Cells, packing.Device.Delays);
        int sink = cells.Sinks[connection];
        if (cells.Kinds[sink] == CellKind.OutputPad)
        {
            return exit + delays.InputConnection;
        }

        int toSite =
            exit + (packing.Nets.TerminalOf[connection] < 0 ? delays.LocalConnection : delays.InputConnection + delays.Crossbar);
        if (cells.Kinds[sink] == CellKind.Lut)
        {
            return toSite;
        }

        Site site = packing.Sites[packing.SiteOf[sink]];
        Feed feed = (site.FlipFlop.Cell == sink ? site.FlipFlop : site.SecondFlipFlop).Feed;
        return connection != cells.DataConnectionOf(sink) || feed == Feed.Bypass ? toSite + delays.Bypass
            : feed == Feed.LutAsWire ? toSite + delays.LutPins[^1] + delays.SmallLut + delays.LutToFlipFlop
            : delays.LutToFlipFlop;
    }
}
