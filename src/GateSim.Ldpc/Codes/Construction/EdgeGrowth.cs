namespace GateSim.Ldpc.Codes.Construction;

/// <summary>
/// A random regular code with few short cycles, after progressive edge growth (Hu, Eleftheriou and Arnold, 2005).
/// It departs from the paper in two ways. Rows come from a fixed list of sockets, so that their weights end up even;
/// and it looks only for cycles of 4 and 6, which keeps it linear. The last columns have little choice, so edges on
/// short cycles are then traded with random others.
/// </summary>
/// <remarks>A seed must give the same matrix in every release: any change to the choices here is a break.</remarks>
internal sealed class EdgeGrowth(CodeShape shape, SeededRandom random)
{
    private const int TradesPerEdge = 150;
    private const int MostTrades = 2_000_000;

    /// <summary>An edge to a row so many variables away closes no cycle of 4 or 6, so the search goes no further.</summary>
    private const int FarHops = 3;

    /// <summary>Cycles of 6 are traded away only if fewer than one edge in so many has closed a short cycle.</summary>
    private const int EdgesPerShortCycle = 20;

    /// <summary>A trade looks at about dv dc edges, and costs the budget one more for each so many of them.</summary>
    private const int EdgesPerTrade = 128;

    private readonly List<int>[] rows = [.. Enumerable.Range(0, (int)shape.CheckCount).Select(_ => new List<int>())];
    private readonly List<int>[] columns = [.. Enumerable.Range(0, shape.Length).Select(_ => new List<int>())];

    /// <summary>For each row, the last search that reached it, and after how many variables.</summary>
    private readonly (int Search, int Hops)[] reached = new (int, int)[shape.CheckCount];
    private int search;

    public static IEnumerable<int[]> Grow(CodeShape shape, SeededRandom random)
    {
        var growth = new EdgeGrowth(shape, random);
        int onShortCycles = growth.ConnectGreedily();
        growth.Untangle(countSixCycles: false);
        if (onShortCycles * EdgesPerShortCycle < shape.EdgeCount)
        {
            growth.Untangle(countSixCycles: true);
        }

        return growth.rows.Select(row => row.ToArray());
    }

    /// <summary>Gives each edge the first free socket that is farthest away, and returns how many closed a short cycle.</summary>
    private int ConnectGreedily()
    {
        int[] sockets = [.. Enumerable.Range(0, (int)shape.EdgeCount).Select(socket => socket % rows.Length)];
        for (int round = 0; round < sockets.Length; round += rows.Length)
        {
            random.Shuffle(sockets.AsSpan(round, Math.Min(rows.Length, sockets.Length - round)));
        }

        int onShortCycles = 0;
        for (int edge = 0; edge < sockets.Length; edge++)
        {
            int column = edge / shape.VariableDegree;
            search += edge % shape.VariableDegree == 0 ? 1 : 0;
            int best = edge;
            int end = Math.Min(sockets.Length, edge + (2 * rows.Length));
            for (int socket = edge + 1; socket < end && HopsTo(sockets[best]) < FarHops; socket++)
            {
                best = HopsTo(sockets[socket]) > HopsTo(sockets[best]) ? socket : best;
            }

            (sockets[edge], sockets[best]) = (sockets[best], sockets[edge]);
            onShortCycles += HopsTo(sockets[edge]) < FarHops ? 1 : 0;
            Reach(sockets[edge], 0);
            Connect(sockets[edge], column);
        }

        return onShortCycles;
    }

    private int HopsTo(int row) => reached[row].Search == search ? reached[row].Hops : FarHops;

    private void Reach(int row, int hops)
    {
        if (HopsTo(row) <= hops)
        {
            return;
        }

        reached[row] = (search, hops);
        if (hops + 1 < FarHops)
        {
            foreach (int column in rows[row])
            {
                foreach (int next in columns[column])
                {
                    Reach(next, hops + 1);
                }
            }
        }
    }

    /// <summary>Trades rows between a tangled column and a random one whenever that makes things no worse.</summary>
    private void Untangle(bool countSixCycles)
    {
        List<int> tangled = [.. Enumerable.Range(0, shape.Length)];
        long budget =
            Math.Min(MostTrades, shape.EdgeCount * TradesPerEdge)
            / (countSixCycles ? shape.CheckDegree : 1)
            / (1 + (shape.VariableDegree * shape.CheckDegree / EdgesPerTrade));
        long spent = 0;
        while (tangled.Count > 0)
        {
            List<int> left = [];
            foreach (int column in tangled)
            {
                // A repeated row would be no edge at all, so it is worked on past the budget.
                foreach (int row in columns[column].ToArray())
                {
                    if ((spent < budget || IsRepeated(row, column)) && Tangle(row, column, countSixCycles) > 0)
                    {
                        spent++;
                        left.AddRange(column, Trade(row, column, countSixCycles));
                    }
                }
            }

            tangled = [.. left.Distinct()];
        }
    }

    /// <summary>Tries one trade, and returns the other column if it was made.</summary>
    private int Trade(int row, int column, bool countSixCycles)
    {
        int otherColumn = random.Next(shape.Length);
        int otherRow = columns[otherColumn][random.Next(shape.VariableDegree)];
        if (otherColumn == column || otherRow == row)
        {
            return column;
        }

        long before = Tangle(row, column, countSixCycles) + Tangle(otherRow, otherColumn, countSixCycles);
        Swap(row, otherRow);
        if (Tangle(otherRow, column, countSixCycles) + Tangle(row, otherColumn, countSixCycles) <= before)
        {
            return otherColumn;
        }

        Swap(otherRow, row);
        return column;

        void Swap(int mine, int theirs)
        {
            Disconnect(mine, column);
            Disconnect(theirs, otherColumn);
            Connect(theirs, column);
            Connect(mine, otherColumn);
        }
    }

    /// <summary>The short cycles through an edge, weighted so that one shorter cycle outweighs all longer ones.</summary>
    private long Tangle(int row, int column, bool countSixCycles)
    {
        if (IsRepeated(row, column))
        {
            return 1L << 50;
        }

        search++;
        foreach (int own in columns[column])
        {
            reached[own] = (search, 0);
        }

        return Returns(row, column, column, countSixCycles ? 2 : 1);
    }

    private long Returns(int row, int cameFrom, int start, int hopsLeft)
    {
        long tangle = 0;
        foreach (int column in rows[row])
        {
            if (column == cameFrom || column == start)
            {
                continue;
            }

            foreach (int next in columns[column])
            {
                if (next != row && HopsTo(next) == 0)
                {
                    tangle += 1L << (20 * (hopsLeft - 1));
                }
                else if (next != row && hopsLeft > 1)
                {
                    tangle += Returns(next, column, start, hopsLeft - 1);
                }
            }
        }

        return tangle;
    }

    private bool IsRepeated(int row, int column) => columns[column].IndexOf(row) != columns[column].LastIndexOf(row);

    private void Connect(int row, int column)
    {
        rows[row].Add(column);
        columns[column].Add(row);
    }

    private void Disconnect(int row, int column)
    {
        rows[row].Remove(column);
        columns[column].Remove(row);
    }
}
