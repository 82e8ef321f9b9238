using GateSim.Cli.Options;
using GateSim.Cli.Output;
using GateSim.Fpga;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Mapping;
using GateSim.Reports.Estimates;
using GateSim.Studies.Designs;

namespace GateSim.Cli.Commands;

internal sealed class EstimateCommand : ToolCommand
{
    private const int MostSeeds = 1000;

    private readonly DesignOptions designOptions;
    private readonly EstimateOptionSet estimateOptions;
    private readonly DeviceOption deviceOption = new();
    private readonly Option<bool> noMap = new(OptionName.NoMap) { Description = "Take a netlist's LUTs as they are" };
    private readonly NoOptimizeOption noOptimize = new();
    private readonly Option<bool> mapAnyway = new(OptionName.MapAnyway)
    {
        Description = "Give all figures even of a large design that plainly does not fit",
    };
    private readonly Option<double?> target = Numbers.Option<double>(
        "--target-mhz",
        "F",
        "Say how much time there is to spare at this clock, and exit with 1 if any path misses it"
    );
    private readonly Option<int?> seeds = Numbers.Option<int>(
        OptionName.Seeds,
        "COUNT",
        "Place and route with this many seeds, from --seed on, to show how much is chance [default: 1]"
    );
    private readonly SpeedGradeOption speedGrade = new();
    private readonly ReportOption page = new();

    public EstimateCommand()
        : base(
            "estimate",
            "Say how large and how fast a design is on an FPGA, "
                + "and whether it routes.\nThe design is mapped to look-up tables (LUTs), packed, placed, routed and timed.",
            "cpu.v --device xc7a35t --report report"
        )
    {
        designOptions = new DesignOptions(this, core: new(this, CoreOptionSet.Flag("Estimate")));
        Array.ForEach<Option>([deviceOption, speedGrade, page, target, seeds, noMap, noOptimize, mapAnyway], Add);
        estimateOptions = new EstimateOptionSet(this, takesLists: false);
    }

    protected override Outcome Execute(Invocation call)
    {
        EvaluationOptions options = estimateOptions.Read(call).First;
        options = options with
        {
            Flow = options.Flow with
            {
                Mapping = new()
                {
                    KeepLuts = call.Read(noMap),
                    Optimize = !call.Read(noOptimize),
                    RefusesOversize = !call.Read(mapAnyway) && !call.IsGiven(page),
                },
                TargetMhz = call.Read(target),
            },
        };
        options.Flow.Validate();
        int seedCount = call.IsGiven(seeds) ? call.Read(seeds, 1) : 1;
        Require.Between("seeds", seedCount, 1, MostSeeds);
        Device device = speedGrade.Apply(call, deviceOption.Load(call));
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

        if (!design.IsOptimized)
        {
            options = options with { Flow = options.Flow.AsWritten() };
        }

        try
        {
            Evaluation evaluation = Evaluate(call, design, device, options);
            var report = new EstimateReport(
                design is CoreDesign ? evaluation : evaluation with { Title = design.Title },
                call.Recorded
            )
            {
                Code = (design as DecoderDesign)?.Code ?? (design is CoreDesign { Codes: [var only] } ? only : null),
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
        Netlist? netlist =
            design is DecoderDesign or CoreDesign ? null
            : options is { Alpha: null, EbN0Db: null } ? design.Build(call.Cancellation)
            : throw new InputException(
                design.Title,
                null,
                $"this is a netlist, and {(options.Alpha is null ? OptionName.EbN0 : OptionName.Alpha)} applies only to a code."
            );
        return Bars.Show(call.Terminal, new RunForecast(options.Flow.FindMinChannelWidth), progress => design
                is DecoderDesign(var code, var decoder, var inTestbed)
                ? Evaluation.OfDecoder(code, decoder, device, options with { Testbed = inTestbed }, progress, call.Cancellation)
            : design is CoreDesign core ? Evaluation.OfCore(core.Create(), device, options, progress, call.Cancellation)
            : Evaluation.OfNetlist(netlist!, device, options.Flow, progress, call.Cancellation));
    }

    private static IEnumerable<SeedResult> OverSeeds(Estimate first, int count, CancellationToken cancellation) =>
        Enumerable
            .Range(0, count)
            .Select(index =>
                SeedResult.Of(
                    index == 0
                        ? first
                        : Estimator.Reseed(first, unchecked(first.Options.Placement.Seed + (ulong)index), cancellation)
                )
            );

    private static ExitCode ExitCodeOf(Estimate estimate) =>
        estimate.Verdict != Verdict.Routed || estimate.SlackNs < 0 ? ExitCode.BadVerdict
        : estimate is { Options.TargetMhz: not null, SlackNs: null } ? ExitCode.Undecided
        : ExitCode.Good;
}
