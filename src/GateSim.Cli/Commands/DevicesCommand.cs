using GateSim.Cli.Options;
using GateSim.Fpga.Devices;

namespace GateSim.Cli.Commands;

internal sealed class DevicesCommand(Syntax syntax)
    : ToolCommand(
        syntax,
        "devices",
        "List the FPGAs that are built in, or print one as a file to edit.",
        "xc7z020 > my-part.json"
    )
{
    private readonly Argument<string> name = syntax.Word("NAME", "The device to print", DeviceCatalog.Names, isOptional: true);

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
        return new Outcome(() => new JsonObject { ["devices"] = JsonReport.ListOf(devices, ToJson) }, Summarize);

        void Summarize(ISummary summary)
        {
            summary.Table(
                devices,
                ("Name", device => device.Name == DeviceCatalog.DefaultName ? $"{device.Name} (default)" : device.Name),
                (">CLBs", device => device.ClbCount is { } clbs ? $"{clbs:N0}" : "as needed"),
                (">Slices", device => $"{device.SliceCount:N0}"),
                (">LUTs", device => $"{device.LutCount:N0}"),
                (">Flip-flops", device => $"{device.FlipFlopCount:N0}"),
                (">Block RAMs", device => $"{device.BlockRamCount:N0}"),
                (">DSP blocks", device => $"{device.DspCount:N0}"),
                (">Tracks", device => $"{device.ChannelWidth}")
            );
            summary.Facts([.. devices.Select(device => (device.Name, (string?)device.Description))]);
        }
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
}
