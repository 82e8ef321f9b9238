using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Routing;

/// <summary>
/// The least cost of covering a distance on an empty device. Wires are straight, so it is the sum of one table per
/// axis. The router aims its search by it, and the placer estimates delays by it.
/// </summary>
internal sealed class Lookahead
{
    public Lookahead(ImmutableArray<WireType> wires, Region area, Func<WireType, float> costOf)
    {
        Horizontal = Tabulate([.. wires.Where(wire => wire.HorizontalTracks > 0)], area.Width, costOf);
        Vertical = Tabulate([.. wires.Where(wire => wire.VerticalTracks > 0)], area.Height, costOf);
        const int Typical = 12;
        PerTile = (Horizontal[Typical] + Vertical[Typical]) / (2 * Typical);
    }

    public float[] Horizontal { get; }

    public float[] Vertical { get; }

    /// <summary>The cost of a tile on a connection of middling length.</summary>
    public float PerTile { get; }

    public float Between(int columns, int rows) => Horizontal[Math.Abs(columns)] + Vertical[Math.Abs(rows)];

    private static float[] Tabulate(WireType[] wires, int distance, Func<WireType, float> costOf)
    {
        var costs = new float[distance + 16 + wires.Max(wire => wire.Length)];
        costs.AsSpan(1).Fill(float.MaxValue);

        // A long wire may overshoot and a short one come back, so this repeats until nothing improves.
        for (bool improved = true; improved;)
        {
            improved = false;
            foreach (WireType wire in wires)
            {
                float cost = costOf(wire);
                for (int left = 1; left < costs.Length; left++)
                {
                    for (int span = wire.TapsEveryTile ? 1 : wire.Length; span <= wire.Length; span++)
                    {
                        improved |= costs[Math.Abs(left - span)] + cost < costs[left];
                        costs[left] = Math.Min(costs[left], costs[Math.Abs(left - span)] + cost);
                    }
                }
            }
        }

        return costs;
    }
}
