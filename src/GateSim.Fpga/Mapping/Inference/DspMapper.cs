using GateSim.Fpga.Families;

namespace GateSim.Fpga.Mapping.Inference;

/// <summary>
/// Builds a multiplier, or an adder that asks for it, from DSP blocks (UG479). Factors that are too wide are cut into
/// limbs, and the products of the limbs are summed up one cascade, which shifts by a limb wherever the weight rises.
/// Blocks take in up to two registers on each factor and one on the result. A lone block also takes an adder, and a
/// register before that.
/// </summary>
internal sealed class DspMapper
{
    private const int OperandStages = 2;

    private readonly NetlistView view;
    private readonly DspTile tile;
    private readonly Cell cell;
    private readonly SubstitutionBuilder patch;
    private readonly Signal[] product;
    private readonly ImmutableArray<Signal>[] factors;
    private readonly List<(Range Wide, Range Narrow, int Weight)> terms;
    private RegisterStage? middle;
    private (Cell Cell, int Addend, bool Subtracts)? adder;
    private RegisterStage? last;

    public DspMapper(NetlistView view, DspTile tile, Cell cell)
    {
        this.view = view;
        this.tile = tile;
        this.cell = cell;
        patch = new SubstitutionBuilder(cell.Origin);
        product = view.UsedWordOf(cell);
        factors = [cell.Inputs[0], cell.Inputs[1]];
        terms = cell.Type is Adder ? [(.., .., 0)] : TermsOf(factors[0], factors[1]);
        if (cell.Type is Multiplier && (TermsOf(factors[1], factors[0]).Count < terms.Count))
        {
            Array.Reverse(factors);
            terms = TermsOf(factors[0], factors[1]);
        }
    }

    public int Blocks => terms.Count;

    private int Limb => tile.NarrowOperand - 1;

    /// <summary>Claims the registers and the adder behind the multiplier.</summary>
    public void TakeWhatFollows(HashSet<NetId> taken)
    {
        last = StageAfter(product, clock: null);
        if (Blocks == 1 && cell.Type is Multiplier)
        {
            Signal[] held = last?.Outputs ?? product;
            adder = AdderAfter(held, taken);
            RegisterStage? next =
                adder is null && last is null
                    ? null
                    : StageAfter(adder is { } found ? view.UsedWordOf(found.Cell) : held, last?.Clock);
            if (adder is not null || next is not null)
            {
                middle = last;
                last = next;
            }
        }

        taken.UnionWith([
            .. middle?.Outputs.Select(bit => bit.Net) ?? [],
            .. last?.Outputs.Select(bit => bit.Net) ?? [],
            .. adder?.Cell.Outputs[0] ?? [],
        ]);
        taken.Remove(default);
    }

    public Substitution Build(HashSet<NetId> taken)
    {
        patch.Cover([.. cell.Outputs[0], .. adder?.Cell.Outputs[0] ?? []]);
        Signal? clock = (middle ?? last)?.Clock;
        (Signal[] Pins, List<RegisterStage> Stages)[] operands =
        [
            .. factors.Select(factor => Registered([.. factor], taken, ref clock)),
        ];
        Signal[] outer = adder is { } found ? view.UsedWordOf(found.Cell) : middle?.Outputs ?? product;
        Signal[] sum = [];
        foreach ((int index, (Range wide, Range narrow, int weight)) in terms.Index())
        {
            var block = new PrimitiveDraft(patch);
            Signal[] left = Operand(block, "a", operands[0], wide);
            Signal[] right = Operand(block, "b", operands[1], narrow);
            int width = Math.Min(tile.SumWidth, outer.Length - (weight * Limb));
            Signal[] value =
                cell.Type is Adder
                    ? block.Body.Add(left.AsSpan(..width), right.AsSpan(..width), block.Control("carry", cell.Inputs[2][0]))
                    : block.Body.Multiply(left, right, width, withSigns: true);
            value = middle is null
                ? value
                : Widened(middle.Into(block, view.Netlist, "m", value[..Math.Min(width, product.Length)]), width);
            if (index > 0)
            {
                Signal[] cascade = block.Input("cascade", weight == terms[index - 1].Weight ? sum : sum[Limb..]);
                value = block.Body.Add(value, Word.Extend(cascade, width, signed: true));
            }

            value = adder is null ? value : WithAddend(block, value);
            bool isLast = index == terms.Count - 1;
            int done = weight * Limb;
            value = isLast ? Word.Extend(value, outer.Length - done, signed: true) : value;
            value = isLast && last is not null ? last.Into(block, view.Netlist, "p", value, done) : value;
            sum = block.Place(tile.Kind, 1, $"{cell.Name}$dsp{index}", [value], "cascade")[0];

            // The lowest limb of a sum is final once the weight rises.
            int shifted = !isLast && terms[index + 1].Weight > weight ? Limb : 0;
            Signal[] result = isLast ? last?.Outputs ?? outer : outer;
            Signal[] finished = isLast ? sum : sum[..shifted];
            foreach ((Signal bit, Signal inner) in result[done..].Zip(finished).Where(bit => !bit.First.IsConstant))
            {
                patch.Replace(bit, inner);
            }
        }

        return patch.Build();
    }

