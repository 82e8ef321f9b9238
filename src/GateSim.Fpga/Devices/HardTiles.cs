namespace GateSim.Fpga.Devices;

/// <summary>A kind of tile that stands in columns of its own, and spans several rows.</summary>
public abstract record HardTile
{
    /// <summary>The letter of its columns in <see cref="GridLayout.Columns"/>.</summary>
    public required char Letter { get; init; }

    /// <summary>The rows that one spans. The first starts at row 0.</summary>
    public required int Height { get; init; }

    /// <summary>The smallest blocks that one holds.</summary>
    public required int Sites { get; init; }

    /// <summary>The setup time at a block's registers, in picoseconds.</summary>
    public required int Setup { get; init; }

    /// <summary>From the clock edge to a block's output register, in picoseconds.</summary>
    public required int ClockToOutput { get; init; }

    /// <summary>Rectangles that have none, besides the grid's own holes.</summary>
    public IReadOnlyList<GridHole>? Holes { get; init; }
}

/// <summary>Block RAM. A block has two ports, each of which can read and write.</summary>
public sealed record BlockRamTile : HardTile
{
    /// <summary>The ways in which a block can be set up.</summary>
    public required IReadOnlyList<BlockRamShape> Shapes { get; init; }

    /// <summary>The bits that share a write enable.</summary>
    public required int ByteWidth { get; init; }

    /// <summary>From the clock edge to the word read, without the output register, in picoseconds.</summary>
    public required int Read { get; init; }

    /// <summary>Whether a block has a register behind the word read.</summary>
    public bool HasOutputRegister { get; init; } = true;

    /// <summary>Whether a block can reset the word that it has read.</summary>
    public bool HasReadReset { get; init; } = true;

    /// <summary>Whether some shape has the bits and the ports of a block. A bit that no port shows takes no room.</summary>
    internal bool Holds(Primitive block)
    {
        bool[] isLive = block.Definition.FindLiveNets();
        return block.Definition.Cells.All(cell => cell.Type is not Memory memory || Fits(memory.Shape, BitsRead(cell, memory)));

        int BitsRead(Cell cell, Memory memory) =>
            Enumerable
                .Range(0, memory.Shape.Width)
                .Count(bit => cell.Outputs.Any(port => !port.IsEmpty && isLive[port[bit].Index]));

        bool Fits(MemoryShape memory, int width) =>
            Shapes.Any(shape =>
                shape.Sites == block.Size
                && (long)shape.Words * shape.Width >= (long)memory.Words * width
                && (!shape.SimpleDualPort || memory.WritePorts <= 1)
            );
    }
}

/// <summary>One way to set up a block RAM.</summary>
public sealed record BlockRamShape
{
    /// <summary>The sites of a tile that it takes.</summary>
    public required int Sites { get; init; }

    /// <summary>Its depth, a power of two.</summary>
    public required int Words { get; init; }

    /// <summary>The bits in a word.</summary>
    public required int Width { get; init; }

    /// <summary>Whether it has one port that only reads and one that only writes.</summary>
    public bool SimpleDualPort { get; init; }

    /// <summary>The bits that share a write enable, where that is not the tile's <see cref="BlockRamTile.ByteWidth"/>.</summary>
    public int? ByteWidth { get; init; }
}

/// <summary>DSP blocks: a signed multiplier and an adder, with registers before, between and behind them.</summary>
public sealed record DspTile : HardTile
{
    /// <summary>The bits of the multiplier's wider operand, with its sign.</summary>
    public required int WideOperand { get; init; }

    /// <summary>The bits of the other. A block hands its sum to the one above shifted by one less.</summary>
    public required int NarrowOperand { get; init; }

    /// <summary>The bits of the adder.</summary>
    public required int SumWidth { get; init; }

    /// <summary>Whether it can hand its sum on at all. If not, the products of a wide multiplier are added in logic.</summary>
    public bool HasCascade { get; init; } = true;

    /// <summary>Through the multiplier, in picoseconds.</summary>
    public required int Multiplier { get; init; }

    /// <summary>Through the adder, in picoseconds.</summary>
    public required int Adder { get; init; }

    /// <summary>The same for a sum that comes up the cascade. Null costs <see cref="Adder"/>.</summary>
    public int? Cascade { get; init; }

    /// <summary>Whether a product can leave without passing the adder. On AMD's parts it cannot: the adder finishes it.</summary>
    public bool HasAdderBypass { get; init; }

    /// <summary>
    /// The setup time of a pin that goes straight to a register, in picoseconds. Null costs <see cref="HardTile.Setup"/>.
    /// </summary>
    public int? InputSetup { get; init; }

    /// <summary>Whether its adder is as wide as those of a block, and it has the cascade if the block uses one.</summary>
    internal bool Holds(Primitive block) =>
        block.Size <= Sites
        && (
            HasCascade
            || (
                !block.Inputs.Any(port => port.IsCascade)
                && block.Definition.Cells.All(cell => cell.Outputs[0].Length <= SumWidth)
            )
        );
}
