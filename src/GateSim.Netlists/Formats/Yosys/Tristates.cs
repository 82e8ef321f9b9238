using GateSim.Netlists.Cells;

namespace GateSim.Netlists.Formats.Yosys;

/// <summary>The three-state buffers of a flat design. A net can have many, so it becomes logic only once all are known.</summary>
internal sealed class Tristates
{
    private readonly OrderedDictionary<Wire, List<Driver>> driversOf = [];

    /// <summary>The nets that buffers drive, but for those that <see cref="AddOutput"/> has made pads.</summary>
    public IEnumerable<Wire> Nets => driversOf.Keys;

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
            default:
                return false;
        }
    }

    /// <summary>Adds buffers that share an enable.</summary>
    public void Add(Place place, Wire[] outputs, Wire[] inputs, Wire enable)
    {
        foreach ((Wire output, Wire data) in outputs.Zip(inputs))
        {
            driversOf.TryAdd(output, []);
            driversOf[output].Add(new Driver(place, data, enable));
        }
    }

    /// <summary>A pad that the design can release reads what the design drives, or else what is outside.</summary>
    public void AddOutput(Wiring wiring, Place place, string name, Wire wire, bool isBidirectional)
    {
        NetlistBuilder b = wiring.Builder;
        if (isBidirectional && driversOf.Remove(wire, out List<Driver>? drivers))
        {
            (Wire outside, Wire driven, Wire enabled) = (wiring.AddWire(), wiring.AddWire(), wiring.AddWire());
            wiring.Add(place, [], outside, () => b.Input(name));
            wiring.Add(
                place,
                PinsOf(drivers),
                [driven, enabled],
                () =>
                    [
                        drivers is [var only] ? wiring[only.Data] : Resolve(wiring, drivers),
                        b.Or([.. drivers.Select(driver => wiring[driver.Enable])]),
                    ]
            );
            wiring.Add(
                place,
                [outside, driven, enabled],
                wire,
                () => b.Apply(PadReadBack.Type, [wiring[enabled]], [wiring[driven]], [wiring[outside]])[0]
            );
            int stem = name.EndsWith(']') ? name.LastIndexOf('[') : name.Length;
            AddOutput(wiring, place, name.Insert(stem, "_o"), driven, false);
            AddOutput(wiring, place, name.Insert(stem, "_oe"), enabled, false);
        }
        else if (isBidirectional && wire.Constant is null && !wiring.IsDriven(wire))
        {
            wiring.Add(place, [], wire, () => b.Input(name));
        }
        else
        {
            wiring.AddLater(place, () => b.Output(name, wiring[wire]));
        }
    }

    /// <summary>Drives the nets that are left once every output has been added.</summary>
    public void DriveNets(Wiring wiring)
    {
        foreach ((Wire wire, List<Driver> drivers) in driversOf)
        {
            wiring.Add(drivers[0].Place, PinsOf(drivers), wire, () => Resolve(wiring, drivers));
        }
    }

    private static Wire[] PinsOf(List<Driver> drivers) => [.. drivers.SelectMany(driver => new[] { driver.Data, driver.Enable })];

    private static Signal Resolve(Wiring wiring, List<Driver> drivers) =>
        wiring.Builder.Or([.. drivers.Select(driver => wiring.Builder.And(wiring[driver.Data], wiring[driver.Enable]))]);

    private readonly record struct Driver(Place Place, Wire Data, Wire Enable);
}
