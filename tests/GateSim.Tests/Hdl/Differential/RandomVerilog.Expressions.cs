namespace GateSim.Tests.Hdl.Differential;

// Expressions. None is ever x, which would leave nothing to compare in all that follows it.
internal sealed partial class RandomVerilog
{
    private string Expression(int depth)
    {
        string Operand() => Expression(depth - 1);
        return depth == 0 || OneIn(8)
            ? Choose(
                () => Pick(visible).Name,
                () => Pick(visible).Name,
                () => Slice(Between(1, 4)),
                () => Constant(Between(1, 9)),
                Indexed
            )
            : Choose(
                () => $"({PickWord("+ - ! ~ & ~& | ~| ^ ~^")}({Operand()}))",
                () => $"({Operand()} {PickWord("+ - + - & | ^ ~^")} {Operand()})",
                () => $"({Operand()} {PickWord("+ - & | ^")} {Between(-9, 300)})",
                () => $"({Operand()} {PickWord("== != === !== < <= > >= && ||")} {Operand()})",
                () => $"({Operand()} {PickWord("<< >> <<< >>>")} {(OneIn(2) ? Narrow() : $"{Between(0, 9)}")})",
                () => $"({Operand()} ? {Operand()} : {Operand()})",
                () => $"{PickWord("$signed $unsigned")}({Operand()})",
                () => OneIn(2) ? $"{{{Narrow()}, {Pick(visible).Name}}}" : $"{{{Between(1, 3)}{{{Narrow()}}}}}",
                () => OneIn(2) ? $"({Narrow()} * {Narrow()})" : $"$signed({Pick(visible).Name} * {Pick(Narrow(), Constant(5))})",
                () => OneIn(2) ? Quotient() : Operand(),
                () =>
                    OneIn(4) ? $"$signed({Narrow()} ** {Between(0, 3)})"
                    : OneIn(3) ? $"(2 ** {Slice(2)})"
                    : Operand()
            );
    }

    /// <summary>The cast keeps the context from widening the divider, which would take most of a run's time.</summary>
    private string Quotient() =>
        $"{PickWord("$signed $unsigned")}({Pick(Slice(4), $"$signed({Slice(4)})")} {PickWord("/ %")} "
        + $"{Pick($"{{{Slice(2)}, 1'b1}}", $"$signed({{{Slice(2)}, 1'b1}})", "3'sd2", "-3'sd3", "4'd4", "-2'sd1")})";

    private string Constant(int width) => $"{width}'{(OneIn(3) ? "s" : "")}b{Digits(width, Pick("01", "01", "0001", "0111"))}";

    private string Narrow() => OneIn(4) ? $"$signed({Slice(Between(2, 3))})" : Slice(Between(1, 3));

    private string Slice(int width)
    {
        Variable word = Pick([.. visible.Where(variable => variable.Width >= width)]);
        return word.Range(Between(0, word.Width - width), width, withName: true);
    }

    /// <summary>A bit or a part that an index chooses within its word.</summary>
    private string Indexed()
    {
        Variable word = Pick([.. visible.Where(variable => variable.Width >= 4)]);
        int width = Between(1, word.Width - 3);
        string index = $"$signed({{1'b0, {Slice(2)}}}) + {word.Low}";
        return Pick(
            $"{word.Name}[{index}]",
            $"{word.Name}[{index} +: {width}]",
            $"{word.Name}[{index} + {width - 1} -: {width}]"
        );
    }
}
