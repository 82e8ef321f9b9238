using GateSim.Fpga.Devices;
using GateSim.Fpga.Mapping.Inference;
using GateSim.Fpga.Packing;

namespace GateSim.Fpga.Families;

/// <summary>
/// AMD's carry chain (UG474). A LUT says whether each bit propagates the carry, and where it does not, the carry is either
/// operand. The mapping leaves those LUTs as gates, so that they can take in the logic before them.
/// </summary>
internal sealed record MultiplexedCarry(CarryDelays Ps) : CarryChain(Ps)
{
    protected override Primitive Link => Primitive.NextCarry;

    public override bool Holds(Primitive primitive, ClbArchitecture clb) => primitive != Primitive.FullAdder;

    public override bool IsFedByLut(int port) => port == Primitive.Propagate;

    /// <summary>The bits of a slice are one cell, such as a CARRY4.</summary>
    public override bool BeginsCell(Site site) => site.Position == 0;

    public override Substitution Add(Cell adder, int width, NetlistView view, ClbArchitecture clb)
    {
        var patch = new SubstitutionBuilder(adder.Origin);
        NetlistBuilder b = patch.Body;
        Signal[] left = [.. adder.Inputs[0].Take(width)];
        Signal[] right = [.. adder.Inputs[1].Take(width)];
        var bits = new Bit[width];
        if (
            clb.PairedLutInputs >= 4
            && (InnerAdder(view, left, right) ?? InnerAdder(view, right, left)) is ({ } inner, { } third)
        )
        {
            // Three operands take one site a bit: half of its LUT gives the next bit their majority.
            patch.Cover(inner.Outputs[0]);
            Signal saved = patch.Read(inner.Inputs[2][0]);
            for (int bit = 0; bit < width; bit++)
            {
                Signal x = patch.Read(inner.Inputs[0][bit]);
                Signal y = patch.Read(inner.Inputs[1][bit]);
                Signal z = patch.Read(third[bit]);
                bits[bit] = new Bit(b.Xor(x, y, z, saved), saved);
                saved = b.SharedMux(b.Xor(x, y), z, x);
            }
        }
        else
        {
            for (int bit = 0; bit < width; bit++)
            {
                Signal cheaper = CostOf(view, right[bit]) < CostOf(view, left[bit]) ? right[bit] : left[bit];
                bits[bit] = new Bit(b.Xor(patch.Read(left[bit]), patch.Read(right[bit])), patch.Read(cheaper));
            }
        }

        // The top bit makes no carry. Where its operands are 0 it is the carry itself, and needs no site.
        bits[^1] = bits[^1] with { Generate = Signal.False };
        bool endsInCarry = bits[^1].Propagate == Signal.False;
        patch.Cover(adder.Outputs[0]);
        patch.Replace(adder.Outputs[0][..width], Chain(b, endsInCarry ? bits[..^1] : bits, patch.Read(adder.Inputs[2][0])));
        return patch.Build();
    }

    /// <summary>A site compares as many bits as its two LUTs have pins for: one says "equal", and the other "less".</summary>
    public override Substitution Compare(Cell comparator, ClbArchitecture clb)
    {
        var patch = new SubstitutionBuilder(comparator.Origin);
        Signal[] left = patch.Read(comparator.Inputs[0]);
        Signal[] right = patch.Read(comparator.Inputs[1]);
        List<Bit> sites = [];
        int first = 0;
        for (int end = 1; end <= left.Length; end++)
        {
            if (end == left.Length || PinsFor(first..(end + 1)) > clb.PairedLutInputs)
            {
                Signal areEqual = patch.Body.AreEqual(left.AsSpan(first..end), right.AsSpan(first..end));
                sites.Add(new Bit(areEqual, Comparator.Ripple(patch.Body, left.AsSpan(first..end), right.AsSpan(first..end))));
                first = end;
            }
        }

        patch.Replace(comparator.Outputs[0], [Chain(patch.Body, sites, Signal.False)[^1]]);
        return patch.Build();

        int PinsFor(Range bits) =>
            left[bits].Concat(right[bits]).Where(bit => !bit.IsConstant).DistinctBy(bit => bit.Net).Count();
    }

