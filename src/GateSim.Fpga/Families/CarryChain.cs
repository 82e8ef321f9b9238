using GateSim.Fpga.Devices;
using GateSim.Fpga.Mapping.Inference;
using GateSim.Fpga.Packing;
using GateSim.Fpga.Timing;

namespace GateSim.Fpga.Families;

/// <summary>The delays of a carry chain.</summary>
/// <param name="LutToSum">From a site's LUT to its sum.</param>
/// <param name="LutToCarry">From a site's LUT, or its bypass pin, to its carry.</param>
/// <param name="CarryToSum">From the carry into a site to its sum.</param>
/// <param name="CarryToCarry">From the carry into a site to the carry out of it.</param>
/// <param name="NextSlice">Extra from the last site of a slice to the first of the one above.</param>
/// <param name="Output">Out of the slice from a sum or a carry.</param>
internal sealed record CarryDelays(int LutToSum, int LutToCarry, int CarryToSum, int CarryToCarry, int NextSlice, int Output)
{
    public static CarryDelays Read(JsonFields keys) =>
        new(
            keys.Delay("lut_to_sum"),
            keys.Delay("lut_to_carry"),
            keys.Delay("carry_to_sum"),
            keys.Delay("carry_to_carry"),
            keys.Delay("next_slice", otherwise: 0),
            keys.Delay("output")
        );

    public CarryDelays Scaled(Func<int, int> scale) =>
        new(scale(LutToSum), scale(LutToCarry), scale(CarryToSum), scale(CarryToCarry), scale(NextSlice), scale(Output));
}

/// <summary>A carry chain: one bit at each site, and from a slice up to the one above.</summary>
internal abstract record CarryChain(CarryDelays Ps) : SlicePrimitive
{
    /// <summary>A bit in the middle of a chain.</summary>
    protected abstract Primitive Link { get; }

    public sealed override bool Builds(PrimitiveKind kind) => kind == PrimitiveKind.Carry;

    /// <summary>Builds the lowest bits of an adder. The chain may take in another adder of the design too.</summary>
    public abstract Substitution Add(Cell adder, int width, NetlistView view, ClbArchitecture clb);

    public abstract Substitution Compare(Cell comparator, ClbArchitecture clb);

    /// <summary>Whether a vendor's report counts a carry cell for a site with a bit of a chain.</summary>
    public abstract bool BeginsCell(Site site);

    /// <summary>Builds a bit of the other kind of chain. One takes two operands, and the other their parity and either.</summary>
    public Substitution Adopt(Cell foreign)
    {
        var patch = new SubstitutionBuilder(foreign.Origin);
        Signal[] pins = patch.Read(foreign.Inputs.Select(port => port[0]));
        Signal[] outputs = patch.Body.Apply(Link, [patch.Body.Xor(pins[0], pins[1])], [pins[1]], [pins[2]]);
        foreach ((ImmutableArray<NetId> nets, Signal output) in foreign.Outputs.Zip(outputs))
        {
            patch.Replace(nets, [output]);
        }

        return patch.Build();
    }

    public sealed override void PackChains(ElementBuilder builder) => builder.AddChains(PrimitiveKind.Carry, PartsOf);

    public override int LevelsTo(Netlist netlist, NetId output) => netlist.PinAt(output).Port == Primitive.Sum ? 1 : 0;

    public override PrimitiveDelays DelaysOf(Primitive primitive, Delays delays) =>
        new()
        {
            Through = (input, output) =>
                (input, output) switch
                {
                    (Primitive.CarryIn, Primitive.Sum) => Ps.CarryToSum,
                    (Primitive.CarryIn, _) => Ps.CarryToCarry,
                    (_, Primitive.Sum) => Ps.LutToSum,
                    _ => Ps.LutToCarry,
                },
        };

    public override int EntryPs(int port) => port == Primitive.CarryIn ? Ps.LutToCarry : 0;

    public override int ExitPs(int port, Delays delays) => Ps.Output;

    public override int OwnWirePs(bool leavesClb, bool entersLut, Delays delays) =>
        (leavesClb ? Ps.NextSlice : 0) + (entersLut ? Math.Max(0, Ps.CarryToSum - delays.Lut) : 0);

    public override CarryChain Scaled(Func<int, int> scale) => this with { Ps = Ps.Scaled(scale) };

    /// <summary>The sites of a chain, from the bottom up.</summary>
    protected abstract IEnumerable<SitePart> PartsOf(ElementBuilder builder, AtomId[] chain);
}
