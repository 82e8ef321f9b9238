using GateSim.Cli.Options;
using GateSim.Studies;

namespace GateSim.Cli.Commands;

internal sealed class ResumeCommand(Syntax syntax)
    : StudyCommand(syntax, "resume", "Go on with a run of fer, patterns or sweep from its checkpoint.", "run.json")
{
    private readonly Argument<string> file = syntax.Word("FILE", "The checkpoint, which is kept up to date");
    private readonly Option<string?> siblings = syntax.Text(
        OptionName.Siblings,
        "DIR",
        "The folder of all shards' checkpoints, shard-I.json. A shard of fer stops once they have enough failures"
    );

    protected override Outcome Execute(Invocation call)
    {
        var study = Study.Open(call.Read(file));
        var options = new RunOptions { Checkpoint = call.Read(file), SiblingFolder = call.Read(siblings) };
        return Finish(call, study, options, isShard: study.Shard != Shard.Whole);
    }
}
