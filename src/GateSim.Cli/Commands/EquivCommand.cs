using GateSim.Cli.Options;
using GateSim.Formal;
using GateSim.Netlists.Formats;

namespace GateSim.Cli.Commands;

internal sealed class EquivCommand : ProofCommand
{
    private readonly Argument<string> first = new("FIRST")
    {
        Description = "The reference: a netlist, or Verilog or VHDL",
        HelpName = "FIRST",
    };
    private readonly Argument<string[]> rest = new("SECOND")
    {
        Description =
            "The design to compare with it. Of more files, all but the last are the reference, unless the first is no HDL",
        HelpName = "SECOND",
        Arity = ArgumentArity.ZeroOrMore,
    };
    private readonly Option<string[]> against = new("--against")
    {
        Description = "The files of the second design, where both have several",
        HelpName = "FILE",
        AllowMultipleArgumentsPerToken = true,
    };
    private readonly Option<string?> secondTop = new("--second-top")
    {
        Description = "The second design's top module [default: that of --top]",
        HelpName = "NAME",
    };
    private readonly HdlOptionSet hdl;

    public EquivCommand()
        : base(
            "equiv",
            "Prove that two designs give the same outputs in every cycle, or show where they differ.",
            "cpu.v alu.sv mapped.blif --top cpu"
        )
    {
        Add(first);
        Add(rest);
        Add(against);
        hdl = new HdlOptionSet(this);
        Add(secondTop);
    }

    protected override (string Title, ProofResult Result, ImmutableArray<string> Warnings) Prove(
        Invocation call,
        ProofOptions options
    )
    {
        string[] files = [call.Read(first), .. call.ReadIfGiven(rest)];
        (string[] expected, string[] actual) =
            call.IsGiven(against) ? (files, call.Read(against)!)
            : files is [_] ? throw new InputException("SECOND is missing. See 'gatesim equiv --help'.")
            : NetlistFile.IsHdl(files[0]) ? (files[..^1], files[^1..])
            : (files[..1], files[1..]);
        if (files is [_, var only])
        {
            call.Record(rest, only);
        }

        hdl.RequireUseFor(call, [.. expected, .. actual]);
        HdlOptions shared = hdl.Read(call);
        Netlist reference = Read(expected, shared);
        Netlist tested = Read(actual, call.IsGiven(secondTop) ? shared with { Top = call.Read(secondTop) } : shared);
        return (
            $"{tested.Name} of {Spelling.List(actual, most: 2)} against {reference.Name} of {Spelling.List(expected, most: 2)}",
            Equivalence.Prove(reference, tested, options, call.Cancellation),
            [.. reference.Warnings.Union(tested.Warnings)]
        );

        // What GateSim wrote has its parameters built in.
        Netlist Read(string[] paths, HdlOptions how) =>
            NetlistFile.Read(
                paths,
                paths is [var path] && NetlistFile.IsOwnHdl(path)
                    ? how with
                    {
                        Top = null,
                        Parameters = [],
                        Defines = [],
                        IncludeFolders = [],
                    }
                    : how,
                call.Cancellation
            );
    }
}
