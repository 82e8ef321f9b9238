using System.Text.RegularExpressions;
using GateSim.Netlists.Formats.Elaboration.Verilog;

namespace GateSim.Netlists.Formats.Elaboration.Checking;

/// <summary>Runs Verilog in Icarus Verilog.</summary>
internal sealed partial class IcarusBench(Workspace workspace, YosysProgram yosys, HdlOptions options, CancellationToken stop)
    : SourceBench(workspace, options, stop)
{
    private const string Bench = "gatesim_bench";

    private const string Advice =
        "Yosys misreads a construct in the logic of that output. Try another release, such as 0.23 or 0.69, in GATESIM_YOSYS.";

    /// <summary>Longer than any delay that a design gives its assignments.</summary>
    private const int TimeStep = 100_000;

    private static readonly OutsideProgram Compiler = new("Icarus Verilog", "iverilog", "That");
    private static readonly OutsideProgram Runtime = new("Icarus Verilog's vvp", "vvp", "That");

    /// <summary>The sources after the preprocessor.</summary>
    public required SourceText[] Sources { get; init; }

    public required bool IsSystemVerilog { get; init; }

    /// <summary>The top module and the values of its parameters, as an instance of it begins.</summary>
    public required string Instance { get; init; }

    /// <summary>Makes a source read the memory files that Yosys has found.</summary>
    public required Action<SourceText> RedirectMemoryFiles { get; init; }

    public override string Simulator => Compiler.Name;

    public override (string Name, string Advice) Reader => (yosys.Version, Advice);

    public override string? Race =>
        Sources
            .SelectMany(RacingVariables)
            .Concat(Sources.SelectMany(FunctionsThatLookOutside))
            .Concat(Sources.SelectMany(ClocksThatOpenLatches))
            .FirstOrDefault();

    protected override ProgramRun Simulate(Boundary boundary, int rows)
    {
        string[] files =
        [
            .. Sources.Select((source, index) => Workspace.Write($"simulated{index}.v", InIcarusTerms(source.With(Prepare)))),
            Workspace.Write("bench.v", BenchFor(boundary, rows)),
        ];

        // Without the option on widths, Icarus widens an expression with an unsized number until it cannot overflow.
        string[] dialect = [IsSystemVerilog ? "-g2012" : "-g2005", "-gno-xtypes", "-gstrict-expr-width"];
        ProgramRun compiled = Start(Compiler, [.. dialect, "-s", Bench, "-o", Workspace["bench.vvp"], .. files]);
        return compiled.Succeeded ? Start(Runtime, "-n", Workspace["bench.vvp"], "-none") : throw Failure(compiled);
    }

    /// <summary>A sentence on each variable that a clocked block assigns at once, and that something outside it reads.</summary>
    private static IEnumerable<string> RacingVariables(SourceText source)
    {
        foreach ((_, Range module) in source.Modules())
        {
            ILookup<string, int> mentions = SourceText.Positions(module).ToLookup(token => source[token]);
            foreach ((int always, int events) in source.AlwaysBlocks(module).Where(block => source.IsClocked(block.Events)))
            {
                int end = source.AfterStatement(always + 1);
                foreach ((int target, _, _) in source.AssignmentsIn(always + 1).Where(found => source[found.Operator] == "="))
                {
                    string name = source[target];
                    if (mentions[name].Count(token => token < always || token >= end) > 1 || IsPort(name))
                    {
                        yield return $"{Spelling.Quote(name)} is assigned with = at a clock edge and read elsewhere, "
                            + "which is a race in a simulator. Assign it with <=.";
                    }
                }
            }

            bool IsPort(string name) => mentions[name].First() < source.Next(module.Start.Value, ";");
        }
    }

    /// <summary>A sentence on each clock that a block without edges tests for the level which follows its active edge.</summary>
    private static IEnumerable<string> ClocksThatOpenLatches(SourceText source)
    {
        HashSet<(string, string)> edges = [.. source.Find("posedge", "negedge").Select(edge => (source[edge], source[edge + 1]))];
        IEnumerable<int> clocked = from block in source.AlwaysBlocks() where source.IsClocked(block.Events) select block.Always;
        return from always in source.Find("always", "always_latch").Except(clocked)
            from test in source.Find(always..source.AfterStatement(always + 1), "if")
            let isLow = source[test + 2] is "!" or "~"
            let clock = source[test + (isLow ? 3 : 2)]
            where edges.Contains((isLow ? "negedge" : "posedge", clock))
            select $"A latch opens at the edge of {Spelling.Quote(clock)} that also clocks flip-flops, "
                + "which is a race in a simulator.";
    }

    /// <summary>A sentence on each function that names a wire or a variable which its module declares, and it does not.</summary>
    private static IEnumerable<string> FunctionsThatLookOutside(SourceText source)
    {
        foreach ((_, Range module) in source.Modules())
        {
            var declarations = new Declarations(source, module);
            foreach (int keyword in source.Find(module, "function"))
            {
                IEnumerable<int> body = SourceText.Positions(keyword..source.Next(keyword, "endfunction"));
                if (body.Any(token => declarations.Of(token) is { IsSignal: true } found && found.Token < keyword))
                {
                    yield return $"The function {Spelling.Quote(source[source.Next(keyword, "(", ";") - 1])} reads a signal "
                        + "that is not among its arguments, whose changes a simulator misses.";
                }
            }
        }
    }

    /// <summary>Icarus knows the directive for lines, but not those by which Yosys marks an included file.</summary>
    private static string InIcarusTerms(string text) => FileMarks().Replace(text, "");

    /// <summary>
    /// Synthesis goes by what a block reads, whatever its list of events says. Such a block must also run once at the start. And
    /// a check must write no file and start no program.
    /// </summary>
    private void Prepare(SourceText source)
    {
        RedirectMemoryFiles(source);
        foreach ((_, Range module) in source.Modules())
        {
            new IcarusRepairs(source, module).Apply();
        }

        foreach ((_, int events) in source.AlwaysBlocks().Where(block => !source.IsClocked(block.Events)))
        {
            source.Replace(events..source.After(events), $"* if ({Bench}.started)");
        }

        if (
            source.WordsOf(0..source.Count).FirstOrDefault(word => word is ['$', _, ..] && !HarmlessTask().IsMatch(word)) is
            { } task
        )
        {
            throw new NotSimulatedException($"It calls {Spelling.Quote(task)}, which a check does not run.");
        }
    }

    private string BenchFor(Boundary boundary, int rows)
    {
        int inputs = BitsOf(boundary, inputs: true).Length;
        int outputs = BitsOf(boundary, inputs: false).Length;
        List<string> connections = [];
        Dictionary<string, int> bitsLeft = new() { ["driven"] = inputs, ["shown"] = outputs };
        foreach (DeclaredPort port in boundary.Ports.Where(port => !port.Bits.IsEmpty))
        {
            string word = port.Direction == Direction.Input ? "driven" : "shown";
            bitsLeft[word] -= port.Bits.Length;
            connections.Add($".\\{port.Name} ({word}[{bitsLeft[word]} +: {port.Bits.Length}])");
        }

        string printed = $"{(inputs > 0 ? $"applied[{inputs - 1}:0], " : "")}shown[{Math.Max(0, outputs - 1)}:0]";
        return $$"""
            `default_nettype wire
            module {{Bench}};
              reg started = 0;
              reg [{{inputs}}:0] rows [0:{{rows - 1}}];
              reg [{{inputs}}:0] applied;
              wire [{{inputs}}:0] driven = applied;
              wire [{{outputs}}:0] shown;
              integer row, trace;
              {{Instance}} tested ({{string.Join(", ", connections)}});
              initial begin
                $readmemb("{{RowsFile}}", rows);
                trace = $fopen("{{TraceFile}}", "w");
                #1 started = 1;
                for (row = 0; row < {{rows}}; row = row + 1) begin
                  applied = rows[row];
                  #{{TimeStep}} $fdisplay(trace, "%b", { {{printed}} });
                end
                $finish;
              end
            endmodule
            """;
    }

    [GeneratedRegex(@"`file_(?:push|pop)[^\n]*")]
    private static partial Regex FileMarks();

    /// <summary>The tasks that compute, print or end the run. The option <c>-none</c> keeps dumps from being written.</summary>
    [GeneratedRegex(
        @"\A\$((un)?signed|clog2|bits|size|left|right|high|low|increment|countones|countbits|onehot0?|isunknown|readmem[bh]"
            + "|rtoi|itor|ln|log10|exp|sqrt|pow|floor|ceil|hypot|a?(sin|cos|tan)h?|atan2|(display|write|monitor|strobe)[bho]?"
            + "|(real|s)?time|finish|stop|fatal|error|warning|info|dump(file|vars|on|off|all)|sformatf?"
            + @"|setup|hold|setuphold|width|period|recovery|removal)\z"
    )]
    private static partial Regex HarmlessTask();
}
