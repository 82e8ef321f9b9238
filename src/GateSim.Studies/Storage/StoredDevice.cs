using System.Text.Json;
using System.Text.Json.Nodes;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Families;
using GateSim.Studies.Designs;

namespace GateSim.Studies.Storage;

/// <summary>A device as a checkpoint holds it: its file, which has a format of its own that every release reads.</summary>
/// <param name="Name">What it was loaded by.</param>
/// <param name="File">The content of its file.</param>
/// <param name="SpeedGrade">The grade that was chosen.</param>
internal sealed record StoredDevice(string Name, JsonObject File, int SpeedGrade)
{
    /// <summary>Loads a device and keeps its text, since a pipe cannot be read again.</summary>
    public static Named<Device> Read(string name)
    {
        string text = DeviceCatalog.TextOf(name);
        return new(name, DeviceFile.Parse(text, name, Family.BuiltIn)) { Text = text };
    }

    public static StoredDevice Of(Named<Device> device)
    {
        string text = device.Text ?? DeviceCatalog.TextOf(device.Name);
        JsonObject file = JsonNode.Parse(text, documentOptions: JsonFields.Leniency) as JsonObject ?? [];
        var stored = new StoredDevice(device.Name, file, device.Value.SpeedGrade?.Grade ?? 1);
        Device loaded = stored.Load().Value;
        return
            (loaded.Name, loaded.SpeedGrade) == (device.Value.Name, device.Value.SpeedGrade)
            && FiguresOf(loaded) == FiguresOf(device.Value)
            ? stored
            : throw new InputException($"a study can be saved only with the device that {Spelling.Quote(device.Name)} loads.");
    }

    /// <summary>All of a device that an estimate depends on, as text that is the same however its file is written.</summary>
    public static string FiguresOf(Device device) =>
        JsonSerializer.Serialize<object?[]>([
            device.Clb,
            device.Grid,
            device.Limits,
            device.Delays,
            device.Wires,
            device.Clock,
            device.Energy,
            device.Fitted,
            device.FmaxInterval,
            device.SpeedGrade is { } grade ? new[] { grade.ClockBufferMhz, grade.BlockRamMhz, grade.DspMhz } : null,
            .. device.Primitives,
        ]);

    /// <summary>Whether work that was saved with this device may go on under another.</summary>
    public bool Matches(StoredDevice wanted)
    {
        // A part as an earlier release described it is the same part, and a sweep then goes on with what it saved.
        bool isBuiltIn = DeviceCatalog.Names.Contains(Name) && Name == wanted.Name;
        bool isEarlierEdition = isBuiltIn || (int?)File["format_version"] < (int?)wanted.File["format_version"];
        return (isEarlierEdition && JsonNode.DeepEquals(File["name"], wanted.File["name"]) && SpeedGrade == wanted.SpeedGrade)
            || FiguresOf(Load().Value) == FiguresOf(wanted.Load().Value);
    }

    public Named<Device> Load() =>
        new(Name, DeviceFile.Parse(File.ToJsonString(), Name, Family.BuiltIn).AtSpeedGrade(SpeedGrade));
}
