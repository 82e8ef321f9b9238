using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Families;

/// <summary>
/// AMD's 7 series and Virtex-6 (UG474, UG364). Each site has a pin that passes its LUT by, and the carry chain, the wide
/// multiplexers and LUT memory all depend on that.
/// </summary>
internal class Series7 : Family
{
    public override bool Describes(PrimitiveKeys file) => file.Clb.HasBypass;

    public override Device Equip(Device device, PrimitiveKeys file) =>
        device with
        {
            Carry = file.Carry is { IsMajority: false } carry ? new MultiplexedCarry(carry.Delays) : null,
            WideMuxes = file.WideMuxes(levels: 2),
            LutMemory = file.LutMemory(lutsPerRam: 4),
            BlockRam = file.BlockRam,
            Dsp = file.Dsp,
        };

    /// <summary>Vivado takes the 7 series, but not Virtex-6.</summary>
    public override string ConstraintsExtensionOf(Device device) =>
        device.Name.StartsWith("xc6", StringComparison.OrdinalIgnoreCase) ? "sdc" : "xdc";
}
