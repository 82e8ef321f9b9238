using System.Numerics;

namespace GateSim.Netlists.Rtl;

/// <summary>Prints a module as an entity that is both VHDL-93 and VHDL-2008. A word of one bit is a std_logic.</summary>
internal sealed class VhdlPrinter(Module module, string design) : Printer(module, design, "--")
{
    /// <summary>An integer of VHDL holds no more.</summary>
    private const int MostIntegerBits = 31;

    /// <summary>Names that the text uses as the libraries declare them, so no design may have one.</summary>
    public static ImmutableArray<string> LibraryNames { get; } =
    [
        .. "ieee std work std_logic std_logic_vector unsigned to_unsigned to_integer resize shift_left rising_edge boolean string integer line write writeline ns to_logic keep dont_touch keep_hierarchy ram_style rom_style rtl i".Split(
            ' '
        ),
    ];

    protected override void PrintModule()
    {
        Verbatim(
            "library ieee;\nuse ieee.std_logic_1164.all;\nuse "
                + $"ieee.numeric_std.all;\n{(Module.Verdict is null ? "" : "use std.textio.all;\n")}"
        );
        Line($"entity {NameOf(Module)} is");
        if (Module.Verdict is null)
        {
            Line("  port (");
            Ports(
                [
                    .. Module.IsClocked ? [($"    {Module.ClockName} : in std_logic", "")] : Array.Empty<(string, string)>(),
                    .. Module.Inputs.Select(port => ($"    {port.Net.Name} : in {TypeOf(port.Net.Width)}", port.Meaning)),
                    .. Module.Outputs.Select(port => ($"    {port.Name} : out {Cleared(port.Value.Width)}", port.Meaning)),
                ],
                ";"
            );
            Line("  );");
        }

        Verbatim($"end entity;\n\narchitecture rtl of {NameOf(Module)} is");
        PrintHelpers();
        Module.Statements.ForEach(Declare);
        Line("begin");
        foreach (Statement[] block in Blocks(Module.Statements.Where(statement => statement is not (State or Store or Outputs))))
        {
            Print(block);
        }

        Module.Outputs.ForEach(port => Assign(port.Name, port.Value));
        Line("end architecture;");
    }

    private static string TypeOf(int width) => width == 1 ? "std_logic" : $"std_logic_vector({width - 1} downto 0)";

    /// <summary>Every signal starts with a value, so that no operator warns of an unknown one at time 0.</summary>
    private static string Cleared(int width) => $"{TypeOf(width)} := {Whole(Expr.Of(0, width))}";

    private static string Literal(BigInteger value, int width)
    {
        (int digits, int spare) = width <= 8 ? (0, width) : Math.DivRem(width, 4);
        string[] parts =
        [
            $"\"{string.Concat(Enumerable.Range(1, spare).Select(place => (value >> (width - place)).IsEven ? '0' : '1'))}\"",
            $"x\"{Hexadecimal(value & ((BigInteger.One << (4 * digits)) - 1), digits)}\"",
        ];
        return width == 1 ? $"'{value}'" : string.Join(" & ", parts[(spare > 0 ? 0 : 1)..(digits > 0 ? 2 : 1)]);
    }

    /// <summary>A word of a ROM. In VHDL-2008 a concatenation could also be a slice of the array, so it names its type.</summary>
    private static string Row(BigInteger value, int width) =>
        Literal(value, width) is var text && text.Contains('&') ? $"std_logic_vector'({text})" : text;

    /// <summary>The whole value of an assignment, whose target gives it a type.</summary>
    private static string Whole(Expr word) => word is { IsZero: true, Width: > 1 } ? "(others => '0')" : Text(word);

    private static string Text(Expr word) =>
        word switch
        {
            Net net => net.Name,
            Slice { Width: 1 } bit => $"{bit.Whole.Name}({bit.Low})",
            Slice slice => $"{slice.Whole.Name}({slice.Low + slice.Width - 1} downto {slice.Low})",
            Constant constant => Literal(constant.Value, word.Width),
            Concatenation => string.Join(" & ", word.Operands.Select(part => part is Constant ? Text(part) : Term(part))),
            Repetition { Word.Width: 1 } copies => $"std_logic_vector'({word.Width - 1} downto 0 => {Text(copies.Word)})",
            Repetition copies => Term(Expr.Join(Enumerable.Repeat(copies.Word, copies.Count))),
            Comparison or Complement { Word: Comparison } => $"to_logic({Condition(word)})",
            Complement complement => $"not {Term(complement.Word)}",
            Chain { Operator: Operator.Add } or Thermometer => $"std_logic_vector({Number(word)})",
            Chain chain => string.Join(Joint(chain), word.Operands.Select(Term)),
            Lookup read => $"{read.Store.Name}(to_integer({Number(read.Address)}))",
            _ => throw new InvalidOperationException("A choice or a selection must be a whole value."),
        };

