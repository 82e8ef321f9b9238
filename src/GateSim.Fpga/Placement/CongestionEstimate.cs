using GateSim.Fpga.Devices;
using GateSim.Fpga.Packing;

namespace GateSim.Fpga.Placement;

/// <summary>
/// Expected channel use before routing: each net's wire is spread evenly over its box (RUDY; Spindler and Johannes, 2007).
/// </summary>
internal static class CongestionEstimate
{
    /// <summary>By how much a net's tree is longer than half its box's perimeter. It follows the table of Cheng, 1994.</summary>
    public static float TreeFactor(int blocks) => blocks <= 3 ? 1 : (0.35f * MathF.Sqrt(blocks)) + 0.37f;

    public static double WirelengthOf(ReadOnlySpan<int> blocks, Tile[] tiles)
    {
        var box = Region.Around(blocks, tiles);
        return TreeFactor(blocks.Length) * (box.Width + box.Height - 2);
    }

    /// <summary>The highest expected demand on any channel, as a share of its usable tracks.</summary>
    public static double PeakLoad(PackedDesign packing, Tile[] tiles, int hotSpotRadius)
    {
        var area = Region.Around(tiles);
        area = new Region(
            area.X - hotSpotRadius,
            area.Y - hotSpotRadius,
            area.Width + (2 * hotSpotRadius) + 1,
            area.Height + (2 * hotSpotRadius) + 1
        );
        return Enum.GetValues<Axis>()
            .Max(axis =>
                PeakDemand(packing.Nets.Blocks, tiles, area, axis, hotSpotRadius)
                / (packing.Device.TracksAlong(axis) * packing.Device.Fitted.TrackEfficiency.Value)
            );
    }

    private static double PeakDemand(Adjacency nets, Tile[] tiles, Region area, Axis axis, int hotSpotRadius)
    {
        // Each box adds to its four corners; running sums along both axes then fill the boxes in.
        var demand = new double[area.Area];
        for (int net = 0; net < nets.Count; net++)
        {
            var box = Region.Around(nets[net], tiles);
            double length = TreeFactor(nets[net].Length) * ((axis == Axis.Horizontal ? box.Width : box.Height) - 1);
            box = axis == Axis.Horizontal ? box with { Height = Widened(box.Height) } : box with { Width = Widened(box.Width) };
            int corner = area.IndexOf(new Tile(box.X, box.Y));
            demand[corner] += length / box.Area;
            demand[corner + box.Width] -= length / box.Area;
            demand[corner + (box.Height * area.Width)] -= length / box.Area;
            demand[corner + (box.Height * area.Width) + box.Width] += length / box.Area;
        }

        for (int index = 1; index < demand.Length; index++)
        {
            demand[index] += demand[index - 1];
        }

        for (int index = area.Width; index < demand.Length; index++)
        {
            demand[index] += demand[index - area.Width];
        }

        return demand.Max();

        int Widened(int side) => Math.Max(side, hotSpotRadius + 1);
    }
}
