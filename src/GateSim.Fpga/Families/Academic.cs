using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Families;

/// <summary>LUTs and flip-flops alone, as in VTR's architectures. Primitives need fixed columns and control pins.</summary>
internal sealed class Academic : Family
{
    public override bool Describes(PrimitiveKeys file) => file.Grid.Columns is null || !file.Clb.HasControlPins;

    public override Device Equip(Device device, PrimitiveKeys file) => device;
}
