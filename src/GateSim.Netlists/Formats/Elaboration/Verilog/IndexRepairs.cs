namespace GateSim.Netlists.Formats.Elaboration.Verilog;

/// <summary>
/// Yosys takes an index for a number without a sign, and often keeps only its low bits. So an array with negative indices is
/// moved up to start at 0, and a write is made only if its indices lie within the array, as Verilog demands. Where it subtracts
/// from an index to find a part of a word, the index is first made a signed integer, so that the difference can be negative.
/// </summary>
internal sealed class IndexRepairs
{
    private static readonly HashSet<string> Types = [.. "reg logic wire tri bit integer input output inout parameter localparam function".Split(' ')];

    private readonly SourceText source;
    private readonly Range module;
    private readonly Dictionary<string, List<Declaration>> declarations = [];

    public IndexRepairs(SourceText source, Range module)
    {
        this.source = source;
        this.module = module;
        foreach (int type in SourceText.Positions(module).Where(token => Types.Contains(source[token])))
        {
            AddDeclarations(type);
        }
    }

    public void Apply()
    {
        // An index may hold another array's, so the later ones go first.
        foreach (int name in SourceText.Positions(module).Reverse().Where(token => source[token + 1] == "["))
        {
            WidenPartSelect(name);
            MendIndices(name);
        }

        IEnumerable<int> statements = source.Behaviour().Where(start => start > module.Start.Value && start < module.End.Value);
        foreach ((int target, int sign, int end) in statements.SelectMany(source.AssignmentsIn))
        {
            FitValueToPart(target, source[sign + 1] == "#" ? source.After(sign + 2) : sign + 1, end);
            GuardWrite(target, end);
        }
    }

    /// <summary>
    /// Icarus has faults of its own: it works some indices of arrays out too wide, subtracts from others too narrowly, and
    /// lets one beyond the end of a row run on into the next. This gives it each as an integer, in other words than Yosys gets.
    /// </summary>
    public void SpellOutIndices()
    {
        foreach (int name in SourceText.Positions(module).Reverse().Where(token => source[token + 1] == "[" && DeclarationOf(token)?.Token != token))
        {
            foreach ((Range tokens, Dimension dimension) in IndicesOf(name).Where(pair => source.WordsOf(pair.Index).Any(VerilogSyntax.IsName)))
            {
                string index = source.TextOf(tokens);
                string integer = $"({IsNegative(index)} ? 32'sd0 + $signed({index}) : $signed(32'd0 + $unsigned({index})))";
                string isWithin = $"{integer} >= {dimension.Lowest} && {integer} <= {dimension.Highest}";
                source.Replace(tokens, IndicesOf(name).Count() > 1 ? $"{isWithin} ? {integer} : 32'sbx" : integer);
            }
        }
    }

    /// <summary>Where a name is declared, if it is that of a wire or a variable.</summary>
    public int? SignalDeclaredAt(int name) => DeclarationOf(name) is { IsSignal: true } declared ? declared.Token : null;

    /// <summary>Whether an expression is below 0. A choice between it and a signed -1 is negative only if it has a sign too.</summary>
    private static string IsNegative(string index) => $"((1'b1 ? 1'sb1 : ({index})) < 0 && $signed({index}) < 0)";

    /// <summary>An index as a signed number. A concatenation keeps it at its own width, whatever surrounds it.</summary>
    private static string ValueOf(string index) => $"$signed({{{IsNegative(index)}, {index}}})";

    private void AddDeclarations(int type)
    {
        int name = type + 1;
        int ranges = source[type] == "integer" ? 1 : 0;
        bool isSignal = !source.WordsOf((type - 2)..(type + 1)).Any(word => word is "parameter" or "localparam" or "function");
        bool endsAtZero = true;
        while (source[name] is "[" or "signed" or "unsigned" or "automatic")
        {
            endsAtZero &= source[name] != "[" || source.WordsOf((source.After(name) - 3)..source.After(name)).SequenceEqual([":", "0", "]"]);
            ranges += source[name] == "[" ? 1 : 0;
            name = source.After(name);
        }

        while (VerilogSyntax.IsName(source[name]) && !Types.Contains(source[name]))
        {
            declarations.TryAdd(source[name], []);
            declarations[source[name]].Add(new Declaration(name, isSignal, ranges == 1, endsAtZero, [.. SubscriptsOf(name).Select(DimensionAt)]));
            int end = source.Next(name, ",", ";", ")");
            name = source[end] == "," ? end + 1 : source.Count;
        }
    }

    /// <summary>The last declaration of a name before a use of it.</summary>
    private Declaration? DeclarationOf(int name) =>
        source[name - 1] == "." ? null : declarations.GetValueOrDefault(source[name])?.FindLast(found => found.Token <= name);

    private Dimension DimensionAt(int bracket)
    {
        int close = source.After(bracket) - 1;
        int colon = Separator(bracket, ":");
        string left = source.TextOf((bracket + 1)..colon);
        return colon >= close
            ? new Dimension("0", $"({left}) - 1", IsNegative: false)
            : new Dimension(left, source.TextOf((colon + 1)..close), source[bracket + 1] == "-" || source[colon + 1] == "-");
    }

    private IEnumerable<int> SubscriptsOf(int name)
    {
        for (int bracket = name + 1; source[bracket] == "["; bracket = source.After(bracket))
        {
            yield return bracket;
        }
    }

    /// <summary>The indices after the name of an array, each with its dimension.</summary>
    private IEnumerable<(Range Index, Dimension Dimension)> IndicesOf(int name) =>
        SubscriptsOf(name)
            .Select(bracket => (bracket + 1)..(source.After(bracket) - 1))
            .Zip(DeclarationOf(name)?.Dimensions ?? []);

