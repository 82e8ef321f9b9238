using System.Collections;
using System.Globalization;
using System.Text.RegularExpressions;
using GateSim.Netlists.Cells;

namespace GateSim.Netlists.Formats.Yosys;

/// <summary>The cells of a 7-series slice, and its buffers, as AMD's UG953 and UG474 describe them.</summary>
internal static partial class XilinxCells
{
    public static bool TryAdd(YosysCell cell)
    {
        switch (cell.Type)
        {
            case "LUT1" or "LUT2" or "LUT3" or "LUT4" or "LUT5" or "LUT6":
                AddLut(cell, "O", cell.Type[^1] - '0');
                return true;
            case "LUT6_2":
                AddLut(cell, "O6", 6);
                AddLut(cell, "O5", 5);
                return true;
            case "INV" or "BUF" or "IBUF" or "IBUFG" or "OBUF" or "BUFG" or "BUFH":
                cell.DriveLut(cell.Pin("O"), [cell.Pin("I")], TruthTable.InvertIf(TruthTable.Variable(0), cell.Type == "INV"));
                return true;
            case "GND" or "VCC":
                cell.DriveLut(cell.Pin("G", cell.Pin("P")), [], TruthTable.Constant(cell.Type == "VCC"));
                return true;
            case "MUXF7" or "MUXF8":
                cell.Drive(Primitive.WideMux(sites: cell.Type == "MUXF7" ? 2 : 4), cell.Ports("I0", "I1", "S"), cell["O"]);
                return true;
            case "CARRY4":
                AddCarry(cell);
                return true;
            case "FDRE" or "FDSE" or "FDCE" or "FDPE" or "FDRE_1" or "FDSE_1" or "FDCE_1" or "FDPE_1" or "LDCE" or "LDPE":
                AddRegister(cell);
                return true;
            case "SRL16E" or "SRLC16E" or "SRLC32E":
                AddShiftRegister(cell);
                return true;
            case "RAM32M" or "RAM64M":
                AddQuadPortRam(cell);
                return true;
            case "RAMB18E1" or "RAMB36E1":
                new XilinxBlockRam(cell).Add();
                return true;
            case "DSP48E1":
                new XilinxDsp(cell).Add();
                return true;
            case var type when NarrowRam().Match(type) is { Success: true } name:
                AddNarrowRam(
                    cell,
                    int.Parse(name.Groups[1].ValueSpan, CultureInfo.InvariantCulture),
                    isDualPort: type.EndsWith('D')
                );
                return true;
            default:
                return false;
        }
    }

    /// <summary>A pin after the inversion that a parameter may give it.</summary>
    public static Wire Polarized(YosysCell cell, string pin, Wire open = default) =>
        cell.InvertIf(cell.Pin(pin, open), cell.Parameters.Flag($"IS_{pin}_INVERTED"));

    private static void AddLut(YosysCell cell, string output, int inputs) =>
        cell.DriveLut(
            cell.Pin(output),
            [.. Enumerable.Range(0, inputs).Select(pin => cell.Pin($"I{pin}"))],
            Operators.TableOf(cell, "INIT")
        );

    private static void AddCarry(YosysCell cell)
    {
        bool continues = cell.Pin("CI").Constant is null;
        Wire carry = continues || cell.Pin("CI") == Wire.One ? cell.Pin("CI") : cell.Pin("CYINIT");
        for (int bit = 0; bit < 4; bit++)
        {
            Wire next = cell.Bus("CO", 4)[bit] is { Constant: null } given ? given : cell.Wiring.AddWire();
            Wire[] pins = [cell.Bus("S", 4)[bit], cell.Bus("DI", 4)[bit], carry];
            Primitive link = bit == 0 && !continues ? Primitive.FirstCarry : Primitive.NextCarry;
            cell.Drive(link, [.. pins.Chunk(1)], [cell.Bus("O", 4)[bit]], [next]);
            carry = next;
        }
    }

    private static void AddRegister(YosysCell cell)
    {
        bool isLatch = cell.Type[0] == 'L';
        bool setsHigh = cell.Type[2] is 'S' or 'P';
        cell.DriveRegister(cell.Pin("Q"), cell.Parameters.Flag("INIT", setsHigh), register =>
            register with
            {
                Data = Pin("D"),
                Enable = Pin(isLatch ? "GE" : "CE", Wire.One),
                Reset = Pin(setsHigh ? "S" : "R"),
                ResetValue = setsHigh,
                Clock = Pin(isLatch ? "G" : "C").InvertIf(cell.Type.EndsWith("_1", StringComparison.Ordinal)),
                IsLatch = isLatch,
                Clear = Pin("CLR"),
                Preset = Pin("PRE"),
            }
        );

        Signal Pin(string name, Wire open = default) =>
            cell.Wiring[cell.Pin(name, open)].InvertIf(cell.Parameters.Flag($"IS_{name}_INVERTED"));
    }

