namespace GateSim.Netlists.Formats.Elaboration.Vhdl;

/// <summary>
/// Adds declarations to VHDL that leave its meaning as it is, and that keep GHDL's synthesis from misreading it. GHDL's simulator
/// is given the text as it was, so the source check holds each repair against the original.
/// </summary>
internal sealed class VhdlRepairs(IReadOnlyList<SourceText> design)
{
    private readonly HashSet<string> overloaded =
    [
        .. design.SelectMany(file => file.Find("function").Select(keyword => file[keyword + 1])),
    ];
    private readonly bool usesNumericStd = design.Any(file => file.Find("numeric_std", "ieee_std_context").Any());

    /// <summary>For each entity and package, the words of the clauses before it.</summary>
    private readonly ILookup<string, string> contexts = (
        from file in design
        from name in file.Entities().Concat(file.Find("package").Select(keyword => keyword + 1))
        from word in file.WordsOf(file.ContextOf(name))
        select (Unit: file[name], Word: word)
    ).ToLookup(pair => pair.Unit, pair => pair.Word);

    /// <summary>The operators that are put in the place of GHDL's own.</summary>
    public List<MendedOperator> Operators { get; } = [.. MendedOperator.All];

    /// <summary>The repair that only GHDL 2.0 needs, if it is to be made.</summary>
    public SplitConstants? SplitConstants { get; set; }

    public void Apply(SourceText source)
    {
        SplitConstants?.Apply(source);
        GiveSharedVariablesTheirDefaults(source);
        IEnumerable<int> bodies = source
            .Find("package")
            .Where(keyword => source[keyword + 1] == "body" && source[keyword + 3] == "is");
        HashSet<string> words = [.. source.WordsOf(0..source.Count)];
        foreach (int keyword in source.Find("architecture").Where(keyword => source[keyword + 2] == "of").Concat(bodies))
        {
            // A name that an architecture or a package body declares hides the one that it sees through a use clause.
            int opening = source.Next(keyword, "is");
            HashSet<string> seen = [.. contexts[source[opening - 1]], .. source.WordsOf(source.ContextOf(keyword + 1))];
            IEnumerable<MendedOperator> mended = Operators.Where(candidate =>
                words.Contains(candidate.Name.Trim('"'))
                && !overloaded.Contains(candidate.Name)
                && (candidate.Package == MendedOperator.NumericStd ? usesNumericStd : seen.Contains(candidate.Package))
            );
            if (opening < source.Count)
            {
                source.InsertAfter(opening, string.Concat(mended.Select(candidate => candidate.Alias)));
            }
        }
    }

    /// <summary>GHDL 2.0 crashes on a shared variable without an initial value. A function's variable has the default.</summary>
    private static void GiveSharedVariablesTheirDefaults(SourceText source)
    {
        foreach (int shared in source.Find("shared"))
        {
            int end = source.Next(shared, ":=", ";");
            if (source[end] == ";")
            {
                string type = $"gatesim_type{shared}";
                string value = $"gatesim_default{shared}";
                source.InsertBefore(
                    shared,
                    $"subtype {type} is {source.TextOf((source.Next(shared, ":") + 1)..end)}; "
                        + $"function {value} return {type} is variable v : {type}; begin return v; end;"
                );
                source.InsertBefore(end, $":= {value}");
            }
        }
    }
}
