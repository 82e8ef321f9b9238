using GateSim.Fpga.Devices;
using GateSim.Fpga.Mapping.Inference;
using GateSim.Fpga.Packing;

namespace GateSim.Fpga.Families;

/// <summary>
/// iCE40's carry chain (IceStorm's notes on the logic tile). A site's carry is the majority of two of its LUT's pins and the
/// carry in, and the LUT makes the sum. The only ways off the chain lead to the carry and the LUT of the next site, so a carry
/// enters or leaves through a site of its own, called a passage.
/// </summary>
internal sealed record FullAdderChain(CarryDelays Ps) : CarryChain(Ps)
{
    private static readonly SitePart Passage = new(new Site { LutServesPrimitive = true }, new SiteLoad(1, 1, 0, 0, 1), []);

    protected override Primitive Link => Primitive.FullAdder;

    public override bool Holds(Primitive primitive, ClbArchitecture clb) => primitive == Primitive.FullAdder;

    public override bool BeginsCell(Site site) => true;

    public override Substitution Add(Cell adder, int width, NetlistView view, ClbArchitecture clb) =>
        Ripple(adder, width, adds: true);

    /// <summary>One word is less than another if its complement and the other make a carry.</summary>
    public override Substitution Compare(Cell comparator, ClbArchitecture clb) =>
        Ripple(comparator, comparator.Inputs[0].Length, adds: false);

    /// <summary>A carry comes out through the LUT of a passage.</summary>
    public override int ExitPs(int port, Delays delays) => Ps.Output + (port == Primitive.CarryOut ? Ps.CarryToSum : 0);

    public override SiteUse CheckSite(PackingChecker checker, Site site)
    {
        AtomGraph atoms = checker.Atoms;
        AtomId adder = site.Primitive;
        SitePlace place = checker.PlaceOf(adder);
        NetId? sum = atoms.OutputOf(adder, Primitive.Sum);
        ConnectionId? carryIn = atoms.ConnectionInto(adder, Primitive.CarryIn);
        IEnumerable<NetId> operands = atoms.ConnectionsInto(adder).Where(input => input != carryIn).Select(atoms.NetOf);
        bool hasPins = !site.Lut.Exists || atoms.Inputs[site.Lut].ToArray().Except(operands).Count() <= checker.Clb.LutInputs - 2;
        bool enters = carryIn is null || checker.IsDedicated(carryIn) || IsPassage(checker, checker.Along(place, -1));
        bool staysOnChain = atoms.OutputOf(adder, Primitive.CarryOut) is not { } carry || !checker.IsReadOutside(carry);
        PackingChecker.Require(site.MakesSum == sum is not null, "has a sum without a LUT", site.Clb);
        PackingChecker.Require(hasPins, "has a LUT that needs the pins of its carry", site.Clb);
        PackingChecker.Require(enters, "has a carry that cannot enter its chain", site.Clb);
        PackingChecker.Require(
            staysOnChain || IsPassage(checker, checker.Along(place, 1)),
            "has a carry that cannot leave its chain",
            site.Clb
        );
        return new SiteUse(sum is { } output ? [output] : []);
    }

    public override bool? HasOwnWire(PackingChecker checker, ConnectionId connection)
    {
        AtomGraph atoms = checker.Atoms;
        AtomId source = atoms.SourceOf(connection);
        AtomId sink = atoms.Sinks[connection];
        if (atoms.PrimitiveOf(source) != Link || atoms.OutputOf(source, Primitive.CarryOut) != atoms.NetOf(connection))
        {
            return null;
        }

        SitePlace from = checker.PlaceOf(source);
        SitePlace next = checker.Along(from, IsPassage(checker, checker.Along(from, 1)) ? 2 : 1);
        bool takesCarry =
            atoms.Is(sink, AtomKind.Lut) || (atoms.PrimitiveOf(sink) == Link && atoms.Ports[connection] == Primitive.CarryIn);
        return takesCarry && checker.PlaceOf(sink) == next && checker.InOneMacro(from.Block, next.Block);
    }

