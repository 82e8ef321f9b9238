using GateSim.Fpga.Devices;
using GateSim.Fpga.Timing;

namespace GateSim.Fpga.Packing;

/// <summary>What is packed as one: a LUT, a flip-flop, or a LUT with the flip-flop that it feeds. Absent cells are -1.</summary>
/// <param name="Lut">The LUT's cell.</param>
/// <param name="FlipFlop">The flip-flop's cell.</param>
/// <param name="ControlSet">Numbers the flip-flop's enable and reset; 0 without a flip-flop.</param>
/// <param name="Outputs">How many of the two cells are read from outside the element.</param>
/// <param name="Criticality">That of its most critical connection.</param>
internal readonly record struct Element(int Lut, int FlipFlop, int ControlSet, int Outputs, float Criticality);

/// <summary>A design's elements, their nets, and how critical each connection is before anything is placed.</summary>
internal sealed class Elements
{
    private readonly List<Element> items = [];
    private readonly Dictionary<(Signal Enable, Signal Reset), int> controlSets = [];

    public Elements(CellGraph cells, Device device)
    {
        Cells = cells;

        // Every connection is taken to leave its CLB on a few wires, so that criticality follows the levels of logic.
        var timing = new TimingGraph(cells, device);
        int typical = device.Delays.InputConnection + device.Delays.Crossbar + (3 * device.Wires.Min(wire => wire.DelayPs));
        timing.Analyze([.. Enumerable.Repeat(typical, cells.ConnectionCount)]);
        Criticalities = timing.Criticalities;

        ElementOf = [.. Enumerable.Repeat(-1, cells.CellCount)];
        IsPort = new bool[cells.CellCount];
        foreach (Port output in cells.Netlist.Outputs)
        {
            IsPort[cells.Netlist.DriverOf(output.Signal).Index] = true;
        }

        for (int cell = 0; cell < cells.CellCount; cell++)
        {
            if (cells.Kinds[cell] == CellKind.FlipFlop)
            {
                int driver = cells.DataConnectionOf(cell) is >= 0 and int data ? cells.Drivers[data] : 0;
                bool isShared = IsPort[driver] || cells.Fanout[driver].Length > 1;
                bool joins =
                    cells.Kinds[driver] == CellKind.Lut && ElementOf[driver] < 0 && (!isShared || device.Clb.ShowsRegisteredLut);
                Add(joins ? driver : -1, cell, joins && isShared ? 2 : 1);
            }
        }

        for (int cell = 0; cell < cells.CellCount; cell++)
        {
            if (cells.Kinds[cell] == CellKind.Lut && ElementOf[cell] < 0)
            {
                Add(cell, -1, 1);
            }
        }

        Nets = ListNets(withOutputs: true);
        Inputs = ListNets(withOutputs: false);
        OnNet = Nets.Transpose(cells.CellCount);
    }

    public CellGraph Cells { get; }

    public int Count => items.Count;

    /// <summary>For each cell, its element, or -1 for pads and ports.</summary>
    public int[] ElementOf { get; }

    /// <summary>For each cell, whether an output of the design reads it.</summary>
    public bool[] IsPort { get; }

    /// <summary>The nets that each element reads from others.</summary>
    public Adjacency Inputs { get; }

    /// <summary>The nets that each element reads or drives.</summary>
    public Adjacency Nets { get; }

    /// <summary>The elements on each net.</summary>
    public Adjacency OnNet { get; }

    public float[] Criticalities { get; }

    public Element this[int element] => items[element];

    private void Add(int lut, int flipFlop, int outputs)
    {
        int controlSet = 0;
        if (flipFlop >= 0)
        {
            Register register = Cells.Netlist.RegisterAt(new NetId(flipFlop));
            (Signal, Signal) controls = (Cells.Netlist.DriverOf(register.Enable), Cells.Netlist.DriverOf(register.Reset));
            controlSets.TryAdd(controls, controlSets.Count + 1);
            controlSet = controlSets[controls];
            ElementOf[flipFlop] = items.Count;
        }

        if (lut >= 0)
        {
            ElementOf[lut] = items.Count;
        }

        int first = lut >= 0 ? lut : flipFlop;
        float criticality = 0;
        foreach (float input in Criticalities.AsSpan(Cells.Inputs.StartOf(first), Cells.Inputs[first].Length))
        {
            criticality = Math.Max(criticality, input);
        }

        items.Add(new Element(lut, flipFlop, controlSet, outputs, criticality));
    }

    private Adjacency ListNets(bool withOutputs)
    {
        var starts = new int[items.Count + 1];
        List<int> nets = [];
        for (int element = 0; element < items.Count; element++)
        {
            foreach (int cell in (ReadOnlySpan<int>)[items[element].Lut, items[element].FlipFlop])
            {
                foreach (int net in cell < 0 ? [] : Cells.Inputs[cell])
                {
                    if (ElementOf[net] != element && nets.IndexOf(net, starts[element]) < 0)
                    {
                        nets.Add(net);
                    }
                }

                if (cell >= 0 && withOutputs)
                {
                    nets.Add(cell);
                }
            }

            starts[element + 1] = nets.Count;
        }

        return new Adjacency(starts, [.. nets]);
    }
}
