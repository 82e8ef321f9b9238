using System.Text.Json.Nodes;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Families;
using GateSim.Studies.Designs;

namespace GateSim.Studies.Storage;

/// <summary>A device as a checkpoint holds it: its file, which has a format of its own that every release reads.</summary>
/// <param name="Name">What it was loaded by.</param>
/// <param name="File">The content of its file.</param>
/// <param name="SpeedGrade">The grade that was chosen.</param>
/// <param name="IsConverted">Whether <see cref="EarlierDevices"/> made the file, so that it equals none that a user has.</param>
internal sealed record StoredDevice(string Name, JsonObject File, int SpeedGrade, bool IsConverted = false)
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
        return (loaded.Name, loaded.Clb, loaded.SpeedGrade) == (device.Value.Name, device.Value.Clb, device.Value.SpeedGrade)
            ? stored
            : throw new InputException($"a study can be saved only with the device that {Spelling.Quote(device.Name)} loads.");
    }

    public Named<Device> Load() =>
        new(Name, DeviceFile.Parse(File.ToJsonString(), Name, Family.BuiltIn).AtSpeedGrade(SpeedGrade));
}
