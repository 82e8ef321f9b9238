namespace GateSim.Netlists.Formats;

/// <summary>Orders the gates of a file, which may list them in any order. It does not recurse, so any depth will do.</summary>
internal static class TopologicalOrder
{
    public const string LoopRule = "A net may depend on itself only through a register.";

    private const int MostShown = 20;

    /// <summary>Each node after its fanins, and otherwise as given.</summary>
    /// <param name="count">The number of nodes.</param>
    /// <param name="faninsOf">A node's fanins.</param>
    /// <param name="loopFault">Makes the error for a loop, from a node on it and a description.</param>
    /// <param name="nameOf">A node's name in that description.</param>
    public static List<int> Sort(
        int count,
        Func<int, int[]> faninsOf,
        Func<int, string, InputException> loopFault,
        Func<int, string> nameOf
    )
    {
        if (TrySort(count, faninsOf, out int[] loop) is { } order)
        {
            return order;
        }

        string shown = string.Join(" -> ", loop.Take(MostShown).Select(step => Spelling.Quote(nameOf(step))));
        string rest = loop.Length > MostShown ? $" -> ({loop.Length - MostShown} more)" : "";
        throw loopFault(loop[0], $"combinational loop: {shown}{rest} -> {Spelling.Quote(nameOf(loop[0]))}. {LoopRule}");
    }

    /// <summary>Each node after its fanins, or null and the nodes of a loop.</summary>
    public static List<int>? TrySort(int count, Func<int, int[]> faninsOf, out int[] loop)
    {
        List<int> order = new(count);
        var isEntered = new bool[count];
        var isDone = new bool[count];
        var path = new Stack<(int Node, int[] Fanins, int Next)>();
        for (int root = 0; root < count; root++)
        {
            Enter(root);
            while (path.TryPop(out (int Node, int[] Fanins, int Next) at))
            {
                if (at.Next == at.Fanins.Length)
                {
                    isDone[at.Node] = true;
                    order.Add(at.Node);
                    continue;
                }

                int fanin = at.Fanins[at.Next];
                path.Push(at with { Next = at.Next + 1 });
                if (isEntered[fanin] && !isDone[fanin])
                {
                    loop = [fanin, .. path.Select(step => step.Node).TakeWhile(other => other != fanin)];
                    return null;
                }

                Enter(fanin);
            }
        }

        loop = [];
        return order;

        void Enter(int node)
        {
            if (!isEntered[node])
            {
                isEntered[node] = true;
                path.Push((node, faninsOf(node), 0));
            }
        }
    }
}
