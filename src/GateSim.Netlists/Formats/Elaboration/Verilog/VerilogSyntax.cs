using System.Text;
using System.Text.RegularExpressions;

namespace GateSim.Netlists.Formats.Elaboration.Verilog;

/// <summary>The little of Verilog's grammar that is needed to find things in a <see cref="SourceText"/>.</summary>
internal static partial class VerilogSyntax
{
    private const string Pragma = @"/[/*]\s*(?:synopsys|synthesis|pragma)\s+";

    private static readonly Dictionary<string, string> Brackets = new()
    {
        ["("] = ")",
        ["["] = "]",
        ["{"] = "}",
        ["begin"] = "end",
        ["case"] = "endcase",
        ["casez"] = "endcase",
        ["casex"] = "endcase",
    };

    /// <summary>The tokens of a text, but for the regions that comments hide from synthesis.</summary>
    public static SourceText Tokenize(string text) =>
        new(SourceText.Without(SimulationOnly(), text, LineMarks()), Lexer(), Brackets, ignoresCase: false);

    /// <summary>A string in which no character means more than itself.</summary>
    public static string Quoted(string text) =>
        $"\"{string.Concat(Encoding.UTF8.GetBytes(text).Select(code => $"\\{code >> 6}{code >> 3 & 7}{code & 7}"))}\"";

    public static bool IsName(string token) => token is [var first, ..] && (char.IsAsciiLetter(first) || first is '_' or '\\');

    /// <summary>The name of each module, and its tokens from that name on.</summary>
    public static IEnumerable<(string Name, Range Tokens)> Modules(this SourceText source)
    {
        foreach (int keyword in source.Find("module", "macromodule"))
        {
            int name = source[keyword + 1] is "automatic" or "static" ? keyword + 2 : keyword + 1;
            yield return (source[name].TrimStart('\\'), name..source.Next(name, "endmodule"));
        }
    }

    /// <summary>The names that stand where that of an instantiated module would.</summary>
    public static IEnumerable<string> Instantiated(this SourceText source) =>
        from token in Enumerable.Range(0, source.Count)
        where IsName(source[token]) && source[token - 1] is not ("module" or "macromodule" or "automatic" or "static" or ".")
        where (source[token - 2], source[token - 1]) != ("endmodule", ":")
        where source[token + 1] == "#" || (IsName(source[token + 1]) && source[token + 2] is "(" or "[")
        select source[token].TrimStart('\\');

    /// <summary>Whether a token is a number with a z, or a gate that can drive one.</summary>
    public static bool CanRelease(string token) => Release().IsMatch(token);

    /// <summary>Each <c>always</c> with an event control, with the position of that control's list or star.</summary>
    public static IEnumerable<(int Always, int Events)> AlwaysBlocks(this SourceText source, Range? within = null) =>
        from always in source.Find(within ?? 0..source.Count, "always", "always_ff")
        where source[always + 1] == "@"
        select (always, always + 2);

    public static bool IsClocked(this SourceText source, int events) =>
        source.WordsOf(events..source.After(events)).Any(word => word is "posedge" or "negedge");

    /// <summary>The position after a statement.</summary>
    public static int AfterStatement(this SourceText source, int start)
    {
        switch (source[start])
        {
            case "begin":
                return source[source.After(start)] == ":" ? source.After(start) + 2 : source.After(start);
            case "case" or "casez" or "casex":
                return source.After(start);
            case "unique" or "unique0" or "priority" or "forever":
                return source.AfterStatement(start + 1);
            case "for" or "foreach" or "while" or "repeat" or "@" or "#":
                return source.AfterStatement(source.After(start + 1));
            case "if":
                int end = start;
                do
                {
                    end = source.AfterStatement(source.After(source[end] == "else" ? end + 2 : end + 1));
                } while (source[end] == "else" && source[end + 1] == "if");

                return source[end] == "else" ? source.AfterStatement(end + 1) : end;
            default:
                return Math.Min(source.Next(start, ";") + 1, source.Count);
        }
    }

    /// <summary>The first statement within a block, or the statement itself if it is no block.</summary>
    public static int FirstIn(this SourceText source, int statement) =>
        source[statement] != "begin" ? statement : source.FirstIn(source[statement + 1] == ":" ? statement + 3 : statement + 1);

    /// <summary>The assignments within a statement, each as the places of its target, its operator and its semicolon.</summary>
    public static IEnumerable<(int Target, int Operator, int End)> AssignmentsIn(this SourceText source, int statement)
    {
        int end = source.AfterStatement(statement);
        for (int token = statement; token < end; token = source[token] is "(" or "[" or "{" ? source.After(token) : token + 1)
        {
            int sign = token + 1;
            while (source[sign] == "[")
            {
                sign = source.After(sign);
            }

            if (IsName(source[token]) && source[sign] is "=" or "<=")
            {
                int semicolon = source.Next(sign, ";");
                if (source[token - 1] != "." && StartsStatement(source, token))
                {
                    yield return (token, sign, semicolon);
                }

                token = semicolon;
            }
        }
    }

    /// <summary>The statements that run after time 0: those of always blocks, tasks and functions.</summary>
    public static IEnumerable<int> BehaviourIn(this SourceText source, Range module)
    {
        foreach (int keyword in source.Find(module, "always", "always_ff", "always_comb", "always_latch"))
        {
            yield return keyword + 1;
        }

        foreach (int keyword in source.Find(module, "task", "function"))
        {
            int end = source.Next(keyword, "endtask", "endfunction");
            for (int statement = source.Next(keyword, ";") + 1; statement < end; statement = source.AfterStatement(statement))
            {
                yield return statement;
            }
        }
    }

    /// <summary>A declaration with an initial value has the type or a comma before its name.</summary>
    private static bool StartsStatement(SourceText source, int token) =>
        source[token - 1] is ";" or ")" or ":" or "*" or "begin" or "end" or "endcase" or "else" or "default"
        || source[token - 1] is "always_comb" or "always_latch"
        || (source[token - 3], source[token - 2]) is ("begin" or "end", ":") or (_, "#" or "@");

    [GeneratedRegex(
        """
            (?<gap>//[^\n]*|/\*.*?\*/|\(\*(?!\s*\)).*?\*\)|`(?:file_push|file_pop|line|default_nettype)[^\n]*)
            |"(?:\\.|[^"\\\n])*"|\\\S+|[A-Za-z_$`][\w$]*
            |(?:[0-9][0-9_]*[ \t]*)?'[sS]?[bodhBODH][ \t]*[0-9a-fA-FxXzZ?_]+|'[01xXzZ]
            |[0-9][0-9_]*(?:\.[0-9_]+)?(?:[eE][-+]?[0-9]+)?
            |<<<=?|>>>=?|[=!]==?|<<=?|>>=?|[-+*/%&|^<>]=|&&|\|\||\*\*|[-+]:|::|\+\+|--|~[&|^]|\^~|\S
            """,
        RegexOptions.Singleline | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Lexer();

    [GeneratedRegex($@"{Pragma}translate_off\b.*?{Pragma}translate_on\b(?:[^\n]*?\*/)?", RegexOptions.Singleline)]
    private static partial Regex SimulationOnly();

    [GeneratedRegex(@"\n|`file_p[^\n]*")]
    private static partial Regex LineMarks();

    [GeneratedRegex(@"\A(?:[0-9_ \t]*'.*[zZ?]|(?:buf|not)if[01]\z)")]
    private static partial Regex Release();
}
