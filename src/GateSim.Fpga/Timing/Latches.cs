namespace GateSim.Fpga.Timing;

/// <summary>
/// A latch, with the triggers that open and close it. One whose gate no clock drives has none, and may always be open.
/// </summary>
internal sealed record Latch(NetId Output, Arc[] Arcs, int[] Opening, int[] Closing)
{
    /// <summary>Whether a path can come back to it through gates and latches alone.</summary>
    public bool IsInLoop { get; init; }
}

/// <summary>
/// Joins waves through latches, after Sakallah, Mudge and Olukotun, 1990. A path must reach a latch before that next closes,
/// and what it comes later than the opening is borrowed from the path behind.
/// </summary>
internal static class Latches
{
    /// <summary>
    /// Marks the latches on loops. Those between two loops are marked too, which is simpler than finding the loops.
    /// </summary>
    public static Latch[] WithLoopsMarked(IReadOnlyList<Latch> latches, Arc[] gates, int nets)
    {
        if (latches.Count == 0)
        {
            return [];
        }

        Arc[] arcs = [.. gates, .. latches.SelectMany(latch => latch.Arcs)];
        int[] tails = Array.ConvertAll(arcs, arc => arc.From.Index);
        int[] heads = Array.ConvertAll(arcs, arc => arc.To.Index);
        int[] behindLoop = Unresolved(tails, heads, nets);
        int[] beforeLoop = Unresolved(heads, tails, nets);
        return
        [
            .. latches.Select(latch =>
                latch with
                {
                    IsInLoop = behindLoop[latch.Output.Index] > 0 && beforeLoop[latch.Output.Index] > 0,
                }
            ),
        ];
    }

    public static void Join(Wave[] waves, Latch[] latches)
    {
        Dictionary<(int, bool), Wave> waveOf = waves.ToDictionary(wave => (wave.Trigger, wave.IsFromLoop));
        foreach (Wave wave in waves)
        {
            foreach (Latch latch in latches)
            {
                IEnumerable<(int Trigger, int HalfPeriods)> onward = latch.Opening is []
                    ? [(wave.Trigger, 0)]
                    : latch
                        .Opening.Where(opening => wave.HalfPeriods[opening] != Requirements.None)
                        .Select(opening => (opening, Math.Max(0, ToClosing(wave) - ToClosing(waveOf[(opening, false)]))));
                foreach ((int trigger, int halfPeriods) in onward)
                {
                    // A loop of latches that are open together is a race, which no period is long enough for.
                    if (halfPeriods > 0 || !wave.IsFromLoop || !latch.IsInLoop)
                    {
                        Wave next = waveOf[(trigger, latch.IsInLoop)];
                        next.Entries.Add(latch.Output);
                        wave.Passages.AddRange(latch.Arcs.Select(arc => new Passage(arc, next.Index, halfPeriods)));
                    }
                }

                int ToClosing(Wave from) =>
                    latch
                        .Closing.Select(closing => from.HalfPeriods[closing])
                        .Where(halves => halves != Requirements.None)
                        .DefaultIfEmpty()
                        .Min();
            }
        }
    }

    /// <summary>For each net, the arcs into it that a topological sort never gets to follow.</summary>
    private static int[] Unresolved(int[] tails, int[] heads, int nets)
    {
        var leaving = Adjacency.Group(tails, nets);
        var waiting = new int[nets];
        foreach (int head in heads)
        {
            waiting[head]++;
        }

        var ready = new Stack<int>(Enumerable.Range(0, nets).Where(net => waiting[net] == 0));
        while (ready.TryPop(out int net))
        {
            foreach (int arc in leaving[net])
            {
                if (--waiting[heads[arc]] == 0)
                {
                    ready.Push(heads[arc]);
                }
            }
        }

        return waiting;
    }
}
