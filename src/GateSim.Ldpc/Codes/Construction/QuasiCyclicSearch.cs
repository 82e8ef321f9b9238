namespace GateSim.Ldpc.Codes.Construction;

/// <summary>
/// A quasi-cyclic code of large girth, by circulant progressive edge growth (Li and Kumar, 2004) with restarts. The
/// blocks are laid out by <see cref="EdgeGrowth"/>; each then takes a random shift that closes no cycle below the
/// target. The target rises until the search fails.
/// </summary>
/// <remarks>A seed must give the same matrix in every release: any change to the choices here is a break.</remarks>
internal sealed class QuasiCyclicSearch
{
    /// <summary>With more than two full block rows and columns, no choice of shifts does better (Fossorier, 2004).</summary>
    private const int HighestGirth = 12;
    private const int AttemptsPerGirth = 100;
    private const long VisitsPerGirth = 20_000_000;

    private readonly int size;
    private readonly int blockColumns;
    private readonly int[][] layout;
    private readonly SeededRandom random;

    /// <summary>The blocks chosen so far, seen from each block column and then from each block row.</summary>
    private List<(int Block, int Offset)>[] links = [];
    private readonly int[] searchAt;
    private readonly Queue<(int Node, int Parent, int Depth)> queue = new();
    private int search;
    private long visits;

    private QuasiCyclicSearch(CodeShape shape, int size, ulong seed)
    {
        this.size = size;
        random = new SeededRandom(seed);
        blockColumns = shape.Length / size;
        layout = [.. EdgeGrowth.Grow(shape with { Length = blockColumns }, random)];
        searchAt = new int[(blockColumns + layout.Length) * size];
    }

    public static BaseMatrix Find(CodeShape shape, int circulantSize, ulong seed)
    {
        var search = new QuasiCyclicSearch(shape, circulantSize, seed);
        BaseMatrix best = search.Reach(4) ?? throw new InvalidOperationException("Any shifts give a girth of at least 4.");
        for (int girth = 6; girth <= HighestGirth && search.Reach(girth) is { } better; girth += 2)
        {
            best = better;
        }

        return best;
    }

    private BaseMatrix? Reach(int girth)
    {
        visits = 0;
        for (int attempt = 0; attempt < AttemptsPerGirth && visits < VisitsPerGirth; attempt++)
        {
            links = [.. Enumerable.Range(0, blockColumns + layout.Length).Select(_ => new List<(int, int)>())];
            int[][] shifts = [.. layout.Select(_ => Enumerable.Repeat(BaseMatrix.Empty, blockColumns).ToArray())];
            IEnumerable<(int Row, int Column)> blocks =
                from row in layout.Index()
                from column in row.Item
                orderby column
                select (row.Index, column);
            if (blocks.All(block => TryShift(block.Row, block.Column, girth, out shifts[block.Row][block.Column])))
            {
                return new BaseMatrix(shifts, size);
            }
        }

        return null;
    }

    private bool TryShift(int row, int column, int girth, out int shift)
    {
        // Shift s joins the row's first check to variable s of the column, which must lie at least girth - 1 away.
        int rowBlock = blockColumns + row;
        Explore(rowBlock * size, girth - 3, stopAtCycle: false);
        int[] candidates = [.. Enumerable.Range(0, size).Where(offset => searchAt[(column * size) + offset] != search)];
        random.Shuffle(candidates.AsSpan());
        foreach (int candidate in candidates)
        {
            links[rowBlock].Add((column, candidate));
            links[column].Add((rowBlock, size - candidate));

            // A cycle may also run through several edges of the new circulant, which only shows once it is there.
            if (!Explore(rowBlock * size, (girth / 2) - 1, stopAtCycle: true))
            {
                shift = candidate;
                return true;
            }

            links[rowBlock].RemoveAt(links[rowBlock].Count - 1);
            links[column].RemoveAt(links[column].Count - 1);
        }

        shift = BaseMatrix.Empty;
        return false;
    }

    /// <summary>Marks the nodes within a distance of the root, and returns whether it stopped where two paths met.</summary>
    private bool Explore(int root, int distance, bool stopAtCycle)
    {
        search++;
        searchAt[root] = search;
        queue.Clear();
        queue.Enqueue((root, -1, 0));
        while (queue.TryDequeue(out (int Node, int Parent, int Depth) at) && at.Depth < distance)
        {
            (int from, int position) = Math.DivRem(at.Node, size);
            foreach ((int block, int offset) in links[from])
            {
                int next = (block * size) + ((position + offset) % size);
                visits++;
                if (searchAt[next] != search)
                {
                    searchAt[next] = search;
                    queue.Enqueue((next, at.Node, at.Depth + 1));
                }
                else if (stopAtCycle && next != at.Parent)
                {
                    return true;
                }
            }
        }

        return false;
    }
}
