using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Routing;

/// <summary>One kind of wire in one direction: an edge that every tile of the graph has.</summary>
/// <param name="Wire">The kind of wire.</param>
/// <param name="DeltaX">The columns from its start to its first tap, and from each tap to the next.</param>
/// <param name="DeltaY">The rows.</param>
/// <param name="DelayPs">The wire's delay.</param>
/// <param name="Arrival">The <see cref="Interconnect.Arrivals"/> entry of a signal that has come over it.</param>
internal readonly record struct Hop(WireType Wire, int DeltaX, int DeltaY, int DelayPs, int Arrival)
{
    /// <summary>The tiles at which a signal can leave it.</summary>
    public int Taps { get; } = Wire.TapsEveryTile ? Wire.Length : 1;

    /// <summary>The way that most of it runs.</summary>
    public Axis Axis => Math.Abs(DeltaX) >= Math.Abs(DeltaY) ? Axis.Horizontal : Axis.Vertical;

    /// <summary>How many start at each tile. A straight wire's tracks run two ways, and a diagonal's four.</summary>
    public double PerTile =>
        Wire.Rise > 0 ? Wire.VerticalTracks / (4.0 * Wire.Rise) : Wire.TracksAlong(Axis) / (2.0 * Wire.Length);

    public string Direction =>
        DeltaY == 0 ? EastOrWest
        : DeltaX == 0 ? NorthOrSouth
        : $"{NorthOrSouth}-{EastOrWest}";

    private string EastOrWest => DeltaX > 0 ? "east" : "west";

    private string NorthOrSouth => DeltaY > 0 ? "north" : "south";

    public Tile After(Tile start, int taps) => new(start.X + (DeltaX * taps), start.Y + (DeltaY * taps));

    /// <summary>How many of its taps lie within a rectangle that it starts in.</summary>
    public int TapsWithin(Tile start, in Region bounds)
    {
        int taps = Taps;
        while (taps > 0 && !bounds.Contains(After(start, taps)))
        {
            taps--;
        }

        return taps;
    }
}

/// <summary>What a signal can do at a tile, which depends on the kind of wire that it came on.</summary>
/// <param name="FeedsPins">Whether it can enter the tile's cells.</param>
/// <param name="Onward">The hops that it can drive.</param>
internal readonly record struct Arrival(bool FeedsPins, int[] Onward);

/// <summary>A device's wires as the placer and the router see them, whatever the width of its channels.</summary>
internal sealed class Interconnect
{
    /// <summary>The arrival of a signal at the tile that drives it.</summary>
    public const int Source = 0;

    public Interconnect(Device device)
    {
        double slowdown = device.Fitted.WireDelayFactor?.Value ?? 1;
        Hop[] hops =
        [
            .. device.Wires.SelectMany(StepsOf, (wire, step) =>
                new Hop(wire, step.X, step.Y, Math.Max(1, (int)Math.Round(wire.DelayPs * slowdown)), Source)
            ),
        ];

        // Wires that lead to the same things share an arrival, which keeps the router's states few.
        List<Arrival> arrivals = [new(FeedsPins: true, DrivenBy(WireType.Output))];
        Hops = Array.ConvertAll(hops, hop =>
            hop with
            {
                Arrival = NumberOf(new Arrival(hop.Wire.FeedsPins, DrivenBy(hop.Wire.Kind))),
            }
        );
        Arrivals = [.. arrivals];
        LeastDelay = new Lookahead(this, hop => hop.DelayPs);

        int[] DrivenBy(string? kind) => [.. Enumerable.Range(0, hops.Length).Where(hop => hops[hop].Wire.CanBeDrivenBy(kind))];

        int NumberOf(Arrival arrival)
        {
            int known = arrivals.FindIndex(other =>
                other.FeedsPins == arrival.FeedsPins && other.Onward.SequenceEqual(arrival.Onward)
            );
            if (known >= 0)
            {
                return known;
            }

            arrivals.Add(arrival);
            return arrivals.Count - 1;
        }
    }

    public Hop[] Hops { get; }

    public Arrival[] Arrivals { get; }

    public Lookahead LeastDelay { get; }

    private static IEnumerable<(int X, int Y)> StepsOf(WireType wire)
    {
        int step = wire.TapsEveryTile ? 1 : wire.Length;
        int run = wire.Length - wire.Rise;
        int rise = wire.Rise;
        (int X, int Y)[] steps =
            rise > 0 ? [(run, rise), (-run, rise), (-run, -rise), (run, -rise)] : [(step, 0), (0, step), (-step, 0), (0, -step)];
        return steps.Where(way => wire.TracksAlong(way.X == 0 ? Axis.Vertical : Axis.Horizontal) > 0);
    }
}
