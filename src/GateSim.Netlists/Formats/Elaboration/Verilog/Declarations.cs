namespace GateSim.Netlists.Formats.Elaboration.Verilog;

/// <summary>The texts of the bounds of a range.</summary>
internal sealed record IndexRange(string Left, string Right)
{
    /// <summary>Whether a bound begins with a minus sign.</summary>
    public bool IsNegative => Left.StartsWith('-') || Right.StartsWith('-');

    public string Lowest => $"(({Left}) < ({Right}) ? ({Left}) : ({Right}))";

    public string Highest => $"(({Left}) < ({Right}) ? ({Right}) : ({Left}))";

    public string Length => $"({Highest} - {Lowest} + 1)";
}

/// <summary>The declaration of a wire, a variable, a parameter or a function's result.</summary>
/// <param name="Token">Where its name stands.</param>
/// <param name="Keywords">The words before its name, such as <c>input</c> and <c>signed</c>.</param>
/// <param name="Bits">The range of its words, if they have just one.</param>
/// <param name="Dimensions">Its dimensions, if it is an array.</param>
internal sealed record Declaration(int Token, string[] Keywords, IndexRange? Bits, IndexRange[] Dimensions)
{
    public bool IsSignal => !Keywords.Any(word => word is "parameter" or "localparam" or "function");
}

/// <summary>What one module declares, and the indices that follow the uses of those names.</summary>
internal sealed class Declarations
{
    private static readonly HashSet<string> Keywords =
    [
        .. "reg logic wire tri bit integer input output inout parameter localparam function signed unsigned automatic".Split(' '),
    ];

    private readonly SourceText source;
    private readonly Dictionary<string, List<Declaration>> byName = [];

    public Declarations(SourceText source, Range module)
    {
        this.source = source;
        foreach (int first in SourceText.Positions(module).Where(token => IsKeyword(token) && !IsKeyword(token - 1)))
        {
            Add(first);
        }
    }

    /// <summary>Every declaration of the module, in no order.</summary>
    public IEnumerable<Declaration> All => byName.Values.SelectMany(same => same);

    /// <summary>The last declaration of a name up to a use of it.</summary>
    public Declaration? Of(int name) =>
        source[name - 1] == "." ? null : byName.GetValueOrDefault(source[name])?.FindLast(found => found.Token <= name);

    /// <summary>The indices after the name of an array, each with its dimension.</summary>
    public (Range Index, IndexRange Dimension)[] IndicesOf(int name) =>
        [.. BracketsAfter(name).Select(bracket => (bracket + 1)..(source.After(bracket) - 1)).Zip(Of(name)?.Dimensions ?? [])];

    /// <summary>The first index or bound in the brackets by which a use of a name chooses a bit or a part of a word.</summary>
    public Range? SelectOf(int name) =>
        Of(name) is { Bits: not null } declared && declared.Token != name
            ? BracketsAfter(name)
                .Skip(declared.Dimensions.Length)
                .Select(bracket => (Range?)((bracket + 1)..Separator(bracket)))
                .FirstOrDefault()
            : null;

    /// <summary>Whether an index has a name in it, and is not the bound of a constant range.</summary>
    public bool CanVary(Range index) => source[index.End.Value] != ":" && source.WordsOf(index).Any(VerilogSyntax.IsName);

    private bool IsKeyword(int token) => Keywords.Contains(source[token]);

    private void Add(int first)
    {
        int name = first;
        while (IsKeyword(name))
        {
            name++;
        }

        string[] keywords = [.. source.WordsOf(first..name)];
        IndexRange[] ranges = [.. BracketsAfter(name - 1).Select(DimensionAt)];
        IndexRange? onlyRange = ranges is [var only] ? only : null;
        IndexRange? bits = keywords.Contains("integer") ? new IndexRange("31", "0") : onlyRange;
        name = BracketsAfter(name - 1).Select(source.After).LastOrDefault(name);
        while (VerilogSyntax.IsName(source[name]) && !IsKeyword(name))
        {
            byName.TryAdd(source[name], []);
            byName[source[name]].Add(new Declaration(name, keywords, bits, [.. BracketsAfter(name).Select(DimensionAt)]));
            int end = source.Next(name, ",", ";", ")");
            name = source[end] == "," ? end + 1 : source.Count;
        }
    }

    private IEnumerable<int> BracketsAfter(int token)
    {
        for (int bracket = token + 1; source[bracket] == "["; bracket = source.After(bracket))
        {
            yield return bracket;
        }
    }

    /// <summary>SystemVerilog may give a size in place of two bounds.</summary>
    private IndexRange DimensionAt(int bracket)
    {
        int colon = Separator(bracket);
        string left = source.TextOf((bracket + 1)..colon);
        return source[colon] == ":"
            ? new IndexRange(left, source.TextOf((colon + 1)..(source.After(bracket) - 1)))
            : new IndexRange("0", $"({left}) - 1");
    }

    /// <summary>The colon within a bracket that belongs to no choice with a question mark, or else the bracket's end.</summary>
    private int Separator(int bracket)
    {
        int found = bracket;
        int choices = 0;
        do
        {
            found = source.Next(found + 1, "?", ":", "+:", "-:", "]");
            choices += source[found] == "?" ? 1 : -1;
        } while (choices >= 0 && source[found] is "?" or ":");

        return found;
    }
}
