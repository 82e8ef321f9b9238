using GateSim.Cli.Commands;
using GateSim.Studies.Designs;

namespace GateSim.Cli.Options;

/// <summary>The options of an estimate. A sweep takes lists for some.</summary>
internal sealed class EstimateOptionSet
{
    private static readonly EvaluationOptions Defaults = new();

    private readonly NumberList<double> fill;
    private readonly NumberList<int> channelWidth;
    private readonly NumberList<double> alpha;
    private readonly NumberList<double> ebN0;
    private readonly Option<bool> minChannelWidth = new(OptionName.MinChannelWidth)
    {
        Description = "Also find the fewest tracks that the design routes in",
    };
    private readonly Option<double?> averageIterations = Numbers.Option<double>(
        "--average-iterations",
        "A",
        $"The iterations per frame that throughput is given for [default: {Defaults.AverageIterations}, or a core's limit]"
    );
    private readonly Option<int?> frames = Numbers.Option<int>(
        "--frames",
        "COUNT",
        $"The frames that --alpha or --ebn0 simulates [default: {Defaults.Frames}]"
    );

    public EstimateOptionSet(ToolCommand command, bool takesLists)
    {
        fill = new(OptionName.Fill, "F", "Use at most this share of each CLB's LUTs and inputs [default: 1]", takesLists);
        channelWidth = new(
            OptionName.ChannelWidth,
            "W",
            "Route as if each vertical channel of the FPGA had W wires, or tracks [default: the device's]",
            takesLists
        );
        alpha = new(
            OptionName.Alpha,
            "A",
            "Measure a decoder's iterations and energy on a channel that flips each bit with this chance",
            takesLists
        );
        ebN0 = new(OptionName.EbN0, "DB", "The same on a channel with Gaussian noise, at this Eb/N0 in dB", takesLists);
        command.AddUnder("To study congestion:", fill, channelWidth, minChannelWidth);
        command.AddUnder("For a decoder's throughput and energy:", averageIterations, alpha, ebN0, frames);
    }

    /// <summary>The lists, and the options with the first value of each.</summary>
    public (EvaluationOptions First, double[] Fills, int?[] ChannelWidths, double?[] Alphas, double?[] EbN0Db) Read(
        Invocation call
    )
    {
        Option? channel = Array.Find([alpha, ebN0], call.IsGiven);
        if (call.IsGiven(channel is null ? frames : averageIterations))
        {
            throw new InputException(
                channel is null
                    ? "--frames needs --alpha or --ebn0."
                    : $"{channel.Name} measures the iterations, so it takes no --average-iterations."
            );
        }

        double?[] decibels = call.IsGiven(ebN0) ? ebN0.Read(call) : [null];
        double[] fills = [.. fill.Read(call, 1).OfType<double>()];
        int?[] widths = channelWidth.Read(call);
        double?[] alphas = alpha.Read(call);
        var first = new EvaluationOptions
        {
            Flow = new()
            {
                Packing = new() { Fill = fills[0] },
                Placement = new() { Seed = call.Seed },
                Routing = new() { ChannelWidth = widths[0], Threads = call.Threads },
                FindMinChannelWidth = call.Read(minChannelWidth),
            },
            AverageIterations = channel is null
                ? call.Read(averageIterations, Defaults.AverageIterations)
                : Defaults.AverageIterations,
            CoreIterations = call.IsGiven(averageIterations) ? call.Peek(averageIterations) : null,
            Alpha = alphas[0],
            EbN0Db = decibels[0],
            Frames = channel is null ? Defaults.Frames : call.Read(frames, Defaults.Frames),
        };
        first.Flow.Validate();
        return (first, fills, widths, alphas, decibels);
    }

    /// <summary>Takes back the default of the iterations, which is not a core's.</summary>
    public void RecordForCores(Invocation call) => call.Read(averageIterations);
}
