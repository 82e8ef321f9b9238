using System.Runtime.InteropServices;

namespace GateSim.Fpga;

internal enum CellKind : byte
{
    /// <summary>Takes no place on the device: the constant, a kept net's copy, or a port that has no pad.</summary>
    None,
    InputPad,
    Lut,
    FlipFlop,
    OutputPad,
}

/// <summary>
/// A mapped netlist as the physical stages see it: cells, and connections from a driver to one pin of a sink. A cell
/// has the index of the net that it drives, and output pads follow. Constants and the clock are not connections.
/// </summary>
internal sealed class CellGraph
{
    public CellGraph(Netlist netlist, bool hasPads)
    {
        Netlist = netlist;
        Kinds = new CellKind[netlist.NetCount + (hasPads ? netlist.Outputs.Length : 0)];
        var starts = new int[Kinds.Length + 1];
        List<int> drivers = [];
        for (int cell = 0; cell < Kinds.Length; cell++)
        {
            var net = new NetId(cell);
            if (cell >= netlist.NetCount)
            {
                Describe(cell, CellKind.OutputPad, [netlist.Outputs[cell - netlist.NetCount].Signal]);
            }
            else if (netlist.KindOf(net) == NetKind.Lut)
            {
                Describe(cell, CellKind.Lut, netlist.FaninsOf(net));
            }
            else if (netlist.KindOf(net) == NetKind.Register)
            {
                Register register = netlist.RegisterAt(net);
                Describe(cell, CellKind.FlipFlop, [register.Data, register.Enable, register.Reset]);
            }

            starts[cell + 1] = drivers.Count;
        }

        Inputs = new Adjacency(starts, [.. drivers]);
        Sinks = Inputs.Owners();
        Fanout = Adjacency.Group(CollectionsMarshal.AsSpan(drivers), Kinds.Length);
        foreach (NetId input in netlist.Inputs.Select(port => port.Signal.Net))
        {
            Kinds[input.Index] =
                hasPads && (!Fanout[input.Index].IsEmpty || input == netlist.Clock) ? CellKind.InputPad : CellKind.None;
        }

        void Describe(int cell, CellKind kind, ReadOnlySpan<Signal> pins)
        {
            Kinds[cell] = kind;
            foreach (Signal pin in pins)
            {
                if (netlist.DriverOf(pin) is { IsConstant: false } driver)
                {
                    drivers.Add(driver.Index);
                }
            }
        }
    }

    public Netlist Netlist { get; }

    public CellKind[] Kinds { get; }

    /// <summary>Each cell's drivers. A position in this list is a connection.</summary>
    public Adjacency Inputs { get; }

    /// <summary>Each cell's outgoing connections.</summary>
    public Adjacency Fanout { get; }

    /// <summary>The cell at which each connection starts.</summary>
    public int[] Drivers => Inputs.Items;

    /// <summary>The cell at which each connection ends.</summary>
    public int[] Sinks { get; }

    public int CellCount => Kinds.Length;

    public int ConnectionCount => Sinks.Length;

    /// <summary>The connection into a flip-flop's data pin, or -1 if that is a constant.</summary>
    public int DataConnectionOf(int flipFlop) =>
        Netlist.DriverOf(Netlist.RegisterAt(new NetId(flipFlop)).Data).IsConstant ? -1 : Inputs.StartOf(flipFlop);

    public string NameOf(int cell) =>
        cell < Netlist.NetCount ? Netlist.NameOf(new NetId(cell)) : Netlist.Outputs[cell - Netlist.NetCount].Name;
}
