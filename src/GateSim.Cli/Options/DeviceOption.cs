using GateSim.Fpga.Devices;

namespace GateSim.Cli.Options;

/// <summary>The option that names a device.</summary>
internal sealed class DeviceOption : Option<string?>
{
    public DeviceOption()
        : base(OptionName.Device)
    {
        Description = $"A device file, or one of {string.Join(", ", DeviceCatalog.Names)} [default: {DeviceCatalog.DefaultName}]";
        HelpName = "DEVICE";
        CompletionSources.Add([.. DeviceCatalog.Names]);
    }

    public Device Load(Invocation call) => DeviceCatalog.Load(call.Read(this, DeviceCatalog.DefaultName));

    /// <summary>The devices of a list. A file may have a comma in its name.</summary>
    public IEnumerable<string> NamesIn(Invocation call) =>
        call.Read(this, DeviceCatalog.DefaultName) is var list && File.Exists(list)
            ? [list]
            : list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Distinct();
}
