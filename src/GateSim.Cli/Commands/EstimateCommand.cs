using GateSim.Cli.Options;
using GateSim.Cli.Output;
using GateSim.Fpga;
using GateSim.Fpga.Devices;
using GateSim.Studies.Designs;

namespace GateSim.Cli.Commands;

internal sealed class EstimateCommand : ToolCommand
{
    private readonly DesignOptions designOptions;
    private readonly EstimateOptionSet estimateOptions;
    private readonly DeviceOption deviceOption = new();
    private readonly Option<bool> noMap = new("--no-map") { Description = "Take a netlist's LUTs as they are" };
    private readonly NoOptimizeOption noOptimize = new();
    private readonly ReportOption page = new();

    public EstimateCommand()
        : base("estimate", "Map, pack, place, route and time a design.", "qc-1296-r50 --device xc6vlx240t --ways 2")
    {
        designOptions = new DesignOptions(this);
        Array.ForEach<Option>([deviceOption, noMap, noOptimize, page], Add);
        estimateOptions = new EstimateOptionSet(this, takesLists: false);
    }

    protected override Outcome Execute(Invocation call)
    {
        EvaluationOptions options = estimateOptions.Read(call).First;
        options = options with
        {
            Flow = options.Flow with
            {
                Mapping = new() { KeepLuts = call.Read(noMap), Optimize = noOptimize.Read(call) },
            },
        };
        Device device = deviceOption.Load(call);
        if (call.Threads > 1)
        {
            WarmUp.Start(device);
        }

        using ReportFolder? folder = page.Open(call, Name);
        Design design = designOptions.Load(call);
        Evaluation evaluation = Bars.Show(call.Terminal, progress => design is DecoderDesign(var code, var decoder, var inTestbed)
                ? Evaluation.OfDecoder(code, decoder, device, options with { Testbed = inTestbed }, progress, call.Cancellation)
            : options.Alpha is null
                ? Evaluation.OfNetlist(design.Build(call.Cancellation), device, options.Flow, progress, call.Cancellation)
            : throw new InputException(design.Title, null, "this is a netlist, and --alpha applies only to a code."));
        var report = Report.Of(evaluation with { Title = design.Title }, call.Recorded);
        folder?.Write(report, call.Threads, call.Cancellation);
        return new Outcome(
            report.Results,
            report.Summarize,
            evaluation.Figures.Verdict == Verdict.Routed ? ExitCode.Good : ExitCode.BadVerdict
        );
    }
}
