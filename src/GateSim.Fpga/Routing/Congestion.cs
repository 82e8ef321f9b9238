using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Routing;

/// <summary>A bundle of wires that more nets need than it has.</summary>
/// <param name="Tile">Where the wires start.</param>
/// <param name="Direction">The way that they run, such as <c>east</c> or <c>north-east</c>.</param>
/// <param name="WireLength">Their length in tiles.</param>
/// <param name="Demand">How many are taken.</param>
/// <param name="Capacity">How many are usable.</param>
/// <param name="Nets">The nets on them.</param>
public sealed record HotSpot(Tile Tile, string Direction, int WireLength, int Demand, int Capacity, ImmutableArray<string> Nets);

/// <summary>The overuse of one kind of wire.</summary>
/// <param name="Axis">The way that the wires run.</param>
/// <param name="WireLength">Their length in tiles.</param>
/// <param name="Bundles">The overused bundles.</param>
/// <param name="Overuse">The wires taken beyond their capacity.</param>
public sealed record WireOveruse(Axis Axis, int WireLength, int Bundles, int Overuse);

/// <summary>Why a design did not route.</summary>
/// <param name="Area">The rectangle around every overused bundle.</param>
/// <param name="ByWire">The overuse by kind of wire, worst first.</param>
/// <param name="HotSpots">The most overused bundles, worst first.</param>
public sealed record Congestion(Region Area, ImmutableArray<WireOveruse> ByWire, ImmutableArray<HotSpot> HotSpots)
{
    private const int MostHotSpots = 10;

    internal static Congestion Of(RoutedDesign routing)
    {
        RoutingGraph graph = routing.Graph;
        int[] overused = [.. Enumerable.Range(0, graph.Capacities.Length).Where(bundle => OveruseOf(bundle) > 0)];
        Dictionary<int, List<string>> worst = overused
            .OrderByDescending(OveruseOf)
            .Take(MostHotSpots)
            .ToDictionary(bundle => bundle, _ => new List<string>());
        foreach ((RoutedWire[] wires, NetId net) in routing.Trees.Wires.Zip(routing.Placement.Packing.Nets.Ids))
        {
            foreach (RoutedWire wire in wires)
            {
                worst.GetValueOrDefault(wire.Bundle)?.Add(routing.Placement.Packing.Mapped.Netlist.NameOf(net));
            }
        }

        return new Congestion(
            Region.Around(Array.ConvertAll(overused, graph.StartOf)),
            [
                .. overused
                    .GroupBy(bundle => (graph.HopOf(bundle).Axis, graph.HopOf(bundle).Wire.Length))
                    .Select(kind => new WireOveruse(kind.Key.Axis, kind.Key.Length, kind.Count(), kind.Sum(OveruseOf)))
                    .OrderByDescending(kind => kind.Overuse),
            ],
            [
                .. worst.Select(spot => new HotSpot(
                    graph.StartOf(spot.Key),
                    graph.HopOf(spot.Key).Direction,
                    graph.HopOf(spot.Key).Wire.Length,
                    routing.Demands[spot.Key],
                    graph.Capacities[spot.Key],
                    [.. spot.Value.Distinct()]
                )),
            ]
        );

        int OveruseOf(int bundle) => routing.Demands[bundle] - graph.Capacities[bundle];
    }
}
