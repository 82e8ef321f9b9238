using System.Collections;
using System.Globalization;
using System.Text.RegularExpressions;
using GateSim.Netlists.Cells;

namespace GateSim.Netlists.Formats.Yosys;

/// <summary>Yosys's memories, with the registers that it has merged into their read ports.</summary>
internal static partial class YosysMemories
{
    /// <summary>Several times the block RAM of the largest device.</summary>
    public const int MostBits = 1 << 27;

    /// <summary>More than any register file has.</summary>
    private const int MostPorts = 1 << 16;

    public static bool TryAdd(YosysCell cell)
    {
        if (cell.Type != "$mem_v2")
        {
            return false;
        }

        AddMemory(cell);
        return true;
    }

    private static void AddMemory(YosysCell cell)
    {
        YosysValues settings = cell.Parameters;
        int size = settings.Number("SIZE");
        int width = settings.Number("WIDTH");
        int offset = settings.Number("OFFSET");
        int addressBits = settings.Number("ABITS");
        int reads = settings.Number("RD_PORTS");
        int writes = settings.Number("WR_PORTS");
        string name = cell.FullName;
        bool isNegative = size < 0 || width < 0 || reads < 0 || writes < 0;
        if (isNegative || Math.Max(reads, writes) > MostPorts || (long)size * Math.Max(1, width) > MostBits)
        {
            throw Fault($"is over the limit of {MostBits:N0} bits or of {MostPorts:N0} ports.");
        }

        if (settings.Bits("WR_CLK_ENABLE", writes).Contains(false))
        {
            throw Fault("is written without a clock. Write to it only at a clock edge.");
        }

        if (offset < 0)
        {
            throw Fault("has negative indices, whose signs Yosys loses. Write its range with a minus sign, or from 0.");
        }

        // An array that starts at a word other than 0 is made longer, so that no adder is needed to address it.
        int lowest = offset & -(1 << MemoryShape.AddressBitsFor(size));
        List<Wire[]> addresses =
        [
            .. Enumerable
                .Range(0, reads)
                .Select(port => Slice("RD_ADDR", port, addressBits))
                .DistinctBy(address => string.Join(' ', address)),
        ];
        Match piece = PieceName().Match(name);
        var shape = new MemoryShape(offset + size - lowest, width, addresses.Count, writes)
        {
            Contents = new BitArray([.. new bool[(offset - lowest) * width], .. settings.Bits("INIT", checked(size * width))]),
            Blanks = cell.Wiring.ShowsUnknowns ? BlanksOf(settings.Text("INIT"), offset - lowest, size, width) : null,
            HasRacingWrites =
                cell.Wiring.ShowsUnknowns
                && (settings.Text("WR_PRIORITY_MASK") ?? "").Count(bit => bit == '1') < writes * (writes - 1L) / 2,
            Origin = piece.Success ? (NumberIn(piece.Groups[2]), NumberIn(piece.Groups[3])) : (lowest, 0),
            Resource = cell.Owner.RamStyle(cell.Attributes) switch
            {
                "block" or "ultra" => Resource.Block,
                "distributed" => Resource.Distributed,
                "registers" or "register" or "logic" => Resource.Logic,
                _ => Resource.Auto,
            },
        };

        NetlistBuilder b = cell.Builder;
        Wiring wiring = cell.Wiring;
        var memory = new Lazy<CellId>(() => b.NamedMemory(piece.Success ? piece.Groups[1].Value : name, shape));
        var ports = new Lazy<WritePort[]>(() => [.. Enumerable.Range(0, writes).Select(WriteOf)]);
        for (int port = 0; port < reads; port++)
        {
            Wire[] address = Slice("RD_ADDR", port, addressBits);
            Wire[] data = Slice("RD_DATA", port, width);
            bool isClocked = settings.Bits("RD_CLK_ENABLE", reads)[port];
            Wire[] word = isClocked ? [.. data.Select(_ => wiring.AddWire())] : data;
            int own = addresses.FindIndex(known => known.SequenceEqual(address));
            wiring.Add(cell.Place, address, word, () => WordAt(own, Relative(address)));
            if (isClocked)
            {
                AddReadRegisters(cell, port, word, data, ports, () => Relative(address)[..shape.AddressBits]);
            }
        }

        wiring.AddLater(cell.Place, () =>
        {
            foreach ((int port, WritePort write) in ports.Value.Index())
            {
                b.Write(memory.Value, port, write);
            }
        });

        InputException Fault(string complaint) => cell.Place.Fault($"memory {Spelling.Quote(name)} {complaint}");

        static int NumberIn(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

        Wire[] Slice(string port, int index, int length) => cell[port][(index * length)..((index + 1) * length)];

        Signal[] WordAt(int port, Signal[] address) =>
            wiring.DefinedUnless(
                () => b.Or(address.AsSpan(shape.AddressBits)),
                b.Read(memory.Value, port, address.AsSpan(..shape.AddressBits))
            );

        Signal[] Relative(Wire[] address)
        {
            Signal[] pins = Word.Extend(wiring[address], Math.Max(addressBits, shape.AddressBits));
            return lowest == 0 ? pins : b.Subtract(pins, Word.Of(lowest, pins.Length));
        }

        WritePort WriteOf(int port)
        {
            Signal clock = wiring[cell["WR_CLK"][port]].InvertIf(!settings.Bits("WR_CLK_POLARITY", writes)[port]);
            Signal[] address = Relative(Slice("WR_ADDR", port, addressBits));
            Signal isWithin = !b.Or(address.AsSpan(shape.AddressBits));
            return new WritePort(
                clock,
                [.. address[..shape.AddressBits]],
                [.. wiring[Slice("WR_DATA", port, width)]],
                [.. wiring[Slice("WR_EN", port, width)].Select(enable => b.And(enable, isWithin))]
            );
        }
    }

    private static BitArray BlanksOf(string? contents, int wordsBefore, int words, int width) =>
        new([
            .. Enumerable
                .Range(-wordsBefore * width, (wordsBefore + words) * width)
                .Select(bit => bit < 0 || !YosysValues.Gives(contents, bit)),
        ]);

    /// <summary>
    /// The register that Yosys has merged into a read port, behind the logic by which it sees a write in the same cycle.
    /// </summary>
    private static void AddReadRegisters(
        YosysCell cell,
        int port,
        Wire[] word,
        Wire[] outputs,
        Lazy<WritePort[]> writes,
        Func<Signal[]> address
    )
    {
        NetlistBuilder b = cell.Builder;
        Wiring wiring = cell.Wiring;
        int width = word.Length;
        string? stated = cell.Parameters.Text("RD_INIT_VALUE");
        bool[] initial = Own("RD_INIT_VALUE", width);
        bool[] resetValue = Own("RD_SRST_VALUE", width);
        bool[] asynchronousValue = Own("RD_ARST_VALUE", width);
        bool[] sees = Own("RD_TRANSPARENCY_MASK", cell.Parameters.Number("WR_PORTS"));
        foreach ((int bit, Wire output) in outputs.Index())
        {
            cell.DriveRegister(output, YosysValues.Gives(stated, (port * width) + bit) ? initial[bit] : null, register =>
                register with
                {
                    Data = Latest(bit),
                    Enable = Pin("RD_EN"),
                    Reset = b.And(Pin("RD_SRST"), Own("RD_CE_OVER_SRST", 1)[0] ? Pin("RD_EN") : Signal.True),
                    ResetValue = resetValue[bit],
                    Clock = Pin("RD_CLK").InvertIf(!Own("RD_CLK_POLARITY", 1)[0]),
                    Clear = asynchronousValue[bit] ? Signal.False : Pin("RD_ARST"),
                    Preset = asynchronousValue[bit] ? Pin("RD_ARST") : Signal.False,
                }
            );
        }

        Signal Latest(int bit)
        {
            Signal latest = wiring[word[bit]];
            foreach (WritePort write in writes.Value.Where((_, other) => sees[other]))
            {
                Signal isWritten = b.And(write.Enables[bit], b.AreEqual(write.Address.AsSpan(), address()));
                latest = b.SharedMux(isWritten, write.Data[bit], latest);
            }

            return latest;
        }

        Signal Pin(string name) => wiring[cell[name][port]];

        bool[] Own(string parameter, int length) => cell.Parameters.Bits(parameter, (port + 1) * length)[(port * length)..];
    }

    /// <summary>
    /// How GateSim's own HDL names a piece of a memory: the whole one, and the word and the bit at which the piece begins.
    /// </summary>
    [GeneratedRegex(@"^(.+)@([0-9]{1,9})\.([0-9]{1,9})(_[0-9]+)?$")]
    private static partial Regex PieceName();
}
