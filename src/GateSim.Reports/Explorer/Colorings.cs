using GateSim.Fpga.Devices;
using GateSim.Fpga.Inspection;
using GateSim.Fpga.Placement;
using GateSim.Fpga.Routing;
using GateSim.Reports.Drawing;

namespace GateSim.Reports.Explorer;

/// <summary>The ways to colour a design where it lies on the device.</summary>
internal static class Colorings
{
    /// <summary>The upper ends of the steps of slack, as shares of the period. They are finest where timing is decided.</summary>
    private static readonly double[] SlackShares = [0.02, 0.1, 0.25, 0.5];

    /// <summary>Words by which a resource is known, in the order of <see cref="Palette.Resources"/>.</summary>
    private static readonly string[] ResourceWords = ["LUT", "flip-flop", "carry", "memory", "RAM", "DSP", "multiplexer"];

    /// <summary>The rectangle around a design and its wires.</summary>
    public static Region AreaOf(RoutedDesign routing) =>
        Region
            .Around([
                .. routing.Placement.Tiles,
                .. ByCongestion(routing, Axis.Horizontal, Axis.Vertical).Tiles.Select(edge => edge.Tile),
            ])
            .Grown(1, routing.Area);

    /// <summary>Each tile has the colour of the module that fills most of it.</summary>
    public static Coloring ByModule(PlacedDesign placement, ModuleTree modules) =>
        new(
            "Module",
            modules.Key,
            [
                .. Commonest(placement.Floorplan().Select(site => (site.Tile, modules.FamilyOf(site.Unit))))
                    .Select(tile => (tile.Tile, modules.SwatchOf(tile.Name), (JsonNode)Wording.Module(tile.Name))),
            ]
        );

    public static Coloring ByResource(PlacedDesign placement)
    {
        (Tile Tile, string Name)[] tiles = [.. Commonest(placement.Resources())];
        string[] names = [.. tiles.Select(tile => tile.Name).Distinct().OrderBy(StyleOf)];
        return new(
            "Used as",
            Array.ConvertAll(names, name => new Swatch(Palette.Resources[StyleOf(name)], name)),
            Array.ConvertAll(tiles, tile => (tile.Tile, Array.IndexOf(names, tile.Name), (JsonNode)tile.Name))
        );

        static int StyleOf(string name) =>
            Array.FindLastIndex(ResourceWords, name.Contains) is >= 0 and int style ? style : ResourceWords.Length;
    }

    /// <summary>Each tile has the colour of its fullest channel, on a scale that is the same in every map.</summary>
    public static Coloring ByCongestion(RoutedDesign routing, params Axis[] axes)
    {
        int steps = Palette.Levels.Length;
        return new(
            "Usable tracks taken",
            [
                new(Palette.Beyond, "over 100%"),
                .. Palette.Levels.Select((color, level) => new Swatch(color, $"up to {100 * (level + 1) / steps}%")).Reverse(),
            ],
            [
                .. axes.SelectMany(routing.ChannelUtilization)
                    .Where(edge => edge.Share > 0)
                    .GroupBy(edge => edge.Tile, (_, edges) => edges.MaxBy(edge => edge.Share))
                    .Select(edge =>
                        (
                            edge.Tile,
                            Math.Max(0, steps + 1 - (int)Math.Ceiling(edge.Share * steps)),
                            (JsonNode)Math.Round(edge.Share, 2)
                        )
                    ),
            ]
        );
    }

    /// <summary>Each tile has the colour of its least slack.</summary>
    public static Coloring BySlack(RoutedView view) =>
        new(
            "Least slack, ns",
            [
                .. SlackShares.Select(
                    (share, step) =>
                        new Swatch(Palette.Levels[^(1 + (2 * step))], $"up to {share * view.Paths[0].PeriodPs / 1000:G2}")
                ),
                new(Palette.Levels[0], "more"),
                new(Palette.Others, "not timed"),
            ],
            [
                .. view
                    .Cells.SelectMany(
                        cell => Enumerable.Range(0, cell.Rows),
                        (cell, row) => (Tile: cell.Tile with { Y = cell.Tile.Y + row }, cell.SlackPs)
                    )
                    .GroupBy(cell => cell.Tile, (tile, cells) => (Tile: tile, Slack: cells.Min(cell => cell.SlackPs)))
                    .Select(tile =>
                        (tile.Tile, SwatchOfSlack(tile.Slack, view), tile.Slack is { } slack ? (JsonNode)(slack / 1000.0) : "")
                    ),
            ]
        );

    public static int SwatchOfSlack(long? slackPs, RoutedView view) =>
        slackPs is null ? SlackShares.Length + 1 : SlackShares.Count(share => slackPs > share * view.Paths[0].PeriodPs);

    private static IEnumerable<(Tile Tile, string Name)> Commonest(IEnumerable<(Tile Tile, string Name)> sites) =>
        sites.GroupBy(site => site.Tile, (tile, same) => (tile, same.CountBy(site => site.Name).MaxBy(name => name.Value).Key));
}
