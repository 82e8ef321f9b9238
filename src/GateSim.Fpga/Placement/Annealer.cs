using System.Runtime.CompilerServices;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Packing;

namespace GateSim.Fpga.Placement;

/// <summary>
/// Simulated annealing with a range limit (Betz and Rose, 1997). It departs from theirs in starting warm, from an
/// analytic placement, and in a fixed schedule. A rejected move costs <see cref="SpanCost"/> a small fraction of a
/// made one, so the range is kept wide enough that most are rejected.
/// </summary>
internal sealed class Annealer
{
    private const int Steps = 30;
    private const double Cooling = 0.88;

    /// <summary>The moves at each temperature, per N^(4/3) of N blocks.</summary>
    private const double MovesPerStep = 4;

    /// <summary>The first temperature, as a share of one block's wire: enough to move blocks, too little to melt the start.</summary>
    private const double Warmth = 0.1;
    private const double TargetAcceptance = 0.15;
    private const int HighestExponent = 16;

    /// <summary>Quantiles of the exponential distribution: a move is made if it costs less than the temperature times one.</summary>
    private static readonly ImmutableArray<float> Luck =
    [
        .. Enumerable.Range(0, 1024).Select(index => (float)Math.Round(-Math.Log((index + 0.5) / 1024), 4)),
    ];

    private readonly Slots slots;
    private readonly SeededRandom random;
    private readonly NetWeights weights;
    private readonly int[] slotOf;
    private readonly int[] occupants;
    private readonly Tile[] tiles;

    public Annealer(PackedDesign packing, Slots slots, int[] start, SeededRandom random)
    {
        this.slots = slots;
        this.random = random;
        weights = new NetWeights(packing, slots.Area);
        slotOf = [.. start];
        tiles = Array.ConvertAll(start, slot => slots.Tiles[slot]);
        occupants = [.. Enumerable.Repeat(-1, slots.Tiles.Length)];
        for (int block = 0; block < start.Length; block++)
        {
            occupants[start[block]] = block;
        }
    }

    /// <summary>Anneals with a share of the full number of moves, and returns each block's tile.</summary>
    public Tile[] Run(double effort, IProgress<StageProgress>? progress, CancellationToken cancellation)
    {
        int moves = (int)(effort * MovesPerStep * tiles.Length * Math.Round(Math.Cbrt(tiles.Length), 3));
        double widest = Math.Max(slots.Area.Width, slots.Area.Height);
        double narrowest = Math.Min(widest, 2 / Math.Sqrt(slots.Density));
        double range = Math.Max(narrowest, widest / 4);
        double temperature = 0;
        for (int step = 0; step < Steps && moves > 0; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            progress?.Report(new StageProgress(Stage.Place, (double)step / Steps));
            SpanCost cost = weights.Update(tiles, 1 + (HighestExponent * step / Steps));
            temperature = step == 0 ? Warmth * NetWeights.Unit * weights.Wirelength / tiles.Length : temperature * Cooling;
            double acceptance = (double)Sweep(cost, moves, step == Steps - 1 ? 0 : (float)temperature, (int)range) / moves;
            range = Math.Clamp(range * Math.Clamp(0.5 + (0.5 * acceptance / TargetAcceptance), 0.5, 1.5), narrowest, widest);
        }

        return tiles;
    }

    /// <summary>Tries a number of moves, and returns how many were made.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Sweep(SpanCost cost, int moves, float temperature, int range)
    {
        int made = 0;
        for (int move = 0; move < moves; move++)
        {
            int block = move % tiles.Length;
            ulong bits = random.Next();
            int target = TargetFor(block, range, bits);
            if (target < 0 || slots.Tiles[target] == tiles[block])
            {
                continue;
            }

            (Tile from, Tile to, int other) = (tiles[block], slots.Tiles[target], occupants[target]);
            int allowance = (int)(temperature * Luck[(int)(bits >> 54)]);
            int change = cost.ChangeOf(block, from, to) + (other < 0 ? 0 : cost.ChangeOf(other, to, from));
            if (change > allowance || (other >= 0 && change + cost.SharedGain(block, other) > allowance))
            {
                continue;
            }

            (occupants[slotOf[block]], occupants[target]) = (other, block);
            if (other >= 0)
            {
                (slotOf[other], tiles[other]) = (slotOf[block], from);
            }

            (slotOf[block], tiles[block]) = (target, to);
            cost.Moved(block, from);
            if (other >= 0)
            {
                cost.Moved(other, to);
            }

            made++;
        }

        return made;
    }

    /// <summary>A slot of the block's kind within range, or -1 if a few draws find none.</summary>
    private int TargetFor(int block, int range, ulong bits)
    {
        if (slotOf[block] >= slots.ClbSlots)
        {
            int ring = slots.Tiles.Length - slots.ClbSlots;
            int reach = (int)Math.Min(ring, (long)ring * range / (2 * slots.Area.Width));
            return slots.ClbSlots + ((slotOf[block] - slots.ClbSlots + ring + Offset(bits, reach)) % ring);
        }

        for (int draw = 0; draw < 16; draw++, bits = random.Next())
        {
            if (
                slots.At(new Tile(tiles[block].X + Offset(bits, range), tiles[block].Y + Offset(bits >> 24, range)))
                is >= 0
                    and int slot
            )
            {
                return slot;
            }
        }

        return -1;

        static int Offset(ulong bits, int reach) => (int)(((bits & 0xFFFFFF) * (ulong)((2 * reach) + 1)) >> 24) - reach;
    }
}
