namespace GateSim.Netlists.Formats.Elaboration.Verilog;

/// <summary>
/// Yosys takes the index of an array for a number without a sign, and often keeps only its low bits. So an array with negative
/// indices is moved up to start at 0, and a write is made only if its indices lie within the array, as Verilog demands.
/// </summary>
internal sealed class ArrayRepairs
{
    private readonly SourceText source;
    private readonly Range module;
    private readonly List<(string Name, int Token, Dimension[] Dimensions)> arrays = [];

    public ArrayRepairs(SourceText source, Range module)
    {
        this.source = source;
        this.module = module;
        foreach (int type in SourceText.Positions(module).Where(token => source[token] is "reg" or "logic" or "wire" or "integer" or "bit"))
        {
            FindArrays(type);
        }
    }

    public void Apply()
    {
        if (arrays is [])
        {
            return;
        }

        // An index may hold another array's, so the later ones go first.
        foreach (int name in SourceText.Positions(module).Reverse().Where(token => source[token + 1] == "["))
        {
            MoveUp(name);
        }

        IEnumerable<int> statements = source.Behaviour().Where(start => start > module.Start.Value && start < module.End.Value);
        foreach ((int target, _, int end) in statements.SelectMany(source.AssignmentsIn))
        {
            GuardWrite(target, end);
        }
    }

    /// <summary>Whether an expression is below 0. A choice between it and a signed -1 is negative only if it has a sign too.</summary>
    private static string IsNegative(string index) => $"((1'b1 ? 1'sb1 : ({index})) < 0 && $signed({index}) < 0)";

    /// <summary>An index as a signed number. A concatenation keeps it at its own width, whatever surrounds it.</summary>
    private static string ValueOf(string index) => $"$signed({{{IsNegative(index)}, {index}}})";

    private void FindArrays(int type)
    {
        int name = type + 1;
        while (source[name] is "[" or "signed" or "unsigned")
        {
            name = source.After(name);
        }

        for (; VerilogSyntax.IsName(source[name]); name++)
        {
            Dimension[] dimensions = [.. SubscriptsOf(name).Select(DimensionAt)];
            if (dimensions is not [])
            {
                arrays.Add((source[name], name, dimensions));
            }

            name = source.Next(name, ",", ";", ")");
            if (source[name] != ",")
            {
                break;
            }
        }
    }

    private Dimension DimensionAt(int bracket)
    {
        int close = source.After(bracket) - 1;
        int colon = source.Next(bracket + 1, "?", ":", "]");
        colon = source[colon] == "?" ? source.Next(source.Next(colon, ":") + 1, ":", "]") : colon;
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

    /// <summary>The indices after a name, each with the dimension of the last array that was declared under that name.</summary>
    private IEnumerable<(Range Index, Dimension Dimension)> IndicesOf(int name) =>
        SubscriptsOf(name)
            .Select(bracket => (bracket + 1)..(source.After(bracket) - 1))
            .Zip(arrays.FindLast(array => array.Name == source[name] && array.Token <= name).Dimensions ?? []);

    private void MoveUp(int name)
    {
        bool isDeclaration = arrays.Exists(array => array.Token == name);
        foreach ((Range index, Dimension dimension) in IndicesOf(name).Where(pair => pair.Dimension.IsNegative))
        {
            source.Replace(
                index,
                isDeclaration
                    ? $"({dimension.Left}) - {dimension.Lowest} : ({dimension.Right}) - {dimension.Lowest}"
                    : $"{ValueOf(source.TextOf(index))} - {dimension.Lowest}"
            );
        }
    }

    private void GuardWrite(int target, int end)
    {
        List<string> conditions = [];
        foreach ((int depth, (Range tokens, Dimension dimension)) in IndicesOf(target).Index())
        {
            string index = source.TextOf(tokens);
            string highest = dimension.IsNegative ? $"{dimension.Highest} - {dimension.Lowest}" : dimension.Highest;
            if (source.WordsOf(tokens).All(word => !VerilogSyntax.IsName(word)))
            {
                continue;
            }

            // In the first dimension, a word beyond the last is harmless until its address wraps round, and cheaper to allow.
            conditions.Add($"!{IsNegative(index)}");
            conditions.Add(depth == 0 ? $"({{{index}}} >> $clog2({highest} + 1)) == 0" : $"{{{index}}} <= {highest}");
            conditions.AddRange(depth == 0 || dimension.IsNegative ? [] : [$"{{{index}}} >= {dimension.Lowest}"]);
        }

        if (conditions is not [] && end < source.Count)
        {
            source.InsertBefore(target, $"begin if ({string.Join(" && ", conditions)})");
            source.InsertAfter(end, "end");
        }
    }

    /// <summary>The texts of the bounds of a dimension, and whether one begins with a minus sign.</summary>
    private sealed record Dimension(string Left, string Right, bool IsNegative)
    {
        public string Lowest => $"(({Left}) < ({Right}) ? ({Left}) : ({Right}))";

        public string Highest => $"(({Left}) < ({Right}) ? ({Right}) : ({Left}))";
    }
}
