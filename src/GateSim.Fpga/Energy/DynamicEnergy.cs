using GateSim.Fpga.Devices;
using GateSim.Fpga.Packing;
using GateSim.Fpga.Routing;

namespace GateSim.Fpga.Energy;

/// <summary>
/// Switching energy in nanojoules: half of C V^2 for each toggle. It leaves out glitches and leakage, and is for comparing
/// designs on one device.
/// </summary>
/// <param name="WiresNj">In the routed wires.</param>
/// <param name="LogicNj">In LUTs, flip-flops and their pins.</param>
/// <param name="ClockNj">In the clock network.</param>
internal readonly record struct DynamicEnergy(double WiresNj, double LogicNj, double ClockNj)
{
    /// <summary>All three together.</summary>
    public double TotalNj => WiresNj + LogicNj + ClockNj;

    /// <summary>The energy of a simulated run.</summary>
    /// <param name="routing">The design.</param>
    /// <param name="toggles">How often each net of its mapped netlist changed.</param>
    /// <param name="cycles">The clock cycles of the run.</param>
    public static DynamicEnergy Of(RoutedDesign routing, ImmutableArray<long> toggles, long cycles)
    {
        PackedDesign packing = routing.Placement.Packing;
        AtomGraph atoms = packing.Atoms;
        EnergyConstants constants = packing.Device.Energy;
        ArgumentOutOfRangeException.ThrowIfNotEqual(toggles.Length, atoms.Netlist.NetCount);

        double wires = routing
            .Trees.Wires.Zip(packing.Nets.Ids, (tree, net) => toggles[net.Index] * tree.Sum(CapacitanceOf))
            .Sum();
        double logic = Enumerable
            .Range(0, toggles.Length)
            .Where(net => atoms.DriverOf[net].Exists)
            .Sum(net => toggles[net] * (constants.CellFf + (constants.PinFf * atoms.Fanout[net].Length)));
        double clock = 2.0 * cycles * packing.Mapped.FlipFlops * constants.ClockFf;
        double nanojoulesPerFf = 0.5e-6 * constants.SupplyVolts * constants.SupplyVolts;
        return new DynamicEnergy(wires * nanojoulesPerFf, logic * nanojoulesPerFf, clock * nanojoulesPerFf);

        double CapacitanceOf(RoutedWire wire)
        {
            WireType kind = routing.Graph.HopOf(wire.Bundle).Wire;
            double metal = kind.MetalFfPerTile > 0 ? kind.MetalFfPerTile : constants.MetalFfPerTile;
            return kind.LoadFf + (routing.Graph.LengthOf(wire.Bundle) * metal);
        }
    }
}
