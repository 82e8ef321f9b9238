using GateSim.Fpga.Devices;
using GateSim.Fpga.Packing;
using GateSim.Fpga.Routing;
using GateSim.Fpga.Timing;

namespace GateSim.Fpga.Placement;

/// <summary>
/// Turns wirelength and timing into one weighted span cost. As in Marquardt, Betz and Rose, 2000, a connection's
/// delay counts by a rising power of its criticality, and the two costs are kept equal. Delay is
/// close to linear in distance, so a critical connection is simply one more net of two blocks.
/// </summary>
internal sealed class NetWeights
{
    /// <summary>The weight of one tile of a plain net. It leaves room for fractions, and for sums in 32 bits.</summary>
    public const int Unit = 32;

    private const int Heaviest = 200 * Unit;

    private readonly PlacementTuning tuning;
    private readonly Adjacency nets;
    private readonly BlockTiming timing;
    private readonly Lookahead lookahead;
    private readonly int[] wireDelays;
    private readonly float[] timingWeights;
    private readonly WeightedNets weighted = new();

    /// <summary>A tile of wire costs more along the axis that has fewer tracks.</summary>
    private readonly (float X, float Y) scarcity;
    private int updates;

    public NetWeights(PackedDesign packing, PlacementTuning tuning)
    {
        this.tuning = tuning;
        nets = packing.Nets.Blocks;
        timing = new BlockTiming(packing);
        lookahead = packing.Interconnect.LeastDelay;
        wireDelays = new int[nets.Items.Length];
        timingWeights = new float[nets.Items.Length];
        float horizontal = packing.Device.TracksAlong(Axis.Horizontal);
        float vertical = packing.Device.ChannelWidth;
        scarcity = (2 * vertical / (horizontal + vertical), 2 * horizontal / (horizontal + vertical));
    }

    /// <summary>The weighted length of all nets at the last update, in tiles.</summary>
    public double Wirelength { get; private set; }

    /// <summary>Times the placement, and weighs its nets afresh.</summary>
    public WeightedNets Update(Tile[] tiles, int exponent)
    {
        Wirelength = Measure(tiles);
        timing.Analyze(wireDelays);
        if (updates++ % tuning.PinAssignmentInterval == 0)
        {
            timing.AssignLutPins();
        }

        double timingCost = 0;
        for (int terminal = 0; terminal < timingWeights.Length; terminal++)
        {
            float weight = 1;
            for (int power = 0; power < exponent; power++)
            {
                weight *= timing.Criticalities[terminal];
            }

            timingWeights[terminal] += (1 - tuning.TimingWeightDecay) * (weight - timingWeights[terminal]);
            timingCost += timingWeights[terminal] * (wireDelays[terminal] + (lookahead.PerTile * tuning.PinDelayInTiles));
        }

        return Weigh(timingCost > 0 ? (float)(Unit * Wirelength * lookahead.PerTile / timingCost) : 0);
    }

    private double Measure(Tile[] tiles)
    {
        double length = 0;
        for (int net = 0; net < nets.Count; net++)
        {
            Tile source = tiles[nets[net][0]];
            for (int terminal = nets.StartOf(net) + 1; terminal < nets.StartOf(net + 1); terminal++)
            {
                (int x, int y) = tiles[nets.Items[terminal]];
                wireDelays[terminal] = (int)lookahead.Between(x - source.X, y - source.Y);
            }

            var box = Region.Around(nets[net], tiles);
            length +=
                CongestionEstimate.TreeFactor(nets[net].Length)
                * ((scarcity.X * (box.Width - 1)) + (scarcity.Y * (box.Height - 1)));
        }

        return length;
    }

    private WeightedNets Weigh(float timingScale)
    {
        weighted.Clear();
        for (int net = 0; net < nets.Count; net++)
        {
            ReadOnlySpan<int> own = nets[net];
            float forTiming = 0;
            for (int sink = 1; sink < own.Length; sink++)
            {
                // A light connection is not worth an entry of its own: the whole net stands in for it.
                float weight = Math.Min(Heaviest, timingScale * timingWeights[nets.StartOf(net) + sink]);
                if (own.Length > 2 && weight >= Unit)
                {
                    Add([own[0], own[sink]], 0, weight);
                }
                else
                {
                    forTiming += weight / MathF.Sqrt(own.Length - 1);
                }
            }

            if (own.Length <= tuning.LargeNet)
            {
                Add(own, Unit * CongestionEstimate.TreeFactor(own.Length), forTiming);
            }
        }

        return weighted;

        void Add(ReadOnlySpan<int> blocks, float forWire, float forTiming) =>
            weighted.Add(blocks, (int)((forWire * scarcity.X) + forTiming), (int)((forWire * scarcity.Y) + forTiming));
    }
}
