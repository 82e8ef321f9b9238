using GateSim.Studies;

namespace GateSim.Cli.Commands;

internal sealed class MergeCommand : StudyCommand
{
    private readonly Argument<string[]> files = new("FILE")
    {
        Description = "Every shard's checkpoint or JSON result",
        Arity = ArgumentArity.OneOrMore,
    };

    public MergeCommand()
        : base(
            "merge",
            "Join the parts, or shards, that a run of fer, patterns or sweep was split into.",
            "shard0.json shard1.json"
        ) => Add(files);

    protected override Outcome Execute(Invocation call) =>
        Finish(call, Study.Merge(call.Read(files)), new RunOptions(), isShard: false);
}