    /// <summary>Every limb but the top one has no sign, and the top one may fill the multiplier's port.</summary>
    private List<(Range Wide, Range Narrow, int Weight)> TermsOf(ImmutableArray<Signal> wide, ImmutableArray<Signal> narrow) =>
        [
            .. from left in LimbsOf(wide.Length, tile.WideOperand).Index()
            from right in LimbsOf(narrow.Length, tile.NarrowOperand).Index()
            let weight = left.Index + right.Index
            where weight * Limb < product.Length
            orderby weight
            select (left.Item, right.Item, weight),
        ];

    private IEnumerable<Range> LimbsOf(int width, int port)
    {
        int first = 0;
        while (width - first > port)
        {
            yield return first..(first + Limb);
            first += Limb;
        }

        yield return first..;
    }

    private RegisterStage? StageAfter(Signal[] word, Signal? clock) =>
        RegisterStage.After(view, word) is { ClearsToZero: true } stage && stage.Clock == (clock ?? stage.Clock) ? stage : null;

    /// <summary>
    /// The product in a greater width, if the multiplier's output is all of it. Otherwise only its own bits are right.
    /// </summary>
    private Signal[] Widened(Signal[] word, int width) =>
        Word.Extend(word, width, signed: factors.Any(factor => factor[^1] != Signal.False));

    private (Cell, int, bool)? AdderAfter(Signal[] word, HashSet<NetId> taken)
    {
        Cell? next = view.SoleCellReading(word.Select(bit => bit.Net));
        if (next is not { Type: Adder { Resource: not Resource.Logic } } || taken.Contains(next.Outputs[0][0]))
        {
            return null;
        }

        int width = view.UsedWordOf(next).Length;
        bool isWhole = product.Length >= factors.Sum(factor => factor.Length - (factor[^1] == Signal.False ? 1 : 0));
        HashSet<NetId> own = [.. word.Where(bit => !bit.IsConstant).Select(bit => bit.Net)];
        for (int side = 0; side < 2 && width <= tile.SumWidth && (isWhole || width <= word.Length); side++)
        {
            bool subtracts = next.Inputs[side][0].IsInverted;
            if (
                next.Inputs[side].Take(width).SequenceEqual(Widened(word, width).Select(bit => bit.InvertIf(subtracts)))
                && !next.Inputs[1 - side].Concat(next.Inputs[2]).Any(bit => own.Contains(bit.Net))
            )
            {
                return (next, 1 - side, subtracts);
            }
        }

        return null;
    }

    /// <summary>The block's adder can invert either side, so a subtraction costs no LUTs.</summary>
    private Signal[] WithAddend(PrimitiveDraft block, Signal[] value)
    {
        (Cell next, int side, bool subtracts) = adder!.Value;
        Signal[] addend = [.. next.Inputs[side].Take(value.Length)];
        bool isInverted = addend.All(bit => bit.IsConstant || bit.IsInverted);
        Signal[] pins = block.Input("c", patch.Read(isInverted ? Word.Not(addend) : addend));
        Signal[][] sides = [subtracts ? Word.Not(value) : value, isInverted ? Word.Not(pins) : pins];
        return block.Body.Add(sides[1 - side], sides[side], block.Control("carry", next.Inputs[2][0]));
    }

    /// <summary>What a factor is before the registers that the blocks can take in, and those, the first one first.</summary>
    private (Signal[] Pins, List<RegisterStage> Stages) Registered(Signal[] factor, HashSet<NetId> taken, ref Signal? clock)
    {
        List<RegisterStage> stages = [];
        while (
            stages.Count < OperandStages
            && !factor.Any(bit => taken.Contains(bit.Net))
            && RegisterStage.Before(view, factor) is { ClearsToZero: true } stage
            && stage.Clock == (clock ?? stage.Clock)
        )
        {
            clock = stage.Clock;
            stages.Insert(0, stage);
            factor = [.. factor.Zip(stage.Bits, (bit, register) => register?.Data ?? bit)];
        }

        return (factor, stages);
    }

    private Signal[] Operand(PrimitiveDraft block, string port, (Signal[] Pins, List<RegisterStage> Stages) factor, Range limb)
    {
        Signal[] word = block.Input(port, patch.Read(factor.Pins[limb]));
        foreach ((int index, RegisterStage stage) in factor.Stages.Index())
        {
            word = stage.Into(block, view.Netlist, $"{port}{index}", word, limb.Start.Value);
        }

        return limb.End.IsFromEnd ? word : [.. word, Signal.False];
    }
}
