using System.Collections;
using System.Numerics;

namespace GateSim.Netlists.Cells;

/// <summary>The shape and first contents of a memory.</summary>
/// <param name="Words">The number of words. An address beyond them reads 0, and writes nothing.</param>
/// <param name="Width">The bits in a word.</param>
/// <param name="ReadPorts">The ports that read, which take no clock. A register behind one makes it synchronous.</param>
/// <param name="WritePorts">
/// The ports that write, each at the edge of its clock. Of two that write one bit, the later port wins.
/// </param>
public sealed record MemoryShape(int Words, int Width, int ReadPorts, int WritePorts)
{
    /// <summary>The bits before the first write, word after word. Null is all 0.</summary>
    public BitArray? Contents { get; init; }

    /// <summary>What it is to be built from.</summary>
    public Resource Resource { get; init; }

    /// <summary>The bits of an address.</summary>
    public int AddressBits => AddressBitsFor(Words);

    /// <summary>The bits of <see cref="Contents"/> that its source does not give. Null is none.</summary>
    internal BitArray? Blanks { get; init; }

    /// <summary>Whether its source leaves open which of two ports wins, as where they are in different processes.</summary>
    internal bool HasRacingWrites { get; init; }

    /// <summary>Where it begins within the memory that it is a piece of.</summary>
    internal (int Word, int Bit) Origin { get; init; }

    internal static int AddressBitsFor(int words) => words <= 1 ? 0 : BitOperations.Log2((uint)words - 1) + 1;

    internal bool StartsHigh(int word, int bit) => Contents?[(word * Width) + bit] ?? false;
}

/// <summary>The signals on a memory's write port.</summary>
/// <param name="Clock">Its rising edge writes.</param>
/// <param name="Address">The word.</param>
/// <param name="Data">Its new bits.</param>
/// <param name="Enables">For each bit, whether it is written.</param>
public sealed record WritePort(
    Signal Clock,
    ImmutableArray<Signal> Address,
    ImmutableArray<Signal> Data,
    ImmutableArray<Signal> Enables
);

/// <summary>An array of words. Its inputs are each read port's address, and then the four parts of each write port.</summary>
internal sealed class Memory(string arrayName, MemoryShape shape) : WordCell("memory", InputsOf(shape), OutputsOf(shape))
{
    private const int PortsPerWrite = 4;

    /// <summary>
    /// The array's name in the design. Its pieces have it too, so that a stored bit has one name however it is mapped.
    /// </summary>
    public string ArrayName => arrayName;

    public MemoryShape Shape => shape;

    /// <summary>The position of a write port's clock among the inputs. Its address, data and enables follow.</summary>
    public int FirstInputOf(int writePort) => shape.ReadPorts + (PortsPerWrite * writePort);

    public WritePort[] WritesOf(IReadOnlyList<ImmutableArray<Signal>> inputs) =>
        [
            .. Enumerable
                .Range(0, shape.WritePorts)
                .Select(FirstInputOf)
                .Select(first => new WritePort(inputs[first][0], inputs[first + 1], inputs[first + 2], inputs[first + 3])),
        ];

    /// <summary>A register for each bit, and a multiplexer for each read port.</summary>
    private protected override Signal[][] Define(NetlistBuilder b, Signal[][] inputs) =>
        Build(b, inputs[..shape.ReadPorts], WritesOf([.. inputs.Select(ImmutableArray.Create)]));

    /// <summary>Builds the definition over any signals, so that constants and shared pins leave less to build.</summary>
    public Signal[][] Build(NetlistBuilder b, Signal[][] addresses, WritePort[] writes)
    {
        if ((long)shape.Words * shape.Width * (2 + shape.ReadPorts) > Formats.NetlistFile.MaxNets)
        {
            throw new InputException(
                $"memory {Spelling.Quote(arrayName)} has {(long)shape.Words * shape.Width:N0} bits, "
                    + "which is too many to turn into gates. Make it smaller."
            );
        }

        var words = new Signal[1 << shape.AddressBits][];
        for (int word = 0; word < words.Length; word++)
        {
            Signal[] addressed = Array.ConvertAll(writes, write => b.IsValue(write.Address.AsSpan(), word));
            words[word] =
            [
                .. Enumerable
                    .Range(0, shape.Width)
                    .Select(bit => word < shape.Words ? Stored(b, word, bit, writes, addressed) : Signal.False),
            ];
        }

        return Array.ConvertAll(addresses, address => b.Select(address, words));
    }

    private static ImmutableArray<CellPort> InputsOf(MemoryShape shape) =>
        [
            .. Enumerable.Range(0, shape.ReadPorts).Select(port => new CellPort($"read{port}", shape.AddressBits)),
            .. Enumerable.Range(0, shape.WritePorts).SelectMany(port => InputsOfWrite(shape, port)),
        ];

    private static CellPort[] InputsOfWrite(MemoryShape shape, int port) =>
        [
            new($"clock{port}", 1) { IsClock = true },
            new($"write{port}", shape.AddressBits),
            new($"data{port}", shape.Width),
            new($"enable{port}", shape.Width),
        ];

    private static ImmutableArray<CellPort> OutputsOf(MemoryShape shape) =>
        [.. Enumerable.Range(0, shape.ReadPorts).Select(port => new CellPort($"word{port}", shape.Width) { Follows = [port] })];

    /// <summary>
    /// One bit. A register has one clock, so where several write it, the bit is the parity of a register for each, and a
    /// port sets its own so that the parity comes out right (LaForest, Liu, Rapati and Steffan, 2012).
    /// </summary>
    private Signal Stored(NetlistBuilder b, int word, int bit, WritePort[] writes, Signal[] addressed)
    {
        Signal[] clocks = [.. writes.Select(write => write.Clock).Distinct()];
        string name = $"{arrayName}[{shape.Origin.Word + word}][{shape.Origin.Bit + bit}]";
        Signal[] shares =
        [
            .. clocks.Select(
                (_, index) => b.NamedRegister(index == 0 ? name : $"{name}${index}", index == 0 && shape.StartsHigh(word, bit))
            ),
        ];
        foreach ((Signal share, Signal clock) in shares.Zip(clocks))
        {
            Signal data = Signal.False;
            Signal enable = Signal.False;
            foreach ((int port, WritePort write) in writes.Index().Where(write => write.Item.Clock == clock))
            {
                Signal writesIt = b.And(addressed[port], write.Enables[bit]);
                data = enable == Signal.False ? write.Data[bit] : b.SharedMux(writesIt, write.Data[bit], data);
                enable = b.Or(enable, writesIt);
            }

            b.Drive(share, b.Xor([data, .. shares.Where(other => other != share)]), enable);
            b.ClockWith(share, clock);
        }

        return shares is [] ? Signal.Constant(shape.StartsHigh(word, bit)) : b.Xor(shares);
    }
}