    private static string Joint(Chain chain) => $" {chain.Operator.ToString().ToLowerInvariant()} ";

    private static string Term(Expr word) =>
        word switch
        {
            Concatenation or Constant { Width: > 1 } => $"std_logic_vector'({Text(word)})",
            Chain { Operator: not Operator.Add } or Complement { Word: not Comparison } => $"({Text(word)})",
            _ => Text(word),
        };

    /// <summary>A word as an unsigned.</summary>
    private static string Number(Expr word) =>
        word switch
        {
            Chain { Operator: Operator.Add } => string.Join(
                " + ",
                word.Operands.Select((term, index) => index == 0 ? Number(term) : Operand(term))
            ),
            Thermometer ones => $"not shift_left(not to_unsigned(0, {word.Width}), to_integer({Number(ones.Count)}))",
            Concatenation when word.Operands.ToArray() is [{ IsZero: true }, { Width: > 1 } low] =>
                $"resize({Number(low)}, {word.Width})",
            Concatenation or Constant => $"unsigned({Term(word)})",
            _ => $"unsigned({Text(word)})",
        };

    /// <summary>The same beside an unsigned, where a constant can be an integer.</summary>
    private static string Operand(Expr word) =>
        word is Constant { Width: <= MostIntegerBits } constant ? $"{constant.Value}" : Number(word);

    /// <summary>A bit as a boolean.</summary>
    private static string Condition(Expr bit) =>
        bit switch
        {
            Comparison comparison => Compared(comparison, comparison.IsLess ? "<" : "="),
            Complement { Word: Comparison opposite } => Compared(opposite, opposite.IsLess ? ">=" : "/="),
            Complement complement => $"{Term(complement.Word)} = '0'",
            Chain { Operator: Operator.And or Operator.Or } chain => string.Join(
                Joint(chain),
                bit.Operands.Select(term => term is Chain ? $"({Condition(term)})" : Condition(term))
            ),
            _ => $"{Term(bit)} = '1'",
        };

    private static string Compared(Comparison comparison, string relation) =>
        comparison is { IsLess: false, Right: not Constant }
            ? $"{Term(comparison.Left)} {relation} {Term(comparison.Right)}"
            : $"{Number(comparison.Left)} {relation} {Operand(comparison.Right)}";

    private void PrintHelpers()
    {
        IEnumerable<Expr> values = Module
            .Statements.SelectMany(statement => statement.Reads)
            .Concat(Module.Outputs.Select(port => port.Value));
        if (values.Any(Compares))
        {
            Verbatim(
                """
                  function to_logic(holds : boolean) return std_logic is
                  begin
                    if holds then return '1'; else return '0'; end if;
                  end function;
                """
            );
        }

        if (Module.IsBarrier)
        {
            Verbatim("  attribute keep_hierarchy : string;\n  attribute keep_hierarchy of rtl : architecture is \"yes\";");
        }

        if (Module.Statements.Any(statement => statement is Wire { IsKept: true }))
        {
            Verbatim("  attribute keep : string;\n  attribute dont_touch : string;");
        }

        foreach (string style in Module.Statements.OfType<Store>().Where(store => store.IsBlock).Select(StyleOf).Distinct())
        {
            Line($"  attribute {style} : string;");
        }

        if (Module.Verdict is not null)
        {
            Line($"  signal {Module.ClockName} : {Cleared(1)};");
        }

        static bool Compares(Expr word) => word is Comparison || word.Operands.Any(Compares);
    }

    private static string StyleOf(Store store) => store.Contents is null ? "ram_style" : "rom_style";

    private void Declare(Statement statement)
    {
        switch (statement)
        {
            case Wire wire:
                Line($"  signal {wire.Net.Name} : {Cleared(wire.Net.Width)};");
                foreach (string attribute in wire.IsKept ? ["keep", "dont_touch"] : Array.Empty<string>())
                {
                    Line($"  attribute {attribute} of {wire.Net.Name} : signal is \"true\";");
                }

                break;
            case State state:
                Line($"  signal {state.Net.Name} : {TypeOf(state.Net.Width)} := {Whole(state.Initial)};");
                break;
            case Outputs placed:
                placed.Instance.Outputs.Values.ToList().ForEach(net => Line($"  signal {net.Name} : {TypeOf(net.Width)};"));
                break;
            case Store store:
                string kind = store.Contents is null ? "signal" : "constant";
                IEnumerable<string> words = (store.Contents ?? []).Select(word => $"{Row(word, store.Width)}, ");
                Line($"  type {store.Name}_type is array (0 to {store.Words - 1}) of {TypeOf(store.Width)};");
                Line(
                    $"  {kind} {store.Name} : "
                        + $"{store.Name}_type := ({string.Concat(words)}others => {Whole(Expr.Of(0, store.Width))});"
                );
                if (store.IsBlock)
                {
                    Line($"  attribute {StyleOf(store)} of {store.Name} : {kind} is \"block\";");
                }

                break;
        }
    }

