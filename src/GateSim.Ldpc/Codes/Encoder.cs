using System.Numerics;

namespace GateSim.Ldpc.Codes;

/// <summary>
/// A systematic encoder by approximate triangulation (Richardson and Urbanke, "Efficient encoding of low-density
/// parity-check codes", 2001). A column with a single one gives a pivot without any fill. Where there is none, rows
/// are set aside until there is, and only that small gap goes through dense elimination. H may have dependent rows.
/// </summary>
public sealed class Encoder
{
    private readonly LdpcCode code;
    private readonly List<(int Row, int Column)> pivots;
    private readonly List<int> gapRows;

    /// <summary>The columns that are solved for to satisfy the gap.</summary>
    private readonly List<int> gapColumns = [];

    /// <summary>By lowest bit, a syndrome of the gap rows, and then the <see cref="gapColumns"/> that sum to it.</summary>
    private readonly ulong[]?[] basis;

    /// <summary>Analyses the code's matrix.</summary>
    public Encoder(LdpcCode code)
    {
        this.code = code;
        (pivots, gapRows) = Triangulate(code);
        basis = new ulong[]?[gapRows.Count];
        foreach ((int column, ulong[] syndrome) in ReducedGap().Index().TakeWhile(_ => gapColumns.Count < gapRows.Count))
        {
            ulong[] vector = [.. syndrome, .. new ulong[GapWords]];
            if (Reduce(vector) is { } lowest)
            {
                vector[GapWords + (gapColumns.Count / 64)] |= 1UL << gapColumns.Count;
                basis[lowest] = vector;
                gapColumns.Add(column);
            }
        }

        MessagePositions = [.. Enumerable.Range(0, code.Length).Except(pivots.Select(pivot => pivot.Column).Concat(gapColumns))];
    }

    /// <summary>The K positions at which a codeword shows its message, ascending.</summary>
    public ImmutableArray<int> MessagePositions { get; }

    private int GapWords => (gapRows.Count + 63) / 64;

    /// <summary>The codeword of a message of K bits.</summary>
    public bool[] Encode(ReadOnlySpan<bool> message)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(message.Length, MessagePositions.Length);
        var word = new bool[code.Length];
        for (int bit = 0; bit < message.Length; bit++)
        {
            word[MessagePositions[bit]] = message[bit];
        }

        Substitute(word);
        var syndrome = new ulong[2 * GapWords];
        foreach ((int bit, int row) in gapRows.Index())
        {
            syndrome[bit / 64] |= (code.Fails(row, word) ? 1UL : 0) << bit;
        }

        Reduce(syndrome);
        foreach ((int bit, int column) in gapColumns.Index())
        {
            word[column] = (syndrome[GapWords + (bit / 64)] >> bit & 1) != 0;
        }

        Substitute(word);
        return word;
    }

    /// <summary>The codeword of a random message.</summary>
    internal bool[] Encode(SeededRandom random) => Encode([.. MessagePositions.Select(_ => (long)random.Next() < 0)]);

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
                    weight[other]--;
                    if (weight[other] > 0)
                    {
                        lightest.Enqueue(other, weight[other]);
                    }
                }
            }
        }

        return (pivots, gapRows);
    }

    private static void Add(Span<ulong> sum, ReadOnlySpan<ulong> term)
    {
        for (int word = 0; word < sum.Length; word++)
        {
            sum[word] ^= term[word];
        }
    }

    /// <summary>The gap rows with the pivots eliminated. They are held by column, so one operation serves 64 rows.</summary>
    private ulong[][] ReducedGap()
    {
        ulong[][] gap = [.. Enumerable.Range(0, code.Length).Select(_ => new ulong[GapWords])];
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

        return gap;
    }

    /// <summary>Clears a syndrome as far as the basis can, and returns its lowest bit that is left.</summary>
    private int? Reduce(ulong[] vector)
    {
        for (int word = 0; word < GapWords; word++)
        {
            while (vector[word] != 0)
            {
                int lowest = (word * 64) + BitOperations.TrailingZeroCount(vector[word]);
                if (basis[lowest] is not { } known)
                {
                    return lowest;
                }

                Add(vector.AsSpan(word), known.AsSpan(word));
            }
        }

        return null;
    }

    /// <summary>A pivot's column is in no later pivot's row, so from the last to the first each row stays satisfied.</summary>
    private void Substitute(bool[] word)
    {
        for (int index = pivots.Count - 1; index >= 0; index--)
        {
            word[pivots[index].Column] ^= code.Fails(pivots[index].Row, word);
        }
    }
}
