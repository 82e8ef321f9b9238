using System.Numerics;

namespace GateSim.Ldpc.Codes;

/// <summary>
/// The rank over GF(2) by approximate triangulation (Richardson and Urbanke, "Efficient encoding of low-density
/// parity-check codes", 2001). A column with a single one gives a pivot without any fill. Where there is none, rows
/// are set aside until there is, and only that small gap goes through dense elimination.
/// </summary>
internal static class BinaryRank
{
    public static int Of(LdpcCode code)
    {
        (List<(int Row, int Column)> pivots, List<int> gapRows) = Triangulate(code);

        // The gap is held by column, so that one word operation adds a pivot row to 64 gap rows.
        int words = (gapRows.Count + 63) / 64;
        ulong[][] gap = [.. Enumerable.Range(0, code.Length).Select(_ => new ulong[words])];
        foreach ((int bit, int row) in gapRows.Index())
        {
            foreach (int column in code.VariablesOf(row))
            {
                gap[column][bit / 64] |= 1UL << bit;
            }
        }

        foreach ((int row, int pivot) in pivots)
        {
            foreach (int column in code.VariablesOf(row))
            {
                if (column != pivot)
                {
                    Add(gap[column], gap[pivot]);
                }
            }

            Array.Clear(gap[pivot]);
        }

        return pivots.Count + DenseRank(gap, gapRows.Count);
    }

    private static (List<(int Row, int Column)> Pivots, List<int> GapRows) Triangulate(LdpcCode code)
    {
        List<(int, int)> pivots = [];
        List<int> gapRows = [];
        var taken = new bool[code.CheckCount];
        int[] weight = [.. code.Columns().Select(column => column.Length)];
        var lightest = new PriorityQueue<int, int>(weight.Index());
        while (lightest.TryDequeue(out int column, out int queuedWeight))
        {
            if (queuedWeight != weight[column])
            {
                continue;
            }

            foreach (int row in code.ChecksOf(column))
            {
                if (taken[row])
                {
                    continue;
                }

                taken[row] = true;
                if (weight[column] == 1)
                {
                    pivots.Add((row, column));
                }
                else
                {
                    gapRows.Add(row);
                }

                foreach (int other in code.VariablesOf(row))
                {
                    if (--weight[other] > 0)
                    {
                        lightest.Enqueue(other, weight[other]);
                    }
                }
            }
        }

        return (pivots, gapRows);
    }

    private static int DenseRank(ulong[][] vectors, int bits)
    {
        var withLowestBit = new ulong[]?[bits];
        int rank = 0;
        foreach (ulong[] vector in vectors.TakeWhile(_ => rank < bits))
        {
            for (int word = 0; word < vector.Length;)
            {
                int lowest = (word * 64) + BitOperations.TrailingZeroCount(vector[word]);
                if (vector[word] == 0)
                {
                    word++;
                }
                else if (withLowestBit[lowest] is { } basis)
                {
                    Add(vector.AsSpan(word), basis.AsSpan(word));
                }
                else
                {
                    withLowestBit[lowest] = vector;
                    rank++;
                    break;
                }
            }
        }

        return rank;
    }

    private static void Add(Span<ulong> sum, ReadOnlySpan<ulong> term)
    {
        for (int word = 0; word < sum.Length; word++)
        {
            sum[word] ^= term[word];
        }
    }
}
