using System.Collections;
using System.Numerics;
using GateSim.Netlists.Cells;

namespace GateSim.Netlists.Formats.Yosys;

/// <summary>
/// RAMB18E1 and RAMB36E1 (UG473). The data bits and the parity bits are an array each, as wide as their narrowest port,
/// and a wider port is several on neighbouring words. Where the part leaves a collision undefined, a read gets the old word.
/// </summary>
internal sealed class XilinxBlockRam(YosysCell cell)
{
    private readonly PrimitiveBuilder<Wire> primitive = YosysCell.NewPrimitive();
    private readonly List<(Wire[] Wires, Signal[] Signals)> outputs = [];
    private readonly int halves = cell.Type == "RAMB36E1" ? 2 : 1;

    /// <summary>In this mode port A only reads and port B only writes, each on the pins of both.</summary>
    private readonly bool isSimpleDualPort = cell.Parameters.Text("RAM_MODE") == "SDP";

    private NetlistBuilder Body => primitive.Body;

    public void Add()
    {
        if (cell.Parameters.Text("EN_ECC_READ") == "TRUE" || cell.Parameters.Text("EN_ECC_WRITE") == "TRUE")
        {
            throw cell.Unsupported("error correction");
        }

        if ("AB".Any(port => cell.Parameters.Text($"RAM_EXTENSION_{port}") is "LOWER" or "UPPER"))
        {
            throw cell.Unsupported("the cascade of two blocks");
        }

        if (cell.Parameters.Text("INIT_FILE") is not (null or "" or "NONE"))
        {
            throw cell.Unsupported("INIT_FILE in a netlist without its sources");
        }

        AddArray(isParity: false);
        AddArray(isParity: true);
        cell.Drive(primitive, PrimitiveKind.BlockRam, halves, outputs);
    }

    private static string Named(char port, string onA, string onB) => port == 'A' ? onA : onB;

    private Signal Control(string pin, Wire open = default) => primitive.Input(pin, XilinxCells.Polarized(cell, pin, open))[0];

    private Signal ClockOf(char port) => Control(Named(port, "CLKARDCLK", "CLKBWRCLK"));

    private Signal EnableOf(char port) => Control(Named(port, "ENARDEN", "ENBWREN"));

    /// <summary>The bits of one array that a port reads or writes at once. A width of 9 is 8 of data and 1 of parity.</summary>
    private int WidthOf(char port, string access, bool isParity)
    {
        int width =
            ClockOf(port).IsConstant || (isSimpleDualPort && (port == 'A') != (access == "READ"))
                ? 0
                : cell.Parameters.Number($"{access}_WIDTH_{port}");
        return isParity ? width / 9 : width - (width / 9);
    }

    /// <summary>The data pins of a port. A port that is wider than its own pins has those of A and then those of B.</summary>
    private Wire[] Pins(char port, string kind, int width, bool isParity)
    {
        int own = halves * (isParity ? 2 : 16);
        return
        [
            .. (width > own ? "AB" : $"{port}")
                .SelectMany(side => cell.Bus($"{kind}{(isParity ? "P" : "")}{side}{kind}{(isParity ? "P" : "")}", own))
                .Take(width),
        ];
    }

    private Signal[] AddressOf(char port, int narrowest, int width, int part, bool isParity)
    {
        Signal[] address = primitive.Input($"address{port}", cell.Bus(Named(port, "ADDRARDADDR", "ADDRBWRADDR"), 13 + halves));
        return
        [
            .. Word.Of(part, BitOperations.Log2((uint)(width / narrowest))),
            .. address[(BitOperations.Log2((uint)width) + (isParity ? 3 : 0))..],
        ];
    }

