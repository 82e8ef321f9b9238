using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace GateSim.Fpga.Mapping;

/// <summary>Up to six nets, ascending, that every path into a gate passes: the inputs of a LUT that could replace it.</summary>
internal struct Cut
{
    /// <summary>The LUT's level.</summary>
    public int Depth;

    /// <summary>The LUTs that choosing it costs: an estimate or an exact count, depending on the pass.</summary>
    public float Area;

    /// <summary>The LUT inputs that choosing it costs, which are what has to be routed.</summary>
    public float Edges;

    private Storage leaves;

    /// <summary>One bit per leaf, modulo 64. It rules out most unions and subsets without looking at the leaves.</summary>
    private ulong signature;

    public int Size { readonly get; private set; }

    [UnscopedRef]
    public readonly ReadOnlySpan<int> Leaves => leaves[..Size];

    public static Cut Of(int net)
    {
        Cut cut = default;
        cut.leaves[0] = net;
        cut.signature = 1UL << net;
        cut.Size = 1;
        return cut;
    }

    /// <summary>Becomes the union of two cuts, unless that has more than <paramref name="limit"/> leaves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryUnite(in Cut left, in Cut right, int limit)
    {
        signature = left.signature | right.signature;
        if (BitOperations.PopCount(signature) > limit)
        {
            return false;
        }

        int size = 0;
        for (int i = 0, j = 0; i < left.Size || j < right.Size; size++)
        {
            if (size == limit)
            {
                return false;
            }

            int fromLeft = i < left.Size ? left.leaves[i] : int.MaxValue;
            int fromRight = j < right.Size ? right.leaves[j] : int.MaxValue;
            leaves[size] = Math.Min(fromLeft, fromRight);
            i += fromLeft <= fromRight ? 1 : 0;
            j += fromRight <= fromLeft ? 1 : 0;
        }

        Size = size;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool IsSubsetOf(in Cut other)
    {
        if ((signature & ~other.signature) != 0 || Size > other.Size)
        {
            return false;
        }

        int matched = 0;
        for (int j = 0; j < other.Size && matched < Size; j++)
        {
            matched += leaves[matched] == other.leaves[j] ? 1 : 0;
        }

        return matched == Size;
    }

    [InlineArray(TruthTable.MaxInputs)]
    private struct Storage
    {
        private int first;
    }
}
