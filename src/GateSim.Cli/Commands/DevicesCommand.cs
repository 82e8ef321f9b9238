using GateSim.Fpga.Devices;

namespace GateSim.Cli.Commands;

internal sealed class DevicesCommand : ToolCommand
{
    private readonly Argument<string?> name = new("NAME")
    {
        Description = "The device to print",
        Arity = ArgumentArity.ZeroOrOne,
        HelpName = "NAME",
    };

    public DevicesCommand()
        : base("devices", "List the FPGAs that are built in, or print one as a file to edit.", "xc7z020 > my-part.json")
    {
        name.CompletionSources.Add([.. DeviceCatalog.Names]);
        Add(name);
    }

    protected override Outcome Execute(Invocation call) =>
        call.Read(name) is { } device ? Print(device, call.Terminal.Out) : List();

    private static Outcome Print(string device, TextWriter output)
    {
        DeviceCatalog.Load(device);
        string text = DeviceCatalog.TextOf(device);
        return new Outcome(() => JsonNode.Parse(text, documentOptions: JsonFields.Leniency)!.AsObject(), _ => output.Write(text));
    }

    private static Outcome List()
    {
        Device[] devices = [.. DeviceCatalog.Names.Select(DeviceCatalog.Load)];
        return new Outcome(
            () => new JsonObject { ["devices"] = JsonReport.ListOf(devices, ToJson) },
            summary =>
            {
                summary.Table(
                    ["Name", ">CLBs", ">Slices", ">LUTs", ">Flip-flops", ">Block RAMs", ">DSP blocks", ">Tracks"],
                    devices.Select(ToRow)
                );
                summary.Facts([.. devices.Select(device => (device.Name, (string?)device.Description))]);
            }
        );
    }

    private static JsonObject ToJson(Device device) =>
        new()
        {
            ["name"] = device.Name,
            ["description"] = device.Description,
            ["clbs"] = device.ClbCount,
            ["slices"] = device.SliceCount,
            ["luts"] = device.LutCount,
            ["flip_flops"] = device.FlipFlopCount,
            ["block_rams"] = device.BlockRamCount,
            ["dsps"] = device.DspCount,
            ["channel_width"] = device.ChannelWidth,
        };

    private static string[] ToRow(Device device) =>
        [
            device.Name == DeviceCatalog.DefaultName ? $"{device.Name} (default)" : device.Name,
            device.ClbCount is { } clbs ? $"{clbs:N0}" : "as needed",
            $"{device.SliceCount:N0}",
            $"{device.LutCount:N0}",
            $"{device.FlipFlopCount:N0}",
            $"{device.BlockRamCount:N0}",
            $"{device.DspCount:N0}",
            $"{device.ChannelWidth}",
        ];
}
