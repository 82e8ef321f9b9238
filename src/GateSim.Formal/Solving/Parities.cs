namespace GateSim.Formal.Solving;

/// <summary>The linear relations among the leaves of a window, which would otherwise be taken for independent.</summary>
internal static class Parities
{
    /// <summary>The parities among some nodes that are the XOR of others, by Gaussian elimination.</summary>
    public static Dictionary<int, Signal[]> RelationsAmong(LogicGraph graph, IEnumerable<int> leaves)
    {
        Dictionary<int, Signal[]> dependent = [];
        Dictionary<Signal, (Signal[] Terms, Signal[] Leaves)> byLastTerm = [];
        IEnumerable<Signal> linear = leaves.Where(leaf => graph[leaf].IsLinear).Select(LogicGraph.SignalOf);
        foreach (Signal leaf in linear.OrderBy(leaf => graph.TermsOf(leaf).Length))
        {
            Signal[] terms = graph.TermsOf(leaf);
            Signal[] sum = [leaf];
            while (terms.Length > 0 && !byLastTerm.TryAdd(terms[^1], (terms, sum)))
            {
                (Signal[] otherTerms, Signal[] otherSum) = byLastTerm[terms[^1]];
                terms = LogicGraph.SymmetricDifference(terms, otherTerms);
                sum = LogicGraph.SymmetricDifference(sum, otherSum);
            }

            if (terms.Length == 0)
            {
                dependent[leaf.Index] = LogicGraph.SymmetricDifference(sum, [leaf]);
            }
        }

        return dependent;
    }

    public static void Check(LogicGraph graph, Dictionary<int, Signal[]> relations)
    {
        foreach ((int leaf, Signal[] sum) in relations)
        {
            graph.Checker?.Sum(Array.ConvertAll(sum, graph.TermsOf), graph.TermsOf(LogicGraph.SignalOf(leaf)));
        }
    }
}
