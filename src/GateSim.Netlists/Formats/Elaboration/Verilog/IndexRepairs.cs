namespace GateSim.Netlists.Formats.Elaboration.Verilog;

/// <summary>
/// Yosys takes an index for a number without a sign, keeps only its low bits, and works some out at other widths than Verilog
/// prescribes. These repairs spell out the widths and signs, within one module.
/// </summary>
internal sealed class IndexRepairs(SourceText source, Range module)
{
    private readonly Declarations declarations = new(source, module);

    /// <summary>Whether an expression is below 0. A choice between it and a signed -1 is negative only if it is signed.</summary>
    public static string IsNegative(string index) => $"((1'b1 ? 1'sb1 : ({index})) < 0 && $signed({index}) < 0)";

    public void Apply()
    {
        // An index may hold another, so the later ones go first.
        foreach (int name in SourceText.Positions(module).Reverse().Where(token => source[token + 1] == "["))
        {
            WidenSelect(name);
            MendIndices(name);
        }

        foreach ((int target, int sign, int end) in source.BehaviourIn(module).SelectMany(source.AssignmentsIn))
        {
            FitValueToPart(target, (source[sign + 1] == "#" ? source.After(sign + 2) : sign + 1)..end);
            GuardWrite(target, end);
        }

        foreach (Declaration function in declarations.All.Where(declared => declared.Keywords.Contains("function")))
        {
            FitArguments(function);
        }
    }

    /// <summary>An index as a signed number. A concatenation keeps it at its own width, whatever surrounds it.</summary>
    private static string ValueOf(string index) => $"$signed({{{IsNegative(index)}, {index}}})";

    /// <summary>Whether an expression gives other low bits, or other bits above them, if it is worked out wider.</summary>
    private bool DependsOnWidth(Range expression) =>
        source.WordsOf(expression).Any(word => word is "+" or "-" or "*" or "**" or "~" or "<<" or "<<<" or "~^" or "^~");

    /// <summary>
    /// Has a value worked out as for an assignment to so many bits. A choice between it and a signed word of that width widens
    /// it, and a concatenation keeps anything else from doing so. A value such as <c>'1</c> has no width of its own, and stays.
    /// </summary>
    private void Fit(Range value, string width)
    {
        if (value.Start.Value < value.End.Value && !source.WordsOf(value).Any(word => word is ['\'', _] or "'"))
        {
            source.InsertBefore(value.Start.Value, "{1'b1 ? (");
            source.InsertAfter(value.End.Value - 1, $") : $signed({{({width}){{1'b0}}}})}}");
        }
    }

    /// <summary>
    /// Where Yosys subtracts from an index to find a part of a word, the difference must be able to be negative. Within the word
    /// of an array it cannot shift by a signed number, so those stay.
    /// </summary>
    private void WidenSelect(int name)
    {
        if (declarations.SelectOf(name) is not { } index || declarations.Of(name) is not { Dimensions: [], Bits: { } bits })
        {
            return;
        }

        if (declarations.CanVary(index) && (source[index.End.Value] == "-:" || bits.Right.Trim() != "0"))
        {
            source.Replace(index, $"{ValueOf(source.TextOf(index))} + 0");
        }
    }

    /// <summary>
    /// Moves an array with negative indices up to start at 0. A concatenation keeps an index from taking the width of the
    /// address, or the sign of another index.
    /// </summary>
    private void MendIndices(int name)
    {
        bool isDeclaration = declarations.Of(name)?.Token == name;
        foreach ((Range index, IndexRange dimension) in declarations.IndicesOf(name))
        {
            if (dimension.IsNegative)
            {
                string bounds = $"({dimension.Left}) - {dimension.Lowest} : ({dimension.Right}) - {dimension.Lowest}";
                source.Replace(index, isDeclaration ? bounds : $"{{{ValueOf(source.TextOf(index))} - {dimension.Lowest}}}");
            }
            else if (!isDeclaration && declarations.CanVary(index) && DependsOnWidth(index))
            {
                source.Replace(index, $"{{{source.TextOf(index)}}}");
            }
        }
    }

    /// <summary>Yosys gives a wrong width or sign to <c>x</c> in <c>word[i +: 8] = x</c> and <c>array[i][7:0] = x</c>.</summary>
    private void FitValueToPart(int target, Range value)
    {
        if (
            declarations.SelectOf(target) is { } index
            && (declarations.CanVary(index) || declarations.IndicesOf(target) is not [])
        )
        {
            int colon = index.End.Value;
            var part = new IndexRange(source.TextOf(index), source.TextOf((colon + 1)..source.Next(colon, "]")));
            string width = source[colon] == ":" ? part.Length : part.Right;
            Fit(value, source[colon] == "]" ? "1" : width);
        }
    }

    /// <summary>Yosys works a constant argument out at its own width, and not at that of the function's input.</summary>
    private void FitArguments(Declaration function)
    {
        int end = source.Next(function.Token, "endfunction");
        IEnumerable<Declaration> own = declarations.All.Where(declared =>
            declared.Token > function.Token && declared.Token < end
        );
        Declaration[] inputs = [.. own.Where(declared => declared.Keywords.Contains("input")).OrderBy(input => input.Token)];
        IEnumerable<int> mentions = source.Find(module, source[function.Token]);
        foreach (int call in mentions.Where(name => name != function.Token && source[name + 1] == "("))
        {
            foreach ((Range argument, Declaration input) in source.ItemsIn(call + 1, ",").Zip(inputs))
            {
                bool isByPosition = source[argument.Start.Value] != ".";
                if (input.Bits is { } bits && !input.Keywords.Contains("integer") && isByPosition && DependsOnWidth(argument))
                {
                    Fit(argument, bits.Length);
                }
            }
        }
    }

    /// <summary>Makes a write to an array only if its indices lie within it, as Verilog demands.</summary>
    private void GuardWrite(int target, int end)
    {
        List<string> conditions = [];
        (Range Index, IndexRange Dimension)[] indices = declarations.IndicesOf(target);
        foreach ((Range tokens, IndexRange dimension) in indices.Where(pair => declarations.CanVary(pair.Index)))
        {
            string index = source.TextOf(tokens);
            string lowest = dimension.IsNegative ? "0" : dimension.Lowest;
            string highest = dimension.IsNegative ? $"{dimension.Highest} - {dimension.Lowest}" : dimension.Highest;

            // In one dimension, a word beyond the last is harmless until its address wraps round, and cheaper to allow.
            conditions.Add($"!{IsNegative(index)}");
            conditions.Add(
                indices is [_]
                    ? $"({{{index}}} >> $clog2({highest} + 1)) == 0"
                    : $"{{{index}}} >= {lowest} && {{{index}}} <= {highest}"
            );
        }

        if (conditions is not [] && end < source.Count)
        {
            source.InsertBefore(target, $"begin if ({string.Join(" && ", conditions)})");
            source.InsertAfter(end, "end");
        }
    }
}
