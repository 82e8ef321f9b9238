using GateSim.Netlists.Cells;

namespace GateSim.Netlists.Formats.Hdl;

/// <summary>Writes synthesizable Verilog-2001 that uses no vendor's cells.</summary>
internal sealed class VerilogWriter(Netlist netlist, TextWriter writer) : HdlWriter(netlist, writer, StringComparer.Ordinal)
{
    /// <summary>Yosys honours the first, and Vivado both; only the second lasts through its place and route.</summary>
    private const string KeepAttributes = "(* keep = \"true\", dont_touch = \"true\" *) ";

    public void Write()
    {
        string barrier = Claim($"{Netlist.Name}_keep");
        IEnumerable<string> ports = Inputs
            .Select(bus => Declare("input", bus))
            .Concat(Outputs.Select(bus => Declare("output", bus)));
        Writer.WriteLine($"// {Banner}\nmodule {DesignName} (\n{string.Join(",\n", ports)}\n);");
        foreach (((ulong rows, int inputs), string name) in Tables)
        {
            Writer.WriteLine($"  localparam [{(1 << inputs) - 1}:0] {name} = {1 << inputs}'h{rows:x};");
        }

        foreach (Register register in Netlist.Registers)
        {
            Writer.WriteLine($"  reg {NameOf(register.Output)} = {Text(Signal.Constant(register.InitialValue))};");
        }

        foreach ((_, string vector, int width) in Cells.SelectMany(cell => cell.Vectors))
        {
            Writer.WriteLine($"  wire [{width - 1}:0] {vector};");
        }

        foreach (NetId gate in Gates)
        {
            Writer.WriteLine(
                Netlist.KindOf(gate) == NetKind.Keep
                    ? $"  {KeepAttributes}wire {NameOf(gate)};\n  {barrier} {Claim($"keep{gate.Index}")} "
                        + $"({Expression(gate)}, {NameOf(gate)});"
                    : $"  wire {NameOf(gate)} = {Expression(gate)};"
            );
        }

        foreach (NamedCell cell in Cells)
        {
            WriteCell(cell);
        }

        foreach (Register register in Netlist.Registers)
        {
            WriteRegister(register);
        }

        foreach ((string target, Signal signal) in OutputBits())
        {
            Writer.WriteLine($"  assign {target} = {Text(signal)};");
        }

        Writer.WriteLine("endmodule");
        if (Netlist.Count(NetKind.Keep) > 0)
        {
            Writer.WriteLine(
                $$"""

                // Yosys keeps a marked wire, but may rebuild its readers without it. It does not look through this module.
                (* keep_hierarchy = "yes" *)
                module {{barrier}} (input wire i, output wire o);
                  assign o = i;
                endmodule
                """.ReplaceLineEndings("\n")
            );
        }
    }

    protected override string Escape(string name) =>
        !char.IsAsciiDigit(name[0])
        && name.All(c => char.IsAsciiLetterOrDigit(c) || c == '_')
        && !ReservedWords.Verilog.Contains(name)
            ? name
            : $"\\{name} ";

    protected override string Index(string bus, int index) => $"{bus}[{index}]";

    private static string Declare(string direction, Bus bus) =>
        $"  {direction} wire {(bus.Range is var (left, right) ? $"[{left}:{right}] " : "")}{bus.Name}";

    private void WriteRegister(Register register)
    {
        string target = NameOf(register.Output);
        (string clock, bool isInverted) = ClockOf(register);
        List<string> events = [$"{(isInverted ? "negedge" : "posedge")} {clock}"];
        string forced = "";
        foreach (
            (Signal pin, int value) in new[] { (register.Clear, 0), (register.Preset, 1) }.Where(pin => pin.Item1 != Signal.False)
        )
        {
            // A preset that outlasts the clear has to be seen as an event of its own.
            string wire = Claim($"{Netlist.NameOf(register.Output)}_{(value == 0 ? "clear" : "preset")}");
            Writer.WriteLine(
                $"  wire {wire} = "
                    + $"{Text(pin)}{(value == 1 && register.Clear != Signal.False ? $" & {Text(!register.Clear)}" : "")};"
            );
            events.Add($"posedge {wire}");
            forced += $"if ({wire}) {target} <= 1'b{value}; else ";
        }

        string reset =
            register.Reset == Signal.False
                ? ""
                : $"if ({Text(register.Reset)}) {target} <= {Text(Signal.Constant(register.ResetValue))}; else ";
        string load =
            $"{reset}{(register.Enable == Signal.True ? "" : $"if ({Text(register.Enable)}) ")}{target} <= "
            + $"{Text(register.Data)};";
        Writer.WriteLine(
            register.IsLatch ? $"  always @* {forced}if ({Text(register.Clock!.Value)}) begin {load} end"
            : register.Clock is not { IsConstant: true } ? $"  always @({string.Join(" or ", events)}) {forced}{load}"
            : ""
        );
    }

