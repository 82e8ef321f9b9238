using GateSim.Netlists.Cells;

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
        "index_of",
        "signed",
        "unsigned",
        "resize",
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

    /// <summary>The same for a memory's address.</summary>
    private const string IndexOf = """
          function index_of(address : std_logic_vector) return natural is
            variable row : natural := 0;
          begin
            for i in address'range loop
              row := 2 * row;
              if address(i) = '1' then row := row + 1; end if;
            end loop;
            return row;
          end function;
        """;

    public void Write()
    {
        string[] ports = [.. Inputs.Select(bus => Declare("in", bus)), .. Outputs.Select(bus => Declare("out", bus))];
        Writer.WriteLine(
            $"-- {Banner}\nlibrary ieee;\nuse "
                + $"ieee.std_logic_1164.all;\n{(Cells.IsEmpty ? "" : "use ieee.numeric_std.all;\n")}\nentity {DesignName} is"
        );
        Writer.WriteLine(
            $"{(ports.Length > 0 ? $"  port (\n{string.Join(";\n", ports)}\n  );\n" : "")}end entity;\n\narchitecture "
                + $"netlist of {DesignName} is"
        );
        WriteDeclarations();
        Writer.WriteLine("begin");
        foreach (NetId gate in Gates)
        {
            Writer.WriteLine($"  {NameOf(gate)} <= {Expression(gate)};");
        }

        foreach (NamedCell cell in Cells)
        {
            WriteCell(cell);
        }

        foreach (
            Register[] alike in Netlist
                .Registers.GroupBy(register =>
                    (Netlist.ClockOf(register), register.Clear, register.Preset, register.IsLatch ? register.Output : default)
                )
                .Select(group => group.ToArray())
        )
        {
            WriteProcess(alike);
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

    protected override string BitOf(Bus bus, int bit) => base.BitOf(bus with { LowIndex = bus.LowIndex + ShiftOf(bus) }, bit);

    protected override string Index(string bus, int index) => $"{bus}({index})";

    private static string Declare(string direction, Bus bus) => $"    {bus.Name} : {direction} {TypeOf(bus)}";

    private static string TypeOf(Bus bus) =>
        bus.Range is var (left, right)
            ? $"std_logic_vector({left + ShiftOf(bus)} {(bus.IsAscending ? "to" : "downto")} {right + ShiftOf(bus)})"
            : "std_logic";

    /// <summary>A vector of VHDL has no negative index, so such a bus is moved up to start at 0.</summary>
    private static int ShiftOf(Bus bus) => Math.Max(0, -bus.LowIndex.GetValueOrDefault());

    private void WriteDeclarations()
    {
        Writer.Write(Tables.Count > 0 ? Lookup.ReplaceLineEndings("\n") + "\n" : "");
        foreach (((ulong rows, int inputs), string name) in Tables)
        {
            Writer.WriteLine(
                $"  constant {name} : std_logic_vector({(1 << inputs) - 1} downto 0) := "
                    + $"\"{$"{rows:b}".PadLeft(1 << inputs, '0')}\";"
            );
        }

        Writer.Write(Cells.Any(cell => cell.Cell.Type is Memory) ? IndexOf.ReplaceLineEndings("\n") + "\n" : "");
        foreach (NamedCell cell in Cells)
        {
            Declare(cell);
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

    private void Declare(NamedCell named)
    {
        foreach ((_, string vector, int width) in named.Vectors)
        {
            Writer.WriteLine($"  signal {vector} : std_logic_vector({width - 1} downto 0) := (others => '0');");
        }

        if (named.Cell.Type is Memory { Shape: var shape })
        {
            string type = Claim($"{named.Cell.Name}_type");
            string[] words =
            [
                .. ContentsOf(shape).Select(word => $"{word.Address} => \"{word.Digits}\""),
                "others => (others => '0')",
            ];
            Writer.WriteLine(
                $"  type {type} is array (0 to {(1 << shape.AddressBits) - 1}) of std_logic_vector({shape.Width - 1} downto 0);"
            );
            Writer.WriteLine($"  signal {named.Name} : {type} := ({Join(", ", words)});");
        }
    }

    /// <summary>The process of one latch, or of flip-flops that have the same clock and asynchronous pins.</summary>
    private void WriteProcess(Register[] registers)
    {
        Register first = registers[0];
        (string clock, bool isInverted) = ClockOf(first);
        Signal[] heard = first.IsLatch ? [.. first.Pins, first.Clock!.Value] : [first.Clear, first.Preset];
        string[] nets =
        [
            .. heard
                .Where(pin => !pin.IsConstant)
                .Select(pin => NameOf(pin.Net))
                .Concat(first.Clock is { IsConstant: true } ? [] : [clock])
                .Distinct(),
        ];
        Writer.WriteLine($"  process{(nets is [] ? "" : $" ({string.Join(", ", nets)})")}\n  begin");
        string branch = "if";
        foreach ((Signal pin, int value) in new[] { (first.Clear, 0), (first.Preset, 1) }.Where(pin => pin.Item1 != Signal.False))
        {
            Writer.WriteLine($"    {branch} {Holds(pin)} then");
            Array.ForEach(registers, register => Writer.WriteLine($"      {NameOf(register.Output)} <= '{value}';"));
            branch = "elsif";
        }

        Writer.WriteLine(
            $"    {branch} "
                + $"{(first.IsLatch ? Holds(first.Clock!.Value) : first.Clock is { IsConstant: true } ? "false" : $"{(isInverted ? "falling_edge" : "rising_edge")}({clock})")} then"
        );
        foreach (Register register in registers)
        {
            string load = When(register.Enable, $"{NameOf(register.Output)} <= {Text(register.Data)};", "");
            Writer.WriteLine(
                "      "
                    + $"{When(register.Reset, $"{NameOf(register.Output)} <= {Text(Signal.Constant(register.ResetValue))};", load)}"
            );
        }

        Writer.WriteLine($"    end if;\n{(nets is [] ? "    wait;\n" : "")}  end process;");
    }

    private void WriteCell(NamedCell named)
    {
        if (named.Cell.Type is Memory memory)
        {
            WriteMemory(named, memory);
            return;
        }

        string[] inputs = [.. named.Cell.Inputs.Select(Vector)];
        int width = named.Cell.Outputs[0].Length;
        string value = named.Cell.Type switch
        {
            Adder => $"std_logic_vector({string.Join(" + ", inputs.Select(input => $"unsigned({input})"))})",
            Comparator => $"\"1\" when unsigned({inputs[0]}) < unsigned({inputs[1]}) else \"0\"",
            Multiplier => $"std_logic_vector(resize(unsigned(signed({inputs[0]}) * signed({inputs[1]})), {width}))",
            _ => throw new NotSupportedException($"A {named.Cell.Type.Name} has no form in VHDL."),
        };
        Writer.WriteLine($"  {named.Outputs[0]} <= {value};");
    }

    private void WriteMemory(NamedCell named, Memory memory)
    {
        foreach ((int port, string vector, _) in named.Vectors)
        {
            Writer.WriteLine($"  {vector} <= {named.Name}({Address(named.Cell.Inputs[port])});");
        }

        WritePort[] writes = Array.FindAll(memory.WritesOf(named.Cell.Inputs), write => !write.Clock.IsConstant);
        if (writes is [])
        {
            return;
        }

        Writer.WriteLine($"  process ({string.Join(", ", writes.Select(write => NameOf(write.Clock.Net)).Distinct())})\n  begin");
        foreach (IGrouping<Signal, WritePort> clocked in writes.GroupBy(write => write.Clock))
        {
            Writer.WriteLine(
                $"    if {(clocked.Key.IsInverted ? "falling_edge" : "rising_edge")}({NameOf(clocked.Key.Net)}) then"
            );
            foreach (WritePort write in clocked)
            {
                string within =
                    memory.Shape.Words < 1 << memory.Shape.AddressBits
                        ? $" and {Address(write.Address)} < {memory.Shape.Words}"
                        : "";
                foreach ((int low, int high, Signal enable) in LanesOf(write))
                {
                    Writer.WriteLine(
                        $"      if {Holds(enable)}{within} then {named.Name}({Address(write.Address)})({high} downto "
                            + $"{low}) <= {Vector(write.Data[low..(high + 1)])}; end if;"
                    );
                }
            }

            Writer.WriteLine("    end if;");
        }

        Writer.WriteLine("  end process;");

        string Address(ImmutableArray<Signal> bits) => bits.IsEmpty ? "0" : $"index_of({Vector(bits)})";
    }

    private string Vector(ImmutableArray<Signal> bits) =>
        $"std_logic_vector'({(bits.Length == 1 ? "0 => " : "")}{Join(", ", bits.Reverse().Select(Text))})";

    private string Holds(Signal condition) =>
        condition.IsConstant
            ? (condition == Signal.True ? "true" : "false")
            : $"{NameOf(condition.Net)} = '{(condition.IsInverted ? 0 : 1)}'";

    private string When(Signal condition, string then, string otherwise) =>
        condition.IsConstant
            ? (condition == Signal.True ? then : otherwise)
            : $"if {Holds(condition)} then {then}" + (otherwise.Length > 0 ? $" else {otherwise}" : "") + " end if;";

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
