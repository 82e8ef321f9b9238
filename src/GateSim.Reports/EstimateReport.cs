using System.Text.Json;
using System.Text.Json.Nodes;
using GateSim.Fpga;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Packing;
using GateSim.Fpga.Routing;
using static GateSim.Reports.JsonReport;

namespace GateSim.Reports;

/// <summary>Describes an estimate.</summary>
public static class EstimateReport
{
    /// <summary>The verdict as scripts see it.</summary>
    public static string NameOf(Verdict verdict) => JsonNamingPolicy.KebabCaseLower.ConvertName(verdict.ToString());

    /// <summary>The estimate's figures. Those of a stage that it did not reach are null.</summary>
    public static JsonObject ToJson(Estimate estimate)
    {
        (PackedDesign packing, RoutedDesign? routing) = (estimate.Packing, estimate.Routing);
        var json = new JsonObject
        {
            ["verdict"] = NameOf(estimate.Verdict),
            ["luts"] = packing.Luts,
            ["lut_functions"] = packing.Mapped.LutFunctions,
            ["dual_output_luts"] = packing.DualOutputLuts,
            ["flip_flops"] = packing.Mapped.FlipFlops,
            ["clbs"] = packing.Clbs,
            ["device_clbs"] = ClbsOnDevice(estimate),
            ["pads"] = packing.Pads,
            ["depth"] = packing.Mapped.Depth,
            ["grid"] = routing is null ? null : ToJson(routing.Placement.GridBounds),
            ["footprint"] = routing is null ? null : ToJson(routing.Placement.Footprint),
            ["placement_density"] = Rounded(routing?.Placement.Density, 4),
            ["channel_width"] = routing?.ChannelWidth,
            ["wirelength"] = routing?.Wirelength,
            ["peak_channel_utilization"] = Rounded(routing?.PeakChannelUtilization, 4),
            ["near_routability_limit"] = estimate.IsNearRoutabilityLimit,
            ["router_iterations"] = routing?.OveruseByIteration.Length,
            ["critical_path_ns"] = estimate.Timing?.CriticalPathNs,
            ["logic_delay_ns"] = estimate.Timing is { CriticalPathNs: not null } ? estimate.Timing.LogicNs : null,
            ["routing_delay_ns"] = estimate.Timing is { CriticalPathNs: not null } ? estimate.Timing.RoutingNs : null,
            ["fmax_mhz"] = Rounded(estimate.Timing?.FmaxMhz, 3),
            ["units"] = ListOf(packing.UsageByUnit(), unit => new JsonObject
            {
                ["name"] = unit.Name,
                ["luts"] = unit.Luts,
                ["lut_functions"] = unit.LutFunctions,
                ["flip_flops"] = unit.FlipFlops,
            }),
            ["critical_path"] = ListOf(estimate.Timing?.CriticalPath ?? [], step => new JsonObject
            {
                ["name"] = step.Name,
                ["x"] = step.Tile.X,
                ["y"] = step.Tile.Y,
                ["routing_ps"] = step.RoutingPs,
                ["logic_ps"] = step.LogicPs,
            }),
            ["congestion"] = routing?.Congestion is { } congestion ? ToJson(congestion) : null,
            ["advice"] = ListOf(Advice(estimate), line => line),
        };
        if (packing.Device.Clb.Slices > 1)
        {
            json.Insert(json.IndexOf("clbs"), "slices", packing.Slices);
        }

        if (estimate.Options.FindMinChannelWidth)
        {
            json.Insert(json.IndexOf("wirelength"), "min_channel_width", estimate.MinChannelWidth);
        }

        foreach ((Stage stage, TimeSpan duration) in estimate.Durations)
        {
            json[$"{JsonNamingPolicy.SnakeCaseLower.ConvertName(stage.ToString())}_seconds"] = Rounded(duration.TotalSeconds, 3);
        }

        return json;
    }

    /// <summary>The CLBs of the device or, where its grid grows with the design, of that grid.</summary>
    public static int ClbsOnDevice(Estimate estimate) =>
        estimate.Routing?.Placement.GridClbs ?? estimate.Packing.Device.ClbCount ?? 0;

    /// <summary>How far to trust the figures, and where to read more.</summary>
    public static IEnumerable<string> Caveats(Estimate estimate)
    {
        if (estimate.IsNearRoutabilityLimit)
        {
            yield return "Warning: the tracks needed are within the model's error of those available, so a real tool may give the other verdict.";
        }

        yield return "These are estimates. The manual's page docs/accuracy.md shows how far they are from real tools.";
    }

    /// <summary>What to try next, in terms of the command line. Empty for a design that routed.</summary>
    public static IEnumerable<string> Advice(Estimate estimate)
    {
        if (estimate.Verdict == Verdict.DoesNotFit)
        {
            yield return "Choose a larger --device; 'gatesim devices' lists them.";
            if (estimate.Options.Packing.Fill < 1)
            {
                yield return "Raise --fill, which leaves part of each CLB empty.";
            }
        }
        else if (estimate.Verdict == Verdict.Unroutable)
        {
            yield return estimate.MinChannelWidth is { } width
                ? $"This placement routes with --channel-width {width}."
                : "Find the tracks that it needs with --min-channel-width.";
            yield return "Split a decoder's check nodes with --ways 2 or --ways 4, so that fewer nets cross the chip.";
            yield return "Leave part of each CLB empty with --fill 0.75, or choose a --device with more room to spread out.";
        }
    }

    private static JsonObject ToJson(Region region) =>
        new()
        {
            ["x"] = region.X,
            ["y"] = region.Y,
            ["width"] = region.Width,
            ["height"] = region.Height,
        };

    private static JsonObject ToJson(Congestion congestion) =>
        new()
        {
            ["area"] = ToJson(congestion.Area),
            ["by_wire"] = ListOf(congestion.ByWire, kind => new JsonObject
            {
                ["axis"] = kind.Axis == Axis.Horizontal ? "horizontal" : "vertical",
                ["wire_length"] = kind.WireLength,
                ["bundles"] = kind.Bundles,
                ["overuse"] = kind.Overuse,
            }),
            ["hot_spots"] = ListOf(congestion.HotSpots, spot => new JsonObject
            {
                ["x"] = spot.Tile.X,
                ["y"] = spot.Tile.Y,
                ["direction"] = spot.Direction,
                ["wire_length"] = spot.WireLength,
                ["demand"] = spot.Demand,
                ["capacity"] = spot.Capacity,
                ["nets"] = ListOf(spot.Nets, net => net),
            }),
        };
}
