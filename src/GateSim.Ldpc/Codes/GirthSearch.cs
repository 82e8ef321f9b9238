namespace GateSim.Ldpc.Codes;

/// <summary>
/// The girth by a breadth-first search from each variable (Itai and Rodeh, 1978). A search goes no deeper than the
/// best cycle so far, and one variable stands for its whole circulant. A searched variable is then removed with the
/// dead ends that this leaves, which keeps chains and trees linear.
/// </summary>
internal sealed class GirthSearch
{
    private readonly Adjacency neighbours;
    private readonly int[] degree;
    private readonly int[] searchedFrom;
    private readonly Queue<(int Node, int Parent, int Depth)> queue = new();
    private readonly Stack<int> doomed = new();

    private GirthSearch(LdpcCode code)
    {
        IEnumerable<IEnumerable<int>> ofVariables = code.Columns().Select(checks => checks.Select(check => code.Length + check));
        neighbours = Adjacency.Of(ofVariables.Concat(code.Rows()));
        degree = [.. Enumerable.Range(0, neighbours.Count).Select(node => neighbours[node].Length)];
        searchedFrom = [.. Enumerable.Repeat(-1, neighbours.Count)];
    }

    public static int? Find(LdpcCode code, int circulantSize)
    {
        var search = new GirthSearch(code);
        for (int node = 0; node < search.degree.Length; node++)
        {
            if (search.degree[node] == 1)
            {
                search.Remove(node);
            }
        }

        int best = int.MaxValue;
        for (int variable = 0; variable < code.Length && best > 4; variable += circulantSize)
        {
            best = search.ShortestCycleFrom(variable, best);
            for (int twin = variable; twin < variable + circulantSize; twin++)
            {
                search.Remove(twin);
            }
        }

        return best == int.MaxValue ? null : best;
    }

    private int ShortestCycleFrom(int root, int best)
    {
        queue.Clear();
        queue.Enqueue((root, -1, 0));
        searchedFrom[root] = root;
        while (queue.TryDequeue(out (int Node, int Parent, int Depth) at) && degree[root] > 0 && 2 * (at.Depth + 1) < best)
        {
            foreach (int next in neighbours[at.Node])
            {
                if (next == at.Parent || degree[next] == 0)
                {
                    continue;
                }

                // The graph is bipartite, so two paths first meet with equal lengths.
                if (searchedFrom[next] == root)
                {
                    return 2 * (at.Depth + 1);
                }

                searchedFrom[next] = root;
                queue.Enqueue((next, at.Node, at.Depth + 1));
            }
        }

        return best;
    }

    private void Remove(int first)
    {
        doomed.Push(first);
        while (doomed.TryPop(out int node))
        {
            if (degree[node] == 0)
            {
                continue;
            }

            degree[node] = 0;
            foreach (int next in neighbours[node])
            {
                degree[next] = Math.Max(0, degree[next] - 1);
                if (degree[next] == 1)
                {
                    doomed.Push(next);
                }
            }
        }
    }
}
