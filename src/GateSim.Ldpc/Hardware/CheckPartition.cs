using System.Numerics;
using GateSim.Ldpc.Codes;

namespace GateSim.Ldpc.Hardware;

/// <summary>
/// The parts of each check node. Each part is one LUT, and there are no more than a parity of so many inputs must have. They form
/// two chains that meet in the total: each hands one wire to its neighbour, where separate parts would all send one to the middle
/// of the chip.
/// </summary>
internal sealed class CheckPartition
{
    /// <summary>The longest chain. Each link is a level of logic, so a node with more parts has more chains.</summary>
    private const int LongestChain = 3;

    /// <summary>
    /// Two inputs trade parts only if that saves this share of the design's width and height. Smaller gains are chance, and are
    /// lost in the next placement, together with the likeness among the checks that lets a placer find their parts at all.
    /// </summary>
    private const float WorthwhileGain = 0.2f;

    private readonly LdpcCode code;
    private readonly ParityTree[] trees;

    private CheckPartition(LdpcCode code, IEnumerable<ParityTree> trees)
    {
        this.code = code;
        this.trees = [.. trees];
    }

    /// <summary>Deals each check's inputs along its chains in their order.</summary>
    public static CheckPartition InOrder(LdpcCode code, int lutInputs)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(lutInputs, 2);
        return new(
            code,
            Enumerable.Range(0, code.CheckCount).Select(check => Chained(code.VariablesOf(check).Length, lutInputs))
        );
    }

    /// <summary>The same parts, with inputs that lie far from their own traded to nearer ones.</summary>
    /// <param name="places">Where each variable node lies.</param>
    public CheckPartition Regrouped(IReadOnlyList<Vector2> places)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(places.Count, code.Length, nameof(places));
        float leastGain = WorthwhileGain * Distance(places.Aggregate(Vector2.Min), places.Aggregate(Vector2.Max));
        return new(
            code,
            trees.Select(
                (tree, check) =>
                    Regrouped(tree, [.. code.VariablesOf(check).ToArray().Select(variable => places[variable])], leastGain)
            )
        );
    }

    internal ParityTree TreeOf(int check) => trees[check];

    /// <summary>The LUTs stand in a row with the total in the middle. Each feeds the one a stride nearer to that.</summary>
    private static ParityTree Chained(int inputs, int lutInputs)
    {
        int luts = 1 + (Math.Max(0, inputs - 2) / (lutInputs - 1));
        int middle = (luts - 1) / 2;
        int stride = Math.Clamp(((luts / 2) + LongestChain - 1) / LongestChain, 1, lutInputs / 2);
        int[] readers =
        [
            .. Enumerable
                .Range(0, luts)
                .Where(lut => lut != middle)
                .Select(lut => PartOf(lut + Math.Clamp(middle - lut, -stride, stride))),
        ];
        int[] pins =
        [
            .. Enumerable
                .Range(0, luts)
                .Select(PartOf)
                .SelectMany(part => Enumerable.Repeat(part, lutInputs - readers.Count(reader => reader == part))),
        ];
        return new(
            [.. Enumerable.Range(0, inputs).Select(input => pins[(int)((((2L * input) + 1) * pins.Length) / (2 * inputs))])],
            readers
        );

        int PartOf(int lut) =>
            lut == middle ? ParityTree.Total
            : lut < middle ? lut
            : lut - 1;
    }

    private static ParityTree Regrouped(ParityTree tree, Vector2[] inputs, float leastGain)
    {
        int[] parts = [.. tree.OfInput];
        Dictionary<int, Vector2> centres = inputs
            .Zip(parts)
            .GroupBy(input => input.Second, input => input.First)
            .ToDictionary(part => part.Key, Median);
        for (int one = 0; one < inputs.Length; one++)
        {
            int other = Enumerable.Range(0, inputs.Length).MaxBy(other => Gain(one, other));
            if (Gain(one, other) > leastGain)
            {
                (parts[one], parts[other]) = (parts[other], parts[one]);
            }
        }

        return tree with
        {
            OfInput = parts,
        };

        float Gain(int one, int other) => Wire(one, one) + Wire(other, other) - Wire(one, other) - Wire(other, one);

        float Wire(int input, int toPartOf) => Distance(inputs[input], centres[parts[toPartOf]]);
    }

    private static float Distance(Vector2 from, Vector2 to) => Math.Abs(from.X - to.X) + Math.Abs(from.Y - to.Y);

    private static Vector2 Median(IEnumerable<Vector2> points) =>
        new(Median(points.Select(point => point.X)), Median(points.Select(point => point.Y)));

    private static float Median(IEnumerable<float> values)
    {
        float[] sorted = [.. values.Order()];
        return (sorted[sorted.Length / 2] + sorted[(sorted.Length - 1) / 2]) / 2;
    }
}