    public override SiteUse CheckSite(PackingChecker checker, Site site)
    {
        ConnectionId? propagate = checker.Atoms.ConnectionInto(site.Primitive, Primitive.Propagate);
        ConnectionId? generate = checker.Atoms.ConnectionInto(site.Primitive, Primitive.Generate);
        return new SiteUse(checker.Atoms.Outputs[site.Primitive].ToArray())
        {
            PassedThrough = checker.IsDedicated(propagate) ? [] : [propagate],
            TakesBypass = generate is not null && !checker.IsDedicated(generate),
            LeastOutputs = 2,
        };
    }

    protected override IEnumerable<SitePart> PartsOf(ElementBuilder builder, AtomId[] chain) =>
        chain.Select(carry => PartOf(builder, carry));

    /// <summary>The sums and, last, the carry out of a chain.</summary>
    private static Signal[] Chain(NetlistBuilder b, IEnumerable<Bit> bits, Signal carry)
    {
        List<Signal> sums = [];
        foreach (Bit bit in bits)
        {
            Primitive cell = sums.Count == 0 ? Primitive.FirstCarry : Primitive.NextCarry;
            Signal[] outputs = b.Apply(cell, [bit.Propagate], [bit.Generate], [carry]);
            sums.Add(outputs[Primitive.Sum]);
            carry = outputs[Primitive.CarryOut];
        }

        return [.. sums, carry];
    }

    /// <summary>
    /// The adder that makes one operand for this one alone, with the other operand. It is not merged where the operands are gates
    /// that the LUTs of two chains would take in for nothing.
    /// </summary>
    private static (Cell Adder, Signal[] Third)? InnerAdder(NetlistView view, Signal[] operand, Signal[] other)
    {
        if (view.Netlist.CellAt(operand[0].Net) is not { Type: Adder } inner || view.SoleCellReading(inner.Outputs[0]) is null)
        {
            return null;
        }

        IEnumerable<Signal> pins = inner.Inputs.SelectMany(port => port).Concat(other);
        int freeGates = pins.Count(bit => view.Netlist.IsLogic(bit.Net) && view.SoleReaderOf(bit.Net) is not null);
        bool isOnlyOperand =
            operand.SequenceEqual(view.UsedWordOf(inner)) && !other.Any(bit => inner.Outputs[0].Contains(bit.Net));
        return isOnlyOperand && freeGates < operand.Length / 2 ? (inner, other) : null;
    }

    /// <summary>Either operand can be the carry that a bit generates. One that has a net anyway needs no LUT for that.</summary>
    private static int CostOf(NetlistView view, Signal operand) =>
        operand switch
        {
            { IsConstant: true } => 0,
            _ when view.Netlist.IsLogic(operand.Net) => view.SoleReaderOf(operand.Net) is null ? 2 : 3,
            _ => operand.IsInverted ? 2 : 1,
        };

    private static SitePart PartOf(ElementBuilder builder, AtomId carry)
    {
        AtomGraph atoms = builder.Atoms;
        ConnectionId? propagate = atoms.ConnectionInto(carry, Primitive.Propagate);
        SitePart site = builder.TakePrimitive(carry);
        site = builder.WithDriver(site, propagate) ?? site.With(builder.WirePart(propagate));
        if (atoms.ConnectionInto(carry, Primitive.Generate) is { } generate)
        {
            site = builder.WithDriver(site, generate) ?? site.WithBypass();
        }

        IEnumerable<NetId> smallNets = site.LutInputs.Where(net => atoms.Fanout[net.Index].Length <= builder.Tuning.LargeNet);
        foreach (AtomId lut in smallNets.SelectMany(atoms.ReadersOf))
        {
            if (
                builder.IsFreeLut(lut)
                && !IsNeededByPrimitive(lut)
                && site.InputsInCommon(atoms.Inputs[lut]) >= builder.Tuning.CompanionInputs
            )
            {
                site = builder.WithLut(site, lut, inside: 0) ?? site;
            }
        }

        return site;

        bool IsNeededByPrimitive(AtomId lut) => atoms.Fanout[atoms.Outputs[lut][0].Index].ToArray().Any(EndsBehindLut);

        bool EndsBehindLut(ConnectionId pin) =>
            atoms.ModelOf(atoms.Sinks[pin]) is SlicePrimitive reader && reader.IsFedByLut(atoms.Ports[pin]);
    }

    private readonly record struct Bit(Signal Propagate, Signal Generate);
}
