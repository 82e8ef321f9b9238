namespace GateSim.Fpga.Mapping.Checking;

/// <summary>
/// Two products of a netlist's signals. They are compared by replacing the latest AND among the factors with its fanins, until
/// the factors are the same, or both products are zero, as when one holds a signal beside its complement.
/// </summary>
internal sealed class ProductPair(Netlist netlist)
{
    private readonly Dictionary<Signal, Holders> factors = new() { [Signal.True] = Holders.Both };
    private readonly PriorityQueue<Signal, int> latestFirst = new();
    private int unmatched;
    private Holders contradictory;

    [Flags]
    public enum Holders
    {
        None = 0,
        Expected = 1,
        Actual = 2,
        Both = Expected | Actual,
    }

    public void Multiply(Holders sides, Signal factor)
    {
        Holders before = factors.GetValueOrDefault(factor);
        factors[factor] = before | sides;
        unmatched += Unmatched(before | sides) - Unmatched(before);
        contradictory |= sides & factors.GetValueOrDefault(!factor);
        if (before == Holders.None && !factor.IsInverted && netlist.KindOf(factor.Net) == NetKind.And)
        {
            latestFirst.Enqueue(factor, -factor.Index);
        }
    }

    public bool AreEqual()
    {
        while (unmatched > 0 && contradictory != Holders.Both)
        {
            if (!latestFirst.TryDequeue(out Signal latest, out _))
            {
                return IsZero(Holders.Expected) && IsZero(Holders.Actual);
            }

            factors.Remove(latest, out Holders sides);
            unmatched -= Unmatched(sides);
            foreach (Signal fanin in netlist.FaninsOf(latest.Net))
            {
                Multiply(sides, fanin);
            }
        }

        return true;
    }

    private static int Unmatched(Holders sides) => sides is Holders.Expected or Holders.Actual ? 1 : 0;

    /// <summary>Whether a wholly expanded product holds the complement of something that its other factors make true.</summary>
    private bool IsZero(Holders side) =>
        contradictory.HasFlag(side) || factors.Any(factor => factor.Value.HasFlag(side) && Implies(side, !factor.Key));

    private bool Implies(Holders side, Signal signal)
    {
        HashSet<Signal> seen = [];
        Stack<Signal> needed = new([signal]);
        while (needed.TryPop(out Signal next))
        {
            if (!seen.Add(next) || factors.GetValueOrDefault(next).HasFlag(side))
            {
                continue;
            }

            if (next.IsInverted || netlist.KindOf(next.Net) != NetKind.And)
            {
                return false;
            }

            foreach (Signal fanin in netlist.FaninsOf(next.Net))
            {
                needed.Push(fanin);
            }
        }

        return true;
    }
}
