using GateSim.Fpga.Devices;
using GateSim.Fpga.Placement;
using GateSim.Fpga.Routing;
using GateSim.Fpga.Timing;
using GateSim.Reports.Estimates;

namespace GateSim.Reports.Drawing;

/// <summary>A design where it lies on the device.</summary>
internal static class DeviceMaps
{
    private const int MostUnits = 7;
    private const string Overused = "#d7191c";

    /// <summary>Each CLB is split among the units that fill it. The critical path, if there is one, lies on top.</summary>
    public static string Floorplan(PlacedDesign placement, ImmutableArray<PathStep> path) =>
        Sites(placement, [.. placement.Floorplan()], "Unit", path);

    /// <summary>The same, by what the sites are used for.</summary>
    public static string Resources(PlacedDesign placement) => Sites(placement, [.. placement.Resources()], "Used as", []);

    private static string Sites(
        PlacedDesign placement,
        (Tile Tile, string Unit)[] sites,
        string legend,
        ImmutableArray<PathStep> path
    )
    {
        string[] units = [.. sites.CountBy(site => site.Unit).OrderByDescending(unit => unit.Value).Select(unit => unit.Key)];
        Dictionary<string, int> ranks = units
            .Index()
            .ToDictionary(unit => unit.Item, unit => Math.Min(unit.Index, MostUnits - 1));
        ClbArchitecture clb = placement.Packing.Device.Clb;
        double share = 1.0 / (clb.Slices * clb.SitesPerSlice);

        var map = new TileMap(placement.Footprint);
        map.Paint(Palette.Faint, placement.ClbTiles(placement.Footprint));
        var stripes =
            from tile in sites.GroupBy(site => site.Tile, site => ranks[site.Unit])
            from site in tile.Order().Index()
            group (tile.Key, site.Index * share, (site.Index + 1) * share) by site.Item;
        foreach (var unit in stripes)
        {
            map.Paint(Palette.Kinds[unit.Key], unit);
        }

        map.Trace([.. path.Select(step => step.Tile)]);
        return map.Draw(
            legend,
            [
                .. units
                    .Take(MostUnits)
                    .Select(
                        (unit, rank) =>
                            (
                                Palette.Kinds[rank],
                                rank == MostUnits - 1 && units.Length > MostUnits ? "(others)" : EstimateSummary.NameOfUnit(unit)
                            )
                    ),
                (Palette.Faint, "free sites"),
                ("white", "no CLB"),
            ]
        );
    }

    /// <summary>The scale is the same in every map, so any two can be compared.</summary>
    public static string Congestion(RoutedDesign routing, Axis axis)
    {
        int steps = Palette.Levels.Length;
        var map = new TileMap(routing.Area);
        foreach (
            IGrouping<int, Tile> level in routing
                .ChannelUtilization(axis)
                .Where(edge => edge.Share > 0)
                .GroupBy(edge => Math.Min(steps, (int)Math.Ceiling(edge.Share * steps) - 1), edge => edge.Tile)
        )
        {
            map.Paint(level.Key < steps ? Palette.Levels[level.Key] : Overused, level);
        }

        return map.Draw(
            "Usable tracks taken",
            [
                (Overused, "over 100%"),
                .. Palette.Levels.Select((color, level) => (color, $"up to {100 * (level + 1) / steps}%")).Reverse(),
                ("white", "none"),
            ]
        );
    }
}
