using GateSim.Cli.Options;
using GateSim.Cli.Output;
using GateSim.Fpga;
using GateSim.Fpga.Devices;
using GateSim.Ldpc.Hardware;
using GateSim.Reports;

namespace GateSim.Cli.Commands;

internal sealed class EstimateCommand : ToolCommand
{
    private readonly DesignOptions designOptions;
    private readonly DeviceOption deviceOption = new();
    private readonly Option<double?> fill = Numbers.Option<double>(
        "--fill",
        "F",
        "Use at most this share of each CLB's sites and inputs [default: 1]"
    );
    private readonly Option<int?> channelWidth = Numbers.Option<int>(
        "--channel-width",
        "W",
        "Route as if a vertical channel had W tracks [default: the device's]"
    );
    private readonly Option<bool> minChannelWidth = new("--min-channel-width")
    {
        Description = "Also find the fewest tracks that the design routes in",
    };
    private readonly Option<bool> noMap = new("--no-map") { Description = "Take a netlist's LUTs as they are" };
    private readonly Option<double?> averageIterations = Numbers.Option<double>(
        "--average-iterations",
        "A",
        $"The iterations per frame that throughput is given for [default: {DecoderHardware.TypicalIterations}]"
    );

    public EstimateCommand()
        : base("estimate", "Map, pack, place, route and time a design.", "qc-1296-r50 --device xc6vlx240t --ways 2")
    {
        designOptions = new DesignOptions(this);
        Array.ForEach<Option>([deviceOption, fill, channelWidth, minChannelWidth, noMap, averageIterations], Add);
    }

    protected override Outcome Execute(Invocation call)
    {
        var options = new EstimateOptions
        {
            Mapping = new() { KeepLuts = call.Read(noMap) },
            Packing = new() { Fill = call.Read(fill, 1) },
            Placement = new() { Seed = call.Seed },
            Routing = new() { ChannelWidth = call.Read(channelWidth), Threads = call.Threads },
            FindMinChannelWidth = call.Read(minChannelWidth),
        };
        options.Validate();
        double iterations = call.Read(averageIterations, DecoderHardware.TypicalIterations);
        Require.That(iterations >= 0.001, "average-iterations", iterations, "at least 0.001");
        Device device = deviceOption.Load(call);
        Design design = designOptions.Load(call);
        if (design.Code is not null && options.Mapping.KeepLuts)
        {
            throw new InputException("--no-map takes a netlist that is already made of LUTs, not a code.");
        }

        // A decoder has more ports than any part has pins, so it is always a block within a larger design.
        options = options with { Packing = options.Packing with { OutOfContext = design.Code is not null } };
        Estimate estimate = Bars.Show(call.Terminal, progress =>
            Estimator.Estimate(design.Netlist, device, options, progress, call.Cancellation)
        );
        double? throughput =
            design.Code is { } code && estimate.Timing?.FmaxMhz is { } fmax
                ? DecoderHardware.ThroughputMbps(code, fmax, iterations)
                : null;
        return new Outcome(
            () =>
            {
                JsonObject json = EstimateReport.ToJson(estimate);
                if (design.Code is not null)
                {
                    json.Insert(json.IndexOf("fmax_mhz") + 1, "throughput_mbps", JsonReport.Rounded(throughput, 1));
                }

                return json;
            },
            summary => EstimateSummary.Write(summary, design.Title, estimate, throughput, iterations),
            estimate.Verdict == Verdict.Routed ? ExitCode.Good : ExitCode.BadVerdict
        );
    }
}
