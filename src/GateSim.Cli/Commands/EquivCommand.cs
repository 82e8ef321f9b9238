using GateSim.Cli.Options;
using GateSim.Formal;
using GateSim.Netlists.Formats;

namespace GateSim.Cli.Commands;

internal sealed class EquivCommand(Syntax syntax)
    : ProofCommand(
        syntax,
        "equiv",
        "Prove that two designs give the same outputs in every cycle, or show where they differ.",
        "cpu.v alu.sv mapped.blif --top cpu"
    )
{
    private readonly Argument<string> first = syntax.Word("FIRST", "The reference: a netlist, or Verilog or VHDL");
    private readonly Argument<string[]> rest = syntax.Words(
        "SECOND",
        "The design to compare with it. Of more files, all but the last are the reference, unless the first is no HDL",
        isOptional: true
    );
    private readonly Option<string[]> against = syntax.Add(
        new Option<string[]>("--against") { AllowMultipleArgumentsPerToken = true },
        "FILE",
        "The files of the second design, where both have several"
    );
    private readonly HdlOptionSet hdl = HdlOptionSet.Of(syntax);
    private readonly Option<string?> secondTop = syntax.Text(
        "--second-top",
        "NAME",
        "The second design's top module [default: that of --top]"
    );

    protected override Finding Prove(Invocation call, ProofOptions options)
    {
        string[] files = [call.Read(first), .. call.ReadIfGiven(rest)];
        (string[] expected, string[] actual) = call.ReadIfGiven(against) is { } second ? (files, second) : Split(files);
        if (files is [_, var only])
        {
            call.Record(rest, only);
        }

        hdl.RequireUseFor(call, [.. expected, .. actual]);
        HdlOptions shared = hdl.Read(call);
        Netlist reference = Read(expected, shared);
        Netlist tested = Read(actual, shared with { Top = call.ReadIfGiven(secondTop) ?? shared.Top });
        return new(
            $"{tested.Name} of {Spelling.List(actual, most: 2)} against {reference.Name} of {Spelling.List(expected, most: 2)}",
            Equivalence.Prove(reference, tested, options, call.Cancellation),
            [.. reference.Warnings.Union(tested.Warnings)]
        );

        Netlist Read(string[] paths, HdlOptions how)
        {
            // What GateSim wrote has its parameters built in.
            if (paths is [var path] && NetlistFile.IsOwnHdl(path))
            {
                how = how with { Top = null, Parameters = [], Defines = [], IncludeFolders = [] };
            }

            return NetlistFile.Read(paths, how, call.Cancellation);
        }
    }

    private static (string[] Expected, string[] Actual) Split(string[] files) =>
        files is [_] ? throw new InputException("SECOND is missing. See 'gatesim equiv --help'.")
        : NetlistFile.IsHdl(files[0]) ? (files[..^1], files[^1..])
        : (files[..1], files[1..]);
}
