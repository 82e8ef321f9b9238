namespace GateSim.Netlists.Formats.Elaboration.Vhdl;

/// <summary>
/// Where a process gives a vector a constant, and assigns a part of it elsewhere, GHDL 2.0 takes the bits for each part from the
/// wrong end of the constant: a reset to <c>"0001"</c> may load <c>"1000"</c>. It is right about any value that is no constant to
/// it, so each such value is combined with a signal that stays 0, which Yosys then folds away.
/// </summary>
internal sealed class SplitConstants
{
    private const string Zero = "gatesim_zero";

    /// <summary>The types of vectors that have an <c>xor</c>.</summary>
    private readonly HashSet<string> vectorTypes = ["std_logic_vector", "std_ulogic_vector"];

    /// <summary>Each declaration of a signal, a variable or a field, by its name.</summary>
    private readonly ILookup<string, (SourceText File, int Colon)> declarations;

    public SplitConstants(IReadOnlyList<SourceText> design)
    {
        declarations = design
            .SelectMany(file => file.Find(":"), (file, colon) => (file, colon))
            .SelectMany(place => NamesBefore(place.file, place.colon), (place, name) => (place, name))
            .ToLookup(declared => declared.name, declared => declared.place);
        if (design.Any(file => file.Find("numeric_std").Any()))
        {
            vectorTypes.UnionWith(["unsigned", "signed"]);
        }

        foreach (SourceText file in design)
        {
            int[] subtypes = [.. file.Find("subtype").Where(keyword => vectorTypes.Contains(file[keyword + 3]))];
            vectorTypes.UnionWith(subtypes.Select(keyword => file[keyword + 1]));
        }
    }

    /// <summary>Whether a net is the signal that stays 0.</summary>
    public static bool IsZero(GhdlNet net) => net.Label == Zero;

    public void Apply(SourceText source)
    {
        HashSet<int> architectures = [];
        foreach (int process in source.Find("process").Where(keyword => source[keyword - 1] != "end"))
        {
            int[] signs = [.. AssignmentsIn(source, process)];
            HashSet<string> split =
            [
                .. signs.Where(sign => source[sign - 1] == ")").SelectMany(sign => source.WordsOf(StartOf(source, sign)..sign)),
            ];
            foreach (int sign in signs.Where(sign => split.Contains(source[sign - 1]) && IsVector(source, sign - 1)))
            {
                bool isHidden = Hide(source, sign);
                if (isHidden && source.Architectures().LastOrDefault(opening => opening < process) is > 0 and int architecture)
                {
                    architectures.Add(architecture);
                }
            }
        }

        foreach (int opening in architectures)
        {
            source.InsertAfter(opening, $"signal {Zero} : std_ulogic := '0';");
        }
    }

    /// <summary>The declaration that counts is the last one before the name. If its file has none, all must agree.</summary>
    private bool IsVector(SourceText source, int name)
    {
        IEnumerable<(SourceText File, int Colon)> all = declarations[source[name]];
        (SourceText File, int Colon)[] own = [.. all.Where(place => place.File == source && place.Colon < name).TakeLast(1)];
        int entity = source.Entities().LastOrDefault(entity => entity < name, 1);
        bool isSynopsys = source.WordsOf(source.ContextOf(entity)).Contains("std_logic_arith");
        return (own is [] ? all : own)
            .Select(place => TypeAfter(place.File, place.Colon))
            .DefaultIfEmpty("")
            .All(type => vectorTypes.Contains(type) && !(isSynopsys && type is "unsigned" or "signed"));
    }

    private static IEnumerable<string> NamesBefore(SourceText file, int colon)
    {
        int name = colon - 1;
        do
        {
            yield return file[name];
            name -= 2;
        } while (file[name + 1] == ",");
    }

    private static string TypeAfter(SourceText file, int colon) =>
        file[colon + 1] is "in" or "out" or "inout" or "buffer" ? file[colon + 2] : file[colon + 1];

    /// <summary>The sign of each assignment among a process's statements. One that declares subprograms is passed over.</summary>
    private static IEnumerable<int> AssignmentsIn(SourceText source, int process)
    {
        int begin = source.Next(process, "begin", "function", "procedure");
        int end = source[begin] == "begin" ? source.Next(begin, "process") : begin;
        for (int sign = source.Next(begin, "<=", ":="); sign < end; sign = source.Next(sign + 1, "<=", ":="))
        {
            IEnumerable<string> before = source.WordsOf(StartOf(source, sign)..sign);
            if (!before.Any(word => word is "if" or "elsif" or "when" or "until" or "while" or "assert" or "<=" or ":="))
            {
                yield return sign;
            }
        }
    }

    /// <summary>Where the statement that has a token begins.</summary>
    private static int StartOf(SourceText source, int token)
    {
        while (token > 0 && source[token - 1] is not (";" or "then" or "else" or "begin" or "loop" or "=>" or ":"))
        {
            token--;
        }

        return token;
    }

    /// <summary>Makes an assigned value depend on the signal, unless its bits are all alike. Returns whether it has.</summary>
    private static bool Hide(SourceText source, int sign)
    {
        Range value = (sign + 1)..source.Next(sign, ";");
        IEnumerable<string> words = source.WordsOf(value);
        if (words.Any(word => word is "when" or "after" or "transport" || (word[^1] is '"' or '\'' && word.Contains('z'))))
        {
            return false;
        }

        int others = SourceText.Positions(value).FirstOrDefault(token => source[token] == "others");
        if (others > 0)
        {
            bool isMixed = source[others - 1] == "," && source[others + 2] is "'0'" or "'1'";
            source.InsertAfter(others + 2, isMixed ? $"xor {Zero}" : "");
            return isMixed;
        }

        source.InsertAfter(sign, "(");
        string target = source.TextOf(StartOf(source, sign)..sign).TrimEnd();
        source.InsertAfter(value.End.Value - 1, $") xor ({target}'range => {Zero})");
        return true;
    }
}
