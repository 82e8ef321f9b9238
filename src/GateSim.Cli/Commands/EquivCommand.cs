using GateSim.Formal;
using GateSim.Netlists.Formats;

namespace GateSim.Cli.Commands;

internal sealed class EquivCommand : ProofCommand
{
    private readonly Argument<string> first = new("FIRST")
    {
        Description = "The reference, a BLIF or AIGER file",
        HelpName = "FIRST",
    };
    private readonly Argument<string> second = new("SECOND")
    {
        Description = "The netlist to compare with it",
        HelpName = "SECOND",
    };

    public EquivCommand()
        : base("equiv", "Prove two netlists equivalent.", "design.blif mapped.blif")
    {
        Add(first);
        Add(second);
    }

    protected override (string Title, ProofResult Result) Prove(Invocation call, ProofOptions options) =>
        (
            $"{call.Read(second)} against {call.Read(first)}",
            Equivalence.Prove(NetlistFile.Read(call.Read(first)), NetlistFile.Read(call.Read(second)), options, call.Cancellation)
        );
}
