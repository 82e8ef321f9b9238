using System.Numerics;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Families;

namespace GateSim.Fpga.Mapping.Inference;

/// <summary>
/// Chooses between DSP blocks and adders for each multiplier, and builds the adders. The widest products get the blocks first.
/// </summary>
internal sealed class MultiplierMapper(NetlistView view, Device device, MappingTuning tuning, Shortfalls shortfalls)
{
    public IEnumerable<Substitution> Map()
    {
        List<Substitution> substitutions = [];
        List<DspMapper> inBlocks = [];

        // A register or an adder can go into one block only, and behind a multiplier is the better place for it.
        HashSet<NetId> taken = [];
        int spare = device.DspCount - view.Cells.Count(cell => (cell.Type as Primitive)?.Kind == PrimitiveKind.Dsp);
        IEnumerable<Cell> cells = view.Cells.Where(cell => cell.Type is Multiplier or Adder { Resource: Resource.Block });
        foreach (Cell cell in cells.OrderByDescending(cell => (cell.Type is Multiplier, cell.Outputs[0].Length)))
        {
            int width = view.UsedWordOf(cell).Length;
            bool wantsBlocks = !taken.Contains(cell.Outputs[0][0]) && WantsBlocks(cell, width);
            DspTile? tile = wantsBlocks ? device.Dsp : null;
            if (tile is { HasCascade: false } && spare > 0 && cell.Type is Multiplier && InParts(cell, width, tile) is { } parts)
            {
                substitutions.Add(parts);
                continue;
            }

            DspMapper? mapper = tile is null ? null : new DspMapper(view, tile, cell);
            if (mapper?.Blocks <= spare)
            {
                if (mapper.Blocks > tuning.LongestPlainCascade)
                {
                    shortfalls.Note(
                        $"A product of {width} bits is summed up one cascade of {mapper.Blocks} DSP blocks.",
                        $"A vendor's tool may move registers into shorter ones, and reach a higher Fmax."
                    );
                }

                spare -= mapper.Blocks;
                mapper.TakeWhatFollows(taken);
                inBlocks.Add(mapper);
                continue;
            }

            if (wantsBlocks)
            {
                shortfalls.Lacks(device.Dsp is null ? "DSP blocks" : "DSP blocks left", cell.Type.Name, width);
            }

            if (cell.Type is Multiplier)
            {
                substitutions.Add(AsAdders(cell, width));
            }
        }

        return [.. substitutions, .. inBlocks.Select(mapper => mapper.Build(taken))];
    }

    /// <summary>
    /// A factor's nonzero digits with their places. A constant is recoded so that it has the fewest (Reitwiesner, 1960).
    /// </summary>
    private static List<(int Shift, Signal Digit, bool IsNegative)> DigitsOf(IReadOnlyList<Signal> factor)
    {
        if (!factor.All(bit => bit.IsConstant))
        {
            return
            [
                .. factor
                    .Select((bit, shift) => (shift, bit, shift == factor.Count - 1))
                    .Where(digit => digit.bit != Signal.False),
            ];
        }

        List<(int, Signal, bool)> digits = [];
        BigInteger value = factor
            .Reverse()
            .Aggregate(factor[^1] == Signal.True ? BigInteger.MinusOne : 0, (sum, bit) =>
                (2 * sum) + (bit == Signal.True ? 1 : 0)
            );
        for (int shift = 0; !value.IsZero; shift++)
        {
            if (!value.IsEven)
            {
                bool isNegative = (value & 3) == 3;
                digits.Add((shift, Signal.True, isNegative));
                value += isNegative ? 1 : -1;
            }

            value >>= 1;
        }

        return digits;
    }

    private bool WantsBlocks(Cell cell, int width)
    {
        if (cell.Type is not Multiplier { Resource: var wish })
        {
            if (width > device.Dsp?.SumWidth)
            {
                shortfalls.Note(
                    $"An adder of {width} bits is wider than a DSP block's, so it is a carry chain in spite of use_dsp."
                );
            }

            return !(width > device.Dsp?.SumWidth);
        }

        return wish == Resource.Block
            || (
                wish == Resource.Auto
                && width >= tuning.NarrowestDspProduct
                && cell.Inputs.All(factor => DigitsOf(factor).Count > tuning.MostShiftAndAddDigits)
            );
    }

    /// <summary>
    /// Blocks without a cascade multiply words of one limb, with or without a sign. This cuts a limb off a wider factor, for
    /// the next round to go on with, or else extends a product that is wider than a block's. It is null if neither is needed.
    /// </summary>
    private static Substitution? InParts(Cell cell, int width, DspTile tile)
    {
        var patch = new SubstitutionBuilder(cell.Origin);
        NetlistBuilder b = patch.Body;
        int limb = tile.NarrowOperand - 1;
        Resource wish = ((Multiplier)cell.Type).Resource;
        Signal[][] factors = [.. cell.Inputs.Select(pins => patch.Read(pins)).OrderByDescending(BitsOf)];
        if (BitsOf(factors[0]) <= limb && width <= tile.SumWidth)
        {
            return null;
        }

        patch.Cover(cell.Outputs[0]);
        patch.Replace(cell.Outputs[0][..width], BitsOf(factors[0]) <= limb ? Extended() : WithLimbCutOff());
        return patch.Build();

        Signal[] Extended() =>
            Word.Extend(Times(factors[0], tile.SumWidth), width, signed: factors.Any(factor => factor[^1] != Signal.False));

        Signal[] WithLimbCutOff()
        {
            Signal[] low = Times([.. factors[0][..limb], Signal.False], width);
            Signal[] high = width > limb ? Times(factors[0][limb..], width - limb) : [];
            return b.Add(low, [.. new Signal[Math.Min(limb, width)], .. high]);
        }

        Signal[] Times(Signal[] factor, int bits) => b.Multiply(factor, factors[1], bits, withSigns: true, wish);

        static int BitsOf(Signal[] factor) => factor.Length - (factor[^1] == Signal.False ? 1 : 0);
    }

    /// <summary>A row for each digit of the factor that has fewer, and a balanced tree of adders over the rows.</summary>
    private static Substitution AsAdders(Cell cell, int width)
    {
        var patch = new SubstitutionBuilder(cell.Origin);
        NetlistBuilder b = patch.Body;
        Signal[][] factors = [.. cell.Inputs.Select(pins => patch.Read(pins)).OrderBy(factor => DigitsOf(factor).Count)];
        ILookup<bool, Signal[]> rows = DigitsOf(factors[0])
            .ToLookup(digit => digit.IsNegative, digit => RowOf(digit.Shift, digit.Digit));
        patch.Cover(cell.Outputs[0]);
        patch.Replace(cell.Outputs[0][..width], b.Subtract(Sum([.. rows[false]]), Sum([.. rows[true]])));
        return patch.Build();

        Signal[] RowOf(int shift, Signal digit) =>
            Word.Extend([.. new Signal[shift], .. factors[1].Select(bit => b.And(bit, digit))], width, signed: true);

        Signal[] Sum(Signal[][] terms) =>
            terms is [] ? new Signal[width] : Trees.Balanced<Signal[]>(terms, (left, right) => b.Add(left, right));
    }
}
