namespace GateSim.Netlists.Formats.Yosys;

/// <summary>
/// Follows z from where it is written, through multiplexers, registers and plain connections, to the nets that it releases.
/// Each cell on the way gets a twin, which passes on whether the chosen data drive. The two are then one three-state driver.
/// A net that several drivers share is a plain value to multiplexers and registers, as it is once it is built from logic.
/// </summary>
internal sealed class ReleasePaths
{
    private readonly Tristates tristates;
    private readonly HashSet<Wire> releasable = [Wire.Released];
    private readonly HashSet<Wire> shared;
    private readonly Dictionary<Wire, (Wire Value, Wire Enable)> taps = new() { [Wire.Released] = (Wire.Undefined, Wire.Zero) };

    /// <summary>For each cell that z passes through, the wires in place of its outputs, and those of its twin.</summary>
    private readonly Dictionary<YosysCell, (Wire[] Values, Wire[] Enables)> outputsOf = new(ReferenceEqualityComparer.Instance);

    /// <summary>Finds the paths among the cells of a flat design, and adds the drivers at their ends.</summary>
    public ReleasePaths(List<YosysCell> cells, Tristates tristates)
    {
        this.tristates = tristates;
        Wire[] buffered = [.. cells.SelectMany(Tristates.OutputsOf).Where(wire => wire.Constant is null)];
        releasable.UnionWith(buffered);
        bool hasAny = buffered.Length > 0 || cells.Exists(cell => cell.Pins.Values.Any(pin => pin.Contains(Wire.Released)));
        YosysCell[] carriers = hasAny ? [.. cells.Where(cell => DataPortsOf(cell).Length > 0)] : [];
        shared =
        [
            .. carriers
                .SelectMany(cell => cell[OutputPortOf(cell)])
                .Concat(buffered)
                .CountBy(wire => wire)
                .Where(net => net.Value > 1)
                .Select(net => net.Key),
        ];
        Spread(carriers);
        foreach (YosysCell cell in carriers.Where(cell => !IsIdle(cell) && ReleasedBitsOf(cell).Any()))
        {
            AddDrivers(cell);
        }
    }

    /// <summary>What to build for a cell: itself, or itself and its twin. All three-state buffers must be added first.</summary>
    public YosysCell[] CellsFor(YosysCell cell)
    {
        if (!outputsOf.TryGetValue(cell, out (Wire[] Values, Wire[] Enables) outputs))
        {
            return IsIdle(cell) ? [] : [cell];
        }

        return
        [
            Rewired(outputs.Values, wire => Releases(cell, wire) ? TapOf(cell.Place, wire).Value : wire),
            Rewired(outputs.Enables, wire => Releases(cell, wire) ? TapOf(cell.Place, wire).Enable : Wire.One) with
            {
                CarriesEnables = true,
            },
        ];

        YosysCell Rewired(Wire[] output, Func<Wire, Wire> data)
        {
            Dictionary<string, Wire[]> pins = new(cell.Pins) { [OutputPortOf(cell)] = output };
            foreach (string port in DataPortsOf(cell).Where(pins.ContainsKey))
            {
                pins[port] = [.. pins[port].Select(data)];
            }

            return cell with
            {
                Pins = pins,
            };
        }
    }

    private static string[] DataPortsOf(YosysCell cell) =>
        cell.Type switch
        {
            "$mux" or "$pmux" or "$_MUX_" => ["A", "B"],
            "$bmux" or Markers.Driver => ["A"],
            _ => FlipFlops.HoldsWord(cell.Type) ? ["D", "AD"] : [],
        };

    private static string OutputPortOf(YosysCell cell) => FlipFlops.HoldsWord(cell.Type) ? "Q" : "Y";

    /// <summary>Each data pin of a cell, with the bit of the output that it can reach.</summary>
    private static IEnumerable<(Wire Wire, int Bit)> DataOf(YosysCell cell) =>
        DataPortsOf(cell).SelectMany(port => cell[port].Select((wire, pin) => (wire, pin % cell[OutputPortOf(cell)].Length)));

    /// <summary>Whether a cell is a driver that never drives.</summary>
    private static bool IsIdle(YosysCell cell) => cell.Type == Markers.Driver && cell.Pin("A") == Wire.Released;

    private bool Releases(YosysCell reader, Wire wire) =>
        releasable.Contains(wire) && (reader.Type == Markers.Driver || !shared.Contains(wire));

    private IEnumerable<int> ReleasedBitsOf(YosysCell cell) =>
        DataOf(cell)
            .Where(pin => Releases(cell, pin.Wire) && cell[OutputPortOf(cell)][pin.Bit].Constant is null)
            .Select(pin => pin.Bit)
            .Distinct();

    private void Spread(YosysCell[] carriers)
    {
        ILookup<Wire, (YosysCell Cell, Wire Output)> readers = carriers
            .Where(cell => !IsIdle(cell))
            .SelectMany(DataOf, (cell, pin) => (cell, pin))
            .ToLookup(read => read.pin.Wire, read => (read.cell, read.cell[OutputPortOf(read.cell)][read.pin.Bit]));
        var pending = new Stack<Wire>(releasable);
        while (pending.TryPop(out Wire wire))
        {
            foreach ((YosysCell cell, Wire output) in readers[wire])
            {
                if (output.Constant is null && Releases(cell, wire) && releasable.Add(output))
                {
                    pending.Push(output);
                }
            }
        }
    }

    private void AddDrivers(YosysCell cell)
    {
        Wire[] nets = cell[OutputPortOf(cell)];
        Wire[] values = [.. nets];
        var enables = new Wire[nets.Length];
        foreach (int bit in ReleasedBitsOf(cell))
        {
            values[bit] = cell.Owner.AddWireLike(nets[bit]);
            enables[bit] = cell.Owner.AddEnableOf(nets[bit]);
            tristates.Add(cell.Place, [nets[bit]], [values[bit]], enables[bit]);
        }

        outputsOf[cell] = (values, enables);
    }

    private (Wire Value, Wire Enable) TapOf(Place place, Wire net)
    {
        if (!taps.TryGetValue(net, out (Wire, Wire) tap))
        {
            tap = tristates.Tap(place, net);
            taps[net] = tap;
        }

        return tap;
    }
}
