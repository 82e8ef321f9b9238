using System.Runtime.CompilerServices;

namespace GateSim.Fpga.Mapping;

/// <summary>What a pass of the mapper ranks cuts by.</summary>
internal enum CutGoal
{
    /// <summary>Depth, then the fewest leaves, which leaves the gates above the most room.</summary>
    Depth,
    DepthThenArea,

    /// <summary>Area in which a shared LUT is divided among its readers.</summary>
    AreaFlow,

    /// <summary>The LUTs that only this cut would need, given the rest of the cover.</summary>
    ExactArea,
}

/// <summary>The best few cuts of one gate, best first. None is a superset of another.</summary>
internal sealed class CutSet(int capacity, int spare = 0)
{
    private const float Tolerance = 0.002f;

    // Beyond the capacity are the cuts that are only appended, and last the gate itself as a leaf of the gates above.
    private readonly Cut[] cuts = new Cut[capacity + spare + 1];
    private int count;

    public ReadOnlySpan<Cut> Cuts => cuts.AsSpan(0, count);

    public void Clear() => count = 0;

    public void Append(in Cut cut) => cuts[count++] = cut;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasSubsetOf(in Cut cut)
    {
        foreach (ref readonly Cut held in Cuts)
        {
            if (held.IsSubsetOf(cut))
            {
                return true;
            }
        }

        return false;
    }

    public void Offer(in Cut cut, CutGoal goal)
    {
        if (count == capacity && !IsBetter(cut, cuts[count - 1], goal))
        {
            return;
        }

        int kept = 0;
        for (int index = 0; index < count; index++)
        {
            if (!cut.IsSubsetOf(cuts[index]))
            {
                cuts[kept++] = cuts[index];
            }
        }

        int place = Math.Min(kept, capacity - 1);
        count = place + 1;
        while (place > 0 && IsBetter(cut, cuts[place - 1], goal))
        {
            cuts[place] = cuts[place - 1];
            place--;
        }

        cuts[place] = cut;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsBetter(in Cut cut, in Cut other, CutGoal goal)
    {
        if (goal <= CutGoal.DepthThenArea && cut.Depth != other.Depth)
        {
            return cut.Depth < other.Depth;
        }

        if (goal == CutGoal.Depth && cut.Size != other.Size)
        {
            return cut.Size < other.Size;
        }

        if (Math.Abs(cut.Area - other.Area) > Tolerance)
        {
            return cut.Area < other.Area;
        }

        if (Math.Abs(cut.Edges - other.Edges) > Tolerance)
        {
            return cut.Edges < other.Edges;
        }

        return cut.Size != other.Size ? cut.Size < other.Size : cut.Depth < other.Depth;
    }
}
