using System.Buffers;
using GateSim.Netlists.Formats;

namespace GateSim.Netlists.Rtl;

/// <summary>Prints a module as Verilog-2001 that uses no vendor's cells.</summary>
internal sealed class VerilogPrinter(Module module, string design, TextWriter writer, UniqueNames? names = null)
    : Printer(module, design, writer, names, "//")
{
    /// <summary>A wider constant reads better in hexadecimal.</summary>
    private const int MostDecimalBits = 20;

    // A line of a memory's contents has at most so many words, and so many bits unless one word has more.
    private const int WordsPerLine = 4;
    private const int BitsPerLine = 96;

    /// <summary>Yosys honours the first, and Vivado both; only the second lasts through its place and route.</summary>
    private const string KeepAttributes = "(* keep = \"true\", dont_touch = \"true\" *)";

    private static readonly SearchValues<char> WordCharacters = SearchValues.Create(
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_"
    );

    private static readonly string[] Joints = [" & ", " | ", " ^ ", " + ", " - "];
    private static readonly Module Barrier = BuildBarrier();

    /// <summary>The modules of a design in Verilog, each after those that it uses.</summary>
    public static Module[] ModulesOf(Module top)
    {
        Module[] all = [.. top.Hierarchy()];
        return all.Any(one => one.Statements.Exists(statement => statement is WireDefinition { IsKept: true }))
            ? [Barrier, .. all]
            : all;
    }

    /// <summary>A netlist is printed without directives, which would change the files that a tool reads after it.</summary>
    public bool HasDirectives { get; init; } = true;

    protected override string EndOfBranches => "end";

    protected override void PrintModule()
    {
        if (HasDirectives)
        {
            Verbatim("`timescale 1ns / 1ps\n`default_nettype none\n");
        }

        PrintHead();
        PrintInBlocks(Module.Statements);
        if (Module is { Outputs.Count: > 0, Statements.Count: > 0 })
        {
            Line();
        }

        foreach ((Expr target, Expr value) in Module.Outputs.SelectMany(port => InParts(port.Net, port.Value)))
        {
            Line($"  assign {Text(target)} = {Text(value)};");
        }

        if (!Module.IsNetlist && UnreadBits().ToArray() is [_, ..] unread)
        {
            Line($"  wire unused = &{{1'b0, {string.Join(", ", unread.Select(Text))}}};");
        }

        Verbatim(HasDirectives ? "endmodule\n\n`default_nettype wire" : "endmodule");
    }

    protected override void Print(Statement statement)
    {
        switch (statement)
        {
            case Remark remark:
                Line();
                Comment(remark.Text, "  ");
                break;
            case WireDefinition { IsKept: true, Net: var net } wire:
                string barrier = $"{Escape(NameOf(Barrier))} {Escape(Spare($"{net.Name}_keep"))}";
                Line($"  {KeepAttributes} wire {Sized(net)};");
                Line($"  {barrier}{(net.Width > 1 ? $" [{net.Width - 1}:0]" : "")} (.i({Text(wire.Value)}), .o({Text(net)}));");
                break;
            case WireDefinition { Value: Selection selection } wire:
                Print(wire.Net, selection);
                break;
            case WireDefinition { Value: var value } wire:
                Line($"  wire {Sized(wire.Net)} = {Text(value)};");
                break;
            case State state:
                Line($"  reg {Sized(state.Net)} = {Text(state.Initial)};");
                break;
            case LogicTable { Inputs: var inputs } table:
                Line($"  localparam {Range(1 << inputs)}{table.Name} = {1 << inputs}'h{Hexadecimal(table.Rows, 1)};");
                break;
            case Store store:
                Print(store);
                break;
            case Outputs placed:
                foreach (Net net in placed.Submodule.Outputs)
                {
                    Line($"  wire {Sized(net)};");
                }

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
        foreach (IGrouping<Sensitivity, Transition> changes in block)
        {
            Sensitivity sensitivity = changes.Key;
            List<(string Wire, int Value)> forces = [];
            foreach ((Expr pin, int value) in sensitivity.Forces)
            {
                // A preset that outlasts the clear has to be seen as an event of its own.
                string wire = Escape(Spare($"{((Update)changes.First()).Net.Name}_{(value == 0 ? "clear" : "preset")}"));
                Line($"  wire {wire} = {Text(value == 0 ? pin : pin & ~sensitivity.Clear)};");
                forces.Add((wire, value));
            }

            string edge = sensitivity.Clock is Complement low
                ? $"negedge {Text(low.Word)}"
                : $"posedge {Text(sensitivity.Clock)}";
            string events = string.Join(" or ", forces.Select(force => $"posedge {force.Wire}").Prepend(edge));
            Line($"  always @{(sensitivity.IsLatch ? "*" : $"({events})")} begin");
            PrintBody(changes, forces, sensitivity.IsLatch ? Text(sensitivity.Clock) : null);
            Line("  end");
        }
    }

    protected override void PrintLoad(Transition change, string indent)
    {
        string target = change switch
        {
            Write { Word: var word, Low: var low } when change.Data.Width < word.Width => Text(word)
                + Bits(low + change.Data.Width - 1, low),
            _ => Text(change.Target),
        };
        Line($"{indent}{(change.Enable.IsAllOnes ? "" : $"if ({Text(change.Enable)}) ")}{target} <= {Text(change.Data)};");
    }

    protected override string Condition(Expr bit) => Text(bit);

    protected override string Setting(Net register, Expr value) => $"{Text(register)} <= {Text(value)};";

    protected override string Branch(bool isFirst, string? condition) =>
        $"{(isFirst ? "" : "end else ")}{(condition is null ? "" : $"if ({condition}) ")}begin";

    private static Module BuildBarrier()
    {
        var m = new Module(
            "keep",
            "Yosys keeps a marked wire, but may rebuild its readers without it. It does not look through this module."
        );
        m.Output("o", m.Input("i"));
        return m;
    }

    private static string Escape(string name) =>
        char.IsAsciiDigit(name[0]) || name.AsSpan().ContainsAnyExcept(WordCharacters) || ReservedWords.Verilog.Contains(name)
            ? $"\\{name} "
            : name;

    private static string Range(int width) => width == 1 ? "" : $"[{width - 1}:0] ";

    private static string Sized(Net net) =>
        net.LowIndex is null ? Escape(net.Name) : $"[{net.IndexOf(net.Width - 1)}:{net.IndexOf(0)}] {Escape(net.Name)}";

    private static string Bits(int left, int right) => left == right ? $"[{left}]" : $"[{left}:{right}]";

    private static string Text(Expr word) =>
        word switch
        {
            Net net => Escape(net.Name),
            Slice { Whole: var net, Low: var low } => Text(net) + Bits(net.IndexOf(low + word.Width - 1), net.IndexOf(low)),
            Constant { Width: 1 } => word.IsZero ? "1'b0" : "1'b1",
            Constant { Width: <= MostDecimalBits } number => $"{word.Width}'d{number.Value}",
            Constant number => $"{word.Width}'h{Hexadecimal(number.Value, 1)}",
            Concatenation => $"{{{string.Join(", ", Array.ConvertAll(word.Operands, Text))}}}",
            Repetition copies => $"{{{copies.Count}{{{Text(copies.Word)}}}}}",
            Complement { Word: Relation opposite } => Compared(opposite, opposite.IsLess ? ">=" : "!="),
            Complement complement => (word.Width == 1 ? "!" : "~") + Term(complement.Word),
            Chain chain => string.Join(Joints[(int)chain.Operator], Array.ConvertAll(word.Operands, Term)),
            Product => $"$signed({Text(word.Operands[0])}) * $signed({Text(word.Operands[1])})",
            Relation relation => Compared(relation, relation.IsLess ? "<" : "=="),
            Choice choice => $"{Term(choice.Condition)} ? {Text(choice.Then)} : {Text(choice.Otherwise)}",
            Thermometer ones => $"~({{{word.Width}{{1'b1}}}} << {Term(ones.Count)})",
            StoredWord read => $"{Escape(read.Store.Name)}[{Text(read.Address)}]",
            TableBit bit => $"{bit.Table.Name}[{Text(bit.Row)}]",
            _ => throw new InvalidOperationException("A selection must be the whole value of a wire."),
        };

    private static string Compared(Relation relation, string sign) => $"{Term(relation.Left)} {sign} {Term(relation.Right)}";

    private static string Term(Expr word) =>
        word is Chain or Relation or Choice or Thermometer or Complement { Word: Relation } ? $"({Text(word)})" : Text(word);

    private void PrintHead()
    {
        if (Module == Barrier)
        {
            Line("(* keep_hierarchy = \"yes\" *)");
        }

        if (Module.Ports.Any())
        {
            Line($"module {Escape(NameOf(Module))} (");
            Ports(net => $"  input  wire {Sized(net)}", net => $"  output wire {Sized(net)}", ",");
            Line(");");
        }
        else
        {
            Line($"module {Escape(NameOf(Module))};");
        }

        if (Judgement is not null)
        {
            Line($"  reg {Module.ClockName} = 1'b0;");
        }

        if (Module.Submodules.Any(instance => instance.Copies is not null))
        {
            Line("  genvar i;");
        }
    }

    /// <summary>The runs of bits that nothing reads. Linters accept them once a wire called unused has read them.</summary>
    private IEnumerable<Expr> UnreadBits()
    {
        Net[] nets = [.. Module.Inputs.Select(port => port.Net), .. Module.InnerNets()];
        Dictionary<Net, bool[]> isRead = nets.ToDictionary(net => net, net => new bool[net.Width]);
        foreach (Expr word in Module.Words())
        {
            if (word is Slice slice)
            {
                Array.Fill(isRead[slice.Whole], true, slice.Low, slice.Width);
            }
            else if (word is Net net)
            {
                Array.Fill(isRead[net], true);
            }
        }

        foreach (Net net in nets)
        {
            int low = Array.IndexOf(isRead[net], false);
            while (low >= 0)
            {
                int end = Array.IndexOf(isRead[net], true, low) is >= 0 and int next ? next : net.Width;
                yield return net[low..end];
                low = Array.IndexOf(isRead[net], false, end);
            }
        }
    }

    /// <summary>
    /// An array of wires, and not a case in <c>always @*</c>. SystemVerilog sets initial values before any process starts, so
    /// that block would not run until an input changed, and its result would be unknown till then.
    /// </summary>
    private void Print(Net net, Selection selection)
    {
        string choices = Escape(Spare($"{net.Name}_choices"));
        int count = 1 << selection.Number.Width;
        Line($"  wire {Range(net.Width)}{choices} [0:{count - 1}];");
        for (int number = 0; number < count; number++)
        {
            Line($"  assign {choices}[{number}] = {Text(selection.WordAt(number))};");
        }

        Line($"  wire {Sized(net)} = {choices}[{Text(selection.Number)}];");
    }

    /// <summary>Without no_rw_check, Yosys adds logic for a read of the word that is being written.</summary>
    private void Print(Store store)
    {
        string array = Escape(store.Name);
        string style = store.IsBlock ? $", {(store.Contents is null ? "ram" : "rom")}_style = \"block\"" : "";
        Line($"  {(Module.IsNetlist ? "" : $"(* no_rw_check{style} *) ")}reg {Range(store.Width)}{array} [0:{store.Words - 1}];");
        if (store.Contents is not { } words)
        {
            return;
        }

        // A netlist's memory may be large and mostly 0. A designed one is a ROM, which tools infer best from a plain list.
        IEnumerable<int> listed = Enumerable.Range(0, store.Words);
        if (Module.IsNetlist)
        {
            string word = Escape(Spare($"{store.Name}_word"));
            Line($"  integer {word};");
            Line("  initial begin");
            Line($"    for ({word} = 0; {word} < {store.Words}; {word} = {word} + 1) {array}[{word}] = 0;");
            listed = listed.Take(words.Length).Where(address => !words[address].IsZero);
        }
        else
        {
            Line("  initial begin");
        }

        foreach (int[] row in listed.Chunk(Math.Clamp(BitsPerLine / store.Width, 1, WordsPerLine)))
        {
            Verbatim($"    {string.Join(' ', row.Select(Filling))}");
        }

        Line("  end");

        string Filling(int address) =>
            $"{array}[{address}] = {store.Width}'h{Hexadecimal(words.ElementAtOrDefault(address), (store.Width + 3) / 4)};";
    }

    private void Print(Submodule instance)
    {
        IEnumerable<string> pins = instance.Pins().Select(pin => $".{Text(pin.Port)}({Text(pin.Actual)}{Lane(pin)})");
        if (instance.Module.IsClocked)
        {
            pins = pins.Prepend($".{instance.Module.ClockName}({Module.ClockName})");
        }

        if (instance.Copies is not { } copies)
        {
            Line($"  {NameOf(instance.Module)} {Escape(instance.Name)} ({string.Join(", ", pins)});");
            return;
        }

        Line($"  generate for (i = 0; i < {copies}; i = i + 1) begin : {Escape(instance.Name)}");
        Line($"    {NameOf(instance.Module)} unit ({string.Join(", ", pins)});");
        Line("  end endgenerate");

        static string Lane((Net Port, Expr Actual) pin) =>
            pin.Port.Width switch
            {
                int width when width == pin.Actual.Width => "",
                1 => "[i]",
                int width => $"[{width}*i+:{width}]",
            };
    }

    /// <summary>A testbench ends when its clock stops. Some simulators print a line of their own after $finish.</summary>
    private void Print(Judgement judgement)
    {
        Line("  initial begin");
        Line($"    while ({Text(judgement.Finished)} !== 1'b1) #{HalfPeriod} {Module.ClockName} = !{Module.ClockName};");
        string branch = "if";
        foreach ((Net isAbsent, string fault) in judgement.Faults)
        {
            Verbatim($"    {branch} ({Text(isAbsent)} !== 1'b1) $display(\"FAIL: {fault} %0d\", {Text(judgement.Number)});");
            branch = "else if";
        }

        Verbatim($"    else $display(\"PASS: {judgement.Success}\");\n  end");
    }
}
