using GateSim.Cli.Options;
using GateSim.Cli.Output;
using GateSim.Fpga;
using GateSim.Fpga.Devices;
using GateSim.Ldpc.Cores;
using GateSim.Reports.Cores;
using GateSim.Reports.Estimates;
using GateSim.Studies.Designs;

namespace GateSim.Cli.Commands;

/// <summary>What <c>build --core</c> does.</summary>
internal sealed class CoreExport
{
    private readonly Choice<CoreLanguage> language = new("--language", "The language of a core [default: verilog]");

    public CoreExport(Command command) => command.Add(language);

    public Option<string?> Folder { get; } =
        new(OptionName.Core)
        {
            Description = "Write a core with its testbench, constraints and data sheet into this folder",
            HelpName = "DIR",
        };

    public Outcome Run(Invocation call, DecoderCore core, Device device)
    {
        string path = call.Read(Folder)!;
        CoreLanguage chosen = language.Read(call);
        using var folder = new CoreFolder(path, core);
        var options = new EvaluationOptions
        {
            Flow = new()
            {
                Placement = new() { Seed = call.Seed },
                Routing = new() { Threads = call.Threads },
            },
        };
        Evaluation evaluation = Bars.Show(call.Terminal, new RunForecast(false), progress =>
            Evaluation.OfCore(core, device, options, progress, call.Cancellation)
        );
        ImmutableArray<string> files = folder.Write(chosen, evaluation, call.CommandLine, call.Threads, call.Cancellation);
        call.Wrote($"the core's {files.Length} files", path);
        call.Wrote("its data sheet", Path.Join(path, files[^1]));
        return new Outcome(
            () =>
                JsonReport.Join(
                    new JsonObject { ["name"] = core.Name, ["files"] = JsonReport.ListOf(files, file => Path.Join(path, file)) },
                    EstimateReport.ToJson(evaluation.Figures, fill: 1)
                ),
            summary =>
            {
                summary.Heading($"{core.Title}, on {device.Name}");
                CoreSummary.Write(summary, evaluation);
                summary.Literal(
                    $"The top module is {core.Name}. To test it in its folder:",
                    DataSheet.Simulation(core.Name, chosen)
                );
            }
        )
        {
            Warnings = evaluation.Figures.Warnings,
        };
    }
}
