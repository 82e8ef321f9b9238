using GateSim.Fpga.Devices;
using GateSim.Fpga.Mapping;
using GateSim.Fpga.Packing;
using GateSim.Fpga.Routing;
using GateSim.Fpga.Timing;

namespace GateSim.Fpga;

/// <summary>The whole flow: map, pack, place, route and time, each result held against its independent checker.</summary>
public static class Estimator
{
    /// <summary>Takes a netlist as far as it goes on a device.</summary>
    /// <exception cref="InputException">An option is out of range.</exception>
    /// <exception cref="CheckFailedException">A stage has a defect.</exception>
    public static Estimate Estimate(
        Netlist netlist,
        Device device,
        EstimateOptions? options = null,
        IProgress<StageProgress>? progress = null,
        CancellationToken cancellation = default
    ) => Estimate(netlist, device, options ?? new EstimateOptions(), new Memo(0), progress, cancellation);

    /// <summary>The same, but a stage that has lately run on the same input with the same options is not run again.</summary>
    internal static Estimate Estimate(
        Netlist netlist,
        Device device,
        EstimateOptions options,
        Memo memo,
        IProgress<StageProgress>? progress,
        CancellationToken cancellation
    )
    {
        options.Validate();
        var stages = new StageRunner(memo, checksAside: options.Routing.Threads > 1, progress, cancellation);
        LutNetlist mapped = stages.Run(
            Stage.Map,
            (netlist, device, options.Mapping),
            () => Mapper.Map(PadReadBack.Cut(netlist), device, options.Mapping, cancellation),
            result => result.Check()
        );
        PackedDesign packing = stages.Run(
            Stage.Pack,
            (mapped, options.Packing),
            () => Packer.Pack(mapped, options.Packing, cancellation),
            PackingChecker.Check
        );
        return Place(packing, options, stages, progress, cancellation);
    }

    /// <summary>Places, routes and times the same packing with another seed, which shows how much of an estimate is chance.</summary>
    /// <exception cref="CheckFailedException">A stage has a defect.</exception>
    public static Estimate Reseed(Estimate estimate, ulong seed, CancellationToken cancellation = default)
    {
        EstimateOptions options = estimate.Options with
        {
            Placement = estimate.Options.Placement with { Seed = seed },
            FindMinChannelWidth = false,
        };
        return Place(
            estimate.Packing,
            options,
            new StageRunner(new Memo(0), checksAside: options.Routing.Threads > 1, null, cancellation),
            null,
            cancellation
        );
    }

    private static Estimate Place(
        PackedDesign packing,
        EstimateOptions options,
        StageRunner stages,
        IProgress<StageProgress>? progress,
        CancellationToken cancellation
    )
    {
        RoutedDesign? routing = packing.Fits ? new PlaceAndRoute(packing, options, stages).Run() : null;
        return new Estimate(options, packing)
        {
            Routing = routing,
            Timing = routing is { IsRouted: true }
                ? stages.Run(Stage.Time, () => TimingAnalyzer.Analyze(routing), timing => TimingChecker.Check(routing, timing))
                : null,
            MinChannelWidth =
                routing is not null && options.FindMinChannelWidth
                    ? stages.Run(Stage.NarrowChannels, () =>
                        Router.FindMinChannelWidth(routing, options.Routing, progress, cancellation)
                    )
                    : null,
            Durations = stages.Finish(),
        };
    }
}
