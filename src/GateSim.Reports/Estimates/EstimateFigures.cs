using GateSim.Fpga;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Inspection;
using GateSim.Fpga.Routing;
using GateSim.Fpga.Timing;
using GateSim.Reports.Drawing;
using GateSim.Reports.Explorer;
using GateSim.Reports.Pages;

namespace GateSim.Reports.Estimates;

/// <summary>The pictures of an estimate, as far as the design got.</summary>
internal static class EstimateFigures
{
    private const int MostBars = 12;

    public static void Add(Page page, Estimate estimate, IReadOnlyDictionary<string, string> meanings)
    {
        var modules = new ModuleTree(estimate.Packing.UsageByUnit()) { Meanings = meanings };
        if (estimate.Routing is { } routing)
        {
            var view = new RoutedView(routing, estimate.Timing);
            page.Heading("The design on the die");
            ExplorerSection.Add(page, view, modules);
            AddFloorplans(page, view, modules);
            AddRouting(page, routing);
        }

        if (estimate.Timing is { CriticalPathNs: { } period } timing)
        {
            AddTiming(page, timing, period);
        }

        page.Heading("Logic");
        if (estimate.Routing is null)
        {
            page.UseScripts("modules.js");
            page.Add(ExplorerSection.ModuleTable(modules));
        }

        page.Figure(
            "lut-sizes",
            "The logic functions, by their number of inputs.",
            Plots.Bars(
                "LUT functions",
                "Inputs",
                estimate.Packing.Mapped.LutsBySize().Select(size => new Bar($"{size.Key}", size.Value))
            )
        );
        page.Figure(
            "lut-units",
            "The LUTs of the largest modules, each without those that it contains.",
            Plots.Bars(
                "LUTs",
                "Module",
                modules
                    .Families.Take(MostBars)
                    .Select(family => new Bar(
                        Wording.Module(family.Name),
                        family.Luts,
                        modules.Key[modules.SwatchOf(family.Name)].Color
                    ))
            )
        );
        page.Data("units", estimate.Packing.UsageByUnit());
    }

    public static void AddCheckNode(Page page, Netlist mapped, bool isLone)
    {
        if (CheckNodeDrawing.Of(mapped, isLone) is not { } node)
        {
            return;
        }

        string subject = isLone ? "The check node" : $"The largest check node, {node.Scope},";
        page.Heading("A check node");
        if (node.Luts > CheckNodeDrawing.MostLuts)
        {
            page.Lines([$"{subject} has {node.Luts:N0} LUTs, which are too many to draw."]);
            return;
        }

        page.Figure(
            "check-node",
            $"{subject} as it was mapped. Each box is a LUT with its number of inputs. "
                + (
                    node.IsPartitioned
                        ? "A filled one computes a part or their sum, which the mapper must keep."
                        : "It is not split into kept parts."
                )
                + (isLone ? "" : " Logic that the mapper merged into a variable node's LUTs is not shown."),
            node.Draw()
        );
    }

    private static void AddFloorplans(Page page, RoutedView view, ModuleTree modules)
    {
        page.Heading("Floorplans");
        Region area = Colorings.AreaOf(view.Routing);
        Coloring byModule = Colorings.ByModule(view.Routing.Placement, modules);
        page.Figure(
            "floorplan",
            "Each tile has the colour of the module that fills most of it.",
            new TileMap(area).Draw(byModule)
        );
        if (!view.Routing.Placement.Packing.Mapped.Netlist.Cells.IsEmpty)
        {
            page.Figure(
                "resources",
                "Each tile has the colour of what it is mostly used as.",
                new TileMap(area).Draw(Colorings.ByResource(view.Routing.Placement))
            );
        }

        if (view.Paths is [var critical, ..])
        {
            page.Figure(
                "critical-path",
                "The critical path, which is the longest, runs along these wires. The numbers are those of its steps.",
                new TileMap(area) { Path = Array.ConvertAll(critical.Steps, step => (step.Step.Tile, step.Line)) }.Draw(byModule)
            );
        }
    }

    private static void AddRouting(Page page, RoutedDesign routing)
    {
        page.Heading("Routing");
        foreach (Axis axis in Enum.GetValues<Axis>())
        {
            page.Figure(
                $"congestion-{Spelling.Kebab(axis)}",
                $"How full the {Spelling.Kebab(axis)} channels are.",
                new TileMap(Colorings.AreaOf(routing)).Draw(Colorings.ByCongestion(routing, axis))
            );
        }

        page.Figure(
            "wires",
            "The wires in use, by their length.",
            Plots.Bars("Wires", "Length, tiles", routing.WiresByLength().Select(kind => new Bar($"{kind.Key}", kind.Value)))
        );
        page.Figure(
            "overuse",
            "The wires that were wanted beyond those there are, after each iteration of the router. "
                + "The design is routed once there are none.",
            new LineChart("Router iteration", "Overuse, wires").Draw([
                new Curve("", [.. routing.OveruseByIteration.Select((wires, index) => new Mark(index + 1, wires))]),
            ])
        );
        if (routing.Congestion is { } congestion)
        {
            page.Heading("All nets at the hot spots");
            page.Table(
                ["Tile", "Wires", "Nets"],
                congestion.HotSpots.Select(
                    string[] (spot) =>
                        [
                            $"({spot.Tile.X}, {spot.Tile.Y})",
                            $"{spot.Direction}, length {spot.WireLength}",
                            string.Join(", ", spot.Nets),
                        ]
                )
            );
        }
    }

    private static void AddTiming(Page page, TimingReport timing, double period)
    {
        page.Heading("Timing");
        page.Figure(
            "slack",
            $"The time to spare at the ends of paths, with a clock period of {period:F2} ns. "
                + "The more lie near 0, the harder the design is to speed up. The last bar holds all that have more.",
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
                step.Source,
            })
        );
    }
}
