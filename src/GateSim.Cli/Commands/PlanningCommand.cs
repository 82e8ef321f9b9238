using GateSim.Cli.Options;
using GateSim.Studies;

namespace GateSim.Cli.Commands;

/// <summary>A command that plans a study, and runs it here, in part, or on a cluster.</summary>
internal abstract class PlanningCommand : StudyCommand
{
    private readonly FileOption checkpoint = new(
        "--checkpoint",
        "Save the work there as it goes, and go on from it if it exists"
    );
    private readonly Option<string?> shard = new(OptionName.Shard)
    {
        Description = "Do one part, counted from 0, for 'gatesim merge' to join. It needs --checkpoint or --json",
        HelpName = "I/COUNT",
    };
    private SlurmOptionSet? slurm;

    protected PlanningCommand(string name, string description, string example)
        : base(name, description, example) { }

    /// <summary>Adds the options of long runs. A subclass calls it last, so that its own come first in the help.</summary>
    protected void AddRunOptions()
    {
        AddUnder(SlurmOptionSet.Topic, checkpoint, shard);
        slurm = new SlurmOptionSet(this);
    }

    protected abstract Study Plan(Invocation call, Shard part);

    /// <summary>Comes between the plan and the work. An outcome takes the place of the work.</summary>
    protected virtual Outcome? Preview(Invocation call, Study study) => null;

    protected sealed override Outcome Execute(Invocation call)
    {
        string? saved = call.Peek(checkpoint);
        string? part = call.Peek(shard);
        SlurmOptions? cluster = slurm!.Read(call);
        Study study = Plan(call, part is null ? Shard.Whole : Shard.Parse(part));
        if (part is not null && (cluster is not null || (saved is null && !call.PrintsJson)))
        {
            throw new InputException(
                cluster is not null
                    ? "--slurm makes the shards itself, so it takes no --shard."
                    : "a shard's work would be lost: add --checkpoint FILE, or --json and save the output."
            );
        }

        return Preview(call, study)
            ?? (
                cluster is null
                    ? Finish(call, study, new RunOptions { Checkpoint = saved }, isShard: part is not null)
                    : Submit(
                        study,
                        cluster with
                        {
                            Folder = saved is null ? null : $"{saved}.shards",
                            MergeArguments = OutputArguments(call, study),
                        }
                    )
            );
    }

    private static Outcome Submit(Study study, SlurmOptions options)
    {
        SlurmSubmission jobs = Slurm.Submit(study, options);
        return new Outcome(
            () =>
                new JsonObject
                {
                    ["array_job"] = jobs.ArrayJob,
                    ["merge_job"] = jobs.MergeJob,
                    ["folder"] = jobs.Folder,
                    ["result"] = jobs.Result,
                },
            summary =>
            {
                summary.Facts(("Job array", $"{jobs.ArrayJob}, of {options.Tasks} tasks"), ("Merge job", jobs.MergeJob));
                summary.Literal("The merge job will write the result to", jobs.Result);
                summary.Lines(["If a task runs out of time, submit the same command again: it goes on from the checkpoints."]);
            }
        );
    }
}
