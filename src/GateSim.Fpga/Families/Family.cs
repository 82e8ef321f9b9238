using GateSim.Fpga.Devices;
using GateSim.Fpga.Mapping.Inference;
using GateSim.Fpga.Packing;

namespace GateSim.Fpga.Families;

/// <summary>
/// What the parts of one architecture have in common, after nextpnr's <c>HimbaechelAPI</c>. A device's file holds the numbers.
/// Its family says which primitives it has, which words go onto them and what is legal in a site. Each primitive's
/// <see cref="PrimitiveModel"/> says how that is packed, timed and checked. The stages ask, and never know who answers.
/// </summary>
internal abstract class Family
{
    /// <summary>A file belongs to the first of these that describes it, so a special case stands first.</summary>
    public static ImmutableArray<Family> BuiltIn { get; } = [new Academic(), new Series7(), new Ice40()];

    /// <summary>Whether a file describes a part of this family.</summary>
    public abstract bool Describes(PrimitiveKeys file);

    /// <summary>
    /// Gives a device its primitives. Users print a device and edit its grid or its CLB, so a primitive of the file that then has
    /// no place is no error: the device lacks it.
    /// </summary>
    public abstract Device Equip(Device device, PrimitiveKeys file);

    /// <summary>
    /// Builds the cells on words that the family has a way of its own for. What it leaves goes to the common mappers, which build
    /// it from the device's RAM, DSP blocks, carry chain and wide multiplexers.
    /// </summary>
    public virtual IEnumerable<Substitution> MapWords(Netlist netlist, Device device) => [];

    /// <summary>The kinds of tile that a large memory may be built from, the best first.</summary>
    public virtual IEnumerable<BlockRamTile> RamsFor(MemoryPlan memory, Device device) => device.HardTiles.OfType<BlockRamTile>();

    /// <summary>The kind of file in which a part's own tools take its clocks.</summary>
    public virtual string ConstraintsExtensionOf(Device device) => "sdc";

    /// <summary>Whether a site can hold a load.</summary>
    public virtual bool Admits(ClbArchitecture clb, SiteLoad load) =>
        (load.Luts < 2 || (load.Luts == 2 && clb.PairedLutInputs > 0 && load.LutInputs <= clb.PairedLutInputs))
        && load.FlipFlops <= clb.FlipFlopsPerSite
        && load.Bypasses <= (clb.HasBypass ? 1 : 0)
        && load.Outputs <= clb.OutputsPerSite;

    /// <summary>Whether one of a CLB's slices can hold a load. Only the first can be memory.</summary>
    public virtual bool Admits(SliceLoad load, int slice) => load.Writes == 0 || slice == 0;

    /// <summary>The net that the flip-flop of a primitive's site can load, and how many outputs of the site that adds.</summary>
    public virtual (NetId Net, int Outputs)? RegisteredOutputOf(Site site, ElementBuilder builder) =>
        site.Primitive.Exists && builder.Atoms.Outputs[site.Primitive] is [var output, ..]
            ? (output, builder.Leaves(output, inside: 1))
            : null;
}
