namespace GateSim.Netlists.Formats.Yosys;

/// <summary>
/// Cuts the instances of a user's empty modules out of a design. Each pin that one reads becomes an output of the netlist, and
/// each that it drives an input, named after the instance and the pin. A <see cref="BlackBox"/> lists them, so that later stages
/// can tell them from the design's own ports.
/// </summary>
internal sealed class BlackBoxes(IReadOnlyDictionary<string, YosysModule> declarations, Tristates tristates)
{
    private readonly List<BlackBox> found = [];

    public IReadOnlyList<BlackBox> Found => found;

    /// <summary>Adds a cell if it is a black box. A bidirectional pin is a three-state driver that also reads its net.</summary>
    public bool TryAdd(YosysCell cell)
    {
        if (!declarations.TryGetValue(cell.Type, out YosysModule? module))
        {
            return false;
        }

        Wiring wiring = cell.Wiring;
        List<string> reads = [];
        List<string> drives = [];
        foreach (YosysWire port in module.Ports)
        {
            foreach ((string bit, Wire wire) in port.BitNames.Zip(cell[port.Name]))
            {
                string name = Hierarchy.Join(cell.FullName, bit);
                if (port.Direction == Direction.Output)
                {
                    Drive(name, wire);
                    continue;
                }

                reads.Add(name);
                wiring.AddLater(cell.Place, () => wiring.Builder.Output(name, wiring[wire]));
                if (port.Direction == Direction.Inout)
                {
                    Wire value = Drive(Hierarchy.Suffixed(name, "_o"), wiring.AddWire());
                    Wire enable = Drive(Hierarchy.Suffixed(name, "_oe"), wiring.AddWire());
                    tristates.Add(cell.Place, [wire], [value], enable);
                }
            }
        }

        found.Add(
            new BlackBox(cell.FullName, module.SourceName, module.Attributes.Text(Markers.BlackBox)!, [.. reads], [.. drives])
        );
        return true;

        Wire Drive(string name, Wire wire)
        {
            drives.Add(name);
            wiring.Add(cell.Place, [], wire, () => wiring.Builder.Input(name));
            return wire;
        }
    }
}
