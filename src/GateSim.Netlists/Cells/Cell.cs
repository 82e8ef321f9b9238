namespace GateSim.Netlists.Cells;

/// <summary>A cell of a <see cref="Netlist"/>.</summary>
/// <param name="Index">Its position in <see cref="Netlist.Cells"/>.</param>
public readonly record struct CellId(int Index);

/// <summary>One pin of a cell.</summary>
/// <param name="Cell">The cell.</param>
/// <param name="Port">The port's position among the inputs, or among the outputs, of the cell's type.</param>
/// <param name="Bit">The pin's position in the port, least significant first.</param>
public readonly record struct CellPin(CellId Cell, int Port, int Bit);

/// <summary>A part of a circuit that is more than one gate, and stays whole: an adder, a memory, a block of a device.</summary>
/// <param name="Type">What it does, and its ports.</param>
/// <param name="Name">Its hierarchical name.</param>
/// <param name="Origin">Its unit, and its line of HDL.</param>
/// <param name="Inputs">For each input port, the signals on its pins.</param>
/// <param name="Outputs">For each output port, the nets that it drives, or none if the port is not used.</param>
public sealed record Cell(
    CellType Type,
    string Name,
    Origin Origin,
    ImmutableArray<ImmutableArray<Signal>> Inputs,
    ImmutableArray<ImmutableArray<NetId>> Outputs
)
{
    /// <summary>The signals on its clock pins, or on all its other pins.</summary>
    internal IEnumerable<Signal> Pins(bool clocks) =>
        Inputs.Where((_, port) => Type.Inputs[port].IsClock == clocks).SelectMany(pins => pins);
}
