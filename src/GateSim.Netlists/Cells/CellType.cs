namespace GateSim.Netlists.Cells;

/// <summary>A named group of a cell's pins.</summary>
/// <param name="Name">Its name, unique within the cell.</param>
/// <param name="Width">The number of pins.</param>
public sealed record CellPort(string Name, int Width)
{
    /// <summary>Whether an input's rising edge clocks the cell.</summary>
    public bool IsClock { get; init; }

    /// <summary>The input ports that an output follows without a clock edge.</summary>
    public ImmutableArray<int> Follows { get; init; } = [];

    /// <summary>Whether an input can be fed by the neighbour in a chain, on wires of its own.</summary>
    internal bool IsCascade { get; init; }
}

/// <summary>
/// What a cell does. Each type has one plain <see cref="Definition"/>: simulation and proofs use it, and every mapping is
/// checked against it.
/// </summary>
public abstract class CellType
{
    private readonly Lazy<Netlist> definition;

    private protected CellType(string name, ImmutableArray<CellPort> inputs, ImmutableArray<CellPort> outputs)
    {
        Name = name;
        Inputs = inputs;
        Outputs = outputs;
        definition = new Lazy<Netlist>(Define);
    }

    /// <summary>The kind of cell, in words.</summary>
    public string Name { get; }

    /// <summary>The input ports.</summary>
    public ImmutableArray<CellPort> Inputs { get; }

    /// <summary>The output ports.</summary>
    public ImmutableArray<CellPort> Outputs { get; }

    /// <summary>The cell made of simpler parts. Its ports are the cell's pins, in order.</summary>
    public Netlist Definition => definition.Value;

    private protected abstract Netlist Define();
}

/// <summary>An operation on words, whatever device it is later built for.</summary>
internal abstract class WordCell(string name, ImmutableArray<CellPort> inputs, ImmutableArray<CellPort> outputs)
    : CellType(name, inputs, outputs)
{
    /// <summary>Builds the outputs, port by port, from the inputs.</summary>
    private protected abstract Signal[][] Define(NetlistBuilder b, Signal[][] inputs);

    private protected sealed override Netlist Define()
    {
        var b = new NetlistBuilder(Name);
        Signal[][] outputs = Define(b, [.. Inputs.Select(port => b.Input(port.Name, port.Width))]);
        foreach ((CellPort port, Signal[] bits) in Outputs.Zip(outputs))
        {
            b.Output(port.Name, bits);
        }

        return b.Build();
    }
}
