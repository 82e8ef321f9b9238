namespace GateSim.Netlists.Rtl;

/// <summary>Prints a module as Verilog-2001.</summary>
internal sealed class VerilogPrinter(Module module, string design) : Printer(module, design, "//")
{
    /// <summary>A wider constant reads better in hexadecimal.</summary>
    private const int MostDecimalBits = 20;

    // A line of a ROM's contents has at most so many words, and so many bits unless one word has more.
    private const int WordsPerLine = 4;
    private const int BitsPerLine = 96;

    protected override void PrintModule()
    {
        Verbatim($"`timescale 1ns / 1ps\n`default_nettype none\n{(Module.IsBarrier ? "\n(* keep_hierarchy = \"yes\" *)" : "")}");
        if (Module.Verdict is null)
        {
            Line($"module {NameOf(Module)} (");
            Ports(
                [
                    .. Module.IsClocked ? [($"  input  wire {Module.ClockName}", "")] : Array.Empty<(string, string)>(),
                    .. Module.Inputs.Select(port => ($"  input  wire {Sized(port.Net)}", port.Meaning)),
                    .. Module.Outputs.Select(port => ($"  output wire {Range(port.Value.Width)}{port.Name}", port.Meaning)),
                ],
                ","
            );
            Line(");");
        }
        else
        {
            Verbatim($"module {NameOf(Module)};\n  reg {Module.ClockName} = 1'b0;");
        }

        if (Module.Instances.Any(instance => instance.Copies is not null))
        {
            Line("  genvar i;");
        }

        foreach (Statement[] block in Blocks(Module.Statements))
        {
            Print(block);
        }

        if (Module is { Outputs.Count: > 0, Statements.Count: > 0 })
        {
            Line();
        }

        Module.Outputs.ForEach(port => Line($"  assign {port.Name} = {Text(port.Value)};"));
        if (Module.UnreadBits().ToArray() is [_, ..] unread)
        {
            Line($"  wire unused = &{{1'b0, {string.Join(", ", unread.Select(Text))}}};");
        }

        Verbatim("endmodule\n\n`default_nettype wire");
    }

    private static string Range(int width) => width == 1 ? "" : $"[{width - 1}:0] ";

    private static string Sized(Net net) => Range(net.Width) + net.Name;

    private static string Text(Expr word) =>
        word switch
        {
            Net net => net.Name,
            Slice { Width: 1 } bit => $"{bit.Whole.Name}[{bit.Low}]",
            Slice slice => $"{slice.Whole.Name}[{slice.Low + slice.Width - 1}:{slice.Low}]",
            Constant { Width: 1 } bit => $"1'b{bit.Value}",
            Constant { Width: <= MostDecimalBits } number => $"{word.Width}'d{number.Value}",
            Constant number => $"{word.Width}'h{Hexadecimal(number.Value, 1)}",
            Concatenation => $"{{{string.Join(", ", word.Operands.Select(Text))}}}",
            Repetition copies => $"{{{copies.Count}{{{Text(copies.Word)}}}}}",
            Complement { Word: Comparison opposite } => Compared(opposite, opposite.IsLess ? ">=" : "!="),
            Complement complement => $"{(word.Width == 1 ? '!' : '~')}{Term(complement.Word)}",
            Chain chain => string.Join($" {"&|^+"[(int)chain.Operator]} ", word.Operands.Select(Term)),
            Comparison comparison => Compared(comparison, comparison.IsLess ? "<" : "=="),
            Choice choice => $"{Term(choice.Condition)} ? {Text(choice.Then)} : {Text(choice.Otherwise)}",
            Thermometer ones => $"~({{{word.Width}{{1'b1}}}} << {Term(ones.Count)})",
            Lookup read => $"{read.Store.Name}[{Text(read.Address)}]",
            _ => throw new InvalidOperationException("A selection must be the whole value of a wire."),
        };

    private static string Compared(Comparison comparison, string relation) =>
        $"{Term(comparison.Left)} {relation} {Term(comparison.Right)}";

    private static string Term(Expr word) =>
        word is Chain or Comparison or Choice or Thermometer or Complement { Word: Comparison } ? $"({Text(word)})" : Text(word);

    private void Print(Statement[] block)
    {
        switch (block[0])
        {
            case Remark remark:
                Line();
                Comment(remark.Text, "  ");
                break;
            case Wire { Value: Selection selection } wire:
                Print(wire.Net, selection);
                break;
            case Wire { IsKept: true } wire:
                Line($"  (* keep = \"true\", dont_touch = \"true\" *) wire {Sized(wire.Net)};");
                Line($"  assign {wire.Net.Name} = {Text(wire.Value)};");
                break;
            case Wire wire:
                Line($"  wire {Sized(wire.Net)} = {Text(wire.Value)};");
                break;
            case State state:
                Line(
                    "  reg "
                        + $"{Range(state.Net.Width)}{string.Join(", ", block.Cast<State>().Select(one => $"{one.Net.Name} = {Text(one.Initial)}"))};"
                );
                break;
            case Store store:
                Print(store);
                break;
            case Outputs placed:
                placed.Instance.Outputs.Values.ToList().ForEach(net => Line($"  wire {Sized(net)};"));
                break;
            case Connections placed:
                Print(placed.Instance);
                break;
            case Verdict verdict:
                Print(verdict);
                break;
            default:
                Line($"  always @(posedge {Module.ClockName}) begin");
                ByReset(block).ToList().ForEach(PrintClocked);
                Line("  end");
                break;
        }
    }

