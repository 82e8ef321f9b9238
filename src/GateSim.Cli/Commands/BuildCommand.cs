using GateSim.Cli.Options;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Mapping;
using GateSim.Netlists.Formats;

namespace GateSim.Cli.Commands;

internal sealed class BuildCommand : ToolCommand
{
    private readonly DesignOptions designOptions;
    private readonly FileOption output = new(
        OptionName.Output,
        "Write the netlist as BLIF, AIGER, Verilog or VHDL, by whether the name ends in .blif, .aig, .aag, .v or .vhd"
    );
    private readonly CoreExport export;
    private readonly Option<bool> map = new(OptionName.Map) { Description = "Map to the device's LUTs and other cells first" };
    private readonly NoOptimizeOption noOptimize = new();
    private readonly DeviceOption deviceOption = new();
    private readonly SpeedGradeOption speedGrade = new();

    public BuildCommand()
        : base(
            "build",
            "Write a decoder as a core that is ready to use, or any design as a netlist.",
            "wifi-648-r12 --decoder nms --parallelism 27 --core ldpc"
        )
    {
        export = new CoreExport(this);
        designOptions = new DesignOptions(this, core: new(this, export.Folder, isNamed: true));
        Array.ForEach<Option>([output, map, noOptimize, deviceOption, speedGrade], Add);
    }

    protected override Outcome Execute(Invocation call)
    {
        if (call.IsGiven(export.Folder))
        {
            Device part = new Option[] { output, map, noOptimize }.FirstOrDefault(call.IsGiven) is { } other
                ? throw new InputException($"--core writes a folder of HDL, so it takes no {other.Name}.")
                : speedGrade.Apply(call, deviceOption.Load(call));
            return export.Run(call, ((CoreDesign)designOptions.Load(call).For(part, call.Cancellation)).Create(), part);
        }

        string path = call.Read(output)
            ?? throw new InputException(
                "build needs somewhere to write: give --output FILE for a netlist, or --core DIR for a core."
            );
        Action<Netlist, StreamWriter> write = NetlistFile.WriterFor(path);
        Device device = speedGrade.Apply(call, deviceOption.Load(call));
        foreach (string source in designOptions.SourcesIn(call).Where(NetlistFile.IsHdl))
        {
            OutputFile.RequireDistinct(source, path);
        }

        using var file = new OutputFile(path);
        Design design = designOptions.Load(call).For(device, call.Cancellation);
        Netlist netlist = design.Build(call.Cancellation);
        LutNetlist? mapped = call.Read(map)
            ? Mapper.Map(
                netlist,
                device,
                new MappingOptions { Optimize = design.IsOptimized && !call.Read(noOptimize) },
                call.Cancellation
            )
            : null;
        mapped?.Check();
        netlist = mapped?.Netlist ?? netlist;
        write(netlist, file.Text);
        call.Cancellation.ThrowIfCancellationRequested();
        file.Commit();
        call.Wrote("the netlist", path);

        bool isAiger = Path.GetExtension(path).ToLowerInvariant() is ".aig" or ".aag";
        var json = new JsonObject
        {
            ["inputs"] = netlist.Inputs.Length,
            ["outputs"] = netlist.Outputs.Length,
            ["flip_flops"] = netlist.Registers.Length,
            ["kept_nets"] = netlist.Count(NetKind.Keep),
        };
        if (mapped is not null)
        {
            json["lut_functions"] = mapped.LutFunctions;
            json["depth"] = mapped.Depth;
            json["memory_luts"] = mapped.MemoryLuts;
            json["wide_muxes"] = mapped.WideMuxes;
            json["block_rams"] = mapped.BlockRams;
            json["dsps"] = mapped.Dsps;
        }

        return new Outcome(
            () => json,
            summary =>
            {
                summary.Heading(mapped is null ? design.Title : $"{design.Title}, mapped for {device.Name}");
                summary.Facts(
                    ("Inputs", $"{netlist.Inputs.Length:N0}"),
                    ("Outputs", $"{netlist.Outputs.Length:N0}"),
                    ("Flip-flops", $"{netlist.Registers.Length:N0}"),
                    ("LUT functions", mapped is null ? null : $"{mapped.LutFunctions:N0}, at most {mapped.Depth} deep"),
                    (
                        "Cells",
                        netlist.Cells.IsEmpty
                            ? null
                            : string.Join(
                                ", ",
                                netlist.Cells.CountBy(cell => cell.Type.Name).Select(kind => $"{kind.Key} ({kind.Value:N0})")
                            )
                    ),
                    (
                        "Kept nets",
                        netlist.Count(NetKind.Keep) is > 0 and int kept
                            ? $"{kept:N0}{(isAiger ? ", which AIGER cannot mark" : "")}"
                            : null
                    )
                );
            }
        )
        {
            Warnings = [.. mapped?.Warnings ?? netlist.Warnings, .. NetlistFile.LossesIn(path, netlist)],
        };
    }
}
