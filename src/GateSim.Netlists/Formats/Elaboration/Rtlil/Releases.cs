using System.Text.Json;
using GateSim.Netlists.Formats.Yosys;

namespace GateSim.Netlists.Formats.Elaboration.Rtlil;

/// <summary>
/// Replaces each z of a module by the output of a <see cref="Markers.Release"/>. Yosys 0.23 writes z as x in RTLIL, so the JSON
/// of the same design says which is which.
/// </summary>
internal static class Releases
{
    public static void Mark(RtlilModule module, JsonElement modulesInJson)
    {
        JsonElement twin = modulesInJson.GetProperty(NameInJson(module.Name));
        var cells = new Lazy<Dictionary<string, JsonElement>>(() => EntriesOf(twin, "cells"));
        var wires = new Lazy<Dictionary<string, JsonElement>>(() => EntriesOf(twin, "netnames"));
        var release = new Lazy<RtlilBit>(() =>
        {
            RtlilBit output = module.AddWire();
            module.AddCell(Markers.Release, ("Y", output));
            return output;
        });
        foreach (RtlilCell cell in module.Cells.Where(cell => !cell.Type.StartsWith("$mem", StringComparison.Ordinal)).ToArray())
        {
            foreach ((string pin, string signal) in cell.Pins.Where(pin => MayRelease(pin.Value)).ToArray())
            {
                JsonElement bits = cells.Value[NameInJson(cell.Name)].GetProperty("connections").GetProperty(NameInJson(pin));
                cell.Pins[pin] = Marked(signal, bit => bits[bit]);
            }
        }

        (int Index, RtlilConnection Item)[] releasing = [.. module.Connections.Index().Where(at => MayRelease(at.Item.Source))];
        foreach ((int index, RtlilConnection connection) in releasing)
        {
            RtlilBit[] targets = module.BitsOf(connection.Target);
            JsonElement TargetOf(int bit) => wires.Value[NameInJson(targets[bit].Wire!)].GetProperty("bits")[targets[bit].Index];
            module.Connections[index] = connection with { Source = Marked(connection.Source, TargetOf) };
        }

        string Marked(string signal, Func<int, JsonElement> inJson)
        {
            bool IsZ(RtlilBit bit, int index) => bit.Digit == 'z' || (bit.Digit == 'x' && inJson(index).ToString() == "z");
            return RtlilText.Of(module.BitsOf(signal).Select((bit, index) => IsZ(bit, index) ? release.Value : bit));
        }
    }

    private static bool MayRelease(string signal) =>
        signal.Split(' ').Any(word => char.IsAsciiDigit(word[0]) && word.AsSpan().ContainsAny('x', 'z'));

    /// <summary>A user's name keeps its backslash only where it could be taken for one of Yosys's.</summary>
    private static string NameInJson(string name) =>
        name is ['\\', not ('$' or '\\' or (>= '0' and <= '9')), ..] ? name[1..] : name;

    private static Dictionary<string, JsonElement> EntriesOf(JsonElement module, string key) =>
        module.GetProperty(key).EnumerateObject().ToDictionary(entry => entry.Name, entry => entry.Value);
}
