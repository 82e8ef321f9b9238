using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Packing;

// Chains of full adders. The carry reads two pins of its site's LUT, and the only ways off the chain lead to the carry and the
// LUT of the next site (IceStorm's notes on the logic tile).
internal sealed partial class ElementBuilder
{
    private static readonly Part CarryPassage = new(new Site { PassesCarry = true }, new SiteLoad(1, 1, 0, 0, 1), []);

    /// <summary>A chain's sites, with one more wherever a carry comes from general routing or goes to it.</summary>
    private IEnumerable<Part> AdderParts(AtomId[] chain)
    {
        NetId? below = null;
        foreach (AtomId adder in chain)
        {
            Part site = AdderPart(adder, below);
            if (below is { } carry ? IsReadOffChain(carry) : atoms.ConnectionInto(adder, Primitive.CarryIn) is not null)
            {
                yield return CarryPassage;
            }

            yield return site;
            below = atoms.OutputOf(adder, Primitive.CarryOut);
        }

        if (below is { } last)
        {
            yield return !atoms.LeavesDesign[last.Index] && atoms.Fanout[last.Index] is [var only] && IsFreeLut(atoms.Sinks[only])
                ? TakeLut(atoms.Sinks[only], last)
                : CarryPassage;
        }
    }

    private Part AdderPart(AtomId adder, NetId? below)
    {
        isTaken[adder] = true;
        bool makesSum = atoms.OutputOf(adder, Primitive.Sum) is not null;
        NetId[] operands =
        [
            .. atoms
                .ConnectionsInto(adder)
                .Where(input => atoms.Ports[input] != Primitive.CarryIn)
                .Select(atoms.NetOf)
                .Distinct(),
        ];
        var site = new Part(new Site { Primitive = adder, MakesSum = makesSum }, new SiteLoad(0, 0, 0, 0, makesSum ? 1 : 0), []);

        // The LUT of the same bit reads the carry in or, where that is a constant, both operands. Failing one, a small LUT that
        // makes an operand takes the place, as the inverters of a comparator do.
        NetId[] needed = atoms.ConnectionInto(adder, Primitive.CarryIn) is { } carry ? [atoms.NetOf(carry)] : operands;
        AtomId lut = (needed is [var first, ..] ? atoms.Fanout[first.Index].ToArray() : [])
            .Select(connection => atoms.Sinks[connection])
            .Where(lut => needed.All(net => atoms.Inputs[lut].Contains(net)))
            .OrderByDescending(lut => atoms.Inputs[lut].Length - OtherInputsOf(lut))
            .Concat(operands.Select(net => atoms.DriverOf[net.Index]))
            .FirstOrDefault(lut => !makesSum && IsFreeLut(lut) && OtherInputsOf(lut) <= clb.LutInputs - 2);

        // The clusterer does not know that the carry takes two pins, so the site is closed to its LUTs.
        return lut.Exists ? site.With(TakeLut(lut, below)) : site with { Load = site.Load with { Luts = 1 } };

        int OtherInputsOf(AtomId reader) => atoms.Inputs[reader].ToArray().Except(operands).Count();
    }

    private Part TakeLut(AtomId lut, NetId? below)
    {
        isTaken[lut] = true;
        Dedicate(atoms.ConnectionsInto(lut).Where(input => atoms.NetOf(input) == below));
        return LutPart(lut, inside: 0);
    }

    private bool IsReadOffChain(NetId carry) =>
        Leaves(carry, atoms.Fanout[carry.Index].ToArray().Count(connection => IsDedicated[connection])) > 0;
}
