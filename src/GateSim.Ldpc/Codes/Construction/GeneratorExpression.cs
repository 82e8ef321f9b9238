using GateSim.Ldpc.Hardware;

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
        string generator = expression.ToLowerInvariant().Split(':')[0];
        if (!KeysByGenerator.TryGetValue(generator, out string[]? keys))
        {
            string cause =
                $"{generator}:" == LoneCheckNode.Prefix
                    ? "this is a lone check node and no code. It goes with build, estimate, simulate and verify."
                    : $"there is no generator '{generator}'. {Spelling.Advice(generator, KeysByGenerator.Keys)}";
            throw new InputException($"{Spelling.Quote(expression)}: {cause}");
        }

        var settings = new Settings(expression, keys);
        var shape = new CodeShape(
            settings.Required("n", 1, LdpcCode.MaxDimension),
            settings.Required("dv", 1, MaxVariableDegree),
            settings.Required("dc", 1, MaxCheckDegree)
        );
        int circulantSize = generator == "qc" ? settings.Required("z", 1, LdpcCode.MaxDimension) : 1;
        if ((LdpcCode.SizeFault(shape.CheckCount, shape.Length, shape.EdgeCount) ?? ShapeFault(shape, circulantSize)) is { } flaw)
        {
            throw settings.Fault(flaw);
        }

        return generator == "qc"
            ? QuasiCyclicSearch.Find(shape, circulantSize, settings.Seed).ToCode(expression)
            : new LdpcCode(expression, shape.Length, EdgeGrowth.Grow(shape, new SeededRandom(settings.Seed)));
    }

    private static string? ShapeFault(CodeShape shape, int circulantSize) =>
        shape.Length % circulantSize != 0 ? $"the length n must be a multiple of z = {circulantSize}, the size of a circulant."
        : shape.CheckDegree > shape.Length / circulantSize
            ? $"dc cannot be more than {(circulantSize > 1 ? "n / z" : "n")} = {shape.Length / circulantSize}. "
                + "Lower dc, the bits in a check, or raise the length n."
        : null;
}
