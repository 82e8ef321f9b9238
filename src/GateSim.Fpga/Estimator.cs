using System.Diagnostics;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Mapping;
using GateSim.Fpga.Packing;
using GateSim.Fpga.Placement;
using GateSim.Fpga.Routing;
using GateSim.Fpga.Timing;

namespace GateSim.Fpga;

/// <summary>The options of every stage.</summary>
public sealed record EstimateOptions
{
    /// <summary>How to map.</summary>
    public MappingOptions Mapping { get; init; } = new();

    /// <summary>How to pack.</summary>
    public PackingOptions Packing { get; init; } = new();

    /// <summary>How to place.</summary>
    public PlacementOptions Placement { get; init; } = new();

    /// <summary>How to route, and with how many threads.</summary>
    public RoutingOptions Routing { get; init; } = new();

    /// <summary>Whether to search for the narrowest channel too.</summary>
    public bool FindMinChannelWidth { get; init; }

    /// <summary>Checks that every value is in range, before any work is spent.</summary>
    /// <exception cref="InputException">One is not.</exception>
    public void Validate()
    {
        Packing.Validate();
        Routing.Validate();
    }
}

/// <summary>The whole flow: map, pack, place, route and time, each result held against its independent checker.</summary>
public static class Estimator
{
    private const int PlacementAttempts = 3;
    private const double Thinning = 0.7;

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
        Dictionary<Stage, TimeSpan> durations = [];
        Task checks = Task.CompletedTask;

        LutNetlist mapped = memo.Get((netlist, device, options.Mapping), () =>
            Run(Stage.Map, () => Mapper.Map(netlist, device, options.Mapping, cancellation), MappingChecker.Check)
        );
        PackedDesign packing = memo.Get((mapped, options.Packing), () =>
            Run(Stage.Pack, () => Packer.Pack(mapped, options.Packing, cancellation), PackingChecker.Check)
        );
        var estimate = new Estimate(options, packing);
        if (packing.Fits)
        {
            RoutedDesign routing = PlaceAndRoute();
            estimate = estimate with
            {
                Routing = routing,
                Timing = routing.IsRouted
                    ? Run(Stage.Time, () => TimingAnalyzer.Analyze(routing), timing => TimingChecker.Check(routing, timing))
                    : null,
                MinChannelWidth = options.FindMinChannelWidth
                    ? Run(
                        Stage.NarrowChannels,
                        () => Router.FindMinChannelWidth(routing, options.Routing, progress, cancellation),
                        _ => { }
                    )
                    : null,
            };
        }

        checks.GetAwaiter().GetResult();
        return estimate with { Durations = durations.ToImmutableSortedDictionary() };

        // The placer only estimates congestion, so where the router proves it wrong, the design gets more room. That is
        // settled at the device's own width, so that every other width sees the same placement.
        RoutedDesign PlaceAndRoute()
        {
            PlacementOptions placing = options.Placement;
            for (int attempt = 1; ; attempt++)
            {
                PlacedDesign placement = memo.Get((packing, placing), () =>
                    Run(Stage.Place, () => Placer.Place(packing, placing, progress, cancellation), PlacementChecker.Check)
                );
                int width = options.Routing.ChannelWidth ?? device.ChannelWidth;
                if (!placement.CanSpread || attempt == PlacementAttempts || options.Placement.Density is not null)
                {
                    return Route(placement, width);
                }

                if (Route(placement, device.ChannelWidth) is { IsRouted: true } routed)
                {
                    return width == device.ChannelWidth ? routed : Route(placement, width);
                }

                placing = placing with { Density = placement.Density * Thinning };
            }
        }

        RoutedDesign Route(PlacedDesign placement, int width) =>
            memo.Get((placement, width), () =>
                Run(
                    Stage.Route,
                    () => Router.Route(placement, options.Routing with { ChannelWidth = width }, progress, cancellation),
                    RoutingChecker.Check
                )
            );

        // With a second thread, a result is checked while the next stage works on it.
        T Run<T>(Stage stage, Func<T> work, Action<T> check)
        {
            progress?.Report(new StageProgress(stage, 0));
            long start = Stopwatch.GetTimestamp();
            T result = work();
            durations[stage] = durations.GetValueOrDefault(stage) + Stopwatch.GetElapsedTime(start);
            progress?.Report(new StageProgress(stage, 1));
            if (options.Routing.Threads > 1)
            {
                checks = Task.WhenAll(checks, Task.Run(() => check(result), cancellation));
            }
            else
            {
                check(result);
            }

            return result;
        }
    }
}
