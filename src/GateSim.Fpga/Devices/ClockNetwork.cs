namespace GateSim.Fpga.Devices;

/// <summary>What the clock tree takes from each period, in picoseconds, and the other signals that it can carry.</summary>
/// <param name="Skew">By how much the capturing edge may come before the launching one.</param>
/// <param name="Uncertainty">The allowance for jitter.</param>
/// <param name="GlobalBuffers">The buffers that take large enables and resets, if the part's tools use any so.</param>
internal sealed record ClockNetwork(int Skew = 0, int Uncertainty = 0, GlobalBuffers? GlobalBuffers = null);

/// <summary>Buffers with their own wires to every flip-flop. Each clock takes one, half may take enables, half resets.</summary>
/// <param name="Count">How many there are.</param>
/// <param name="Fanout">The flip-flops that an enable or a reset must reach to get one.</param>
/// <param name="Delay">From a cell's output, by way of a buffer, to a site, in picoseconds.</param>
internal sealed record GlobalBuffers(int Count, int Fanout, int Delay);
