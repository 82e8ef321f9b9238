using GateSim.Studies.Designs;

namespace GateSim.Cli.Options;

/// <summary>The options of an estimate. A sweep takes lists for some.</summary>
internal sealed class EstimateOptionSet(Syntax congestion, Syntax energy, bool takesLists)
{
    private static readonly EvaluationOptions Defaults = new();

    private readonly NumberList<double> fill = new(
        congestion,
        OptionName.Fill,
        "F",
        "Use at most this share of each CLB's LUTs and inputs [default: 1]",
        takesLists
    );
    private readonly NumberList<int> channelWidth = new(
        congestion,
        OptionName.ChannelWidth,
        "W",
        "Route as if each vertical channel of the FPGA had W wires, or tracks [default: the device's]",
        takesLists
    );
    private readonly Option<bool> minChannelWidth = congestion.Flag(
        OptionName.MinChannelWidth,
        "Also find the fewest tracks that the design routes in"
    );
    private readonly Option<double?> averageIterations = energy.Number<double>(
        "--average-iterations",
        "A",
        $"The iterations per frame that throughput is given for [default: {Defaults.AverageIterations}, or a core's limit]"
    );
    private readonly NumberList<double> alpha = new(
        energy,
        OptionName.Alpha,
        "A",
        "Measure a decoder's iterations and energy on a channel that flips each bit with this chance",
        takesLists
    );
    private readonly NumberList<double> ebN0 = new(
        energy,
        OptionName.EbN0,
        "DB",
        "The same on a channel with Gaussian noise, at this Eb/N0 in dB",
        takesLists
    );
    private readonly Option<int?> frames = energy.Number<int>(
        "--frames",
        "COUNT",
        $"The frames that --alpha or --ebn0 simulates [default: {Defaults.Frames}]"
    );

    public static EstimateOptionSet Of(Syntax syntax, bool takesLists) =>
        new(syntax.Under("To study congestion:"), syntax.Under("For a decoder's throughput and energy:"), takesLists);

    /// <summary>The options, with the first value of each list.</summary>
    public EvaluationOptions Read(Invocation call)
    {
        Option? channel = Array.Find([alpha, ebN0], call.IsGiven);
        if (channel is null)
        {
            call.Refuse([frames], option => $"{option} needs --alpha or --ebn0.");
        }
        else
        {
            call.Refuse([averageIterations], option => $"{channel.Name} measures the iterations, so it takes no {option}.");
        }

        double? decibels = Decibels(call)[0];
        double share = fill.Read(call, 1)[0]!.Value;
        int? width = channelWidth.Read(call)[0];
        var options = new EvaluationOptions
        {
            EbN0Db = decibels,
            Alpha = alpha.Read(call)[0],
            Flow = new()
            {
                Packing = new() { Fill = share },
                Placement = new() { Seed = call.Seed },
                Routing = new() { ChannelWidth = width, Threads = call.Threads },
                FindMinChannelWidth = call.Read(minChannelWidth),
            },
            CoreIterations = call.Peek(averageIterations),
        };
        options.Flow.Validate();
        return channel is null
            ? options with
            {
                AverageIterations = call.Read(averageIterations, Defaults.AverageIterations),
            }
            : options with
            {
                Frames = call.Read(frames, Defaults.Frames),
            };
    }

    /// <summary>A sweep over the lists, which has no codes yet.</summary>
    public SweepPlan ReadSweep(Invocation call) =>
        new(Read(call))
        {
            Codes = [],
            Fills = [.. fill.Read(call, 1).OfType<double>()],
            ChannelWidths = [.. channelWidth.Read(call)],
            Alphas = [.. alpha.Read(call)],
            EbN0Db = [.. Decibels(call)],
            FindMinChannelWidth = call.Read(minChannelWidth),
        };

    /// <summary>Records the average iterations again without their default, since a core's is its iteration limit.</summary>
    public void RecordForCores(Invocation call) => call.Read(averageIterations);

    private double?[] Decibels(Invocation call) => call.IsGiven(ebN0) ? ebN0.Read(call) : [null];
}
