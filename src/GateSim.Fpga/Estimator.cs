using GateSim.Fpga.Devices;
using GateSim.Fpga.Mapping;
using GateSim.Fpga.Packing;
using GateSim.Fpga.Placement;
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

    /// <summary>Estimates a netlist, without running a stage again that has lately run on the same input and options.</summary>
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
        return PlaceRouteAndTime(packing, options, stages);
    }

    /// <summary>Places, routes and times a packing with another seed, to show how much of an estimate is chance.</summary>
    /// <exception cref="CheckFailedException">A stage has a defect.</exception>
    public static Estimate Reseed(Estimate estimate, ulong seed, CancellationToken cancellation = default)
    {
        EstimateOptions options = estimate.Options with
        {
            Placement = estimate.Options.Placement with { Seed = seed },
            FindMinChannelWidth = false,
        };
        var stages = new StageRunner(new Memo(0), checksAside: options.Routing.Threads > 1, null, cancellation);
        return PlaceRouteAndTime(estimate.Packing, options, stages);
    }

    /// <summary>The stages from placement on. Routing takes two steps, so that the widths of a sweep share the first.</summary>
    private static Estimate PlaceRouteAndTime(PackedDesign packing, EstimateOptions options, StageRunner stages)
    {
        if (!packing.Fits)
        {
            return new Estimate(options, packing) { Durations = stages.Finish() };
        }

        IProgress<StageProgress>? progress = stages.Progress;
        CancellationToken cancellation = stages.Cancellation;
        PlacedDesign placement = stages.Run(
            Stage.Place,
            (packing, options.Placement),
            () => Placer.Place(packing, options.Placement, options.Routing.Threads, progress, cancellation),
            PlacementChecker.Check
        );
        Routability routability = stages.Run(
            Stage.Route,
            (placement, options.Routing.Tuning),
            () => Routability.AtDeviceWidth(placement, options.Routing, progress, cancellation),
            result => Check(result.Own, placement)
        );
        RoutedDesign routing = routability.Own;
        if (options.Routing.ChannelWidth is { } width && width != routing.ChannelWidth)
        {
            routing = stages.Run(
                Stage.Route,
                (routability, width),
                () => routability.At(width, progress, cancellation),
                RoutingChecker.Check
            );
        }

        TimingReport? timing = routing.IsRouted
            ? stages.Run(
                Stage.Time,
                () => TimingAnalyzer.Analyze(routing, options.Constraints),
                result => TimingChecker.Check(routing, result)
            )
            : null;
        int? narrowest = options.FindMinChannelWidth
            ? stages.Run(Stage.NarrowChannels, () => routability.MinChannelWidth(progress, cancellation))
            : null;
        return new Estimate(options, packing)
        {
            Routing = routing,
            Timing = timing,
            MinChannelWidth = narrowest,
            Durations = stages.Finish(),
        };
    }

    /// <summary>The router may have asked for a sparser placement than the one that was checked already.</summary>
    private static void Check(RoutedDesign routing, PlacedDesign alreadyChecked)
    {
        if (routing.Placement != alreadyChecked)
        {
            PlacementChecker.Check(routing.Placement);
        }

        RoutingChecker.Check(routing);
    }
}
