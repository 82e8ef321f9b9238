using System.Text;
using GateSim.Netlists.Formats.Elaboration.Rtlil;
using GateSim.Netlists.Formats.Yosys;

namespace GateSim.Netlists.Formats.Elaboration;

/// <summary>
/// Has Yosys elaborate Verilog in two runs. The first unrolls it, and turns its processes into multiplexers and registers. The
/// second folds constants, and finds each register's enable and reset. In between, <see cref="Safeguards"/> pins down what the
/// second would take liberties with. Words stay words, modules stay apart, and nothing is mapped.
/// </summary>
internal sealed class YosysElaborator(Workspace workspace, YosysProgram yosys, string path)
{
    /// <summary>A module that instantiates the top one, whose name and parameters are then Verilog and not script.</summary>
    private const string Wrapper = "gatesim_wrapper";

    /// <summary>The steps of <c>proc</c> but its first, which folds the cases on constants.</summary>
    private const string ProcessesWithoutFolding =
        "proc_rmdead; proc_prune; proc_init; proc_arst; proc_rom; proc_mux; proc_dlatch; proc_dff; proc_memwr; delete p:*";

    /// <summary>
    /// A flip-flop with an asynchronous load is left out of the search for synchronous resets, since Yosys finds one and then
    /// loses it. Without <c>-memx</c>, a write beyond the end of a memory would wrap round to its start.
    /// </summary>
    private const string Optimization = "opt -nodffe -nosdff -mux_undef; opt -mux_undef t:$aldff* %n; wreduce -memx; opt_clean";

    private const string AsSynthesised =
        "As in synthesis, an x, a read out of range or a division by 0 may be given whichever value is simplest.";

    private const int MostWarnings = 5;

    private string[] warnings = [];

    private string Unrolled => workspace["unrolled.il"];

    /// <summary>Unrolls the design and turns its processes into logic, in the first run of Yosys.</summary>
    /// <param name="reads">The commands that read the Verilog.</param>
    /// <param name="top">The top module, and the values of its parameters, as an instance of it begins.</param>
    /// <param name="hasWildcards">Whether the design has a casez or a casex.</param>
    public void Unroll(IEnumerable<string> reads, string top, bool hasWildcards = false) =>
        warnings = yosys.Run([
            .. reads,
            $"read_verilog {workspace.Write("wrapper.v", $"module {Wrapper}; (* keep *) {top} top(); endmodule\n")}",
            $"hierarchy -top {Wrapper}",
            // The drivers of a three-state net must be apart already while processes are turned into logic.
            $"insbuf A:{Markers.ThreeState} w:\\* %i",
            $"{(hasWildcards && yosys.MisfoldsWildcards ? ProcessesWithoutFolding : "proc -noopt")}; write_rtlil {Unrolled}",
            $"json -o {workspace["unrolled.json"]} A:{Markers.ThreeState}",
        ]);

    /// <summary>Guards the unrolled design, has Yosys optimise it in its second run, and reads the result.</summary>
    /// <param name="parameters">The names of the parameters that were set.</param>
    /// <param name="earlierWarnings">The warnings of the program that made the Verilog.</param>
    public Netlist Finish(IEnumerable<string> parameters, IEnumerable<string> earlierWarnings)
    {
        var design = new RtlilDesign(File.ReadAllText(Unrolled));
        RequireTop(design, parameters);
        new Safeguards(design, workspace, yosys).Apply(warnings, File.ReadAllText(workspace["unrolled.json"]));
        workspace.Write("guarded.il", design.ToString());
        (Netlist netlist, SourceFile source) = Read(Optimization, showsUnknowns: false);
        string[] all = [.. earlierWarnings.Concat(warnings).Distinct()];
        string[] more = all.Length > MostWarnings ? [$"There are {all.Length - MostWarnings} more such warnings."] : [];
        Provenance known = netlist.Provenance.Assuming(AsSynthesised);
        return netlist.With(known with { Source = source, Warnings = [.. all.Take(MostWarnings), .. more, .. netlist.Warnings] });
    }

    /// <summary>The design with nothing optimised, and with an input for each value that it leaves open.</summary>
    public Netlist ReadLiterally() => Read("opt_clean", showsUnknowns: true).Netlist;

    private (Netlist Netlist, SourceFile Source) Read(string passes, bool showsUnknowns)
    {
        string script = $"read_rtlil {workspace["guarded.il"]}; {passes}; memory_collect; write_json {workspace["design.json"]}";
        warnings = [.. warnings, .. yosys.Run(script)];

        // Without the workspace's random name, the same sources always give the same text.
        string json = File.ReadAllText(workspace["design.json"]).Replace(workspace[""], "", StringComparison.Ordinal);
        string top = "";
        Dictionary<string, string> files = [];
        Netlist netlist = YosysJsonReader.Read(json, path, TopAmong, SourceOf, showsUnknowns);
        return (netlist, new SourceFile("design.json", Encoding.UTF8.GetBytes(json), top) { Files = files });

        string? SourceOf(string file)
        {
            if (!files.ContainsKey(file) && workspace.SourceOf(workspace[file]) is { } name)
            {
                files[file] = name;
            }

            return files.GetValueOrDefault(file);
        }

        YosysModule TopAmong(IReadOnlyDictionary<string, YosysModule> modules)
        {
            top = YosysModule.TypeOf(modules[Wrapper].Cells.Single());
            return modules[top];
        }
    }

    private void RequireTop(RtlilDesign design, IEnumerable<string> parameters)
    {
        RtlilModule top = design.Modules[design.Modules[$"\\{Wrapper}"].Cells.Single().Type];
        string name = Spelling.Quote(top.SourceName);
        if (top.IsBlackBox)
        {
            throw yosys.Fault(top.Source, $"the top module {name} is empty, so the design has no logic.");
        }

        string[] known = [.. top.Parameters.Keys.Select(parameter => parameter[1..])];
        if (parameters.Except(known).FirstOrDefault() is { } stray)
        {
            throw yosys.Fault(null, $"module {name} has no parameter {Spelling.Quote(stray)}. {Spelling.Advice(stray, known)}");
        }
    }
}
