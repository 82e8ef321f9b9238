using GateSim.Cli.Options;
using GateSim.Studies;

namespace GateSim.Cli.Commands;

internal sealed class MergeCommand(Syntax syntax)
    : StudyCommand(
        syntax,
        "merge",
        "Join the parts, or shards, that a run of fer, patterns or sweep was split into.",
        "shard0.json shard1.json"
    )
{
    private readonly Argument<string[]> files = syntax.Words("FILE", "Every shard's checkpoint or JSON result");

    protected override Outcome Execute(Invocation call) =>
        Finish(call, Study.Merge(call.Read(files)), new RunOptions(), isShard: false);
}
