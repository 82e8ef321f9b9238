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
            () => Mapper.Map(netlist, device, options.Mapping, cancellation),
            result => result.Check()
        );
        PackedDesign packing = stages.Run(
            Stage.Pack,
            (mapped, options.Packing),
            () => Packer.Pack(mapped, options.Packing, cancellation),
            PackingChecker.Check
        );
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
