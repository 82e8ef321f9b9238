using System.Text.RegularExpressions;

namespace GateSim.Netlists.Formats.Elaboration.Vhdl;

/// <summary>A generic or a port of an entity, or a field of a record.</summary>
/// <param name="Name">Its name, in lower case.</param>
/// <param name="IsInput">Whether it has the mode <c>in</c>, or none.</param>
/// <param name="Subtype">The tokens of its subtype.</param>
internal readonly record struct VhdlObject(string Name, bool IsInput, Range Subtype);

/// <summary>The little of VHDL's grammar that is needed to find things in a <see cref="SourceText"/>.</summary>
internal static partial class VhdlSyntax
{
    private const string Pragma = @"--[ \t]*(?:synopsys|synthesis|pragma)[ \t]+(?:translate|synthesis)[_ ]";

    private static readonly Dictionary<string, string> Brackets = new() { ["("] = ")" };

    /// <summary>The tokens of a text, but for the regions that comments hide from synthesis.</summary>
    public static SourceText Tokenize(string text) =>
        new(SourceText.Without(SimulationOnly(), text, LineEnd()), Lexer(), Brackets, ignoresCase: true);

    /// <summary>The position of each entity's name.</summary>
    public static IEnumerable<int> Entities(this SourceText source) =>
        from keyword in source.Find("entity")
        where source[keyword + 2] == "is" && source[keyword - 1] != ":"
        select keyword + 1;

    /// <summary>The position of the <c>is</c> that opens each architecture, after the name of its entity.</summary>
    public static IEnumerable<int> Architectures(this SourceText source) =>
        source.Find("architecture").Where(keyword => source[keyword + 2] == "of").Select(keyword => source.Next(keyword, "is"));

    /// <summary>The names of the entities and components that are instantiated.</summary>
    public static IEnumerable<string> Instantiated(this SourceText source)
    {
        foreach (int colon in source.Find(":"))
        {
            int name = source[colon + 1] is "entity" or "component" ? colon + 2 : colon + 1;
            while (source[name + 1] == ".")
            {
                name += 2;
            }

            bool hasMap = source[name + 1] is "generic" or "port" && source[name + 2] == "map";
            if (hasMap || source[colon + 1] is "entity" or "component")
            {
                yield return source[name];
            }
        }
    }

    /// <summary>The bracket of an entity's generics or ports, or null if it has none.</summary>
    public static int? ListOf(this SourceText source, int entity, string keyword) =>
        source.Next(entity, keyword, "end", "begin") is var found && source[found] == keyword ? found + 1 : null;

    public static IEnumerable<VhdlObject> ObjectsIn(this SourceText source, int? bracket) =>
        bracket is null ? [] : source.ItemsIn(bracket.Value, ";").SelectMany(source.ObjectsOf);

    /// <summary>What a declaration such as <c>a, b : in bit := '0'</c> declares.</summary>
    public static IEnumerable<VhdlObject> ObjectsOf(this SourceText source, Range declaration)
    {
        int colon = source.Next(declaration.Start.Value, ":");
        bool hasMode = source[colon + 1] is "in" or "out" or "inout" or "buffer";
        int start = hasMode ? colon + 2 : colon + 1;
        Range subtype = start..Math.Min(declaration.End.Value, source.Next(start, ":=", ";", ")"));
        return source
            .WordsOf(declaration.Start..Math.Min(colon, declaration.End.Value))
            .Where(word => word is not ("," or "signal" or "constant"))
            .Select(name => new VhdlObject(name, !hasMode || source[colon + 1] == "in", subtype));
    }

    /// <summary>The clauses before an entity that make libraries and packages visible in it.</summary>
    public static Range ContextOf(this SourceText source, int entity)
    {
        int start = entity - 1;
        for (int token = start - 2; token >= 0 && source[token] != ";"; token--)
        {
            if (source[token] is "library" or "use" or "context" && source[token - 1] is ";" or "")
            {
                start = token;
                token--;
            }
        }

        return start..(entity - 1);
    }

    /// <summary>A tick after a name or a bracket begins an attribute, and elsewhere a character.</summary>
    [GeneratedRegex(
        """
            (?<gap>--[^\n]*|/\*.*?\*/)
            |(?:[0-9]*[uUsS]?[bBoOxXdD])?"(?:""|[^"\n])*"|\\[^\\\n]*\\|(?<![\w)])'.'|'.'(?!')(?<!'\(')
            |[0-9][0-9_]*\#[\w.]*\#|[0-9][0-9_]*\.\w+|\w+
            |\?[<>/]=|\?[=<>?]|[:<>/]=|=>|<>|\*\*|<<|>>|\S
            """,
        RegexOptions.Singleline | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Lexer();

    [GeneratedRegex($@"{Pragma}off\b.*?{Pragma}on\b[^\n]*", RegexOptions.Singleline | RegexOptions.IgnoreCase)]
    private static partial Regex SimulationOnly();

    [GeneratedRegex(@"\n")]
    private static partial Regex LineEnd();
}
