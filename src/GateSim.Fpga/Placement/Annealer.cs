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
    private static readonly PlacementTuning Tuning = PlacementTuning.Standard;

    /// <summary>Quantiles of the exponential distribution: a move is made if it costs less than the temperature times one.</summary>
    private static readonly ImmutableArray<float> MetropolisThresholds =
    [
        .. Enumerable.Range(0, 1024).Select(index => (float)Math.Round(-Math.Log((index + 0.5) / 1024), 4)),
    ];

    private readonly Slots slots;
    private readonly SeededRandom random;
    private readonly NetWeights weights;
    private readonly int[] slotOf;
    private readonly int[] occupants;
    private readonly Tile[] tiles;
    private readonly SlotKind[] needs;

    /// <summary>The macro that each block is in. One that is in none has a height of 0.</summary>
    private readonly Macro[] macroOf;
    private readonly List<(int Block, int Slot)> displaced = [];

    public Annealer(PackedDesign packing, Slots slots, int[] start, SeededRandom random)
    {
        this.slots = slots;
        this.random = random;
        weights = new NetWeights(packing);
        slotOf = [.. start];
        (needs, macroOf) = (packing.Blocks.Kinds, new Macro[start.Length]);
        foreach (Macro macro in packing.Blocks.Macros)
        {
            macroOf.AsSpan(macro.Bottom, macro.Height).Fill(macro);
        }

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
        int moves = (int)(effort * Tuning.MovesPerTemperature * tiles.Length * Math.Round(Math.Cbrt(tiles.Length), 3));
        double widest = Math.Max(slots.Area.Width, slots.Area.Height);
        double narrowest = Math.Min(widest, 2 / Math.Sqrt(slots.Density));
        double range = Math.Max(narrowest, widest / 4);
        double temperature = 0;
        for (int step = 0; step < Tuning.Temperatures && moves > 0; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            progress?.Report(new StageProgress(Stage.Place, (double)step / Tuning.Temperatures));
            SpanCost cost = weights.Update(tiles, 1 + (Tuning.FinalCriticalityExponent * step / Tuning.Temperatures));
            temperature =
                step == 0
                    ? Tuning.InitialTemperature * NetWeights.Unit * weights.Wirelength / tiles.Length
                    : temperature * Tuning.Cooling;
            double acceptance =
                (double)Sweep(cost, moves, step == Tuning.Temperatures - 1 ? 0 : (float)temperature, (int)range) / moves;
            range = Math.Clamp(
                range * Math.Clamp(0.5 + (0.5 * acceptance / Tuning.TargetAcceptance), 0.5, 1.5),
                narrowest,
                widest
            );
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
            int target = macroOf[block].Height > 0 && macroOf[block].Bottom != block ? -1 : TargetFor(block, range, bits);
            if (target < 0 || slots.Tiles[target] == tiles[block])
            {
                continue;
            }

            (Tile from, Tile to, int other) = (tiles[block], slots.Tiles[target], occupants[target]);
            int allowance = (int)(temperature * MetropolisThresholds[(int)(bits >> 54)]);
            if (macroOf[block].Height > 0)
            {
                made += TryMove(macroOf[block], to, cost, allowance) ? 1 : 0;
                continue;
            }

            if (other >= 0 && (macroOf[other].Height > 0 || !slots.Kinds[slotOf[block]].Takes(needs[other])))
            {
                continue;
            }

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

    /// <summary>
    /// Moves a macro as one piece, and what is in its way to the slots that it leaves. Its blocks share many nets, so the
    /// change is found by moving them one by one, and they go back if it is too great.
    /// </summary>
    private bool TryMove(Macro macro, Tile to, SpanCost cost, int allowance)
    {
        if (!PlanMove(macro, to))
        {
            return false;
        }

        int change = 0;
        foreach ((int block, int slot) in displaced)
        {
            change += cost.ChangeOf(block, tiles[block], slots.Tiles[slot]);
            Shift(block, slot);
        }

        if (change > allowance)
        {
            displaced.ForEach(move => Shift(move.Block, slotOf[move.Block]));
            return false;
        }

        displaced.ForEach(move => occupants[slotOf[move.Block]] = -1);
        displaced.ForEach(move => (slotOf[move.Block], occupants[move.Slot]) = (move.Slot, move.Block));
        return true;

        void Shift(int block, int slot)
        {
            (Tile from, tiles[block]) = (tiles[block], slots.Tiles[slot]);
            cost.Moved(block, from);
        }
    }

    /// <summary>Lists where each block would go, and returns whether all can. Another macro gives way only as a whole.</summary>
    private bool PlanMove(Macro macro, Tile to)
    {
        displaced.Clear();
        Tile from = tiles[macro.Bottom];

        // A macro that slides along its own column frees as many rows at one end as it takes at the other.
        int rise = to.X == from.X && Math.Abs(to.Y - from.Y) < macro.Height ? to.Y - from.Y : macro.Height;
        (int firstEntered, int firstLeft) = rise > 0 ? (macro.Height - rise, 0) : (0, macro.Height + rise);
        for (int row = 0; row < macro.Height; row++)
        {
            int slot = slots.At(to with { Y = to.Y + row }),
                entered = row - firstEntered;
            if (slot < 0 || !slots.Kinds[slot].Takes(needs[macro.Bottom + row]))
            {
                return false;
            }

            displaced.Add((macro.Bottom + row, slot));
            if ((uint)entered < Math.Abs(rise) && occupants[slot] is >= 0 and int other)
            {
                int below = macroOf[other].Height == 0 ? 0 : other - macroOf[other].Bottom,
                    left = slotOf[macro.Bottom + firstLeft + entered];
                if (
                    below > entered
                    || entered - below + macroOf[other].Height > Math.Abs(rise)
                    || !slots.Kinds[left].Takes(needs[other])
                )
                {
                    return false;
                }

                displaced.Add((other, left));
            }
        }

        return true;
    }

    /// <summary>A slot of the block's kind within range, or -1 if a few draws find none.</summary>
    private int TargetFor(int block, int range, ulong bits)
    {
        if (slotOf[block] >= slots.FirstPad)
        {
            int ring = slots.Tiles.Length - slots.FirstPad;
            int reach = (int)Math.Min(ring, (long)ring * range / (2 * slots.Area.Width));
            return slots.FirstPad + ((slotOf[block] - slots.FirstPad + ring + Offset(bits, reach)) % ring);
        }

        range = needs[block].IsClb ? range : Math.Max(range, Tuning.HardBlockRange);
        for (int draw = 0; draw < 16; draw++, bits = random.Next())
        {
            if (
                slots.At(new Tile(tiles[block].X + Offset(bits, range), tiles[block].Y + Offset(bits >> 24, range)))
                    is >= 0
                        and int slot
                && slots.Kinds[slot].Takes(needs[block])
            )
            {
                return slot;
            }
        }

        return -1;

        static int Offset(ulong bits, int reach) => (int)(((bits & 0xFFFFFF) * (ulong)((2 * reach) + 1)) >> 24) - reach;
    }
}
