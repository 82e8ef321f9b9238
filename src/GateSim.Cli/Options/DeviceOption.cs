using GateSim.Fpga.Devices;
using GateSim.Studies.Designs;
using GateSim.Studies.Storage;

namespace GateSim.Cli.Options;

/// <summary>The option that names a device, with that of its speed grade where a command has a use for one.</summary>
internal sealed class DeviceOption : Option<string?>
{
    private readonly Option<string?>? speedGrade;

    public DeviceOption(Syntax syntax, bool hasSpeedGrade = true)
        : base(OptionName.Device)
    {
        string names = string.Join(", ", DeviceCatalog.Names);
        syntax.Add(this, "DEVICE", $"A device file, or one of {names} [default: {DeviceCatalog.DefaultName}]");
        CompletionSources.Add([.. DeviceCatalog.Names]);
        if (hasSpeedGrade)
        {
            speedGrade = syntax.Text(
                OptionName.SpeedGrade,
                "GRADE",
                "The part's speed grade: 1, 2 or 3 [default: 1, the slowest]"
            );
            speedGrade.CompletionSources.Add("1", "2", "3");
        }
    }

    public Device Load(Invocation call) => AtGrade(call, DeviceCatalog.Load(call.Read(this, DeviceCatalog.DefaultName)));

    /// <summary>The devices of a list. A file may have a comma in its name.</summary>
    public ImmutableArray<Named<Device>> LoadAll(Invocation call)
    {
        string list = call.Read(this, DeviceCatalog.DefaultName);
        string[] names = File.Exists(list)
            ? [list]
            : list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return
        [
            .. names.Distinct().Select(StoredDevice.Read).Select(device => device with { Value = AtGrade(call, device.Value) }),
        ];
    }

    private Device AtGrade(Invocation call, Device device)
    {
        if (speedGrade is null)
        {
            return device;
        }

        // A grade may be written as it is on the package, with a dash before it.
        int? given = call.Peek(speedGrade) is { } text ? Numbers.Parse<int>(speedGrade.Name, text.TrimStart('-')) : null;
        return device.AtSpeedGrade(call.Record(speedGrade, given ?? device.SpeedGrade?.Grade ?? 1));
    }
}
