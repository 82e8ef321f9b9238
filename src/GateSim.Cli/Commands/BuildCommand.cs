using GateSim.Cli.Options;
using GateSim.Cli.Output;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Mapping;
using GateSim.Ldpc.Cores;
using GateSim.Netlists.Formats;
using GateSim.Reports.Cores;
using GateSim.Reports.Estimates;
using GateSim.Studies.Cores;
using GateSim.Studies.Designs;

namespace GateSim.Cli.Commands;

internal sealed class BuildCommand(Syntax syntax)
    : ToolCommand(
        syntax,
        "build",
        "Write a decoder as a core that is ready to use, or any design as a netlist.",
        "wifi-648-r12 --decoder nms --parallelism 27 --core ldpc"
    )
{
    private readonly EnumOption<CoreLanguage> language = new(syntax, "--language", "The language of a core [default: verilog]");
    private readonly DesignOptions designOptions = new(syntax, new CoreOptionSet(syntax));
    private readonly FileOption output = new(
        syntax,
        OptionName.Output,
        "Write the netlist as BLIF, AIGER, Verilog or VHDL, by whether the name ends in .blif, .aig, .aag, .v or .vhd"
    );
    private readonly Option<bool> map = syntax.Flag(OptionName.Map, "Map to the device's LUTs and other cells first");
    private readonly Option<bool> noOptimize = DesignOptions.NoOptimizeOption(syntax);
    private readonly DeviceOption deviceOption = new(syntax);

    private Option<string?> CorePath => designOptions.Core!.Folder!;

    protected override Outcome Execute(Invocation call) => call.IsGiven(CorePath) ? WriteCore(call) : WriteNetlist(call);

    private static JsonObject ToJson(Netlist netlist, LutNetlist? mapped)
    {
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

        return json;
    }

    private Outcome WriteCore(Invocation call)
    {
        call.Refuse([output, map, noOptimize], option => $"--core writes a folder of HDL, so it takes no {option}.");
        Device device = deviceOption.Load(call);
        DecoderCore core = ((CoreDesign)designOptions.Load(call)).For(device, call.Cancellation).Core;
        string path = call.Read(CorePath)!;
        CoreLanguage chosen = language.Read(call);
        using var folder = new CoreFolder(path, core);
        var flow = new Fpga.EstimateOptions
        {
            Placement = new() { Seed = call.Seed },
            Routing = new() { Threads = call.Threads },
        };
        Evaluation evaluation = Bars.Evaluate(call, device, new() { Flow = flow }, evaluator => evaluator.Of(core));
        string sheet = DataSheet.Of(core, chosen, evaluation, call.CommandLine, call.Threads, call.Cancellation);
        ImmutableArray<string> files = folder.Write(chosen, evaluation, sheet, call.CommandLine, call.Cancellation);
        call.Wrote($"the core's {files.Length} files", path);
        call.Wrote("its data sheet", Path.Join(path, files[^1]));
        var json = new JsonObject { ["name"] = core.Name, ["files"] = JsonReport.ListOf(files, file => Path.Join(path, file)) };

        // The core is HDL for any part, so it fails only on one that was asked for.
        bool fails = call.IsGiven(deviceOption) && evaluation.Estimate.Verdict != Fpga.Verdict.Routed;
        ExitCode exit = fails ? ExitCode.BadVerdict : ExitCode.Good;
        return new Outcome(() => JsonReport.Join(json, EstimateReport.ToJson(evaluation.Figures, fill: 1)), Summarize, exit)
        {
            Warnings = evaluation.Figures.Warnings,
        };

        void Summarize(ISummary summary)
        {
            summary.Heading($"{core.Title}, on {device.Name}");
            CoreSummary.Write(summary, evaluation);
            summary.Literal($"The top module is {core.Name}. To test it in its folder:", DataSheet.Simulation(core.Name, chosen));
        }
    }

    private Outcome WriteNetlist(Invocation call)
    {
        const string Nowhere = "build needs somewhere to write: give --output FILE for a netlist, or --core DIR for a core.";
        string path = call.Read(output) ?? throw new InputException(Nowhere);
        Action<Netlist, StreamWriter> write = NetlistFile.WriterFor(path);
        Device device = deviceOption.Load(call);
        foreach (string source in designOptions.SourcesIn(call).Where(NetlistFile.IsHdl))
        {
            OutputFile.RequireDistinct(source, path);
        }

        using var file = new OutputFile(path);
        Design design = designOptions.Load(call).For(device, call.Cancellation);
        Netlist netlist = design.Build(call.Cancellation);
        LutNetlist? mapped = null;
        if (call.Read(map))
        {
            var options = new MappingOptions { Optimize = !call.Read(noOptimize) && design.IsOptimized };
            mapped = Mapper.Map(netlist, device, options, call.Cancellation);
            mapped.Check();
            netlist = mapped.Netlist;
        }

        write(netlist, file.Text);
        call.Cancellation.ThrowIfCancellationRequested();
        file.Commit();
        call.Wrote("the netlist", path);
        return new Outcome(() => ToJson(netlist, mapped), Summarize)
        {
            Warnings = [.. mapped?.Warnings ?? netlist.Warnings, .. NetlistFile.LossesIn(path, netlist)],
        };

        void Summarize(ISummary summary)
        {
            string cells = Wording.Clauses(
                netlist.Cells.CountBy(cell => cell.Type.Name).Select(kind => $"{kind.Key} ({kind.Value:N0})")
            );
            string loss = Path.GetExtension(path).ToLowerInvariant() is ".aig" or ".aag" ? ", which AIGER cannot mark" : "";
            summary.Heading(mapped is null ? design.Title : $"{design.Title}, mapped for {device.Name}");
            summary.Facts(
                ("Inputs", $"{netlist.Inputs.Length:N0}"),
                ("Outputs", $"{netlist.Outputs.Length:N0}"),
                ("Flip-flops", $"{netlist.Registers.Length:N0}"),
                ("LUT functions", mapped is null ? null : $"{mapped.LutFunctions:N0}, at most {mapped.Depth} deep"),
                ("Cells", netlist.Cells.IsEmpty ? null : cells),
                ("Kept nets", netlist.Count(NetKind.Keep) is > 0 and int kept ? $"{kept:N0}{loss}" : null)
            );
        }
    }
}
