using GateSim.Cli.Options;
using GateSim.Cli.Output;
using GateSim.Fpga;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Mapping;
using GateSim.Reports.Estimates;
using GateSim.Studies.Designs;

namespace GateSim.Cli.Commands;

internal sealed class EstimateCommand(Syntax syntax)
    : ToolCommand(
        syntax,
        "estimate",
        "Say how large and how fast a design is on an FPGA, and whether it routes.\n"
            + "The design is mapped to look-up tables (LUTs), packed, placed, routed and timed.",
        "cpu.v --device xc7a35t --report report"
    )
{
    private const int MostSeeds = 1000;

    private readonly DesignOptions designOptions = new(syntax, new CoreOptionSet(syntax, "Estimate"));
    private readonly DeviceOption deviceOption = new(syntax);
    private readonly ReportOption page = new(syntax);
    private readonly Option<double?> target = syntax.Number<double>(
        "--target-mhz",
        "F",
        "Say how much time there is to spare at this clock, and exit with 1 if any path misses it"
    );
    private readonly Option<int?> seeds = syntax.Number<int>(
        OptionName.Seeds,
        "COUNT",
        "Place and route with this many seeds, from --seed on, to show how much is chance [default: 1]"
    );
    private readonly Option<bool> noMap = syntax.Flag(OptionName.NoMap, "Take a netlist's LUTs as they are");
    private readonly Option<bool> noOptimize = DesignOptions.NoOptimizeOption(syntax);
    private readonly Option<bool> mapAnyway = syntax.Flag(
        OptionName.MapAnyway,
        "Give all figures even of a large design that plainly does not fit"
    );
    private readonly EstimateOptionSet estimateOptions = EstimateOptionSet.Of(syntax, takesLists: false);

    protected override Outcome Execute(Invocation call)
    {
        EvaluationOptions options = ReadOptions(call);
        int seedCount = call.ReadIfGiven(seeds) ?? 1;
        Require.Between("seeds", seedCount, 1, MostSeeds);
        Device device = deviceOption.Load(call);
        if (call.Threads > 1)
        {
            WarmUp.Start(device);
        }

        using ReportFolder? folder = page.Open(call, Name);
        Design design = designOptions.Load(call);
        if (design is CoreDesign)
        {
            design = design.For(device, call.Cancellation);
            estimateOptions.RecordForCores(call);
        }

        try
        {
            Evaluation evaluation = Evaluate(call, design, device, options) with { Title = design.Title };
            var report = new EstimateReport(evaluation, call.Recorded)
            {
                Code = design is CoreDesign { Codes: [var only] } ? only : (design as DecoderDesign)?.Code,
                IsCheckNode = design is CheckNodeDesign,
                Seeds = seedCount > 1 ? [.. OverSeeds(evaluation.Estimate, seedCount, call.Cancellation)] : [],
            };
            ReportOption.Write(call, folder, report);
            return new Outcome(report.Results, report.Summarize, ExitCodeOf(evaluation.Estimate));
        }
        catch (OversizeException oversize)
        {
            var report = new OversizeReport($"{design.Title}, on {device.Name}", oversize);
            return new Outcome(report.Results, report.Summarize, ExitCode.BadVerdict);
        }
    }

    private static Evaluation Evaluate(Invocation call, Design design, Device device, EvaluationOptions options)
    {
        if (design is CoreDesign core)
        {
            return Bars.Evaluate(call, device, options, evaluator => evaluator.Of(core.Core));
        }

        if (design is DecoderDesign(var code, var decoder, var inTestbed))
        {
            return Bars.Evaluate(call, device, options with { Testbed = inTestbed }, evaluator => evaluator.Of(code, decoder));
        }

        if (options.ChannelOption is { } channel)
        {
            throw new InputException(NetlistDesign.Refusal(design.Title, channel));
        }

        Netlist netlist = design.Build(call.Cancellation);
        EstimateOptions flow = design.IsOptimized ? options.Flow : options.Flow.AsWritten();
        return Bars.Evaluate(call, device, new() { Flow = flow }, evaluator => evaluator.Of(netlist));
    }

    private static IEnumerable<SeedResult> OverSeeds(Estimate first, int count, CancellationToken cancellation)
    {
        yield return SeedResult.Of(first);
        for (int index = 1; index < count; index++)
        {
            yield return SeedResult.Of(
                Estimator.Reseed(first, unchecked(first.Options.Placement.Seed + (ulong)index), cancellation)
            );
        }
    }

    private static ExitCode ExitCodeOf(Estimate estimate) =>
        estimate.Verdict != Verdict.Routed || estimate.SlackNs < 0 ? ExitCode.BadVerdict
        : estimate is { Options.Constraints.IsEmpty: false, SlackNs: null } ? ExitCode.Undecided
        : ExitCode.Good;

    /// <summary>The options that a sweep has too, with those of mapping and the target that only this command has.</summary>
    private EvaluationOptions ReadOptions(Invocation call)
    {
        EvaluationOptions shared = estimateOptions.Read(call);
        var mapping = new MappingOptions
        {
            KeepLuts = call.Read(noMap),
            Optimize = !call.Read(noOptimize),
            RefusesOversize = !call.Read(mapAnyway) && !call.IsGiven(page),
        };
        EstimateOptions flow = shared.Flow with
        {
            Mapping = mapping,
            Constraints = new() { TargetMhz = call.Read(target) },
        };
        flow.Validate();
        return shared with { Flow = flow };
    }
}
