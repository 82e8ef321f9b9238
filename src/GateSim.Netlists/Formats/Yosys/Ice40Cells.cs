using System.Collections;
using System.Text.RegularExpressions;
using GateSim.Netlists.Cells;

namespace GateSim.Netlists.Formats.Yosys;

/// <summary>The logic cells and block RAM of iCE40, as Lattice's technology library describes them.</summary>
internal static partial class Ice40Cells
{
    private const int RamWords = 256,
        RamWidth = 16;

    public static bool TryAdd(YosysCell cell)
    {
        switch (cell.Type)
        {
            case "SB_LUT4":
                Wire[] inputs = [cell.Pin("I0"), cell.Pin("I1"), cell.Pin("I2"), cell.Pin("I3")];
                cell.DriveLut(cell.Pin("O"), inputs, Operators.TableOf(cell, "LUT_INIT"));
                return true;
            case "SB_GB":
                cell.DriveBuffer(cell.Pin("GLOBAL_BUFFER_OUTPUT"), cell.Pin("USER_SIGNAL_TO_GLOBAL_BUFFER"));
                return true;
            case "SB_CARRY":
                cell.Drive(Primitive.FullAdder, cell.Ports("I0", "I1", "CI"), [], cell["CO"]);
                return true;
            case "SB_RAM40_4K" or "SB_RAM40_4KNR" or "SB_RAM40_4KNW" or "SB_RAM40_4KNRNW":
                AddRam(cell);
                return true;
            case var type when FlipFlopName().Match(type) is { Success: true } name:
                AddFlipFlop(
                    cell,
                    onFallingEdge: name.Groups["falling"].Success,
                    isSynchronous: name.Groups["synchronous"].Success
                );
                return true;
            default:
                return false;
        }
    }

    /// <summary>A synchronous set or reset acts only while the flip-flop is enabled.</summary>
    private static void AddFlipFlop(YosysCell cell, bool onFallingEdge, bool isSynchronous) =>
        cell.DriveRegister(cell.Pin("Q"), false, register =>
        {
            Signal enable = cell.Wiring[cell.Pin("E", Wire.One)];
            Signal reset = cell.Wiring[cell.Pin("R")];
            Signal set = cell.Wiring[cell.Pin("S")];
            return register with
            {
                Data = cell.Wiring[cell.Pin("D")],
                Enable = enable,
                Clock = cell.Wiring[cell.Pin("C")].InvertIf(onFallingEdge),
                Reset = isSynchronous ? cell.Builder.And(enable, cell.Builder.Or(reset, set)) : Signal.False,
                ResetValue = isSynchronous && cell["S"] is [_],
                Clear = isSynchronous ? Signal.False : reset,
                Preset = isSynchronous ? Signal.False : set,
            };
        });

    /// <summary>
    /// In mode m a word has 16 / 2^m bits, which lie 2^m apart. The address bits above the eighth say where they start.
    /// </summary>
    private static void AddRam(YosysCell cell)
    {
        if (cell.Parameters.Text("INIT_FILE") is { Length: > 0 } file && file.AsSpan().ContainsAnyExcept('0'))
        {
            throw cell.Unsupported("INIT_FILE in a netlist without its sources");
        }

        PrimitiveBuilder<Wire> primitive = YosysCell.NewPrimitive();
        NetlistBuilder b = primitive.Body;
        string name = cell.FullName;
        int writeMode = cell.Parameters.Number("WRITE_MODE") & 3;
        int readMode = cell.Parameters.Number("READ_MODE") & 3;
        Signal writeClock = ClockOf("WCLK");
        Signal readClock = ClockOf("RCLK");
        var shape = new MemoryShape(RamWords, RamWidth, 1, writeClock.IsConstant ? 0 : 1)
        {
            Contents = new BitArray([.. Enumerable.Range(0, 16).SelectMany(row => cell.Parameters.Bits($"INIT_{row:X}", 256))]),
        };
        CellId memory = b.NamedMemory(name, shape);
        Signal[] write = Pins("WADDR", 11);
        Signal[] read = Pins("RADDR", 11);
        Signal[] data = Pins("WDATA", RamWidth);
        Signal[] mask = Pins("MASK", RamWidth);
        Signal writes = b.And(Pins("WE", 1)[0], Pins("WCLKE", 1, Wire.One)[0]);
        Signal reads = b.And(Pins("RE", 1)[0], Pins("RCLKE", 1, Wire.One)[0]);
        if (!writeClock.IsConstant)
        {
            IEnumerable<int> bits = Enumerable.Range(0, RamWidth);
            ImmutableArray<Signal> stored = [.. bits.Select(bit => data[PinOf(bit >> writeMode, writeMode)])];
            ImmutableArray<Signal> enables =
            [
                .. bits.Select(bit => b.And(writes, writeMode == 0 ? !mask[bit] : b.IsValue(write.AsSpan(8, writeMode), bit))),
            ];
            b.Write(memory, 0, new WritePort(writeClock, [.. write[..8]], stored, enables));
        }

        var result = new Signal[RamWidth];
        foreach ((int bit, Signal[] choices) in b.Read(memory, 0, read.AsSpan(..8)).Chunk(1 << readMode).Index())
        {
            Signal state = b.NamedRegister($"{name}$read[{bit}]", initialValue: false);
            result[PinOf(bit, readMode)] = state;
            b.Drive(state, Multiplexer.Tree(b, read.AsSpan(8, readMode), choices), reads);
            b.ClockWith(state, readClock);
        }

        cell.Drive(primitive, PrimitiveKind.BlockRam, 1, [(cell["RDATA"], result)]);

        static int PinOf(int bit, int mode) => (bit << mode) + (mode < 2 ? 0 : (1 << (mode - 1)) - 1);

        Signal[] Pins(string port, int width, Wire open = default) => primitive.Input(port, cell.Bus(port, width, open));

        Signal ClockOf(string pin) =>
            primitive.Input(pin, cell[$"{pin}N"] is [var falling] ? cell.InvertIf(falling, true) : cell.Pin(pin))[0];
    }

    [GeneratedRegex("^SB_DFF(?<falling>N)?E?((?<synchronous>S)?[RS])?$")]
    private static partial Regex FlipFlopName();
}
