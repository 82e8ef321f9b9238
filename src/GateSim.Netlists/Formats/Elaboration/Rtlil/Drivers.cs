using GateSim.Netlists.Formats.Yosys;

namespace GateSim.Netlists.Formats.Elaboration.Rtlil;

/// <summary>
/// The drivers of the user's wires in one module. To Yosys an assignment makes two wires one, so two assignments to a wire
/// short their sources together, and a constant among them replaces the rest.
/// </summary>
internal sealed class Drivers
{
    private static readonly string[] OutputsOfOperators = ["\\Y", "\\Q"];

    private readonly RtlilModule module;
    private readonly Dictionary<RtlilBit, int> counts = [];

    public Drivers(RtlilDesign design, RtlilModule module)
    {
        this.module = module;
        IEnumerable<string> driven = module
            .Wires.Values.Where(wire => wire.Direction is Direction.Input or Direction.Inout)
            .Select(wire => wire.Name)
            .Concat(module.Connections.Select(connection => connection.Target))
            .Concat(module.Cells.SelectMany(cell => cell.Pins.Where(pin => IsOutput(cell, pin.Key)).Select(pin => pin.Value)));
        foreach (RtlilBit bit in driven.Where(MayHoldUsersWire).SelectMany(module.BitsOf).Where(bit => bit.Wire is not null))
        {
            counts[bit] = counts.GetValueOrDefault(bit) + 1;
        }

        bool IsOutput(RtlilCell cell, string pin) =>
            design.Modules.TryGetValue(cell.Type, out RtlilModule? inner)
                ? inner.Wires.GetValueOrDefault(pin)?.Direction is Direction.Output or Direction.Inout
                : cell.Type[0] == '$' && OutputsOfOperators.Contains(pin);
    }

    public bool Drives(RtlilWire wire) => module.BitsOf(wire.Name).Any(counts.ContainsKey);

    /// <summary>Puts a buffer behind each driver of a wire that has several. The reader then finds a bus or a conflict.</summary>
    public void KeepApart()
    {
        foreach (RtlilCell cell in module.Cells.Where(cell => cell.Type[0] == '$').ToArray())
        {
            foreach (string pin in OutputsOfOperators.Where(pin => IsContested(cell.Pins.GetValueOrDefault(pin))))
            {
                cell.Pins[pin] = Buffered(cell.Pins[pin], cell.Attributes.GetValueOrDefault("\\src"));
            }
        }

        for (int index = 0; index < module.Connections.Count; index++)
        {
            RtlilConnection connection = module.Connections[index];
            if (IsContested(connection.Target))
            {
                module.Connections[index] = connection with { Target = Buffered(connection.Target, null) };
            }
        }
    }

    /// <summary>The wires that Yosys makes have one driver each.</summary>
    private static bool MayHoldUsersWire(string signal) => signal[0] is '\\' or '{';

    private bool IsContested(string? signal) =>
        signal is not null && MayHoldUsersWire(signal) && module.BitsOf(signal).Any(bit => counts.GetValueOrDefault(bit) > 1);

    /// <summary>A signal in which each contested bit is replaced by the input of a buffer that drives it.</summary>
    private string Buffered(string signal, string? sourceOfDriver)
    {
        RtlilBit[] bits = module.BitsOf(signal);
        foreach ((int index, RtlilBit net) in bits.Index().Where(bit => counts.GetValueOrDefault(bit.Item) > 1).ToArray())
        {
            bits[index] = module.AddWire();
            RtlilCell buffer = module.AddCell(Markers.Driver, ("A", bits[index]), ("Y", net));
            buffer.Attributes["\\src"] = sourceOfDriver ?? module.Wires[net.Wire!].Attributes.GetValueOrDefault("\\src", "\"\"");
        }

        return RtlilText.Of(bits);
    }
}
