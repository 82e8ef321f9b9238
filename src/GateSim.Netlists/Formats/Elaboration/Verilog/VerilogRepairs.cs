using GateSim.Netlists.Formats.Yosys;

namespace GateSim.Netlists.Formats.Elaboration.Verilog;

/// <summary>
/// Rewrites what some release of Yosys misreads into Verilog that means the same, and that all read right. Icarus is given the
/// text as it was, so the source check holds each repair against the original.
/// </summary>
internal static class VerilogRepairs
{
    public static void Apply(SourceText source, YosysProgram yosys)
    {
        SilencePrinting(source);
        InvertControlsOfNotif0(source);
        foreach ((_, Range module) in source.Modules())
        {
            new IndexRepairs(source, module).Apply();
            MarkThreeState(source, module);
        }

        foreach ((int always, int events) in source.AlwaysBlocks())
        {
            RankAsynchronousControls(source, always, events);
            if (yosys.LosesLaterAssignments)
            {
                WrapOverridingAssignments(source, events..source.AfterStatement(always + 1));
            }
        }
    }

    /// <summary>Yosys 0.69 lets an assignment within an if win over a later one, unless that stands in a case too.</summary>
    private static void WrapOverridingAssignments(SourceText source, Range always)
    {
        IEnumerable<int> blocks = source.Find(always, "begin");
        foreach ((int target, int sign, int end) in blocks.SelectMany(block => Overriding(source, block, [])))
        {
            source.InsertBefore(target, $"case ({string.Join(' ', source.WordsOf(target..sign))} ) default:");
            source.InsertAfter(end, "endcase");
        }
    }

    /// <summary>The non-blocking assignments in a block that override one within an earlier if or case of that block.</summary>
    private static (int Target, int Sign, int End)[] Overriding(SourceText source, int statement, HashSet<string> conditional)
    {
        if (source[statement] is "begin" or "for")
        {
            int end = source[statement] == "for" ? source.AfterStatement(statement) : source.After(statement) - 1;
            int first =
                source[statement] == "for" ? source.After(statement + 1) : statement + (source[statement + 1] == ":" ? 3 : 1);
            List<(int, int, int)> found = [];
            for (int inner = first; inner < end; inner = source.AfterStatement(inner))
            {
                found.AddRange(Overriding(source, inner, conditional));
            }

            return [.. found];
        }

        (int Target, int, int)[] assignments =
        [
            .. source.AssignmentsIn(statement).Where(found => source[found.Operator] == "<="),
        ];
        if (assignments is [var only] && only.Target == statement)
        {
            return conditional.Contains(source[statement]) ? assignments : [];
        }

        conditional.UnionWith(assignments.Select(assignment => source[assignment.Target]));
        return [];
    }

    /// <summary>A number that begins a statement is the label of a case, in which z is a wildcard.</summary>
    private static void MarkThreeState(SourceText source, Range module)
    {
        bool IsLabel(int token) => source[token + 1] == ":" && source[token - 1] is ";" or ")" or "end" or "endcase";
        if (SourceText.Positions(module).Any(token => VerilogSyntax.CanRelease(source[token]) && !IsLabel(token)))
        {
            int before = module.Start.Value - 1;
            int keyword = source[before] is "automatic" or "static" ? before - 1 : before;
            source.InsertBefore(keyword, $"(* {Markers.ThreeState} *)");
        }
    }

    /// <summary>Yosys takes the gate <c>notif0</c> for <c>notif1</c>.</summary>
    private static void InvertControlsOfNotif0(SourceText source)
    {
        foreach (int gate in source.Find("notif0"))
        {
            source.Replace(gate, "notif1");
            for (int list = source.Next(gate, "(", ";"); source[list] == "("; list = source.Next(source.After(list), "(", ";"))
            {
                if (source[list - 1] != "#" && source.ItemsIn(list, ",").ToArray() is [_, _, var control])
                {
                    source.Replace(control, $"~({source.TextOf(control)})");
                }
            }
        }
    }

    /// <summary>Yosys stops at a format that it cannot print, and passes over <c>$monitor</c>. Neither makes any logic.</summary>
    private static void SilencePrinting(SourceText source)
    {
        foreach (int task in source.Find("$display $displayb $displayh $displayo $write $writeb $writeh $writeo".Split(' ')))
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
        int branch = source.FirstIn(source.After(events));
        while (source[branch] == "if" && edges.Count > 1)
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
