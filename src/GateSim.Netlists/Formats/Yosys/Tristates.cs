using GateSim.Netlists.Cells;

namespace GateSim.Netlists.Formats.Yosys;

/// <summary>
/// The nets of a flat design that their drivers can release. Each driver is a value and an enable. A net can have many, so it
/// becomes logic only once all are known.
/// </summary>
internal sealed class Tristates(Wiring wiring)
{
    private readonly OrderedDictionary<Wire, List<Driver>> driversOf = [];
    private readonly HashSet<Wire> ports = [];

    /// <summary>The nets of the bidirectional ports. An output on one of them shows what the pad reads.</summary>
    public HashSet<Wire> Pads { get; } = [];

    /// <summary>The nets within the design that several drivers share.</summary>
    public IEnumerable<Wire> Buses =>
        driversOf.Where(net => net.Value.Count > 1 && !ports.Contains(net.Key)).Select(net => net.Key);

    /// <summary>The outputs that stand for each bit of a port that can be released.</summary>
    public Dictionary<string, ReleasableBit> Releasable { get; } = [];

    /// <summary>The wires that a three-state buffer drives. There are none if the cell is something else.</summary>
    public static Wire[] OutputsOf(YosysCell cell) =>
        cell.Type switch
        {
            "$tribuf" or "$_TBUF_" => cell["Y"],
            "OBUFT" => cell["O"],
            "IOBUF" => cell["IO"],
            Ice40Pad.Type when Ice40Pad.CanRelease(cell) => cell["PACKAGE_PIN"],
            _ => [],
        };

    public bool TryAdd(YosysCell cell)
    {
        switch (cell.Type)
        {
            case "$tribuf" or "$_TBUF_":
                Add(cell.Place, cell["Y"], cell["A"], cell.Pin("EN", cell.Pin("E")));
                return true;
            case "OBUFT":
                Add(cell.Place, cell["O"], cell["I"], cell.InvertIf(cell.Pin("T"), true));
                return true;
            case "IOBUF":
                cell.DriveBuffer(cell.Pin("O"), cell.Pin("IO"));
                Add(cell.Place, cell["IO"], cell["I"], cell.InvertIf(cell.Pin("T"), true));
                return true;
            case Ice40Pad.Type:
                Ice40Pad.Add(cell, this);
                return true;
            case Markers.Driver:
                cell.DriveBuffer(cell.Pin("Y"), cell.Pin("A"));
                return true;
            default:
                return false;
        }
    }

    /// <summary>Adds buffers that share an enable.</summary>
    public void Add(Place place, Wire[] outputs, Wire[] inputs, Wire enable)
    {
        foreach ((Wire output, Wire data) in outputs.Zip(inputs).Where(buffer => buffer.First.Constant is null))
        {
            driversOf.TryAdd(output, []);
            driversOf[output].Add(new Driver(place, data, enable));
        }
    }

    /// <summary>Two new wires, for what a net's drivers put on it and for whether any does. All must have been added.</summary>
    public (Wire Value, Wire Enable) Tap(Place place, Wire net)
    {
        Wire value = wiring.AddWire();
        Wire enable = wiring.AddWire();
        List<Driver> drivers = driversOf[net];
        wiring.Add(place, PinsOf(drivers), value, () => drivers is [var only] ? wiring[only.Data] : ValueOf(drivers));
        wiring.Add(place, [.. drivers.Select(driver => driver.Enable)], enable, () => EnableOf(drivers));
        return (value, enable);
    }

    /// <summary>
    /// Adds a bit of an output or a bidirectional port. One that can be released gets an output for its enable. A bidirectional
    /// one then reads what the design drives, or else what is outside.
    /// </summary>
    public void AddPort(Place place, string name, Wire wire, Direction direction)
    {
        NetlistBuilder b = wiring.Builder;
        ports.Add(wire);
        bool hasBuffers = driversOf.ContainsKey(wire) && (direction == Direction.Inout || !Pads.Contains(wire));
        bool isUndriven = wire == Wire.Released || (wire.Constant is null && !hasBuffers && !wiring.IsDriven(wire));
        if (direction == Direction.Inout && isUndriven)
        {
            wiring.Add(place, [], wire, () => b.Input(name));
        }
        else if (wire == Wire.Released)
        {
            AddReleasable(place, name, name, Wire.Zero, Wire.Zero);
        }
        else if (!hasBuffers)
        {
            wiring.AddLater(place, () => b.Output(name, wiring[wire]));
        }
        else
        {
            (Wire value, Wire enable) = Tap(place, wire);
            bool readsBack = direction == Direction.Inout;
            AddReleasable(place, name, readsBack ? Hierarchy.Suffixed(name, "_o") : name, value, enable);
            if (readsBack)
            {
                Wire outside = wiring.AddWire();
                wiring.Add(place, [], outside, () => b.Input(name));
                wiring.Add(place, [outside, value, enable], wire, () => Through(PadReadBack.Inward, enable, value, outside));
            }
        }
    }

    /// <summary>Drives the nets that are left once every port has been added. Each is 0 while it is released.</summary>
    public void DriveNets()
    {
        foreach ((Wire wire, List<Driver> drivers) in driversOf.Where(net => !Pads.Contains(net.Key)))
        {
            wiring.Add(drivers[0].Place, PinsOf(drivers), wire, () =>
                wiring.DefinedUnless(() => !EnableOf(drivers), [ValueOf(drivers)])[0]
            );
        }
    }

    private static Wire[] PinsOf(List<Driver> drivers) => [.. drivers.SelectMany(driver => new[] { driver.Data, driver.Enable })];

    private void AddReleasable(Place place, string name, string valueName, Wire value, Wire enable)
    {
        var outputs = new ReleasableBit(valueName, Hierarchy.Suffixed(name, "_oe"));
        Releasable[name] = outputs;
        wiring.AddLater(place, () =>
            wiring.Builder.Output(outputs.Value, Through(PadReadBack.Outward, enable, value, Wire.Zero))
        );
        wiring.AddLater(place, () => wiring.Builder.Output(outputs.Enable, wiring[enable]));
    }

    private Signal Through(PadReadBack pad, Wire enable, Wire value, Wire outside) =>
        wiring.Builder.Apply(pad, [wiring[enable]], [wiring[value]], [wiring[outside]])[0];

    private Signal EnableOf(List<Driver> drivers) => wiring.Builder.Or([.. drivers.Select(driver => wiring[driver.Enable])]);

    private Signal ValueOf(List<Driver> drivers)
    {
        Signal[] value = [Drives(level: true)];
        return wiring.DefinedUnless(() => wiring.Builder.And(value[0], Drives(level: false)), value)[0];

        Signal Drives(bool level) =>
            wiring.Builder.Or([
                .. drivers.Select(driver => wiring.Builder.And(wiring[driver.Data].InvertIf(!level), wiring[driver.Enable])),
            ]);
    }

    private readonly record struct Driver(Place Place, Wire Data, Wire Enable);
}
