using System.Runtime.CompilerServices;

namespace GateSim.Fpga.Routing;

/// <summary>
/// The least cost of reaching a pin some columns and rows away on an empty device, for each kind of wire that a signal may
/// be on. The router aims its search by it, and the placer estimates delays by it.
/// </summary>
internal sealed class Lookahead
{
    /// <summary>More than any way costs, and small enough to add to.</summary>
    public const float Unreachable = 1e12f;

    /// <summary>The side of the table: over twice a long wire. Beyond it, a tile costs as on the cheapest wire.</summary>
    private const int Side = 40;

    private const int TypicalDistance = 12;

    private readonly float[] costs;
    private readonly (float X, float Y) slope;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lookahead(Interconnect wires, Func<Hop, float> costOf)
    {
        float[] hopCosts = [.. wires.Hops.Select(costOf)];
        slope = (CheapestPerTile(hop => hop.DeltaX), CheapestPerTile(hop => hop.DeltaY));
        costs = new float[wires.Arrivals.Length * Side * Side];
        Array.Fill(costs, Unreachable);
        foreach ((int arrival, Arrival at) in wires.Arrivals.Index())
        {
            costs[arrival * Side * Side] = at.FeedsPins ? 0 : Unreachable;
        }

        // A long wire may overshoot and a short one come back, so this repeats until nothing improves.
        var byHop = new float[hopCosts.Length];
        bool improved = true;
        while (improved)
        {
            improved = false;
            for (int entry = 0; entry < Side * Side; entry++)
            {
                for (int index = 0; index < byHop.Length; index++)
                {
                    ref readonly Hop hop = ref wires.Hops[index];
                    byHop[index] = Unreachable;
                    for (int tap = 1; tap <= hop.Taps; tap++)
                    {
                        byHop[index] = Math.Min(
                            byHop[index],
                            hopCosts[index]
                                + From(hop.Arrival, (entry % Side) - (tap * hop.DeltaX), (entry / Side) - (tap * hop.DeltaY))
                        );
                    }
                }

                for (int arrival = 0; arrival < wires.Arrivals.Length; arrival++)
                {
                    ref float least = ref costs[(arrival * Side * Side) + entry];
                    foreach (int index in wires.Arrivals[arrival].Onward)
                    {
                        improved |= byHop[index] < least;
                        least = Math.Min(least, byHop[index]);
                    }
                }
            }
        }

        PerTile = (Between(TypicalDistance, 0) + Between(0, TypicalDistance)) / (2 * TypicalDistance);

        float CheapestPerTile(Func<Hop, int> step) =>
            wires
                .Hops.Where(hop => step(hop) != 0 && hop.Wire is { Rise: 0, IsDirect: false })
                .Min(hop => costOf(hop) / hop.Wire.Length);
    }

    /// <summary>The cost of a tile on a connection of middling length.</summary>
    public float PerTile { get; }

    /// <summary>From a cell's output.</summary>
    public float Between(int columns, int rows) => From(Interconnect.Source, columns, rows);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float From(int arrival, int columns, int rows)
    {
        columns = Math.Abs(columns);
        rows = Math.Abs(rows);
        int x = Math.Min(columns, Side - 1);
        int y = Math.Min(rows, Side - 1);
        return costs[(((arrival * Side) + y) * Side) + x] + ((columns - x) * slope.X) + ((rows - y) * slope.Y);
    }
}