    protected override IEnumerable<SitePart> PartsOf(ElementBuilder builder, AtomId[] chain)
    {
        AtomGraph atoms = builder.Atoms;
        NetId? below = null;
        foreach (AtomId adder in chain)
        {
            SitePart site = PartOf(builder, adder, below);
            if (below is { } carry ? builder.Leaves(carry) > 0 : atoms.ConnectionInto(adder, Primitive.CarryIn) is not null)
            {
                yield return Passage;
            }

            yield return site;
            below = atoms.OutputOf(adder, Primitive.CarryOut);
        }

        if (below is { } last)
        {
            yield return !atoms.LeavesDesign[last.Index] && atoms.ReadersOf(last) is [var only] && builder.IsFreeLut(only)
                ? TakeLut(builder, only, last)
                : Passage;
        }
    }

    private static bool IsPassage(PackingChecker checker, SitePlace place) => checker.SiteAt(place).PassesCarry;

    private static Substitution Ripple(Cell cell, int width, bool adds)
    {
        var patch = new SubstitutionBuilder(cell.Origin);
        NetlistBuilder b = patch.Body;
        Signal[] left = patch.Read(cell.Inputs[0].Take(width));
        Signal[] right = patch.Read(cell.Inputs[1].Take(width));
        var sums = new Signal[width];
        Signal carry = adds ? patch.Read(cell.Inputs[2][0]) : Signal.False;
        for (int bit = 0; bit < width; bit++)
        {
            // The top bit of a sum makes no carry, and a carry that is a constant or an operand needs no cell.
            Signal[] terms = [left[bit].InvertIf(!adds), right[bit], carry];
            Signal[] outputs =
                (adds && bit == width - 1) || terms.Count(term => term.IsConstant) > 1
                    ? [b.Xor(terms), b.SharedMux(b.Xor(terms[0], terms[1]), carry, terms[0])]
                    : b.Apply(Primitive.FullAdder, [terms[0]], [terms[1]], [carry]);
            sums[bit] = outputs[Primitive.Sum];
            carry = outputs[Primitive.CarryOut];
        }

        patch.Cover(cell.Outputs[0]);
        patch.Replace(cell.Outputs[0], adds ? sums : [carry]);
        return patch.Build();
    }

    private static SitePart PartOf(ElementBuilder builder, AtomId adder, NetId? below)
    {
        AtomGraph atoms = builder.Atoms;
        builder.Take(adder);
        bool makesSum = atoms.OutputOf(adder, Primitive.Sum) is not null;
        ConnectionId? carryIn = atoms.ConnectionInto(adder, Primitive.CarryIn);
        NetId[] operands = [.. atoms.ConnectionsInto(adder).Where(input => input != carryIn).Select(atoms.NetOf).Distinct()];
        var site = new SitePart(
            new Site { Primitive = adder, LutServesPrimitive = makesSum },
            new SiteLoad { Outputs = makesSum ? 1 : 0 },
            []
        );

        // The LUT of the same bit reads the carry in or, where that is a constant, both operands. Failing one, a small LUT that
        // makes an operand takes the place, as the inverters of a comparator do.
        NetId[] needed = carryIn is { } carry ? [atoms.NetOf(carry)] : operands;
        AtomId lut = needed
            .Take(1)
            .SelectMany(atoms.ReadersOf)
            .Where(lut => needed.All(net => atoms.Inputs[lut].Contains(net)))
            .OrderByDescending(lut => atoms.Inputs[lut].Length - OtherInputsOf(lut))
            .Concat(operands.Select(net => atoms.DriverOf[net.Index]))
            .FirstOrDefault(lut => !makesSum && builder.IsFreeLut(lut) && OtherInputsOf(lut) <= builder.Clb.LutInputs - 2);

        // The clusterer does not know that the carry takes two pins, so the site is closed to its LUTs.
        return lut.Exists ? site.With(TakeLut(builder, lut, below)) : site with { Load = site.Load with { Luts = 1 } };

        int OtherInputsOf(AtomId reader) => atoms.Inputs[reader].ToArray().Except(operands).Count();
    }

    private static SitePart TakeLut(ElementBuilder builder, AtomId lut, NetId? below)
    {
        builder.Take(lut);
        builder.Dedicate(builder.Atoms.ConnectionsInto(lut).Where(input => builder.Atoms.NetOf(input) == below));
        return builder.LutPart(lut, inside: 0);
    }
}
