using System.Runtime.CompilerServices;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Packing;

namespace GateSim.Fpga.Placement;

/// <summary>
/// Makes the moves of one temperature within one strip of the placement, while all other blocks count as standing still.
/// It works on copies of its own, in which the strip's blocks are numbered from 0, so several can run at once.
/// </summary>
internal sealed class Mover(Blocks blocks, Slots slots, SeededRandom random, PlacementTuning tuning)
{
    /// <summary>The occupant of a slot that is another strip's, or is held by a macro that reaches into one.</summary>
    private const int Foreign = -2;

    /// <summary>The tiles that are drawn for one move before it is given up, since in a sparse area most have no slot.</summary>
    private const int MostDraws = 16;

    /// <summary>Quantiles of the exponential distribution. A move may cost the temperature times one of them.</summary>
    private static readonly ImmutableArray<float> MetropolisThresholds =
    [
        .. Enumerable.Range(0, 1024).Select(index => (float)Math.Round(-Math.Log((index + 0.5) / 1024), 4)),
    ];

    private readonly SpanCost cost = new();
    private readonly int[] members = new int[blocks.Count],
        ownNumbers = new int[blocks.Count],
        slotOf = new int[blocks.Count];
    private readonly int[] occupants = new int[slots.Tiles.Length];
    private readonly Tile[] tiles = new Tile[blocks.Count];
    private readonly SlotKind[] needs = new SlotKind[blocks.Count];

    /// <summary>The macro that each block is in. One that is in none has a height of 0.</summary>
    private readonly Macro[] macroOf = new Macro[blocks.Count];
    private readonly List<(int Block, int Slot)> displaced = [];
    private int count;
    private (int X, int Y) reach;

    /// <summary>Takes up the blocks of a strip.</summary>
    /// <param name="strips">The strips.</param>
    /// <param name="strip">Its number.</param>
    /// <param name="placed">The slot of each of the design's blocks.</param>
    /// <param name="everyTile">The tile of each.</param>
    /// <param name="nets">The design's nets.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(Strips strips, int strip, int[] placed, Tile[] everyTile, WeightedNets nets)
    {
        count = 0;
        reach = strips.Reach;
        for (int slot = 0; slot < occupants.Length; slot++)
        {
            occupants[slot] = strips.Of(slots.Tiles[slot]) == strip ? -1 : Foreign;
        }

        foreach (Macro macro in blocks.Macros)
        {
            ReadOnlySpan<int> held = placed.AsSpan(macro.Bottom, macro.Height);
            bool isWhole = true;
            foreach (int slot in held)
            {
                isWhole &= occupants[slot] != Foreign;
            }

            if (!isWhole)
            {
                foreach (int slot in held)
                {
                    occupants[slot] = Foreign;
                }
            }
        }

        for (int block = 0; block < placed.Length; block++)
        {
            ownNumbers[block] = occupants[placed[block]] == Foreign ? -1 : count;
            if (ownNumbers[block] >= 0)
            {
                members[count] = block;
                slotOf[count] = placed[block];
                tiles[count] = everyTile[block];
                needs[count] = blocks.Kinds[block];
                macroOf[count] = default;
                occupants[placed[block]] = count++;
            }
        }

        foreach (Macro macro in blocks.Macros.Where(macro => ownNumbers[macro.Bottom] >= 0))
        {
            macroOf.AsSpan(ownNumbers[macro.Bottom], macro.Height).Fill(macro with { Bottom = new(ownNumbers[macro.Bottom]) });
        }

        cost.LayOut(nets, everyTile, ownNumbers, tiles, count);
    }

    /// <summary>Tries the strip's share of a number of moves, and returns how many were made.</summary>
    public int Anneal(int moves, float temperature, int range) =>
        Sweep((int)((long)moves * count / members.Length), temperature, range);

    /// <summary>Writes the slots and tiles of the strip's blocks into those of the design.</summary>
    public void GiveBack(int[] placed, Tile[] everyTile)
    {
        for (int block = 0; block < count; block++)
        {
            placed[members[block]] = slotOf[block];
            everyTile[members[block]] = tiles[block];
        }
    }

    /// <summary>Tries a number of moves, and returns how many were made.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Sweep(int moves, float temperature, int range)
    {
        int made = 0;
        for (int move = 0; move < moves; move++)
        {
            int block = move % count;
            ulong bits = random.Next();
            int target = macroOf[block].Height > 0 && macroOf[block].Bottom != block ? -1 : TargetFor(block, range, bits);
            if (target < 0 || slots.Tiles[target] == tiles[block])
            {
                continue;
            }

            Tile from = tiles[block];
            Tile to = slots.Tiles[target];
            int other = occupants[target];
            int allowance = (int)(temperature * MetropolisThresholds[(int)(bits >> 54)]);
            if (macroOf[block].Height > 0)
            {
                made += TryMove(macroOf[block], to, allowance) ? 1 : 0;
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

            occupants[slotOf[block]] = other;
            occupants[target] = block;
            if (other >= 0)
            {
                slotOf[other] = slotOf[block];
                tiles[other] = from;
            }

            slotOf[block] = target;
            tiles[block] = to;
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
    private bool TryMove(Macro macro, Tile to, int allowance)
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
            foreach ((int block, _) in displaced)
            {
                Shift(block, slotOf[block]);
            }

            return false;
        }

        foreach ((int block, _) in displaced)
        {
            occupants[slotOf[block]] = -1;
        }

        foreach ((int block, int slot) in displaced)
        {
            slotOf[block] = slot;
            occupants[slot] = block;
        }

        return true;

        void Shift(int block, int slot)
        {
            Tile from = tiles[block];
            tiles[block] = slots.Tiles[slot];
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
            int slot = slots.At(to with { Y = to.Y + row });
            int entered = row - firstEntered;
            if (slot < 0 || occupants[slot] == Foreign || !slots.Kinds[slot].Takes(needs[macro.Bottom + row]))
            {
                return false;
            }

            displaced.Add((macro.Bottom + row, slot));
            if ((uint)entered < Math.Abs(rise) && occupants[slot] is >= 0 and int other)
            {
                int below = macroOf[other].Height == 0 ? 0 : other - macroOf[other].Bottom;
                int left = slotOf[macro.Bottom + firstLeft + entered];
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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int TargetFor(int block, int range, ulong bits)
    {
        if (slotOf[block] >= slots.FirstPad)
        {
            int ring = slots.Tiles.Length - slots.FirstPad;
            int span = (int)Math.Min(ring, (long)ring * range / (2 * slots.Area.Width));
            int pad = slots.FirstPad + ((slotOf[block] - slots.FirstPad + ring + Offset(bits, span)) % ring);
            return occupants[pad] == Foreign ? -1 : pad;
        }

        range = needs[block].IsClb ? range : Math.Max(range, tuning.HardBlockRange);
        int across = Math.Min(range, reach.X);
        int along = Math.Min(range, reach.Y);
        for (int draw = 0; draw < MostDraws; draw++, bits = random.Next())
        {
            int slot = slots.At(new Tile(tiles[block].X + Offset(bits, across), tiles[block].Y + Offset(bits >> 24, along)));
            if (slot >= 0 && occupants[slot] != Foreign && slots.Kinds[slot].Takes(needs[block]))
            {
                return slot;
            }
        }

        return -1;

        static int Offset(ulong bits, int most) => (int)(((bits & 0xFFFFFF) * (ulong)((2 * most) + 1)) >> 24) - most;
    }
}
