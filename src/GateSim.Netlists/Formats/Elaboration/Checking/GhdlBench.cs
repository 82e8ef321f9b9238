using GateSim.Netlists.Formats.Elaboration.Vhdl;

namespace GateSim.Netlists.Formats.Elaboration.Checking;

/// <summary>Runs VHDL in GHDL's simulator, which has only its parser in common with GHDL's synthesis.</summary>
internal sealed class GhdlBench(Workspace workspace, GhdlProgram ghdl, HdlOptions options, CancellationToken cancellation)
    : SourceBench(workspace, options, cancellation)
{
    private const string Bench = "gatesim_bench";

    public required SourceText[] Sources { get; init; }

    /// <summary>The file with the top entity, and the position of that entity's name.</summary>
    public required (SourceText Source, int Name) Top { get; init; }

    public required string Standard { get; init; }

    /// <summary>The options that set generics.</summary>
    public required string[] Generics { get; init; }

    public required bool HasClockOnSignal { get; init; }

    public override string Simulator => "GHDL's simulator";

    public override (string Name, string Advice) Reader => (ghdl.Version, ghdl.KnownFaults);

    public override string? Race =>
        HasClockOnSignal
            ? "A clock passes through a signal, which makes it a delta cycle late in a simulator, and not in hardware."
            : null;

    protected override ProgramRun Simulate(Boundary boundary, int rows)
    {
        string[] files =
        [
            .. Sources.Select((source, index) => Workspace.Write($"simulated{index}.vhd", source.With(Prepare))),
            Workspace.Write("bench.vhd", VhdlShapes.Package + BenchText()),
        ];
        string[] lenient = ["--ieee-asserts=disable", "--assert-level=none", "--max-stack-alloc=0"];
        return Start(GhdlProgram.Program, ["-c", .. ghdl.Dialect(Standard), .. files, "-r", Bench, .. Generics, .. lenient]);
    }

    /// <summary>Synthesis goes by what a process reads, whatever its list says. And a check must have no side effects.</summary>
    private void Prepare(SourceText source)
    {
        bool writes = source.Find("is").Any(token => source[token + 1] == "out" && source[token - 1] != "type");
        if (writes || source.Find("write_mode", "append_mode", "file_open_kind", "foreign").Any())
        {
            throw new NotSimulatedException("It may write files or call other programs, which a check does not do.");
        }

        foreach (int keyword in source.Find("process").Where(keyword => Standard == "08" && source[keyword + 1] == "("))
        {
            source.Replace((keyword + 1)..source.After(keyword + 1), "(all)");
        }
    }

    /// <summary>The bench has the top's own generics and context, so that the ports' subtypes mean the same in it.</summary>
    private string BenchText()
    {
        (SourceText source, int name) = Top;
        int? genericList = source.ListOf(name, "generic");
        VhdlObject[] ports = [.. source.ObjectsIn(source.ListOf(name, "port"))];
        var shapes = new VhdlShapes(Sources);
        string sets = Statements(ports.Where(port => port.IsInput), sets: true);
        string shows = Statements(ports.OrderBy(port => !port.IsInput), sets: false);
        return $"""

            {source.TextOf(source.ContextOf(name))}
            library ieee;
            entity {Bench} is
              {(genericList is { } list ? $"generic {source.TextOf(list..source.After(list))};" : "")}
            end;
            architecture bench of {Bench} is
              {string.Concat(ports.Select(port => $"signal {port.Name} : {source.TextOf(port.Subtype)};\n"))}
              {shapes.Declarations}
            begin
              gatesim_tested : entity work.{source[name]} {Map("generic", source.ObjectsIn(genericList))} {Map("port", ports)};
              process
                file gatesim_rows : std.textio.text open read_mode is "{RowsFile}";
                file gatesim_trace : std.textio.text open write_mode is "{TraceFile}";
                variable gatesim_row : std.textio.line;
                variable gatesim_level : ieee.std_logic_1164.std_ulogic;
                variable gatesim_number : integer;
              begin
                while not std.textio.endfile(gatesim_rows) loop
                  std.textio.readline(gatesim_rows, gatesim_row);
                  work.gatesim_bits.take(gatesim_row, gatesim_level);
                  {sets}
                  wait for 1 ms;
                  gatesim_row := null;
                  {shows}
                  std.textio.writeline(gatesim_trace, gatesim_row);
                end loop;
                wait;
              end process;
            end;
            """;

        string Statements(IEnumerable<VhdlObject> some, bool sets) =>
            string.Concat(some.Select(port => shapes.Statements(source, port, sets)));

        static string Map(string keyword, IEnumerable<VhdlObject> objects) =>
            objects.Any() ? $"{keyword} map ({string.Join(", ", objects.Select(item => $"{item.Name} => {item.Name}"))})" : "";
    }
}