    private void WriteCell(NamedCell named)
    {
        if (named.Cell.Type is Memory memory)
        {
            WriteMemory(named, memory);
            return;
        }

        string[] inputs = [.. named.Cell.Inputs.Select(pins => Vector(pins))];
        string value = named.Cell.Type switch
        {
            Adder => string.Join(" + ", inputs),
            Comparator => $"{inputs[0]} < {inputs[1]}",
            Multiplier => $"$signed({inputs[0]}) * $signed({inputs[1]})",
            _ => throw new NotSupportedException($"A {named.Cell.Type.Name} has no form in Verilog."),
        };
        Writer.WriteLine($"  assign {named.Outputs[0]} = {value};");
    }

    private void WriteMemory(NamedCell named, Memory memory)
    {
        MemoryShape shape = memory.Shape;
        string array = named.Name;
        string counter = Claim("word");
        int words = 1 << shape.AddressBits;
        Writer.WriteLine($"  reg [{shape.Width - 1}:0] {array} [0:{words - 1}];\n  integer {counter};\n  initial begin");
        Writer.WriteLine($"    for ({counter} = 0; {counter} < {words}; {counter} = {counter} + 1) {array}[{counter}] = 0;");
        foreach ((int address, string digits) in ContentsOf(shape))
        {
            Writer.WriteLine($"    {array}[{address}] = {shape.Width}'b{digits};");
        }

        Writer.WriteLine("  end");
        foreach ((int port, string vector, _) in named.Vectors)
        {
            Writer.WriteLine($"  assign {vector} = {array}[{Vector(named.Cell.Inputs[port])}];");
        }

        foreach (
            IGrouping<Signal, WritePort> writes in memory
                .WritesOf(named.Cell.Inputs)
                .Where(write => !write.Clock.IsConstant)
                .GroupBy(write => write.Clock)
        )
        {
            Writer.WriteLine($"  always @({(writes.Key.IsInverted ? "negedge" : "posedge")} {NameOf(writes.Key.Net)}) begin");
            foreach (WritePort write in writes)
            {
                string within = shape.Words < words ? $" && {Vector(write.Address)} < {shape.Words}" : "";
                foreach ((int low, int high, Signal enable) in LanesOf(write))
                {
                    Writer.WriteLine(
                        $"    if ({Text(enable)}{within}) {array}[{Vector(write.Address)}][{high}:{low}] <= "
                            + $"{Vector(write.Data[low..(high + 1)])};"
                    );
                }
            }

            Writer.WriteLine("  end");
        }
    }

    private string Vector(ImmutableArray<Signal> bits) => bits.IsEmpty ? "0" : $"{{{Join(", ", bits.Reverse().Select(Text))}}}";

    private string Expression(NetId gate)
    {
        IEnumerable<string> terms = Netlist.FaninsOf(gate).ToArray().Select(Text);
        return Netlist.KindOf(gate) == NetKind.Lut
            ? $"{TableNameOf(gate)}[{{{string.Join(", ", terms.Reverse())}}}]"
            : Join(Netlist.KindOf(gate) == NetKind.Xor ? " ^ " : " & ", terms);
    }

    private string Text(Signal signal) =>
        signal.IsConstant ? $"1'b{signal}" : (signal.IsInverted ? "~" : "") + NameOf(signal.Net);
}
