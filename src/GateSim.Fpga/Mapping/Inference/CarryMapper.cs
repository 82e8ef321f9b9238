using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Mapping.Inference;

/// <summary>
/// Builds adders and comparators on carry chains (UG474). A LUT says whether each bit propagates the carry, and where it
/// does not, the carry is either operand. Those LUTs are left as gates, so that they can take in the logic before them.
/// A chain of majorities takes the operands themselves.
/// </summary>
internal sealed class CarryMapper(NetlistView view, Device device, Shortfalls shortfalls)
{
    private static readonly MappingTuning Tuning = MappingTuning.Standard;

    private readonly HashSet<NetId> mapped = [];

    public IEnumerable<Substitution> Map()
    {
        // An adder comes after those that it reads, so backward it meets them before they are built on their own.
        foreach (
            Cell cell in view
                .Cells.Where(cell => cell.Type is Adder or Comparator)
                .OrderByDescending(cell => cell.Outputs[0][0].Index)
                .Where(cell => !mapped.Contains(cell.Outputs[0][0]))
        )
        {
            int width = cell.Type is Adder ? view.UsedBitsOf(cell.Outputs[0]).Length : cell.Inputs[0].Length;
            bool hasConstant = cell.Type is Comparator && cell.Inputs.Any(operand => Word.IsConstant(operand.AsSpan()));
            bool wantsChain = width >= (hasConstant ? Tuning.ShortestConstantComparison : Tuning.ShortestCarryChain);
            if (wantsChain && device.Carry is null)
            {
                shortfalls.Lacks("carry chains", cell.Type.Name, width);
            }

            yield return !wantsChain || device.Carry is null ? Substitution.DefinitionOf(cell)
            : device.Carry.IsMajority ? OnFullAdders(cell, width)
            : cell.Type is Adder ? Sum(cell, width)
            : Comparison(cell);
        }
    }

    /// <summary>A full adder as a cell with a multiplexer, or the other way round.</summary>
    public static Substitution OfOtherKind(Cell cell)
    {
        var patch = new SubstitutionBuilder(cell.Origin);
        NetlistBuilder b = patch.Body;
        Signal[] pins = patch.Read(cell.Inputs.Select(port => port[0]));
        Signal[] outputs = b.Apply(
            cell.Type is Primitive { IsFullAdder: true } ? Primitive.NextCarry : Primitive.FullAdder,
            [b.Xor(pins[0], pins[1])],
            [pins[1]],
            [pins[2]]
        );
        foreach ((ImmutableArray<NetId> nets, Signal output) in cell.Outputs.Zip(outputs))
        {
            patch.Replace(nets, [output]);
        }

        return patch.Build();
    }

    /// <summary>One word is less than another if its complement and the other make a carry.</summary>
    private static Substitution OnFullAdders(Cell cell, int width)
    {
        var patch = new SubstitutionBuilder(cell.Origin);
        Signal[] left = patch.Read(cell.Inputs[0].Take(width));
        Signal[] right = patch.Read(cell.Inputs[1].Take(width));
        bool adds = cell.Type is Adder;
        Signal[] sums = new Signal[width];
        Signal carry = adds ? patch.Read(cell.Inputs[2][0]) : Signal.False;
        for (int bit = 0; bit < width; bit++)
        {
            // The top bit of a sum makes no carry, and a carry that is a constant or an operand needs no cell.
            Signal[] terms = [left[bit].InvertIf(!adds), right[bit], carry];
            Signal[] outputs =
                (adds && bit == width - 1) || terms.Count(term => term.IsConstant) > 1
                    ? [patch.Body.Xor(terms), patch.Body.SharedMux(patch.Body.Xor(terms[0], terms[1]), carry, terms[0])]
                    : patch.Body.Apply(Primitive.FullAdder, [terms[0]], [terms[1]], [carry]);
            sums[bit] = outputs[Primitive.Sum];
            carry = outputs[Primitive.CarryOut];
        }

        patch.Cover(cell.Outputs[0]);
        patch.Replace(cell.Outputs[0], adds ? sums : [carry]);
        return patch.Build();
    }

    /// <summary>The sums and, last, the carry out of a chain.</summary>
    private static Signal[] Chain(NetlistBuilder b, IEnumerable<(Signal Propagate, Signal Generate)> bits, Signal carry)
    {
        List<Signal> sums = [];
        foreach ((Signal propagate, Signal generate) in bits)
        {
            Signal[] outputs = b.Apply(
                sums.Count == 0 ? Primitive.FirstCarry : Primitive.NextCarry,
                [propagate],
                [generate],
                [carry]
            );
            sums.Add(outputs[Primitive.Sum]);
            carry = outputs[Primitive.CarryOut];
        }

        return [.. sums, carry];
    }

