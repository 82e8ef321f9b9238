using GateSim.Fpga.Devices;

namespace GateSim.Cli.Options;

/// <summary>The option that names a device.</summary>
internal sealed class DeviceOption : Option<string?>
{
    public DeviceOption()
        : base("--device")
    {
        Description = $"A device file, or one of {string.Join(", ", DeviceCatalog.Names)} [default: {DeviceCatalog.DefaultName}]";
        HelpName = "DEVICE";
        CompletionSources.Add([.. DeviceCatalog.Names]);
    }

    public Device Load(Invocation call) => DeviceCatalog.Load(call.Read(this, DeviceCatalog.DefaultName));
}
