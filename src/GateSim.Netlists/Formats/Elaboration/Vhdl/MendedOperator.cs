namespace GateSim.Netlists.Formats.Elaboration.Vhdl;

/// <summary>
/// GHDL builds the operators of the IEEE's packages itself, and not from their text, and gets some wrong. Each of those is said
/// again here, in terms that it builds right. The faults are those of both 2.0 and 6.0, unless one is named.
/// </summary>
/// <param name="Name">Its name, in quotes if it is a sign.</param>
/// <param name="Left">Its first parameter.</param>
/// <param name="Right">Its second parameter.</param>
/// <param name="Result">The type of its result.</param>
/// <param name="Statements">Its body.</param>
internal sealed record MendedOperator(
    string Name,
    (string Name, string Type) Left,
    (string Name, string Type) Right,
    string Result,
    string Statements
)
{
    public const string NumericStd = "numeric_std";

    private const string Home = "gatesim_mended";

    private static readonly string[] Relations = ["=", "/=", "<", "<=", ">", ">="];

    /// <summary>The first is for GHDL 2.0, which drops the sign of a number that it shortens.</summary>
    public static MendedOperator[] All { get; } =
    [
        new("resize", ("arg", "s"), ("new_size", "natural"), "s", "return fitted(arg, new_size);"),
        .. Rotations("u"),
        .. Rotations("s"),
        .. WithIntegers("u", "natural", "to_unsigned", isVectorLeft: true),
        .. WithIntegers("u", "natural", "to_unsigned", isVectorLeft: false),
        .. WithIntegers("s", "integer", "to_signed", isVectorLeft: true),
        .. WithIntegers("s", "integer", "to_signed", isVectorLeft: false),
        .. SynopsysRelations(),
        SynopsysDifference("std_logic_signed", "v", "v"),
        SynopsysDifference("std_logic_arith", "a", "v"),
        SynopsysDifference("std_logic_arith", "a", "a"),
    ];

    /// <summary>The package of all mended operators. Its subtypes let a design name their types without the IEEE's.</summary>
    public static string PackageText { get; } =
        $"""
            library ieee;
            use ieee.std_logic_1164.all;
            use ieee.numeric_std.all;
            package {Home} is
              subtype u is unsigned;
              subtype s is signed;
              subtype a is ieee.std_logic_arith.signed;
              subtype v is std_logic_vector;
              {string.Concat(All.Select(mended => $"{mended.Header};\n"))}
            end;
            package body {Home} is
              function wider(width : natural) return natural is
              begin
                if width > 32 then return width; else return 32; end if;
              end;
              function fitted(arg : unsigned; width : natural) return unsigned is
              begin
                return resize(arg, width);
              end;
              function fitted(arg : signed; width : natural) return signed is
                alias bits : signed(arg'length - 1 downto 0) is arg;
                variable result : signed(width - 1 downto 0);
              begin
                result := resize(arg, width);
                if width > 0 and width < arg'length then result(width - 1) := bits(bits'left); end if;
                return result;
              end;
              {string.Concat(All.Select(mended => $"{mended.Header} is begin {mended.Statements} end;\n"))}
            end;
            """;

    /// <summary>The IEEE's or Synopsys's package that the operator comes from.</summary>
    public string Package { get; init; } = NumericStd;

    /// <summary>The declaration that puts it in the place of the IEEE's.</summary>
    public string Alias =>
        $"alias {Name} is work.{Home}.{OwnName} [{Outside(Left.Type)}, {Outside(Right.Type)} return {Outside(Result)}]; ";

    /// <summary>Under another name, its body can call the IEEE's operator.</summary>
    private string OwnName => $"mended{Array.FindIndex(All, other => ReferenceEquals(other, this))}";

    private string Header => $"function {OwnName}({Left.Name} : {Left.Type}; {Right.Name} : {Right.Type}) return {Result}";

    /// <summary>The operator whose body stands on a line of the package, if any does.</summary>
    public static MendedOperator? OnLine(int line) =>
        PackageText.Split('\n').ElementAtOrDefault(line - 1) is { } text
            ? Array.Find(All, mended => text.Contains($"{mended.Header} is", StringComparison.Ordinal))
            : null;

    private static string Outside(string type) => type is [_] ? $"work.{Home}.{type}" : $"std.standard.{type}";

    /// <summary>GHDL shifts the bits out where the count exceeds the width, and does not rotate a signed number at all.</summary>
    private static IEnumerable<MendedOperator> Rotations(string vector) =>
        from name in (string[])["rotate_left", "rotate_right"]
        select new MendedOperator(
            name,
            ("arg", vector),
            ("count", "natural"),
            vector,
            "if arg'length < 2 then return arg; "
                + $"else return {(vector == "s" ? "signed" : "")}({name}(unsigned(arg), count mod arg'length)); end if;"
        );

    /// <summary>
    /// GHDL cuts an integer to the width of the vector that it is compared with or divides, and does not cut one that the vector
    /// is multiplied by. The standard does the opposite. And it works out an integer less a signed number the wrong way round.
    /// </summary>
    private static IEnumerable<MendedOperator> WithIntegers(string vector, string integer, string convert, bool isVectorLeft)
    {
        (string left, string right) = isVectorLeft ? (vector, integer) : (integer, vector);
        string width = isVectorLeft ? "l'length" : "r'length";
        string wide = $"wider({width})";
        foreach (string sign in Relations)
        {
            yield return Of(sign, "boolean", $"return {Applied(sign, wide)};");
        }

        foreach (string sign in (string[])["-", "*"])
        {
            yield return Of(sign, vector, $"return {Applied(sign, width)};");
        }

        // The standard makes a signed quotient 0 if the divisor does not fit the dividend's width, even for -4 / 4.
        string exception = $"if {width} < 32 then if r >= 2 ** ({width} - 1) then return to_signed(0, {width}); end if; end if;";
        foreach (string sign in (string[])["/", "rem", "mod"])
        {
            bool hasException = sign == "/" && vector == "s" && isVectorLeft;
            yield return Of(sign, vector, $"{(hasException ? exception : "")} return fitted({Applied(sign, wide)}, {width});");
        }

        string Applied(string sign, string size) =>
            isVectorLeft ? $"resize(l, {size}) {sign} {convert}(r, {size})" : $"{convert}(l, {size}) {sign} resize(r, {size})";

        MendedOperator Of(string sign, string result, string statements) =>
            new($"\"{sign}\"", ("l", left), ("r", right), result, statements);
    }

    /// <summary>
    /// Synopsys's package compares a vector and an integer as signed numbers of one bit more than the vector has. GHDL takes no
    /// bit more, so that a byte of 0 equals 256.
    /// </summary>
    private static IEnumerable<MendedOperator> SynopsysRelations() =>
        from sign in Relations
        from isVectorLeft in (bool[])[true, false]
        select new MendedOperator(
            $"\"{sign}\"",
            ("l", isVectorLeft ? "v" : "integer"),
            ("r", isVectorLeft ? "integer" : "v"),
            "boolean",
            isVectorLeft
                ? $"return signed(resize(unsigned(l), l'length + 1)) {sign} to_signed(r, l'length + 1);"
                : $"return to_signed(l, r'length + 1) {sign} signed(resize(unsigned(r), r'length + 1));"
        )
        {
            Package = "std_logic_unsigned",
        };

    /// <summary>GHDL works out an integer less a signed number the wrong way round in Synopsys's packages too.</summary>
    private static MendedOperator SynopsysDifference(string package, string vector, string result) =>
        new("\"-\"", ("l", "integer"), ("r", vector), result, $"return {result}(to_signed(l, r'length) - signed(r));")
        {
            Package = package,
        };
}