    /// <summary>The first index or bound in the brackets by which a name chooses a bit or a part of a word.</summary>
    private Range? SelectOf(int name) =>
        DeclarationOf(name) is { IsVector: true } declared && declared.Token != name
            ? SubscriptsOf(name)
                .Skip(declared.Dimensions.Length)
                .Select(bracket => (Range?)((bracket + 1)..Separator(bracket, "+:", "-:", ":")))
                .FirstOrDefault()
            : null;

    /// <summary>The first of some signs within a bracket that belongs to no choice with a question mark, or else its end.</summary>
    private int Separator(int bracket, params string[] signs)
    {
        int found = source.Next(bracket + 1, ["?", "]", .. signs]);
        for (int choices = 0; source[found] == "?" || (source[found] == ":" && choices > 0); found = source.Next(found + 1, ["?", "]", ":", .. signs]))
        {
            choices += source[found] == "?" ? 1 : -1;
        }

        return found;
    }

    private bool CanVary(Range index) => source[index.End.Value] != ":" && source.WordsOf(index).Any(VerilogSyntax.IsName);

    private void WidenPartSelect(int name)
    {
        // Within the word of an array, Yosys cannot shift by a signed number.
        bool isPlainVector = DeclarationOf(name)?.Dimensions is [];
        if (isPlainVector && SelectOf(name) is { } index && CanVary(index) && (source[index.End.Value] == "-:" || !DeclarationOf(name)!.EndsAtZero))
        {
            source.Replace(index, $"{ValueOf(source.TextOf(index))} + 0");
        }
    }

    /// <summary>
    /// In <c>word[i +: 8] = value</c> and <c>array[i][7:0] = value</c>, Yosys works the value out at another width than the part's,
    /// and may drop its sign. A choice between the value and a signed word as wide as the part gives it the right width, and a
    /// concatenation keeps it so.
    /// </summary>
    private void FitValueToPart(int target, int value, int end)
    {
        bool takesWidthFromTarget = source.WordsOf(value..end).Any(word => word is ['\'', _] or "'");
        if (SelectOf(target) is not { } index || takesWidthFromTarget || value >= end || !(CanVary(index) || IndicesOf(target).Any()))
        {
            return;
        }

        int colon = index.End.Value;
        var part = new Dimension(source.TextOf(index), source.TextOf((colon + 1)..source.Next(colon, "]")), IsNegative: false);
        string width = source[colon] switch
        {
            "]" => "1",
            ":" => $"{part.Highest} - {part.Lowest} + 1",
            _ => part.Right,
        };
        source.InsertBefore(value, "{1'b1 ? (");
        source.InsertAfter(end - 1, $") : $signed({{({width}){{1'b0}}}})}}");
    }

    /// <summary>Moves an array with negative indices up. Yosys also works a sum out as wide as the address, and not as its terms.</summary>
    private void MendIndices(int name)
    {
        bool isDeclaration = DeclarationOf(name)?.Token == name;
        foreach ((Range index, Dimension dimension) in IndicesOf(name))
        {
            if (dimension.IsNegative)
            {
                string bounds = $"({dimension.Left}) - {dimension.Lowest} : ({dimension.Right}) - {dimension.Lowest}";
                source.Replace(index, isDeclaration ? bounds : $"{ValueOf(source.TextOf(index))} - {dimension.Lowest}");
            }
            else if (!isDeclaration && CanVary(index) && source.WordsOf(index).Any(word => word is "+" or "-" or "*" or "~" or "<<" or "~^" or "^~"))
            {
                source.Replace(index, $"{{{source.TextOf(index)}}}");
            }
        }
    }

    private void GuardWrite(int target, int end)
    {
        List<string> conditions = [];
        bool isTable = IndicesOf(target).Count() > 1;
        foreach ((Range tokens, Dimension dimension) in IndicesOf(target))
        {
            string index = source.TextOf(tokens);
            string highest = dimension.IsNegative ? $"{dimension.Highest} - {dimension.Lowest}" : dimension.Highest;
            if (source.WordsOf(tokens).All(word => !VerilogSyntax.IsName(word)))
            {
                continue;
            }

            // In one dimension, a word beyond the last is harmless until its address wraps round, and cheaper to allow.
            conditions.Add($"!{IsNegative(index)}");
            conditions.Add(isTable ? $"{{{index}}} <= {highest}" : $"({{{index}}} >> $clog2({highest} + 1)) == 0");
            conditions.AddRange(!isTable || dimension.IsNegative ? [] : [$"{{{index}}} >= {dimension.Lowest}"]);
        }

        if (conditions is not [] && end < source.Count)
        {
            source.InsertBefore(target, $"begin if ({string.Join(" && ", conditions)})");
            source.InsertAfter(end, "end");
        }
    }

    /// <summary>The declaration of a wire or a variable.</summary>
    /// <param name="Token">Where its name stands.</param>
    /// <param name="IsSignal">Whether it is no constant and no function.</param>
    /// <param name="IsVector">Whether its words have one range, so that an index chooses a bit.</param>
    /// <param name="EndsAtZero">Whether they are numbered down to 0.</param>
    /// <param name="Dimensions">Its dimensions, if it is an array.</param>
    private sealed record Declaration(int Token, bool IsSignal, bool IsVector, bool EndsAtZero, Dimension[] Dimensions);

    /// <summary>The texts of the bounds of a dimension, and whether one begins with a minus sign.</summary>
    private sealed record Dimension(string Left, string Right, bool IsNegative)
    {
        public string Lowest => $"(({Left}) < ({Right}) ? ({Left}) : ({Right}))";

        public string Highest => $"(({Left}) < ({Right}) ? ({Right}) : ({Left}))";
    }
}
