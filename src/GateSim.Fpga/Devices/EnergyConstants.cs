namespace GateSim.Fpga.Devices;

/// <summary>What energy is computed from, besides the wires. The defaults are assumed, for a 40 nm process.</summary>
internal sealed record EnergyConstants
{
    /// <summary>The core's supply voltage.</summary>
    public double SupplyVolts { get; init; } = 1;

    /// <summary>The metal's capacitance, for a kind of wire that states none. The default is VTR's for 40 nm.</summary>
    public double MetalFfPerTile { get; init; } = 22.5;

    /// <summary>What a net charges for each pin that it reaches: the multiplexer, the local wire and the pin.</summary>
    public double PinFf { get; init; } = 10;

    /// <summary>What is charged inside a LUT or a flip-flop when its output changes.</summary>
    public double CellFf { get; init; } = 20;

    /// <summary>A flip-flop's share of the clock network.</summary>
    public double ClockFf { get; init; } = 5;
}
