using GateSim.Studies;

namespace GateSim.Cli.Commands;

internal sealed class ResumeCommand : StudyCommand
{
    private readonly Argument<string> file = new("FILE") { Description = "The checkpoint, which is kept up to date" };
    private readonly Option<string?> siblings = new(OptionName.Siblings)
    {
        Description = "The folder of all shards' checkpoints, shard-I.json. A shard of fer stops once they have enough failures",
        HelpName = "DIR",
    };

    public ResumeCommand()
        : base("resume", "Go on with a run of fer, patterns or sweep from its checkpoint.", "run.json")
    {
        Add(file);
        Add(siblings);
    }

    protected override Outcome Execute(Invocation call)
    {
        var study = Study.Open(call.Read(file));
        return Finish(
            call,
            study,
            new RunOptions { Checkpoint = call.Read(file), SiblingFolder = call.Read(siblings) },
            isShard: study.Shard != Shard.Whole
        );
    }
}
