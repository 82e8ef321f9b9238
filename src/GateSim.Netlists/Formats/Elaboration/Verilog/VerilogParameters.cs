using System.Text.RegularExpressions;

namespace GateSim.Netlists.Formats.Elaboration.Verilog;

/// <summary>
/// Turns the values that a user gives for parameters into Verilog. Verilog would take any text for the number that its characters
/// spell, so text goes only to a parameter whose default is text, or where it stands in quotes.
/// </summary>
internal static partial class VerilogParameters
{
    /// <summary>The list that follows the module's name in an instance, or nothing.</summary>
    public static string Overrides(ImmutableArray<KeyValuePair<string, string>> parameters, SourceText source, Range module)
    {
        return parameters.IsEmpty ? "" : $"#({string.Join(", ", parameters.Select(given => Override(given.Key, given.Value)))})";

        string Override(string name, string value) =>
            $".{Identifier(name, OptionName.Parameter)}({Literal(name, value, HoldsNumber(source, module, name))})";
    }

    public static string Identifier(string name, string option) =>
        SimpleName().IsMatch(name)
            ? name
            : throw new InputException($"{option} needs NAME=VALUE, and {Spelling.Quote(name)} is not a name.");

    /// <summary>Whether a parameter's default has no text in it. One that is not found is left for Yosys to refuse.</summary>
    private static bool HoldsNumber(SourceText source, Range module, string name)
    {
        int token = source.Find(module, name).FirstOrDefault(mention => source[mention + 1] == "=", -1);
        return token >= 0
            && source[token - 1] != "string"
            && !source.WordsOf((token + 2)..source.Next(token + 2, ",", ";", ")")).Any(word => word[0] == '"');
    }

    private static string Literal(string name, string value, bool holdsNumber) =>
        value.Trim() switch
        {
            _ when value is ['"', .. var quoted, '"'] => VerilogSyntax.Quoted(quoted),
            var plain when Number().IsMatch(plain) => plain,
            _ when !holdsNumber => VerilogSyntax.Quoted(value),
            var plain when bool.TryParse(plain, out bool truth) => truth ? "1" : "0",
            var plain when NumberOfC().IsMatch(plain) => InVerilog(plain[1], plain[2..]),
            _ => throw new InputException(
                $"parameter {Spelling.Quote(name)} holds a number, and {Spelling.Quote(value)} is none. "
                    + "Write one as 16, 0x10, 8'h10 or true, or put text in double quotes."
            ),
        };

    /// <summary>A number without a size has 32 bits, which may be too few.</summary>
    private static string InVerilog(char radix, string digits)
    {
        const int IntegerBits = 32;
        (char letter, int bitsOfDigit) = char.ToLowerInvariant(radix) switch
        {
            'x' => ('h', 4),
            'o' => ('o', 3),
            _ => ('b', 1),
        };
        return $"{Math.Max(IntegerBits, bitsOfDigit * digits.Count(digit => digit != '_'))}'{letter}{digits}";
    }

    [GeneratedRegex(@"\A[A-Za-z_][A-Za-z0-9_$]*\z")]
    private static partial Regex SimpleName();

    [GeneratedRegex(
        @"\A[-+]?([0-9][0-9_]*(\.[0-9]+)?(e[-+]?[0-9]+)?|[0-9]*'s?(b[01xz_]+|o[0-7xz_]+|d[0-9_]+|h[0-9a-fxz_]+))\z",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Number();

    [GeneratedRegex(@"\A0(x[0-9a-f][0-9a-f_]*|o[0-7][0-7_]*|b[01][01_]*)\z", RegexOptions.IgnoreCase)]
    private static partial Regex NumberOfC();
}
