using GateSim.Fpga.Families;

namespace GateSim.Fpga.Devices;

/// <summary>Finds the device that a user names: a built-in one or a JSON file.</summary>
public static class DeviceCatalog
{
    /// <summary>The device that is used where none is named.</summary>
    public const string DefaultName = "xc7z020";

    /// <summary>The names of the built-in devices.</summary>
    public static ImmutableArray<string> Names { get; } = [.. BuiltInFiles.Parts.Order(StringComparer.Ordinal)];

    /// <summary>Loads a built-in device by its name, or any device by its path.</summary>
    /// <exception cref="InputException">There is no such device, or its file is faulty.</exception>
    public static Device Load(string device) => DeviceFile.Parse(TextOf(device), device, Family.BuiltIn);

    /// <summary>A warning for a copy of a built-in device that an earlier release made, or null for any other device.</summary>
    public static string? WarningOf(Device device) =>
        device.FormatVersion < Device.CurrentFormatVersion && Names.Contains(device.Name)
            ? $"This is {device.Name} as an earlier release described it. The built-in files have been corrected since: "
                + "on 7-series parts, to about half the Fmax."
            : null;

    /// <summary>The JSON text of a device, to edit and load again.</summary>
    /// <exception cref="InputException">There is no such device.</exception>
    public static string TextOf(string device)
    {
        if (Names.FirstOrDefault(name => name.Equals(device, StringComparison.OrdinalIgnoreCase)) is { } builtIn)
        {
            return BuiltInFiles.TextOf(builtIn);
        }

        return Path.Exists(device) || device.AsSpan().ContainsAny('/', '\\', '.')
            ? InputFile.ReadText(device)
            : throw new InputException(
                $"{Spelling.Quote(device)} is neither a built-in device nor a file. {Spelling.Advice(device, Names)}"
            );
    }
}
