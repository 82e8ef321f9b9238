namespace GateSim.Netlists.Formats.Elaboration.Vhdl;

/// <summary>
/// Adds declarations to VHDL that leave its meaning as it is, and that keep GHDL's synthesis from misreading it. GHDL's simulator
/// is given the text as it was, so the source check holds each repair against the original.
/// </summary>
internal static class VhdlRepairs
{
    private const string Package = "gatesim_numeric";

    private static readonly Operator[] Operators = [.. MendedOperators()];

    /// <summary>
    /// GHDL builds the operators of <c>numeric_std</c> itself, and not from the standard's text. It cuts an integer to the width
    /// of the vector that it is compared with or divides, and 2.0 drops the sign when it shortens a signed number. This package
    /// says those operators again in terms that it builds right.
    /// </summary>
    public static string PackageText =>
        $"""
        library ieee;
        use ieee.std_logic_1164.all;
        use ieee.numeric_std.all;
        package {Package} is
          subtype u is unsigned;
          subtype s is signed;
          {string.Concat(Operators.Select(mended => $"{mended.Header};\n"))}
        end;
        package body {Package} is
          function wider(width : natural) return natural is
          begin
            if width > 32 then return width; else return 32; end if;
          end;
          {string.Concat(Operators.Select(mended => $"{mended.Header} is\n{mended.Body}\nend;\n"))}
        end;
        """;

    /// <summary>A name that an architecture or a package body declares hides the one that it sees through a use clause.</summary>
    public static void Apply(SourceText source, IReadOnlyList<SourceText> design)
    {
        GiveSharedVariablesTheirDefaults(source);
        HashSet<string> overloaded = [.. design.SelectMany(file => file.Find("function").Select(keyword => file[keyword + 1]))];
        HashSet<string> words = [.. source.WordsOf(0..source.Count)];
        string aliases = string.Concat(
            Operators.Where(mended => !overloaded.Contains(mended.Name) && words.Contains(mended.Name.Trim('"'))).Select(mended => mended.Alias)
        );
        IEnumerable<int> bodies = source.Find("package").Where(keyword => source[keyword + 1] == "body" && source[keyword + 3] == "is");
        if (design.Any(file => file.Find("numeric_std", "ieee_std_context").Any()))
        {
            foreach (int region in source.Architectures().Concat(bodies.Select(keyword => keyword + 3)))
            {
                source.InsertAfter(region, aliases);
            }
        }
    }

    /// <summary>GHDL 2.0 crashes on a shared variable without an initial value. A function's own variable has the default one.</summary>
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

    private static IEnumerable<Operator> MendedOperators()
    {
        yield return new Operator(
            "resize",
            ("arg", "s"),
            ("new_size", "natural"),
            "s",
            """
            alias bits : signed(arg'length - 1 downto 0) is arg;
            variable result : signed(new_size - 1 downto 0);
            begin
              result := ieee.numeric_std.resize(arg, new_size);
              if new_size > 0 and new_size < arg'length then result(new_size - 1) := bits(bits'left); end if;
              return result;
            """
        );
        foreach ((string vector, string integer, string convert) in new[] { ("u", "natural", "to_unsigned"), ("s", "integer", "to_signed") })
        {
            foreach (bool isVectorLeft in new[] { true, false })
            {
                (string, string) left = ("l", isVectorLeft ? vector : integer);
                (string, string) right = ("r", isVectorLeft ? integer : vector);
                string bits = isVectorLeft ? "l" : "r";
                string number = $"{convert}({(isVectorLeft ? "r" : "l")}, wider({bits}'length))";
                string widened = $"ieee.numeric_std.resize({bits}, wider({bits}'length))";
                foreach (string sign in "= /= < <= > >= / rem mod".Split(' '))
                {
                    string result = isVectorLeft ? $"{widened} {sign} {number}" : $"{number} {sign} {widened}";
                    yield return sign is "/" or "rem" or "mod"
                        ? new Operator($"\"{sign}\"", left, right, vector, $"begin return resize({result}, {bits}'length);")
                        : new Operator($"\"{sign}\"", left, right, "boolean", $"begin return {result};");
                }
            }
        }
    }

    private sealed record Operator(string Name, (string Name, string Type) Left, (string Name, string Type) Right, string Result, string Body)
    {
        public string Header => $"function {Name}({Left.Name} : {Left.Type}; {Right.Name} : {Right.Type}) return {Result}";

        public string Alias => $"alias {Name} is work.{Package}.{Name} [{Outside(Left.Type)}, {Outside(Right.Type)} return {Outside(Result)}]; ";

        private static string Outside(string type) => type is [_] ? $"work.{Package}.{type}" : $"std.standard.{type}";
    }
}
