using GateSim.Ldpc.Codes;
using QuikGraph;
using QuikGraph.Algorithms;

namespace GateSim.Ldpc.Patterns;

/// <summary>The part of a Tanner graph that some variables induce: they, and every check that they touch.</summary>
public sealed class InducedSubgraph
{
    /// <summary>Finds the subgraph of some distinct variables.</summary>
    public InducedSubgraph(LdpcCode code, IEnumerable<int> variables)
    {
        Variables = [.. variables.Order()];
        Checks = Variables
            .SelectMany(variable => code.ChecksOf(variable).ToArray(), (variable, check) => (variable, check))
            .GroupBy(edge => edge.check, edge => edge.variable)
            .ToImmutableSortedDictionary(check => check.Key, check => check.ToImmutableArray());
    }

    /// <summary>The variables, ascending. Their number is the a of the trapping-set label (a, b).</summary>
    public ImmutableArray<int> Variables { get; }

    /// <summary>Each check, with those of the variables that it joins.</summary>
    public ImmutableSortedDictionary<int, ImmutableArray<int>> Checks { get; }

    /// <summary>The checks of odd degree, which errors in the variables leave unsatisfied: the b of the label.</summary>
    public int OddChecks => Checks.Values.Count(check => check.Length % 2 == 1);

    /// <summary>A text that two subgraphs have in common exactly if they are isomorphic.</summary>
    internal string Shape()
    {
        // A check with one variable only adds to that variable's degree. The others are numbered below zero.
        var graph = new UndirectedGraph<int, Edge<int>>();
        graph.AddVertexRange(Variables);
        graph.AddVerticesAndEdgeRange(
            Checks
                .Where(check => check.Value.Length > 1)
                .SelectMany(check => check.Value, (check, variable) => new Edge<int>(~check.Key, variable))
        );
        Dictionary<int, int> components = [];
        graph.ConnectedComponents(components);
        ILookup<int, int> degrees = Checks.Values.SelectMany(check => check).ToLookup(variable => variable);
        return string.Join(
            " + ",
            components.GroupBy(vertex => vertex.Value, vertex => vertex.Key).Select(ShapeOf).Order(StringComparer.Ordinal)
        );

        string ShapeOf(IEnumerable<int> component)
        {
            List<int> variables = [.. component.Where(vertex => vertex >= 0).Order()];
            int[] Members(int check) => [.. Checks[~check].Select(variable => variables.BinarySearch(variable))];
            int[][] checks = [.. component.Where(vertex => vertex < 0).Select(Members)];
            return new CanonicalForm([.. variables.Select(variable => degrees[variable].Count())], checks).Text;
        }
    }
}
