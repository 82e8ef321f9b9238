using GateSim.Fpga.Devices;
using GateSim.Fpga.Packing;

namespace GateSim.Fpga.Families;

/// <summary>Lattice's iCE40. A site is a logic cell: a LUT, a carry, and a flip-flop that only the LUT feeds.</summary>
internal sealed class Ice40 : Family
{
    public override bool Describes(PrimitiveKeys file) => !file.Clb.HasBypass;

    public override Device Equip(Device device, PrimitiveKeys file) =>
        device with
        {
            Carry =
                file.Carry is { IsMajority: true } carry && file.Clb is { HasLogicCells: true, LutInputs: >= 4 }
                    ? new FullAdderChain(carry.Delays)
                    : null,
            BlockRam = file.BlockRam,
            Dsp = file.Dsp,
        };

    public override string ConstraintsExtensionOf(Device device) => "pcf";

    /// <summary>The flip-flop takes over the cell's one output, so nothing else may read its LUT or its sum.</summary>
    public override (NetId Net, int Outputs)? RegisteredOutputOf(Site site, ElementBuilder builder)
    {
        AtomId driver = site.LutServesPrimitive ? site.Primitive : site.Lut;
        return driver.Exists && builder.Atoms.Outputs[driver] is [var output, ..] && builder.Leaves(output, inside: 1) == 0
            ? (output, 0)
            : null;
    }
}
