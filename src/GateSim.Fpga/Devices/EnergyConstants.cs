namespace GateSim.Fpga.Devices;

/// <summary>What energy is computed from, besides the wires. The defaults are assumed, for a 40 nm process.</summary>
/// <param name="SupplyVolts">The core's supply voltage.</param>
/// <param name="MetalFfPerTile">The metal's capacitance, for a kind of wire that states none. The default is VTR's.</param>
/// <param name="PinFf">What a net charges for each pin that it reaches: the multiplexer, the local wire and the pin.</param>
/// <param name="CellFf">What is charged inside a LUT or a flip-flop when its output changes.</param>
/// <param name="ClockFf">A flip-flop's share of the clock network.</param>
internal sealed record EnergyConstants(
    double SupplyVolts = 1,
    double MetalFfPerTile = 22.5,
    double PinFf = 10,
    double CellFf = 20,
    double ClockFf = 5
);