    private void AddArray(bool isParity)
    {
        (char Port, int Width)[] reads = Ports("READ");
        (char Port, int Width)[] writes = Ports("WRITE");
        if (reads is [])
        {
            return;
        }

        int narrowest = reads.Concat(writes).Min(access => access.Width);
        int bits = halves * (isParity ? 2048 : 16384);
        var shape = new MemoryShape(
            bits / narrowest,
            narrowest,
            reads.Sum(read => read.Width) / narrowest,
            writes.Sum(write => write.Width) / narrowest
        )
        {
            Contents = new BitArray([
                .. Enumerable
                    .Range(0, bits / 256)
                    .SelectMany(row => cell.Parameters.Bits($"INIT{(isParity ? "P" : "")}_{row:X2}", 256)),
            ]),
        };
        CellId memory = Body.NamedMemory(cell.FullName + (isParity ? "$parity" : ""), shape);
        int readPorts = 0;
        int writePorts = 0;
        foreach ((char port, int width) in writes)
        {
            (Signal[] data, Signal[] enables) = WriteOf(port, width, isParity);
            for (int part = 0; part < width / narrowest; part++)
            {
                Range own = (part * narrowest)..((part + 1) * narrowest);
                Signal clock = ClockOf(port);
                Signal[] address = AddressOf(port, narrowest, width, part, isParity);
                Signal[] enabled = Array.ConvertAll(enables[own], enable => Body.And(enable, EnableOf(port)));
                Body.Write(memory, writePorts, new WritePort(clock, [.. address], [.. data[own]], [.. enabled]));
                writePorts++;
            }
        }

        foreach ((char port, int width) in reads)
        {
            List<Signal> word = [];
            for (int part = 0; part < width / narrowest; part++)
            {
                word.AddRange(Body.Read(memory, readPorts, AddressOf(port, narrowest, width, part, isParity)));
                readPorts++;
            }

            outputs.Add((Pins(port, "DO", width, isParity), Registered(port, [.. word], isParity)));
        }

        (char Port, int Width)[] Ports(string access) =>
            [.. "AB".Select(port => (port, Width: WidthOf(port, access, isParity))).Where(used => used.Width > 0)];
    }

    private (Signal[] Data, Signal[] Enables) WriteOf(char port, int width, bool isParity)
    {
        Signal[] bytes = primitive.Input($"enables{port}", cell.Bus(Named(port, "WEA", "WEBWE"), 8));
        return (
            primitive.Input($"data{port}{isParity}", Pins(port, "DI", width, isParity)),
            [.. Enumerable.Range(0, width).Select(bit => bytes[isParity ? bit : bit / 8])]
        );
    }

    /// <summary>The port's output latch, which is loaded at the clock edge, and the register behind it if it is used.</summary>
    private Signal[] Registered(char port, Signal[] word, bool isParity)
    {
        int written = WidthOf(port, "WRITE", isParity);
        (Signal[] data, Signal[] writes) = WriteOf(port, written, isParity);
        string mode = cell.Parameters.Text($"WRITE_MODE_{port}") ?? "WRITE_FIRST";
        if (mode == "WRITE_FIRST" && written == word.Length)
        {
            word = [.. word.Select((stored, bit) => Body.SharedMux(writes[bit], data[bit], stored))];
        }
        else if (mode == "WRITE_FIRST" && Body.Or(writes) != Signal.False)
        {
            throw cell.Unsupported("WRITE_FIRST on a port that reads and writes different widths");
        }

        Signal loads = Body.And(EnableOf(port), mode == "NO_CHANGE" ? !Body.Or(writes) : Signal.True);
        word = Stage("latch", word, loads, Body.And(EnableOf(port), Control(Named(port, "RSTRAMARSTRAM", "RSTRAMB"))));
        if (cell.Parameters.Flag($"DO{port}_REG"))
        {
            Signal enable = Control(Named(port, "REGCEAREGCE", "REGCEB"), Wire.One);
            Signal reset = Control(Named(port, "RSTREGARSTREG", "RSTREGB"));
            bool resetNeedsEnable = cell.Parameters.Text($"RSTREG_PRIORITY_{port}") == "REGCE";
            word = Stage("register", word, enable, Body.And(reset, resetNeedsEnable ? enable : Signal.True));
        }

        return word;

        Signal[] Stage(string name, Signal[] inputs, Signal enable, Signal reset)
        {
            var states = new Signal[inputs.Length];
            for (int bit = 0; bit < inputs.Length; bit++)
            {
                string stateName = $"{cell.FullName}${name}{port}{(isParity ? "P" : "")}[{bit}]";
                states[bit] = Body.NamedRegister(stateName, ValueOf("INIT", bit, inputs.Length));
                Body.Drive(states[bit], inputs[bit], enable, reset, ValueOf("SRVAL", bit, inputs.Length));
                Body.ClockWith(states[bit], ClockOf(port));
            }

            return states;
        }

        // A value has a port's data bits, and its parity bits above them.
        bool ValueOf(string parameter, int bit, int width)
        {
            int own = Math.Min(width, halves * (isParity ? 2 : 16));
            return cell.Parameters.Bits($"{parameter}_{(bit < own ? port : 'B')}", 36)[(bit % own) + (isParity ? 8 * own : 0)];
        }
    }
}
