using System.Globalization;

namespace GateSim.Ldpc.Codes.Construction;

/// <summary>Reads <c>regular:n=1106,dv=4,dc=28[,seed=S]</c> and <c>qc:z=54,n=1296,dv=4,dc=8[,seed=S]</c>.</summary>
internal static class GeneratorExpression
{
    /// <summary>Well above any low-density code. The search for short cycles takes the square of their product.</summary>
    private const int MaxVariableDegree = 32;
    private const int MaxCheckDegree = 256;

    private static readonly Dictionary<string, string[]> KeysByGenerator = new()
    {
        ["regular"] = ["n", "dv", "dc", "seed"],
        ["qc"] = ["z", "n", "dv", "dc", "seed"],
    };

    /// <summary>Whether the text has a word before a colon, which a Windows drive letter is not.</summary>
    public static bool Resembles(string text) => text.IndexOf(':') is > 1 and int colon && text[..colon].All(char.IsAsciiLetter);

    public static LdpcCode Generate(string expression)
    {
        string[] parts = expression.ToLowerInvariant().Split(':', 2);
        if (!KeysByGenerator.TryGetValue(parts[0], out string[]? keys))
        {
            throw Fault($"there is no generator '{parts[0]}'. {Spelling.Advice(parts[0], KeysByGenerator.Keys)}");
        }

        Dictionary<string, ulong> values = [];
        foreach (string setting in parts[1].Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            string[] pair = setting.Split('=', 2, StringSplitOptions.TrimEntries);
            if (!keys.Contains(pair[0]))
            {
                throw Fault($"there is no setting {Spelling.Quote(pair[0])}. {Spelling.Advice(pair[0], keys)}");
            }

            if (pair.Length < 2 || !ulong.TryParse(pair[1], NumberStyles.None, CultureInfo.InvariantCulture, out ulong value))
            {
                throw Fault($"{pair[0]} takes a whole number, as in {pair[0]}=4.");
            }

            if (!values.TryAdd(pair[0], value))
            {
                throw Fault($"{pair[0]} is given twice.");
            }
        }

        var shape = new CodeShape(
            Setting("n", LdpcCode.MaxDimension),
            Setting("dv", MaxVariableDegree),
            Setting("dc", MaxCheckDegree)
        );
        int circulantSize = parts[0] == "qc" ? Setting("z", LdpcCode.MaxDimension) : 1;
        if (
            (LdpcCode.SizeFault(shape.CheckCount, shape.Length, shape.EdgeCount) ?? ShapeFault(shape, circulantSize)) is { } cause
        )
        {
            throw Fault(cause);
        }

        ulong seed = values.GetValueOrDefault("seed", 1UL);
        return new LdpcCode(
            expression,
            shape.Length,
            parts[0] == "qc"
                ? QuasiCyclicSearch.Find(shape, circulantSize, seed).Rows()
                : EdgeGrowth.Grow(shape, new SeededRandom(seed))
        );

        int Setting(string key, int most) =>
            !values.TryGetValue(key, out ulong value) ? throw Fault($"{key} is missing. Give {string.Join(", ", keys[..^1])}.")
            : value < 1 || value > (ulong)most ? throw Fault($"{key} must be from 1 to {most}.")
            : (int)value;

        InputException Fault(string cause) => new($"{Spelling.Quote(expression)}: {cause}");
    }

    private static string? ShapeFault(CodeShape shape, int circulantSize) =>
        shape.Length % circulantSize != 0 ? $"n must be a multiple of z = {circulantSize}."
        : shape.CheckDegree > shape.Length / circulantSize
            ? $"dc cannot be more than {(circulantSize > 1 ? "n / z" : "n")} = {shape.Length / circulantSize}."
        : null;
}
