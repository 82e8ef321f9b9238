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
        Writer.WriteLine($"// Written by GateSim.\nmodule {DesignName} (\n{string.Join(",\n", ports)}\n);");
        foreach (((ulong rows, int inputs), string name) in Tables)
        {
            Writer.WriteLine($"  localparam [{(1 << inputs) - 1}:0] {name} = {1 << inputs}'h{rows:x};");
        }

        foreach (Register register in Netlist.Registers)
        {
            Writer.WriteLine($"  reg {NameOf(register.Output)} = {Text(Signal.Constant(register.InitialValue))};");
        }

        foreach (NetId gate in Gates)
        {
            Writer.WriteLine(
                Netlist.KindOf(gate) == NetKind.Keep
                    ? $"  {KeepAttributes}wire {NameOf(gate)};\n  {barrier} {Claim($"keep{gate.Index}")} ({Expression(gate)}, {NameOf(gate)});"
                    : $"  wire {NameOf(gate)} = {Expression(gate)};"
            );
        }

        foreach (Register register in Netlist.Registers)
        {
            string target = NameOf(register.Output);
            string reset =
                register.Reset == Signal.False
                    ? ""
                    : $"if ({Text(register.Reset)}) {target} <= {Text(Signal.Constant(register.ResetValue))}; else ";
            string enable = register.Enable == Signal.True ? "" : $"if ({Text(register.Enable)}) ";
            Writer.WriteLine(
                $"  always @({(Netlist.ClocksOnFallingEdge ? "negedge" : "posedge")} {Clock}) {reset}{enable}{target} <= {Text(register.Data)};"
            );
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
        $"  {direction} wire {(bus.LowIndex is { } low ? $"[{low + bus.Bits.Length - 1}:{low}] " : "")}{bus.Name}";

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