    /// <summary>
    /// An array of wires, and not a case in <c>always @*</c>. SystemVerilog sets initial values before any process starts, so
    /// that block would not run until an input changed, and its result would be unknown till then.
    /// </summary>
    private void Print(Net net, Selection selection)
    {
        string choices = $"{net.Name}_choices";
        int count = 1 << selection.Number.Width;
        Line($"  wire {Range(net.Width)}{choices} [0:{count - 1}];");
        for (int number = 0; number < count; number++)
        {
            Line($"  assign {choices}[{number}] = {Text(selection.Words[number < selection.Words.Length ? number : 0])};");
        }

        Line($"  wire {Sized(net)} = {choices}[{Text(selection.Number)}];");
    }

    /// <summary>Without no_rw_check, Yosys adds logic for a read of the word that is being written.</summary>
    private void Print(Store store)
    {
        string style = store.IsBlock ? $", {(store.Contents is null ? "ram" : "rom")}_style = \"block\"" : "";
        Line($"  (* no_rw_check{style} *) reg {Range(store.Width)}{store.Name} [0:{store.Words - 1}];");
        if (store.Contents is { } words)
        {
            Line("  initial begin");
            foreach (int[] row in Enumerable.Range(0, store.Words).Chunk(Math.Clamp(BitsPerLine / store.Width, 1, WordsPerLine)))
            {
                Verbatim(
                    "    "
                        + $"{string.Join(' ', row.Select(address => $"{store.Name}[{address}] = {store.Width}'h{Hexadecimal(words.ElementAtOrDefault(address), (store.Width + 3) / 4)};"))}"
                );
            }

            Line("  end");
        }
    }

    private void Print(Instance instance)
    {
        string pins = string.Join(
            ", ",
            [
                .. instance.Module.IsClocked ? [$".{instance.Module.ClockName}({Module.ClockName})"] : Array.Empty<string>(),
                .. instance
                    .Pins()
                    .Select(pin =>
                        $".{pin.Port}({Text(pin.Actual)}{(instance.Copies is null || pin.Actual.Width == pin.Width ? "" : pin.Width == 1 ? "[i]" : $"[{pin.Width}*i+:{pin.Width}]")})"
                    ),
            ]
        );
        if (instance.Copies is not { } copies)
        {
            Line($"  {NameOf(instance.Module)} {instance.Name} ({pins});");
            return;
        }

        Line($"  generate for (i = 0; i < {copies}; i = i + 1) begin : {instance.Name}");
        Line($"    {NameOf(instance.Module)} unit ({pins});");
        Line("  end endgenerate");
    }

    /// <summary>It ends when the clock stops. Some simulators print a line of their own after $finish.</summary>
    private void Print(Verdict verdict)
    {
        Verbatim(
            $"  initial begin\n    while ({verdict.Finished.Name} !== 1'b1) #{HalfPeriod} {Module.ClockName} = "
                + $"!{Module.ClockName};"
        );
        foreach ((int index, (Net isAbsent, string fault)) in verdict.Faults.Index())
        {
            Verbatim(
                $"    {(index > 0 ? "else " : "")}if ({isAbsent.Name} !== 1'b1) $display(\"FAIL: "
                    + $"{fault} %0d\", {verdict.Number.Name});"
            );
        }

        Verbatim($"    else $display(\"PASS: {verdict.Success}\");\n  end");
    }

    private void PrintClocked(Statement[] statements)
    {
        Update[] updates = [.. statements.OfType<Update>()];
        switch (statements)
        {
            case [Write write]:
                Line($"    {Guard(write.Enable)}{write.Store.Name}[{Text(write.Address)}] <= {Text(write.Data)};");
                break;
            case [Update { Reset.IsZero: true } update]:
                Line($"    {Taking(update)}");
                break;
            case [Update update]:
                Line($"    {Guard(update.Reset)}{Clearing(update)}");
                Line($"    else {Taking(update)}");
                break;
            default:
                Line($"    {Guard(updates[0].Reset)}begin");
                Array.ForEach(updates, update => Line($"      {Clearing(update)}"));
                Line("    end else begin");
                Array.ForEach(updates, update => Line($"      {Taking(update)}"));
                Line("    end");
                break;
        }

        static string Clearing(Update update) => $"{update.Net.Name} <= {Text(update.ResetValue)};";

        static string Taking(Update update) => $"{Guard(update.Enable)}{update.Net.Name} <= {Text(update.Data)};";

        static string Guard(Expr condition) => condition.IsAllOnes ? "" : $"if ({Text(condition)}) ";
    }
}
