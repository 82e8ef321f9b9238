using GateSim.Fpga.Packing;
using GateSim.Fpga.Placement;
using GateSim.Fpga.Routing;

namespace GateSim.Fpga;

/// <summary>
/// Places and routes a design. The placer only estimates congestion, so where the router proves it wrong, the design gets
/// more room. That is settled at the device's own width, so that every other width sees the same placement.
/// </summary>
internal sealed class PlaceAndRoute(PackedDesign packing, EstimateOptions options, StageRunner stages)
{
    public RoutedDesign Run()
    {
        int ownWidth = packing.Device.ChannelWidth;
        int width = options.Routing.ChannelWidth ?? ownWidth;
        PlacementOptions placing = options.Placement;
        for (int attempt = 1; ; attempt++)
        {
            PlacedDesign placement = Place(placing);
            if (!placement.CanSpread || attempt == PlacementTuning.Standard.Attempts || options.Placement.Density is not null)
            {
                return Route(placement, width);
            }

            if (Route(placement, ownWidth) is { IsRouted: true } routed)
            {
                return width == ownWidth ? routed : Route(placement, width);
            }

            placing = placing with { Density = placement.Density * PlacementTuning.Standard.Thinning };
        }
    }

    private PlacedDesign Place(PlacementOptions placing) =>
        stages.Run(
            Stage.Place,
            (packing, placing),
            () => Placer.Place(packing, placing, options.Routing.Threads, stages.Progress, stages.Cancellation),
            PlacementChecker.Check
        );

    private RoutedDesign Route(PlacedDesign placement, int width) =>
        stages.Run(
            Stage.Route,
            (placement, width),
            () => Router.Route(placement, options.Routing with { ChannelWidth = width }, stages.Progress, stages.Cancellation),
            RoutingChecker.Check
        );
}
