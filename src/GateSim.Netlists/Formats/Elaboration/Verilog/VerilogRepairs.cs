namespace GateSim.Netlists.Formats.Elaboration.Verilog;

/// <summary>
/// Rewrites what some release of Yosys misreads into Verilog that means the same, and that all read right. Icarus is given the
/// text as it was, so the source check holds each repair against the original.
/// </summary>
internal static class VerilogRepairs
{
    public static void Apply(SourceText source)
    {
        SilencePrinting(source);
        foreach ((_, Range module) in source.Modules())
        {
            new IndexRepairs(source, module).Apply();
        }

        foreach ((int always, int events) in source.AlwaysBlocks())
        {
            RankAsynchronousControls(source, always, events);
        }
    }

    /// <summary>Yosys stops at a format that it cannot print, and passes over <c>$monitor</c>. Neither makes any logic.</summary>
    private static void SilencePrinting(SourceText source)
    {
        foreach (int task in source.Find("$display", "$displayb", "$displayh", "$displayo", "$write", "$writeb", "$writeh", "$writeo"))
        {
            source.Replace(task, "$monitor");
        }
    }

    /// <summary>
    /// Of several asynchronous sets and resets, Yosys 0.23 lets one win by its value, and not by the order of the ifs. Each later
    /// one is replaced by a wire that is at rest while an earlier one acts.
    /// </summary>
    private static void RankAsynchronousControls(SourceText source, int always, int events)
    {
        List<Range> edges = [.. source.ItemsIn(events, "or", ",")];
        bool canDeclare = source[always - 1] is not (")" or "else" or ":");
        if (edges.Count < 3 || !canDeclare || !edges.All(edge => source[edge.Start.Value] is "posedge" or "negedge"))
        {
            return;
        }

        List<string> earlier = [];
        for (int branch = source.FirstIn(source.After(events)); source[branch] == "if" && edges.Count > 1;)
        {
            Range condition = (branch + 1)..source.After(branch + 1);
            string anyEarlier = string.Join(" || ", earlier);
            foreach (Range edge in edges.ToArray())
            {
                Range signal = (edge.Start.Value + 1)..edge.End;
                if (Mention(source, condition, signal) is not { } mention)
                {
                    continue;
                }

                bool isActiveHigh = source[edge.Start.Value] == "posedge";
                string level = source.TextOf(signal);
                edges.Remove(edge);
                earlier.Add(isActiveHigh ? level : $"!{level}");
                if (anyEarlier.Length > 0)
                {
                    string wire = $"_{edge.Start.Value}_";
                    source.InsertBefore(always, $"wire {wire} = {level} {(isActiveHigh ? "&& !" : "||")} ({anyEarlier});");
                    source.Replace(signal, wire);
                    source.Replace(mention, wire);
                }
            }

            int otherwise = source.AfterStatement(condition.End.Value);
            branch = source[otherwise] == "else" ? source.FirstIn(otherwise + 1) : source.Count;
        }
    }

    /// <summary>Where a run of tokens stands again within another.</summary>
    private static Range? Mention(SourceText source, Range within, Range wanted)
    {
        string[] words = [.. source.WordsOf(wanted)];
        return SourceText
            .Positions(within)
            .Select(start => (Range?)(start..(start + words.Length)))
            .FirstOrDefault(run => source.WordsOf(run!.Value).SequenceEqual(words));
    }
}
