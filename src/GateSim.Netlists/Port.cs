namespace GateSim.Netlists;

/// <summary>One bit of a netlist's interface. Bit 3 of a bus is named <c>bus[3]</c>.</summary>
/// <param name="Name">The port's name, unique among the inputs or among the outputs.</param>
/// <param name="Signal">The net that an input drives, or the signal that an output shows.</param>
public readonly record struct Port(string Name, Signal Signal)
{
    /// <summary>Whether its bus is declared as in <c>[0:7]</c>, where the lowest index is the most significant.</summary>
    internal bool IsAscending { get; init; }
}
