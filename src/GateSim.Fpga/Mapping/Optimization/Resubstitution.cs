using System.Runtime.InteropServices;

namespace GateSim.Fpga.Mapping.Optimization;

/// <summary>
/// Removes LUTs by restating their readers in terms of other nets nearby (Mishchenko, Brayton, Jiang and Jang, 2011). It
/// departs from theirs in using truth tables in place of SAT, and only the combinations that cannot occur, so every LUT
/// that stays computes what it did. Divisors are chosen as a set cover of the pairs of rows that must be told apart.
/// </summary>
internal sealed class Resubstitution(LutNetwork network, int lutInputs, MappingTuning tuning)
{
    /// <summary>Each further divisor multiplies the search by the number of candidates.</summary>
    private const int MostNewInputs = 3;

    /// <summary>The pairs of rows are the bits of a word.</summary>
    private const int MostConflicts = 64;

    private readonly LutWindow window = new(network, tuning);
    private readonly List<(int High, int Low)> conflicts = [];
    private readonly List<int> support = [];
    private readonly List<(int Slot, ulong Resolves)> divisors = [];

    public void Run(CancellationToken cancellation)
    {
        for (int net = 0; net < network.Count; net++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (network.IsLut(net) && network.IsUsed(net) && !TryRemove(net))
            {
                Simplify(net);
            }
        }
    }

    private bool TryRemove(int lut)
    {
        int[] readers = [.. network.ReadersOf(lut)];
        if (
            network.IsPinned(lut)
            || readers.Length > tuning.MostRewiredReaders
            || (readers.Length > 1 && !Array.TrueForAll(readers, reader => Without(reader, lut) is not null))
        )
        {
            return false;
        }

        // One reader's edit changes the next one's window, so each is found afresh.
        foreach (int reader in readers.Where(reader => network.IsUsed(reader) && network.FaninsOf(reader).Contains(lut)))
        {
            if (Without(reader, lut) is not { } edit)
            {
                return false;
            }

            network.Apply(edit);
        }

        return true;
    }

    /// <summary>Drops the inputs that a LUT can do without. Smaller LUTs share sites, and leave room for later edits.</summary>
    private void Simplify(int lut)
    {
        int[] fanins = network.FaninsOf(lut);
        if (!Array.Exists(fanins, network.IsLut))
        {
            return;
        }

        window.Open(lut);
        Edit? best = null;
        foreach (int fanin in fanins)
        {
            best = Restate(lut, (best?.Fanins ?? fanins).Where(other => other != fanin), 0, fanin) ?? best;
        }

        if (best is not null)
        {
            network.Apply(best);
        }
    }

    private Edit? Without(int reader, int lut)
    {
        int[] others = Array.FindAll(network.FaninsOf(reader), fanin => fanin != lut);
        window.Open(reader, inside: lut);
        Edit? edit = Restate(reader, others, lutInputs - others.Length, lut);
        for (int dropped = 0; edit is null && dropped < others.Length && lutInputs - others.Length < MostNewInputs; dropped++)
        {
            edit = Restate(reader, others.Where((_, pin) => pin != dropped), lutInputs - others.Length + 1, lut);
        }

        return edit;
    }

    /// <summary>The open window's root over some nets and up to a number of further ones, other than the banned one.</summary>
    private Edit? Restate(int root, IEnumerable<int> kept, int spare, int banned)
    {
        support.Clear();
        conflicts.Clear();
        divisors.Clear();
        support.AddRange(kept.Select(window.SlotOf));
        for (int slot = 0; spare > 0 && slot < window.Nets.Count - 1; slot++)
        {
            if (window.Nets[slot] != banned && !support.Contains(slot) && network.IsEarlyEnough(window.Nets[slot], root))
            {
                divisors.Add((slot, 0));
            }
        }

        int fixedCount = support.Count;
        while (true)
        {
            int known = conflicts.Count;
            if (window.TableOver([.. support], conflicts) is { } table)
            {
                return new Edit(new NetId(root), [.. support.Select(slot => window.Nets[slot])], table, [.. window.Inputs]);
            }

            if (spare == 0 || known >= MostConflicts)
            {
                return null;
            }

            int count = Math.Min(MostConflicts, conflicts.Count);
            foreach (ref (int Slot, ulong Resolves) divisor in CollectionsMarshal.AsSpan(divisors))
            {
                for (int pair = known; pair < count; pair++)
                {
                    (int high, int low) = conflicts[pair];
                    divisor.Resolves |= window.ValueAt(divisor.Slot, high) != window.ValueAt(divisor.Slot, low) ? 1UL << pair : 0;
                }
            }

            support.RemoveRange(fixedCount, support.Count - fixedCount);
            if (!Enumerable.Range(1, Math.Min(spare, MostNewInputs)).Any(size => TryCover(ulong.MaxValue >> (64 - count), size)))
            {
                return null;
            }
        }
    }

    /// <summary>Adds so many divisors to the support that between them they resolve some pairs.</summary>
    private bool TryCover(ulong open, int size)
    {
        ulong first = open & (0 - open);
        foreach ((int slot, ulong resolves) in divisors)
        {
            if ((resolves & first) != 0 && ((open & ~resolves) == 0 || (size > 1 && TryCover(open & ~resolves, size - 1))))
            {
                support.Add(slot);
                return true;
            }
        }

        return false;
    }
}
