using System.Numerics;
using System.Xml.Linq;
using GateSim.Ldpc.Patterns;

namespace GateSim.Reports.Drawing;

/// <summary>Draws a trapping set as papers do: variables on a ring, shared checks between them, the others outside.</summary>
internal static class SubgraphDrawing
{
    private const double VariableRadius = 18;
    private const double CheckSide = 11;
    private const double Reach = 44;
    private const double Apart = 16;

    public static Figure Draw(InducedSubgraph graph)
    {
        int count = graph.Variables.Length;
        double ring = count == 1 ? 0 : Math.Max(70, 16 * count);
        var center = new Complex(ring + Reach + 16, ring + Reach + 16);
        Dictionary<int, double> angles = RingOrder(graph)
            .Index()
            .ToDictionary(variable => variable.Item, variable => (Math.Tau * variable.Index / count) - (Math.PI / 2));
        List<XElement> edges = [];
        List<XElement> nodes = [];
        List<Complex> taken = [];
        foreach (var kin in graph.Checks.Values.GroupBy(check => string.Join(' ', check)))
        {
            foreach ((int index, ImmutableArray<int> check) in kin.Index())
            {
                double offset = index - ((kin.Count() - 1) / 2.0);
                Complex place = check is [var only]
                    ? At(only) + Complex.FromPolarCoordinates(Reach, angles[only] + (offset * Math.Min(0.6, 3.0 / kin.Count())))
                    : Between(check);
                edges.AddRange(
                    check.Select(At).Select(end => Svg.Line([(place.Real, place.Imaginary), (end.Real, end.Imaginary)]))
                );
                Complex corner = place - new Complex(CheckSide / 2, CheckSide / 2);
                string fill = check.Length % 2 == 1 ? Palette.Checks : "white";
                nodes.Add(Svg.Rectangle(corner.Real, corner.Imaginary, CheckSide, CheckSide, fill, Palette.Ink));
            }
        }

        foreach (int variable in graph.Variables)
        {
            Complex place = At(variable);
            nodes.Add(Svg.Circle(place.Real, place.Imaginary, VariableRadius, Palette.Variables));
            nodes.Add(Svg.Text(place.Real, place.Imaginary, $"{variable}", color: "white"));
        }

        IEnumerable<JsonObject> rows = graph.Checks.SelectMany(check =>
            check.Value.Select(variable => new JsonObject { ["Check"] = check.Key, ["Bit"] = variable })
        );
        return new Figure(Svg.Document(2 * center.Real, 2 * center.Imaginary, [.. edges, .. nodes]), [.. rows]);

        Complex At(int variable) => center + Complex.FromPolarCoordinates(ring, angles[variable]);

        // Two checks may have the same middle, so each takes the nearest free place on a spiral around it.
        Complex Between(ImmutableArray<int> check)
        {
            Complex middle = check.Select(At).Aggregate(Complex.Add) / check.Length;
            Complex free = Enumerable
                .Range(0, int.MaxValue)
                .Select(turn => middle + Complex.FromPolarCoordinates(Apart * Math.Sqrt(2 * turn), 2.4 * turn))
                .First(place => taken.TrueForAll(other => (other - place).Magnitude >= Apart));
            taken.Add(free);
            return free;
        }
    }

    /// <summary>Walks from each variable to a neighbour where it can, so that a cycle comes out as a polygon.</summary>
    private static List<int> RingOrder(InducedSubgraph graph)
    {
        List<int> order = [graph.Variables[0]];
        while (order.Count < graph.Variables.Length)
        {
            IEnumerable<int> near = graph.Checks.Values.Where(check => check.Contains(order[^1])).SelectMany(check => check);
            order.Add(near.Concat(graph.Variables).Except(order).First());
        }

        return order;
    }
}
