using System.Numerics;
using GateSim.Netlists.Formats;
using static GateSim.Netlists.Rtl.VhdlText;

namespace GateSim.Netlists.Rtl;

/// <summary>Prints a module as an entity that is both VHDL-93 and VHDL-2008, and uses no vendor's cells.</summary>
internal sealed class VhdlPrinter(Module module, string design, TextWriter writer, UniqueNames? names = null)
    : Printer(module, design, writer, names, "--")
{
    private const string ToLogic = """
          function to_logic(holds : boolean) return std_logic is
          begin
            if holds then return '1'; else return '0'; end if;
          end function;
        """;

    /// <summary>Without <c>to_01</c>, this would warn of the unknown values at time 0.</summary>
    private const string Lookup = """
          function lookup(table : std_logic_vector; row : std_logic_vector) return std_logic is
          begin
            return table(to_integer(to_01(unsigned(row))));
          end function;
        """;

    private readonly VhdlText text = new(startsUnknown: module.IsNetlist);
    private readonly HashSet<Store> written = [.. module.Statements.OfType<Write>().Select(write => write.Word.Store)];

    protected override string EndOfBranches => "end if;";

    protected override void PrintModule()
    {
        string entity = Escape(NameOf(Module));
        Verbatim("library ieee;\nuse ieee.std_logic_1164.all;\nuse ieee.numeric_std.all;");
        Verbatim(Judgement is null ? "" : "use std.textio.all;\n");
        Line($"entity {entity} is");
        if (Module.Ports.Any())
        {
            Line("  port (");
            Ports(
                net => $"    {Escape(net.Name)} : in {TypeOf(net)}",
                net => $"    {Escape(net.Name)} : out {Cleared(net)}",
                ";"
            );
            Line("  );");
        }

        Verbatim($"end entity;\n\narchitecture rtl of {entity} is");
        DeclareHelpers();
        foreach (Statement statement in Module.Statements)
        {
            Declare(statement);
        }

        Line("begin");
        PrintInBlocks(Module.Statements.Where(statement => statement is not Outputs));
        foreach (OutputPort port in Module.Outputs)
        {
            Assign(port.Net, port.Value);
        }

        Line("end architecture;");
    }

    protected override void Print(Statement statement)
    {
        switch (statement)
        {
            case Remark remark:
                Line();
                Comment(remark.Text, "  ");
                break;
            case WireDefinition wire:
                Assign(wire.Net, wire.Value);
                break;
            case Connections placed:
                Print(placed.Submodule);
                break;
            case Judgement judgement:
                Print(judgement);
                break;
        }
    }

    protected override void Print(IGrouping<Sensitivity, Transition>[] block)
    {
        Line($"  process ({string.Join(", ", block.SelectMany(Heard).SelectMany(SignalsIn).Select(text.Of).Distinct())}) begin");
        foreach (IGrouping<Sensitivity, Transition> changes in block)
        {
            PrintBody(changes, changes.Key.Forces.Select(force => (Condition(force.Pin), force.Value)), Event(changes.Key));
        }

        Line("  end process;");

        static IEnumerable<Expr> Heard(IGrouping<Sensitivity, Transition> changes) =>
            changes.Key.IsLatch ? changes.SelectMany(change => change.Reads) : changes.Key.Pins;

        static IEnumerable<Expr> SignalsIn(Expr word) => word is Net or Slice ? [word] : word.Operands.SelectMany(SignalsIn);
    }

    /// <summary>VHDL-93 has no conditional assignment within a process, so each choice becomes a branch.</summary>
    protected override void PrintLoad(Transition change, string indent)
    {
        string target = text.Of(change.Target);
        if (change is Write { Low: var low } && change.Data.Width < change.Target.Width)
        {
            target += change.Data.Width == 1 ? $"({low})" : $"({low + change.Data.Width - 1} downto {low})";
        }

        foreach ((int index, (Expr choice, Expr value)) in CasesOf(change.Data).Index())
        {
            Expr condition = change.Enable & choice;
            string assignment = $"{target} <= {text.Whole(value)};";
            string branch = Branch(isFirst: index == 0, condition.IsAllOnes ? null : Condition(condition));
            bool isAlone = index == 0 && condition.IsAllOnes;
            Line(isAlone ? indent + assignment : $"{indent}{branch} {assignment}{(choice.IsAllOnes ? " end if;" : "")}");
        }
    }

    protected override string Condition(Expr bit) => text.Condition(bit);

    protected override string Setting(Net register, Expr value) => $"{text.Of(register)} <= {text.Whole(value)};";

    protected override string Branch(bool isFirst, string? condition) =>
        condition is null ? "else" : $"{(isFirst ? "if" : "elsif")} {condition} then";

    private static string StyleOf(Store store) => store.Contents is null ? "ram_style" : "rom_style";

    /// <summary>The cases of a chain of choices. The last always holds.</summary>
    private static IEnumerable<(Expr Condition, Expr Value)> CasesOf(Expr value)
    {
        while (value is Choice choice)
        {
            yield return (choice.Condition, choice.Then);
            value = choice.Otherwise;
        }

        yield return (Expr.True, value);
    }

    private string Event(Sensitivity sensitivity) =>
        sensitivity switch
        {
            { IsLatch: true } => text.Condition(sensitivity.Clock),
            { Clock: Complement low } => $"falling_edge({text.Of(low.Word)})",
            _ => $"rising_edge({text.Of(sensitivity.Clock)})",
        };

    private string Starting(Net net, Expr value) =>
        $"{TypeOf(net)} := {(net is { Width: 1, LowIndex: not null } ? $"(others => {text.Of(value)})" : text.Whole(value))}";

    /// <summary>
    /// A signal starts at 0, so that no operator warns of an unknown value at time 0. In a netlist any bit may be a clock or a
    /// reset, where that first 0 would count, so there it stays unknown.
    /// </summary>
    private string Cleared(Net net) => Module.IsNetlist ? TypeOf(net) : Starting(net, Expr.Of(0, net.Width));

    private void DeclareHelpers()
    {
        if (Module.IsNetlist || Module.Words().Any(word => word is Relation))
        {
            Verbatim(ToLogic.ReplaceLineEndings("\n"));
        }

        if (Module.Statements.Exists(statement => statement is LogicTable))
        {
            Verbatim(Lookup.ReplaceLineEndings("\n"));
        }

        if (Module.Statements.Exists(statement => statement is WireDefinition { IsKept: true }))
        {
            Verbatim("  attribute keep : string;\n  attribute dont_touch : string;");
        }

        foreach (string style in Module.Statements.OfType<Store>().Where(store => store.IsBlock).Select(StyleOf).Distinct())
        {
            Line($"  attribute {style} : string;");
        }

        if (Judgement is not null)
        {
            Line($"  signal {Module.ClockName} : std_logic := '0';");
        }
    }

    private void Declare(Statement statement)
    {
        switch (statement)
        {
            case WireDefinition wire:
                string name = Escape(wire.Net.Name);
                Line($"  signal {name} : {Cleared(wire.Net)};");
                if (wire.IsKept)
                {
                    Line($"  attribute keep of {name} : signal is \"true\";");
                    Line($"  attribute dont_touch of {name} : signal is \"true\";");
                }

                break;
            case State state:
                Line($"  signal {Escape(state.Net.Name)} : {Starting(state.Net, state.Initial)};");
                break;
            case LogicTable table:
                Line($"  constant {table.Name} : {TypeOf(1 << table.Inputs)} := {Literal(table.Rows, 1 << table.Inputs)};");
                break;
            case Outputs placed:
                foreach (Net net in placed.Submodule.Outputs)
                {
                    Line($"  signal {Escape(net.Name)} : {TypeOf(net)};");
                }

                break;
            case Store store:
                Declare(store);
                break;
        }
    }

    private void Declare(Store store)
    {
        string array = Escape(store.Name);
        string type = Escape(Spare($"{store.Name}_type"));
        string kind = written.Contains(store) ? "signal" : "constant";
        IEnumerable<string> words = (store.Contents ?? [])
            .Index()
            .Where(word => !word.Item.IsZero)
            .Select(word => $"{word.Index} => {Row(word.Item)}")
            .Append($"others => {text.Whole(Expr.Of(0, store.Width))}");
        Line($"  type {type} is array (0 to {store.Words - 1}) of {TypeOf(store.Width)};");
        Line($"  {kind} {array} : {type} := ({string.Join(", ", words)});");
        if (store.IsBlock)
        {
            Line($"  attribute {StyleOf(store)} of {array} : {kind} is \"block\";");
        }

        // In VHDL-2008 a concatenation could also be a slice of the array, so it names its type.
        string Row(BigInteger value)
        {
            string literal = Literal(value, store.Width);
            return literal.Contains('&') ? $"std_logic_vector'({literal})" : literal;
        }
    }

    private void Assign(Net net, Expr value)
    {
        switch (value)
        {
            case Selection selection:
                Line($"  with to_integer({text.Number(selection.Number)}) select {text.Of(net)} <=");
                for (int number = 0; number < selection.Operands.Length - 1; number++)
                {
                    Line($"    {text.Of(selection.WordAt(number))} when {number},");
                }

                Line($"    {text.Of(selection.WordAt(0))} when others;");
                break;
            case Choice:
                IEnumerable<string> cases = CasesOf(value)
                    .Select(one =>
                        text.Whole(one.Value) + (one.Condition.IsAllOnes ? "" : $" when {text.Condition(one.Condition)}")
                    );
                Line($"  {text.Of(net)} <= {string.Join(" else ", cases)};");
                break;
            default:
                foreach ((Expr target, Expr part) in InParts(net, value))
                {
                    Line($"  {text.Of(target)} <= {text.Whole(part)};");
                }

                break;
        }
    }

    private void Print(Submodule instance)
    {
        IEnumerable<string> pins = instance.Pins().Select(pin => $"{text.Of(pin.Port)} => {text.Of(pin.Actual)}{Lane(pin)}");
        if (instance.Module.IsClocked)
        {
            pins = pins.Prepend($"{instance.Module.ClockName} => {Module.ClockName}");
        }

        string unit = $"entity work.{NameOf(instance.Module)} port map ({string.Join(", ", pins)});";
        if (instance.Copies is not { } copies)
        {
            Line($"  {Escape(instance.Name)} : {unit}");
            return;
        }

        Line($"  {Escape(instance.Name)} : for i in 0 to {copies - 1} generate");
        Line($"    unit : {unit}");
        Line("  end generate;");

        static string Lane((Net Port, Expr Actual) pin) =>
            pin.Port.Width switch
            {
                int width when width == pin.Actual.Width => "",
                1 => "(i)",
                int width => $"({width}*i+{width - 1} downto {width}*i)",
            };
    }

    private void Print(Judgement judgement)
    {
        Verbatim("  process\n    variable message : line;\n  begin");
        Line($"    while {text.Of(judgement.Finished)} /= '1' loop");
        Line($"      wait for {HalfPeriod} ns;");
        Line($"      {Module.ClockName} <= not {Module.ClockName};");
        Line("    end loop;");
        string branch = "if";
        foreach ((Net isAbsent, string fault) in judgement.Faults)
        {
            Line($"    {branch} {text.Of(isAbsent)} /= '1' then");
            Verbatim($"      write(message, \"FAIL: {fault} \" & integer'image(to_integer({text.Number(judgement.Number)})));");
            branch = "elsif";
        }

        Verbatim($"    else\n      write(message, string'(\"PASS: {judgement.Success}\"));\n    end if;");
        Verbatim("    writeline(output, message);\n    wait;\n  end process;");
    }
}
