namespace GateSim.Netlists.Formats.Hdl;

/// <summary>Writes one synthesizable entity that is valid VHDL-93 and VHDL-2008, and uses no vendor's cells.</summary>
internal sealed class VhdlWriter(Netlist netlist, TextWriter writer)
    : HdlWriter(netlist, writer, StringComparer.OrdinalIgnoreCase)
{
    /// <summary>What the text itself names, and so a net must not. An escaped name is a different identifier.</summary>
    private static readonly string[] OwnWords =
    [
        "ieee",
        "std",
        "work",
        "std_logic",
        "std_logic_vector",
        "natural",
        "string",
        "rising_edge",
        "falling_edge",
        "lookup",
        "keep",
        "dont_touch",
    ];

    /// <summary>Unlike <c>to_integer</c>, this does not warn about the undefined values at time zero.</summary>
    private const string Lookup = """
          function lookup(table : std_logic_vector; address : std_logic_vector) return std_logic is
            variable row : natural range 0 to 63;
          begin
            row := 0;
            for i in address'range loop
              row := 2 * (row mod 32);
              if address(i) = '1' then
                row := row + 1;
              end if;
            end loop;
            return table(row mod table'length);
          end function;
        """;

    public void Write()
    {
        string[] ports = [.. Inputs.Select(bus => Declare("in", bus)), .. Outputs.Select(bus => Declare("out", bus))];
        Writer.WriteLine($"-- Written by GateSim.\nlibrary ieee;\nuse ieee.std_logic_1164.all;\n\nentity {DesignName} is");
        Writer.WriteLine(
            $"{(ports.Length > 0 ? $"  port (\n{string.Join(";\n", ports)}\n  );\n" : "")}end entity;\n\narchitecture netlist of {DesignName} is"
        );
        WriteDeclarations();
        Writer.WriteLine("begin");
        foreach (NetId gate in Gates)
        {
            Writer.WriteLine($"  {NameOf(gate)} <= {Expression(gate)};");
        }

        if (!Netlist.Registers.IsEmpty)
        {
            Writer.WriteLine(
                $"  process ({Clock})\n  begin\n    if {(Netlist.ClocksOnFallingEdge ? "falling_edge" : "rising_edge")}({Clock}) then"
            );
            foreach (Register register in Netlist.Registers)
            {
                string load = When(register.Enable, $"{NameOf(register.Output)} <= {Text(register.Data)};", "");
                Writer.WriteLine(
                    $"      {When(register.Reset, $"{NameOf(register.Output)} <= {Text(Signal.Constant(register.ResetValue))};", load)}"
                );
            }

            Writer.WriteLine("    end if;\n  end process;");
        }

        foreach ((string target, Signal signal) in OutputBits())
        {
            Writer.WriteLine($"  {target} <= {Text(signal)};");
        }

        Writer.WriteLine("end architecture;");
    }

    protected override string Escape(string name) =>
        char.IsAsciiLetter(name[0])
        && name.Split('_').All(part => part.Length > 0 && part.All(char.IsAsciiLetterOrDigit))
        && !ReservedWords.Vhdl.Contains(name)
        && !OwnWords.Contains(name, StringComparer.OrdinalIgnoreCase)
            ? name
            : $"\\{name}\\";

    protected override string Index(string bus, int index) => $"{bus}({index})";

    private static string Declare(string direction, Bus bus) =>
        $"    {bus.Name} : {direction} {(bus.LowIndex is { } low ? $"std_logic_vector({low + bus.Bits.Length - 1} downto {low})" : "std_logic")}";

    private void WriteDeclarations()
    {
        Writer.Write(Tables.Count > 0 ? Lookup.ReplaceLineEndings("\n") + "\n" : "");
        foreach (((ulong rows, int inputs), string name) in Tables)
        {
            Writer.WriteLine(
                $"  constant {name} : std_logic_vector({(1 << inputs) - 1} downto 0) := \"{$"{rows:b}".PadLeft(1 << inputs, '0')}\";"
            );
        }

        Writer.WriteLine("  attribute keep : string;\n  attribute dont_touch : string;");
        foreach (Register register in Netlist.Registers)
        {
            Writer.WriteLine(
                $"  signal {NameOf(register.Output)} : std_logic := {Text(Signal.Constant(register.InitialValue))};"
            );
        }

        foreach (NetId gate in Gates)
        {
            Writer.WriteLine($"  signal {NameOf(gate)} : std_logic;");
            if (Netlist.KindOf(gate) == NetKind.Keep)
            {
                Writer.WriteLine($"  attribute keep of {NameOf(gate)} : signal is \"true\";");
                Writer.WriteLine($"  attribute dont_touch of {NameOf(gate)} : signal is \"true\";");
            }
        }
    }

    private string When(Signal condition, string then, string otherwise) =>
        condition.IsConstant
            ? (condition == Signal.True ? then : otherwise)
            : $"if {NameOf(condition.Net)} = '{(condition.IsInverted ? 0 : 1)}' then {then}"
                + (otherwise.Length > 0 ? $" else {otherwise}" : "")
                + " end if;";

    private string Expression(NetId gate)
    {
        string[] terms = Array.ConvertAll(Netlist.FaninsOf(gate).ToArray(), Text);
        return Netlist.KindOf(gate) != NetKind.Lut
            ? Join(Netlist.KindOf(gate) == NetKind.Xor ? " xor " : " and ", terms)
            : $"lookup({TableNameOf(gate)}, {(terms.Length == 1 ? $"(0 => {terms[0]})" : string.Join(" & ", terms.Reverse()))})";
    }

    private string Text(Signal signal) =>
        signal.IsConstant ? $"'{signal}'" : (signal.IsInverted ? "not " : "") + NameOf(signal.Net);
}
