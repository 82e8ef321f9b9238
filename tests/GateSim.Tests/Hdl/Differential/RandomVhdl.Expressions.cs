namespace GateSim.Tests.Hdl.Differential;

// Expressions, by their type. None can leave a range or divide by 0, even while its operands are still undefined.
internal sealed partial class RandomVhdl
{
    private string Of(Word word, int depth) => Of(word.Type, word.Width, depth);

    private string Of(string type, int width, int depth)
    {
        if (depth == 0 || OneIn(8))
        {
            Word word = Pick(visible);
            return word.Width >= width
                ? $"{type}({word.Part(Between(0, word.Width - width), width)})"
                : $"{type}(resize({Pick(Unsigned, Signed)}({word.Name}), {width}))";
        }

        string Same() => Of(type, width, depth - 1);
        string Any(int most = 10) => Of(type, Between(1, most), depth - 1);
        string Fitted(string value) => $"resize({value}, {width})";
        string Whole() => type == Signed ? $"({Between(-200, 200)})" : $"{Between(0, 300)}";
        string Divisor() => Pick($"{type}'({Of(type, 2, 0)} & '1')", $"{Between(1, 20)}", type == Signed ? "(-3)" : "4");
        int cut = Between(1, Math.Max(1, width - 1));
        return type == Vector
            ? Choose(
                () => $"{type}({Of(Pick(Unsigned, Signed), width, depth)})",
                () => $"({Same()} {PickWord("and or xor")} {Same()})"
            )
            : Choose(
                () => $"({Same()} {PickWord("and or xor nand nor xnor")} {Same()})",
                () => type == Signed ? $"({PickWord("not - abs")} {Same()})" : $"(not {Same()})",
                () => Fitted($"{Any()} {PickWord("+ -")} {Any()}"),
                () => Pick($"({Same()} {PickWord("+ -")} {Whole()})", $"({Whole()} {PickWord("+ -")} {Same()})"),
                () => Fitted(OneIn(3) ? $"{Any(6)} * {Between(0, 9)}" : $"{Any(6)} * {Any(6)}"),
                () => OneIn(2) ? Fitted($"{Of(type, Between(2, 5), 0)} {PickWord("/ rem mod")} {Divisor()}") : Same(),
                () =>
                    $"{PickWord("shift_left shift_right rotate_left rotate_right")}({Same()}, "
                    + $"{Pick($"{Between(0, 9)}", $"to_integer({Of(Unsigned, 3, 0)})")})",
                () => $"({Same()} {PickWord("sll srl")} {Between(-3, 5)})",
                () =>
                    width > 1
                        ? $"{type}'({Of(type, cut, depth - 1)} & {Of(type, width - cut, depth - 1)})"
                        : $"{type}'(0 => {Bit(depth - 1)})",
                () => $"{type}({Of(type == Signed ? Unsigned : Signed, width, depth - 1)})",
                () => $"{type}(to_signed({Number(depth - 1)}, {width}))",
                () => $"({Same()} xor \"{Digits(width)}\")"
            );
    }

    private string Bit(int depth)
    {
        Word word = Pick([.. visible.Where(word => word.Width >= 4)]);
        return depth == 0
            ? $"{word.Name}({word.Low + Between(0, word.Width - 1)})"
            : Choose(
                () => $"({Bit(depth - 1)} {PickWord("and or xor nand nor xnor")} {Bit(depth - 1)})",
                () => $"(not {Bit(depth - 1)})",
                () => $"({PickWord("and or xor")} {Of(Vector, Between(1, 6), depth - 1)})",
                () => $"{word.Name}(to_integer({Of(Unsigned, 2, 0)}) + {word.Low})"
            );
    }

    private string Condition(int depth)
    {
        string type = Pick(Unsigned, Signed);
        string relation = PickWord("= /= < <= > >=");
        string Any() => Of(type, Between(1, 7), Math.Max(0, depth - 1));
        string whole =
            type == Signed ? $"({Pick(Between(-9, 9), Between(-200, 200))})" : $"{Pick(Between(0, 9), Between(0, 300))}";
        return depth == 0
            ? $"({Bit(0)} = '{Between(0, 1)}')"
            : Choose(
                () => $"({Any()} {relation} {Any()})",
                () => Pick($"({Any()} {relation} {whole})", $"({whole} {relation} {Any()})"),
                () => $"({Of(Signed, Between(1, 5), 0)} {relation} {Number(depth - 1)})",
                () => $"({Number(depth - 1)} {relation} {Number(depth - 1)})",
                () => $"({Of(Vector, 3, 0)} {PickWord("= /= < >")} {Of(Vector, 3, 0)})",
                () => $"({Condition(depth - 1)} {PickWord("and or xor")} {Condition(depth - 1)})",
                () => $"(not {Condition(depth - 1)})",
                () => $"std_match({Of(Vector, 4, 0)}, \"{Digits(4, "01-")}\")",
                () => $"({Bit(depth)} = '1')"
            );
    }

    /// <summary>A small integer.</summary>
    private string Number(int depth) =>
        depth == 0
            ? $"to_integer({Of(Pick(Unsigned, Signed), Between(1, 4), 0)})"
            : Choose(
                () => $"({Number(depth - 1)} {PickWord("+ -")} {Number(depth - 1)})",
                () => $"({Number(0)} * {Between(0, 5)})",
                () => OneIn(3) ? $"({Number(0)} {PickWord("/ mod rem")} {Pick(2, 3, 4, 8)})" : Number(0),
                () => $"(- {Number(depth - 1)})"
            );
}