    private void Print(Statement[] block)
    {
        switch (block[0])
        {
            case Remark remark:
                Line();
                Comment(remark.Text, "  ");
                break;
            case Wire wire:
                Assign(wire.Net.Name, wire.Value);
                break;
            case Connections placed:
                Print(placed.Instance);
                break;
            case Verdict verdict:
                Print(verdict);
                break;
            default:
                Verbatim($"  process ({Module.ClockName}) begin\n    if rising_edge({Module.ClockName}) then");
                ByReset(block).ToList().ForEach(PrintClocked);
                Verbatim("    end if;\n  end process;");
                break;
        }
    }

    private void Assign(string target, Expr value)
    {
        if (value is not Selection selection)
        {
            Line(
                $"  {target} <= "
                    + $"{string.Join(" else ", CasesOf(value).Select(one => Whole(one.Value) + (one.Condition is null ? "" : $" when {Condition(one.Condition)}")))};"
            );
            return;
        }

        Line($"  with to_integer({Number(selection.Number)}) select {target} <=");
        foreach ((int number, Expr word) in selection.Words.Index())
        {
            Line($"    {Text(word)} when {number},");
        }

        Line($"    {Text(selection.Words[0])} when others;");
    }

    private void Print(Instance instance)
    {
        string pins = string.Join(
            ", ",
            [
                .. instance.Module.IsClocked ? [$"{instance.Module.ClockName} => {Module.ClockName}"] : Array.Empty<string>(),
                .. instance
                    .Pins()
                    .Select(pin =>
                        $"{pin.Port} => "
                        + $"{Text(pin.Actual)}{(instance.Copies is null || pin.Actual.Width == pin.Width ? "" : pin.Width == 1 ? "(i)" : $"({pin.Width}*i+{pin.Width - 1} downto {pin.Width}*i)")}"
                    ),
            ]
        );
        if (instance.Copies is not { } copies)
        {
            Line($"  {instance.Name} : entity work.{NameOf(instance.Module)} port map ({pins});");
            return;
        }

        Line($"  {instance.Name} : for i in 0 to {copies - 1} generate");
        Line($"    unit : entity work.{NameOf(instance.Module)} port map ({pins});");
        Line("  end generate;");
    }

    private void Print(Verdict verdict)
    {
        Verbatim(
            $"""
              process
                variable message : line;
              begin
                while {verdict.Finished.Name} /= '1' loop
                  wait for {HalfPeriod} ns;
                  {Module.ClockName} <= not {Module.ClockName};
                end loop;
            """
        );
        foreach ((int index, (Net isAbsent, string fault)) in verdict.Faults.Index())
        {
            Verbatim($"    {(index > 0 ? "els" : "")}if {isAbsent.Name} /= '1' then");
            Verbatim($"      write(message, \"FAIL: {fault} \" & integer'image(to_integer({Number(verdict.Number)})));");
        }

        Verbatim(
            $"""
                else
                  write(message, string'("PASS: {verdict.Success}"));
                end if;
                writeline(output, message);
                wait;
              end process;
            """
        );
    }

    private void PrintClocked(Statement[] statements)
    {
        if (statements is [var only])
        {
            PrintClocked(only, "      ");
            return;
        }

        Update[] updates = [.. statements.Cast<Update>()];
        Line($"      if {Condition(updates[0].Reset)} then");
        Array.ForEach(updates, update => Line($"        {update.Net.Name} <= {Whole(update.ResetValue)};"));
        Line("      else");
        Array.ForEach(updates, update => PrintClocked(update with { Reset = Expr.False }, "        "));
        Line("      end if;");
    }

    private void PrintClocked(Statement statement, string indent)
    {
        (string target, IEnumerable<(Expr? Condition, Expr Value)> cases) = statement switch
        {
            Write write => (Text(write.Store[write.Address]), [(write.Enable, write.Data)]),
            _ => (((Update)statement).Net.Name, CasesOf((Update)statement)),
        };
        (Expr? Condition, Expr Value)[] all =
        [
            .. cases
                .Where(one => one.Condition?.IsZero != true)
                .Select(one => one.Condition?.IsAllOnes == true ? (null, one.Value) : one),
        ];
        foreach ((int index, (Expr? condition, Expr value)) in all.Index())
        {
            string lead = condition is null
                ? (index > 0 ? "else " : "")
                : $"{(index > 0 ? "els" : "")}if {Condition(condition)} then ";
            Line($"{indent}{lead}{target} <= {Whole(value)};{(index == all.Length - 1 && lead.Length > 0 ? " end if;" : "")}");
        }

        static IEnumerable<(Expr?, Expr)> CasesOf(Update update) =>
            Printer
                .CasesOf(update.Data)
                .Select(one => ((Expr?)(update.Enable & (one.Condition ?? Expr.True)), one.Value))
                .Prepend((update.Reset, update.ResetValue));
    }
}
