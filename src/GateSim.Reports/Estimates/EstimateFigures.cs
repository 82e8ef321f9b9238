using GateSim.Fpga;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Routing;
using GateSim.Fpga.Timing;
using GateSim.Reports.Drawing;
using GateSim.Reports.Pages;

namespace GateSim.Reports.Estimates;

/// <summary>The pictures of an estimate, as far as the design got.</summary>
internal static class EstimateFigures
{
    private const int MostUnits = 12;

    public static void Add(Page page, Estimate estimate)
    {
        if (estimate.Routing is { } routing)
        {
            AddPlacement(page, routing, estimate.Timing?.CriticalPath ?? []);
            AddRouting(page, routing);
        }

        if (estimate.Timing is { CriticalPathNs: { } period } timing)
        {
            AddTiming(page, timing, period);
        }

        page.Heading("LUTs");
        page.Figure(
            "lut-sizes",
            "LUT functions by their number of inputs.",
            Plots.Bars(
                "LUT functions",
                "Inputs",
                estimate.Packing.Mapped.LutsBySize().Select(size => ($"{size.Key}", (double)size.Value))
            )
        );
        page.Figure(
            "lut-units",
            "LUT sites of the largest units.",
            Plots.Bars(
                "LUT sites",
                "Unit",
                estimate
                    .Packing.UsageByUnit()
                    .Take(MostUnits)
                    .Select(unit => (EstimateSummary.NameOfUnit(unit.Name), (double)unit.Luts))
            )
        );
        page.Data("units", estimate.Packing.UsageByUnit());
    }

    private static void AddPlacement(Page page, RoutedDesign routing, ImmutableArray<PathStep> path)
    {
        page.Heading("Floorplan");
        page.Figure(
            "floorplan",
            "Each CLB, split among the units that fill its sites.",
            DeviceMaps.Floorplan(routing.Placement, [])
        );
        if (!routing.Placement.Packing.Mapped.Netlist.Cells.IsEmpty)
        {
            page.Figure("resources", "The same, by what each site is used for.", DeviceMaps.Resources(routing.Placement));
        }

        if (!path.IsEmpty)
        {
            page.Figure(
                "critical-path",
                "The critical path. The numbers are those of its hops below.",
                DeviceMaps.Floorplan(routing.Placement, path)
            );
        }
    }

    private static void AddRouting(Page page, RoutedDesign routing)
    {
        page.Heading("Routing");
        page.Figure(
            "congestion-horizontal",
            "Congestion of the horizontal channels.",
            DeviceMaps.Congestion(routing, Axis.Horizontal)
        );
        page.Figure("congestion-vertical", "Congestion of the vertical channels.", DeviceMaps.Congestion(routing, Axis.Vertical));
        page.Figure(
            "wires",
            "Wires used, by length.",
            Plots.Bars("Wires", "Length, tiles", routing.WiresByLength().Select(kind => ($"{kind.Key}", (double)kind.Value)))
        );
        page.Figure(
            "overuse",
            "Wires taken beyond capacity after each iteration of the router.",
            new LineChart("Router iteration", "Overuse, wires").Draw([
                new Curve("", [.. routing.OveruseByIteration.Select((wires, index) => new Mark(index + 1, wires))]),
            ])
        );
        if (routing.Congestion is { } congestion)
        {
            page.Heading("All nets at the hot spots");
            page.Table(
                ["Tile", "Wires", "Nets"],
                congestion.HotSpots.Select(spot =>
                    new[]
                    {
                        $"({spot.Tile.X}, {spot.Tile.Y})",
                        $"{spot.Direction}, length {spot.WireLength}",
                        string.Join(", ", spot.Nets),
                    }
                )
            );
        }
    }

    private static void AddTiming(Page page, TimingReport timing, double period)
    {
        page.Heading("Timing");
        long arrival = 0;
        page.Table(
            [">Hop", "Cell", "Tile", ">Routing, ps", ">Logic, ps", ">Arrival, ps"],
            timing.CriticalPath.Select(
                (step, hop) =>
                    new[]
                    {
                        $"{hop}",
                        step.Name,
                        $"({step.Tile.X}, {step.Tile.Y})",
                        $"{step.RoutingPs:N0}",
                        $"{step.LogicPs:N0}",
                        $"{arrival += step.RoutingPs + step.LogicPs:N0}",
                    }
            )
        );
        page.Figure(
            "slack",
            $"Slack at the ends of paths, with a clock period of {period:F2} ns.",
            Plots.Histogram("Slack, ns", "Pins", [.. timing.EndSlacksPs.Select(slack => slack / 1000.0)], period)
        );
        page.Data(
            "critical-path",
            timing.CriticalPath.Select(step => new
            {
                step.Name,
                step.Tile.X,
                step.Tile.Y,
                step.RoutingPs,
                step.LogicPs,
            })
        );
    }
}