    private Substitution Sum(Cell cell, int width)
    {
        var patch = new SubstitutionBuilder(cell.Origin);
        NetlistBuilder b = patch.Body;
        Signal[] left = [.. cell.Inputs[0].Take(width)];
        Signal[] right = [.. cell.Inputs[1].Take(width)];
        Signal carry = cell.Inputs[2][0];
        (Signal, Signal)[] bits;
        if ((InnerAdder(left, right) ?? InnerAdder(right, left)) is ({ } inner, { } third))
        {
            // Three operands take one site a bit: half of its LUT gives the next bit their majority.
            mapped.Add(inner.Outputs[0][0]);
            patch.Cover(inner.Outputs[0]);
            Signal saved = patch.Read(inner.Inputs[2][0]);
            bits = new (Signal, Signal)[width];
            for (int bit = 0; bit < width; bit++)
            {
                Signal x = patch.Read(inner.Inputs[0][bit]);
                Signal y = patch.Read(inner.Inputs[1][bit]);
                Signal z = patch.Read(third[bit]);
                bits[bit] = (b.Xor(x, y, z, saved), saved);
                saved = b.SharedMux(b.Xor(x, y), z, x);
            }
        }
        else
        {
            bits =
            [
                .. left.Zip(right, (x, y) => (b.Xor(patch.Read(x), patch.Read(y)), patch.Read(CostOf(y) < CostOf(x) ? y : x))),
            ];
        }

        // The top bit makes no carry. Where its operands are 0 it is the carry itself, and needs no site.
        bool endsInCarry = bits[^1].Item1 == Signal.False;
        patch.Cover(cell.Outputs[0]);
        patch.Replace(
            cell.Outputs[0][..width],
            Chain(b, endsInCarry ? bits[..^1] : [.. bits[..^1], (bits[^1].Item1, Signal.False)], patch.Read(carry))
        );
        return patch.Build();
    }

    /// <summary>
    /// The adder that makes one operand for this one alone. It is not merged where the operands are gates that the LUTs of
    /// two chains would take in for nothing.
    /// </summary>
    private (Cell, Signal[])? InnerAdder(Signal[] operand, Signal[] other) =>
        view.Netlist.CellAt(operand[0].Net) is { Type: Adder } inner
        && device.Clb.PairedLutInputs >= 4
        && view.SoleCellReading(inner.Outputs[0]) is not null
        && operand.SequenceEqual(view.UsedBitsOf(inner.Outputs[0]).Select(net => new Signal(net)))
        && !other.Any(bit => inner.Outputs[0].Contains(bit.Net))
        && inner
            .Inputs.SelectMany(pins => pins)
            .Concat(other)
            .Count(bit => view.Netlist.IsLogic(bit.Net) && view.SoleReaderOf(bit.Net) is not null)
            < operand.Length / 2
            ? (inner, other)
            : null;

    /// <summary>
    /// Either operand can be the carry that a bit generates. One that is on a net of its own anyway needs no LUT for that.
    /// </summary>
    private int CostOf(Signal operand) =>
        operand.IsConstant ? 0
        : view.Netlist.IsLogic(operand.Net) ? (view.SoleReaderOf(operand.Net) is null ? 2 : 3)
        : operand.IsInverted ? 2
        : 1;

    /// <summary>
    /// A site compares as many bits as its two LUTs have pins for: one says that they are equal, and the other which is less.
    /// </summary>
    private Substitution Comparison(Cell cell)
    {
        var patch = new SubstitutionBuilder(cell.Origin);
        Signal[] left = patch.Read(cell.Inputs[0]);
        Signal[] right = patch.Read(cell.Inputs[1]);
        List<(Signal, Signal)> sites = [];
        for (int first = 0, end; first < left.Length; first = end)
        {
            for (
                end = first + 1;
                end < left.Length
                    && left[first..(end + 1)]
                        .Concat(right[first..(end + 1)])
                        .Where(bit => !bit.IsConstant)
                        .DistinctBy(bit => bit.Net)
                        .Count() <= device.Clb.PairedLutInputs;
                end++
            ) { }
            sites.Add(
                (
                    patch.Body.AreEqual(left.AsSpan(first..end), right.AsSpan(first..end)),
                    Comparator.Ripple(patch.Body, left.AsSpan(first..end), right.AsSpan(first..end))
                )
            );
        }

        patch.Replace(cell.Outputs[0], [Chain(patch.Body, sites, Signal.False)[^1]]);
        return patch.Build();
    }
}
