using GateSim.Fpga.Devices;
using GateSim.Fpga.Timing;

namespace GateSim.Fpga.Families;

/// <summary>One way to set up a block RAM.</summary>
/// <param name="Sites">The sites of a tile that it takes.</param>
/// <param name="Words">Its depth, a power of two.</param>
/// <param name="Width">The bits in a word.</param>
/// <param name="SimpleDualPort">Whether it has one port that only reads and one that only writes.</param>
/// <param name="ByteWidth">The bits that share a write enable.</param>
internal sealed record BlockRamShape(int Sites, int Words, int Width, bool SimpleDualPort, int ByteWidth);

/// <summary>A tile of RAM. A block has two ports, each of which can read and write.</summary>
internal record BlockRamTile : HardTile
{
    /// <summary>Reading a word takes about as long as so many LUTs with their wires.</summary>
    private const int ReadLevels = 3;

    public BlockRamTile(JsonFields keys, PrimitiveKind kind)
        : base(keys, kind)
    {
        int byteWidth = keys.Integer("byte_width", 1, 256);
        Shapes = keys.Objects("shapes", 64, shape => ReadShape(shape, byteWidth));
        keys.Check(!Shapes.IsEmpty, "shapes", "needs at least one shape");
        ReadPs = keys.Delay("read");
        HasOutputRegister = keys.Flag("has_output_register", otherwise: true);
        HasReadReset = keys.Flag("has_read_reset", otherwise: true);
    }

    public ImmutableArray<BlockRamShape> Shapes { get; }

    /// <summary>From the clock edge to the word read, without the output register.</summary>
    public int ReadPs { get; init; }

    /// <summary>Whether a block has a register behind the word read.</summary>
    public bool HasOutputRegister { get; }

    /// <summary>Whether a block can reset the word that it has read.</summary>
    public bool HasReadReset { get; }

    public override SlotKind Slot => new(TileKind.BlockRam, Letter: Letter);

    public override int SitesPerBlock => Sites;

    public override int? TilesWithin(UsageLimits limits) => Kind == PrimitiveKind.BlockRam ? limits.BlockRams : null;

    public override double? MhzAt(SpeedGrade grade) => grade.BlockRamMhz;

    public override int LevelsTo(Netlist netlist, NetId output) => ReadLevels;

    /// <summary>Whether some shape has the bits and the ports of a block. A bit that no port shows takes no room.</summary>
    public override bool Holds(Primitive primitive, ClbArchitecture clb)
    {
        bool[] isLive = primitive.Definition.FindLiveNets();
        return primitive.Definition.Cells.All(cell =>
            cell.Type is not Memory memory || Fits(memory.Shape, BitsRead(cell, memory))
        );

        int BitsRead(Cell cell, Memory memory) =>
            Enumerable
                .Range(0, memory.Shape.Width)
                .Count(bit => cell.Outputs.Any(port => !port.IsEmpty && isLive[port[bit].Index]));

        bool Fits(MemoryShape memory, int width) =>
            Shapes.Any(shape =>
                shape.Sites == primitive.Size
                && (long)shape.Words * shape.Width >= (long)memory.Words * width
                && (!shape.SimpleDualPort || memory.WritePorts <= 1)
            );
    }

    /// <summary>A block's first register stands for reading its array. One behind that is the fast output register.</summary>
    public override PrimitiveDelays DelaysOf(Primitive primitive, Delays delays) =>
        new()
        {
            Setup = Setup,
            AfterWrite = ReadPs,
            ClockToOutput = register =>
                primitive.Definition.KindOf(register.Data.Net) == NetKind.Register ? ClockToOutput : ReadPs,
        };

    public override BlockRamTile Scaled(Func<int, int> scale) =>
        this with
        {
            ReadPs = scale(ReadPs),
            ClockToOutput = scale(ClockToOutput),
            Setup = scale(Setup),
        };

    private BlockRamShape ReadShape(JsonFields shape, int byteWidth)
    {
        int words = shape.Integer("words", 2, 1 << 24);
        shape.Check(int.IsPow2(words), "words", "must be a power of two");
        return new BlockRamShape(
            shape.Integer("sites", 1, Sites),
            words,
            shape.Integer("width", 1, 256),
            shape.Flag("simple_dual_port"),
            shape.OptionalInteger("byte_width", 1, 256) ?? byteWidth
        );
    }
}