    private static void AddShiftRegister(YosysCell cell)
    {
        PrimitiveBuilder<Wire> primitive = YosysCell.NewPrimitive();
        Signal[] address = primitive.Input("tap", cell.Type == "SRLC32E" ? cell.Bus("A", 5) : Numbered(cell, "A", 4));
        Signal clock = primitive.Input("clock", Polarized(cell, "CLK"))[0];
        Signal enable = primitive.Input("enable", cell.Pin("CE", Wire.One))[0];
        Signal data = primitive.Input("data", cell.Pin("D"))[0];
        List<Signal[]> taps = [];
        foreach ((int tap, bool startsHigh) in cell.Parameters.Bits("INIT", 1 << address.Length).Index())
        {
            Signal state = primitive.Body.NamedRegister($"{cell.FullName}[{tap}]", startsHigh);
            primitive.Body.Drive(state, data, enable);
            primitive.Body.ClockWith(state, clock);
            taps.Add([state]);
            data = state;
        }

        cell.Drive(
            primitive,
            PrimitiveKind.ShiftRegister,
            1,
            [(cell["Q"], primitive.Body.Select(address, taps)), ([.. cell["Q15"], .. cell["Q31"]], taps[^1])]
        );
    }

    /// <summary>Four LUTs that are all written at the last one's address.</summary>
    private static void AddQuadPortRam(YosysCell cell)
    {
        (int addressBits, int width) = cell.Type == "RAM32M" ? (5, 2) : (6, 1);
        PrimitiveBuilder<Wire> primitive = YosysCell.NewPrimitive();
        List<(Wire[], Signal[])> outputs = [];
        foreach (char lut in "ABCD".Where(lut => cell[$"DO{lut}"].Length > 0))
        {
            Wire[] write = cell.Bus("ADDRD", addressBits);
            Wire[] read = cell.Bus($"ADDR{lut}", addressBits);
            outputs.Add((cell[$"DO{lut}"], LutRam(cell, primitive, $"_{lut}", write, cell.Bus($"DI{lut}", width), [read])[0]));
        }

        cell.Drive(primitive, PrimitiveKind.LutRam, 4, outputs);
    }

    private static void AddNarrowRam(YosysCell cell, int words, bool isDualPort)
    {
        int addressBits = MemoryShape.AddressBitsFor(words);
        PrimitiveBuilder<Wire> primitive = YosysCell.NewPrimitive();
        Wire[][] addresses = isDualPort ? [Address("A"), Address("DPRA")] : [Address("A")];
        Signal[][] read = LutRam(cell, primitive, "", Address("A"), [cell.Pin("D")], addresses);
        cell.Drive(
            primitive,
            PrimitiveKind.LutRam,
            Math.Max(1, words / 64) * read.Length,
            [(cell[isDualPort ? "SPO" : "O"], read[0]), (cell["DPO"], read[^1])]
        );

        Wire[] Address(string port) =>
            cell.Pins.ContainsKey(port) ? cell.Bus(port, addressBits) : Numbered(cell, port, addressBits);
    }

    private static Signal[][] LutRam(
        YosysCell cell,
        PrimitiveBuilder<Wire> primitive,
        string suffix,
        Wire[] address,
        Wire[] data,
        Wire[][] reads
    )
    {
        var shape = new MemoryShape(1 << address.Length, data.Length, reads.Length, 1)
        {
            Contents = new BitArray(cell.Parameters.Bits($"INIT{suffix}", data.Length << address.Length)),
        };
        CellId memory = primitive.Body.NamedMemory(cell.FullName + suffix, shape);
        Signal clock = primitive.Input("clock", Polarized(cell, "WCLK"))[0];
        Signal[] write = primitive.Input("write", address);
        Signal[] word = primitive.Input($"data{suffix}", data);
        Signal enable = primitive.Input("enable", cell.Pin("WE"))[0];
        primitive.Body.Write(memory, 0, new WritePort(clock, [.. write], [.. word], [.. Enumerable.Repeat(enable, data.Length)]));
        return [.. reads.Select((read, port) => primitive.Body.Read(memory, port, primitive.Input($"read{port}{suffix}", read)))];
    }

    private static Wire[] Numbered(YosysCell cell, string stem, int count) =>
        [.. Enumerable.Range(0, count).Select(bit => cell.Pin($"{stem}{bit}"))];

    [GeneratedRegex("^RAM(32|64|128|256)X1[SD]$")]
    private static partial Regex NarrowRam();
}
